package dev.flexsum.formats.opendss.script;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.List;

/** A line of a file of the upload, counted from 1. */
public record ScriptPlace(String file, int line) {
    public Refusal refuse(String cause) {
        return new Refusal(
                Refusal.Kind.INVALID,
                "invalid-input",
                describe() + ": " + cause,
                List.of(Fault.inFile(line, null, "in " + Faults.quote(file) + ", " + cause)));
    }

    public String describe() {
        return Faults.quote(file) + ", line " + line;
    }
}
