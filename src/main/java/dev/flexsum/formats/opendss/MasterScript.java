package dev.flexsum.formats.opendss;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.opendss.script.ScriptFiles;
import dev.flexsum.formats.opendss.script.Token;
import dev.flexsum.formats.opendss.script.Tokenizer;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the file of an upload at which reading starts. */
final class MasterScript {
    private static final int MOST_LISTED = 20;

    private final Set<String> withCircuit = new TreeSet<>();

    /** By file, the others that redirect to it or compile it. */
    private final Map<String, Set<String>> includers = new HashMap<>();

    private MasterScript() {}

    static String of(Map<String, byte[]> upload, @Nullable String given, Notes notes) {
        ScriptFiles files = new ScriptFiles(upload, new Notes());
        if (given != null) {
            return files.find(given, "")
                    .orElseThrow(() -> refusal(
                            "master, " + Faults.quote(given) + ", is not the path of one file of the upload, which has",
                            files.unread()));
        }
        if (upload.size() == 1) {
            return upload.keySet().iterator().next();
        }
        MasterScript search = new MasterScript();
        files.unread().forEach(file -> search.scan(files, file));
        String master = search.choose(upload.keySet());
        notes.add("the main file was taken to be " + Faults.quote(master) + "; give master to choose another");
        return master;
    }

    private void scan(ScriptFiles files, String file) {
        files.changeDirectory(ScriptFiles.directoryOf(file));
        files.forEachStatement(file, (line, place) -> {
            Tokenizer words = new Tokenizer(line);
            Token first = words.next();
            String command = first == null ? "" : Vocabulary.commandOf(first).orElse("");
            Token second = command.isEmpty() ? null : words.next();
            if (second != null && command.equals("new") && ObjectCommands.namesCircuit(second)) {
                withCircuit.add(file);
            } else if (second != null && (command.equals("redirect") || command.equals("compile"))) {
                files.find(second.text(), file)
                        .ifPresent(found -> includers
                                .computeIfAbsent(found, key -> new HashSet<>())
                                .add(file));
            }
        });
    }

    /** Of the files that lead to a circuit, the only one that no other includes, or else the only one named master.dss. */
    private String choose(Set<String> all) {
        Set<String> leading = new TreeSet<>(withCircuit);
        Deque<String> unvisited = new ArrayDeque<>(withCircuit);
        while (!unvisited.isEmpty()) {
            includers.getOrDefault(unvisited.pop(), Set.of()).stream()
                    .filter(leading::add)
                    .forEach(unvisited::push);
        }
        if (leading.isEmpty()) {
            throw refusal(
                    "no file has the command New Circuit, which an OpenDSS feeder starts with; the upload has",
                    new TreeSet<>(all));
        }
        List<String> outermost =
                leading.stream().filter(file -> !includers.containsKey(file)).toList();
        List<String> named = leading.stream()
                .filter(file -> ScriptFiles.nameOf(file).equals("master.dss"))
                .toList();
        return Stream.of(outermost, named, outermost.isEmpty() ? List.copyOf(withCircuit) : List.<String>of())
                .filter(candidates -> candidates.size() == 1)
                .map(candidates -> candidates.get(0))
                .findFirst()
                .orElseThrow(() ->
                        refusal("the main file is not plain to see; give the parameter master, as one of", leading));
    }

    private static Refusal refusal(String cause, Collection<String> files) {
        String listed = files.stream().limit(MOST_LISTED).map(Faults::quote).collect(Collectors.joining(", "));
        return Refusal.invalid(
                "",
                cause + " " + (files.isEmpty() ? "no files" : listed)
                        + (files.size() > MOST_LISTED ? " and more" : ""));
    }
}
