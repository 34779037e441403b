package dev.flexsum.formats.opendss.script;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;

/** The files of an upload, which are all that a script can reach. They are known by their paths in the upload. */
public final class ScriptFiles {
    private static final long LEAST_WORK = 20_000_000;
    private static final int WORK_PER_BYTE = 8;
    private static final int WORK_PER_READING = 200;

    private final Map<String, byte[]> files;
    private final Map<String, List<String>> byName = new HashMap<>();
    private final Set<String> unread;
    private final Allowance work;
    private final Notes notes;
    private String directory = "";

    public ScriptFiles(Map<String, byte[]> files, Notes notes) {
        this.files = files;
        this.notes = notes;
        unread = new TreeSet<>(files.keySet());
        unread.forEach(file ->
                byName.computeIfAbsent(nameOf(file), name -> new ArrayList<>()).add(file));
        work = new Allowance(
                LEAST_WORK
                        + WORK_PER_BYTE
                                * files.values().stream()
                                        .mapToLong(bytes -> bytes.length)
                                        .sum(),
                "the scripts repeat too much work, by redirects, batch edits or arrays from files");
    }

    /** Counted in characters read, or the like. */
    public Allowance work() {
        return work;
    }

    public Notes notes() {
        return notes;
    }

    public List<String> unread() {
        return List.copyOf(unread);
    }

    /** Where relative paths start. */
    public String directory() {
        return directory;
    }

    public void changeDirectory(String path) {
        directory = path;
    }

    public static String directoryOf(String file) {
        return file.substring(0, Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
    }

    /** In lower case, and without its directory. */
    public static String nameOf(String file) {
        return file.substring(directoryOf(file).length()).strip().toLowerCase(Locale.ROOT);
    }

    /** With forward slashes, in lower case, and with every {@code ..} resolved that can be. */
    public static String normalised(String path) {
        Deque<String> parts = new ArrayDeque<>();
        for (String part : path.strip().toLowerCase(Locale.ROOT).split("[/\\\\]", -1)) {
            if (part.equals("..") && !parts.isEmpty() && !parts.getLast().equals("..")) {
                parts.removeLast();
            } else if (!part.isEmpty() && !part.equals(".")) {
                parts.add(part);
            }
        }
        return String.join("/", parts);
    }

    /**
     * The file at a path. Scripts often hold the paths of their author's disk, and a form loses its files' directories, so
     * failing that it is the one file of that name whose path ends most like it.
     *
     * @param from the file that asks, which is never taken for a namesake
     */
    public Optional<String> find(String path, String from) {
        return exactly(path, from).or(() -> namesake(path, from)).or(() -> exactly(path + ".dss", from));
    }

    /** As {@link #find}, with a note where the file is not at its path. */
    public Optional<String> locate(String path, ScriptPlace place) {
        Optional<String> found = find(path, place.file());
        if (found.isPresent() && exactly(path, place.file()).isEmpty()) {
            notes.addItem(
                    "these paths are not in the upload as written, and were matched by the file's name",
                    Faults.quote(path) + " as " + Faults.quote(found.get()));
        }
        return found;
    }

    public String require(String path, ScriptPlace place) {
        return locate(path, place)
                .orElseThrow(
                        () -> place.refuse(
                                "the upload has no file " + Faults.quote(path)
                                        + ", or several that it could mean; send all of the feeder's files together, as a zip archive or a form"));
    }

    private Optional<String> exactly(String path, String from) {
        for (String start : List.of(directory, directoryOf(from))) {
            String wanted = normalised(start + "/" + path);
            List<String> found = named(path).stream()
                    .filter(file -> normalised(file).equals(wanted))
                    .toList();
            if (!found.isEmpty()) {
                return only(found);
            }
        }
        return Optional.empty();
    }

    private Optional<String> namesake(String path, String from) {
        List<String> wanted = List.of(normalised(path).split("/", -1));
        List<String> found =
                named(path).stream().filter(file -> !file.equals(from)).toList();
        for (int parts = 2; found.size() > 1 && parts <= wanted.size(); parts++) {
            String end = "/" + String.join("/", wanted.subList(wanted.size() - parts, wanted.size()));
            found = found.stream()
                    .filter(file -> ("/" + normalised(file)).endsWith(end))
                    .toList();
        }
        return only(found);
    }

    private List<String> named(String path) {
        List<String> found = byName.getOrDefault(nameOf(path), List.of());
        work.spend(directory.length() + found.stream().mapToLong(String::length).sum());
        return found;
    }

    private static Optional<String> only(List<String> found) {
        return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    }

    byte[] bytes(String file) {
        byte[] bytes = Objects.requireNonNull(files.get(file));
        work.spend(bytes.length + (long) WORK_PER_READING);
        unread.remove(file);
        return bytes;
    }

    Iterator<String> lines(String file) {
        return decode(bytes(file)).lines().iterator();
    }

    /** Unicode, or else the code page of Windows, where most scripts are written. */
    private static String decode(byte[] bytes) {
        boolean wide = Set.of("fffe", "feff").contains(HexFormat.of().formatHex(bytes, 0, Math.min(2, bytes.length)));
        String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        return text.indexOf('\uFFFD') < 0 || wide ? text : new String(bytes, Charset.forName("windows-1252"));
    }

    /** Calls back with each line of a script that is not within a block comment. */
    public void forEachStatement(String file, BiConsumer<String, ScriptPlace> action) {
        boolean inComment = false;
        int number = 0;
        for (Iterator<String> lines = lines(file); lines.hasNext(); ) {
            String line = lines.next();
            ScriptPlace place = new ScriptPlace(file, ++number);
            if (inComment || Tokenizer.startsBlockComment(line)) {
                if (!inComment && !line.contains("*/")) {
                    inComment = true;
                } else if (line.contains("*/")) {
                    inComment = false;
                    noteTextAfterComment(line, place);
                }
            } else if (!line.isEmpty()) {
                action.accept(line, place);
            }
        }
        if (inComment) {
            notes.addItem("a block comment is never closed, and hides the rest of the file", Faults.quote(file));
        }
    }

    private void noteTextAfterComment(String line, ScriptPlace place) {
        if (new Tokenizer(line.substring(line.lastIndexOf("*/") + 2)).next() != null) {
            notes.addItem("as in OpenDSS, the rest of a line that ends a block comment is left out", place.describe());
        }
    }
}
