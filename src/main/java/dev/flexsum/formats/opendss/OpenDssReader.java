package dev.flexsum.formats.opendss;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.feeder.FeederFile;
import dev.flexsum.formats.opendss.script.ScriptFiles;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a feeder from OpenDSS scripts. They are data: they reach nothing outside their upload, and run nothing. */
public final class OpenDssReader {
    private OpenDssReader() {}

    /**
     * The circuit as the main file leaves it.
     *
     * @param files by their paths within the upload
     * @param master the path of the main file, or null to look for it
     */
    public static FeederFile read(Map<String, byte[]> files, @Nullable String master, Notes notes) {
        ScriptFiles scripts = new ScriptFiles(files, notes);
        FeederFile feeder = new Interpreter(scripts).read(MasterScript.of(files, master, notes));
        scripts.unread()
                .forEach(file -> notes.addItem(
                        "the main file does not lead to these files, which were left out", Faults.quote(file)));
        return feeder;
    }
}
