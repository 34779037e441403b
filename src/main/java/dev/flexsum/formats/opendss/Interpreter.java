package dev.flexsum.formats.opendss;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.feeder.FeederFile;
import dev.flexsum.formats.opendss.circuit.CircuitLimits;
import dev.flexsum.formats.opendss.circuit.DssCircuit;
import dev.flexsum.formats.opendss.customers.LoadShape;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.ScriptFiles;
import dev.flexsum.formats.opendss.script.ScriptPlace;
import dev.flexsum.formats.opendss.script.ScriptVariables;
import dev.flexsum.formats.opendss.script.Statement;
import dev.flexsum.formats.opendss.script.Token;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows a script's commands, as far as they describe a circuit. Nothing is shown, written or run. */
final class Interpreter {
    private static final int DEEPEST = 32;
    private static final int LONGEST_DIRECTORY = 500;
    private static final double DEFAULT_FREQUENCY = 60;

    private final ScriptFiles files;
    private final Notes notes;
    private final ScriptVariables variables;
    private final CircuitLimits limits = CircuitLimits.standard();
    private final Deque<String> reading = new ArrayDeque<>();
    private double defaultFrequency = DEFAULT_FREQUENCY;
    private @Nullable CircuitDraft draft;

    Interpreter(ScriptFiles files) {
        this.files = files;
        notes = files.notes();
        variables = new ScriptVariables(files.work());
    }

    FeederFile read(String master) {
        run(master);
        if (draft == null || !draft.objects().hasCircuit()) {
            throw Refusal.invalid(
                    "", Faults.quote(master) + " leaves no circuit; an OpenDSS feeder starts with New Circuit");
        }
        return draft.finish();
    }

    private void run(String file) {
        reading.addLast(file);
        files.changeDirectory(ScriptFiles.directoryOf(file));
        files.forEachStatement(file, (line, place) -> {
            Statement statement = Statement.parse(line, place, files, variables);
            if (!statement.tokens().isEmpty()) {
                execute(statement);
            }
        });
        reading.removeLast();
    }

    private CircuitDraft draft(ScriptPlace place) {
        if (draft == null) {
            draft = new CircuitDraft(new DssCircuit(defaultFrequency, limits, notes));
            draft.objects().create(Statement.parse("LoadShape.default " + LoadShape.BUILT_IN, place, files, variables));
        }
        return draft;
    }

    private void execute(Statement statement) {
        Token first = statement.tokens().get(0);
        Optional<String> command = Vocabulary.commandOf(first);
        CircuitDraft current = draft(statement.place());
        if (command.isPresent()) {
            execute(command.get(), statement.after(1), current);
        } else if (!first.name().isEmpty()) {
            current.objects().assign(statement);
            current.markChanged();
        } else {
            throw statement.place().refuse(Faults.quote(first.text()) + " is not a command of OpenDSS");
        }
    }

    private void execute(String command, Statement rest, CircuitDraft current) {
        switch (command) {
            case "redirect", "compile" -> include(rest.argument(0, "the file"), command.equals("redirect"));
            case "cd" -> changeDirectory(rest.argument(0, "the directory"));
            case "clear", "clearall" -> {
                if (current.objects().hasCircuit()) {
                    notes.addItem(
                            "Clear discards the circuit before it", rest.place().describe());
                }
                draft = null;
            }
            case "var" -> rest.tokens().forEach(variables::define);
            case "set" -> setOptions(rest, current);
            case "solve", "solveall" -> {
                setOptions(rest, current);
                current.solve(rest);
            }
            case "select" -> current.objects().select(rest.argument(0, "the object"));
            case "calcvoltagebases" -> current.calculateBases();
            case "setkvbase" -> current.bases().setOne(rest);
            case "buscoords", "latlongcoords" ->
                current.coordinates().read(rest.argument(0, "the file"), command.equals("latlongcoords"));
            case "setbusxy" -> current.coordinates().setOne(rest);
            default -> change(command, rest, current);
        }
    }

    private void change(String command, Statement rest, CircuitDraft current) {
        ObjectCommands objects = current.objects();
        switch (command) {
            case "new" -> objects.create(rest);
            case "edit" -> objects.edit(rest);
            case "more", "m", "~" -> objects.more(rest);
            case "batchedit" -> objects.batchEdit(rest);
            case "enable", "disable" -> objects.enable(rest, command.equals("enable"));
            case "open", "close" -> objects.open(rest, command.equals("open"));
            default -> {
                if (Vocabulary.UNSUPPORTED_COMMANDS.contains(command)) {
                    throw rest.place().refuse("the command " + command + " changes the circuit and is not supported");
                }
                notes.addItem("these commands do not describe the circuit, and were not run", command);
                return;
            }
        }
        current.markChanged();
    }

    /** @param returning whether paths start where they did before, afterwards */
    private void include(Argument path, boolean returning) {
        String file = files.require(path.text(), path.place());
        if (reading.contains(file)) {
            throw path.refuse("is already being read, so the redirects are circular");
        }
        if (reading.size() == DEEPEST) {
            throw path.refuse("is more than " + DEEPEST + " redirects deep");
        }
        String before = files.directory();
        run(file);
        files.changeDirectory(returning ? before : ScriptFiles.directoryOf(file));
    }

    private void changeDirectory(Argument path) {
        String directory = ScriptFiles.normalised(files.directory() + "/" + path.name());
        if (directory.length() > LONGEST_DIRECTORY) {
            throw path.refuse("leads to a folder whose path is longer than " + LONGEST_DIRECTORY + " characters");
        }
        files.changeDirectory(directory);
    }

    private void setOptions(Statement options, CircuitDraft current) {
        options.forEachProperty(Vocabulary.OPTIONS, "Set", false, (option, value) -> {
            if (option.equals("datapath")) {
                changeDirectory(value);
            } else if (!current.set(option, value)) {
                notes.addItem(
                        "these options have no bearing on the feeder as it is modelled, and were left out", option);
            } else if (option.equals("defaultbasefrequency")) {
                defaultFrequency = value.number();
            }
        });
    }
}
