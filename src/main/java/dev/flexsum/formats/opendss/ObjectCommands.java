package dev.flexsum.formats.opendss;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssCircuit;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.equipment.VoltageSource;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.Keywords;
import dev.flexsum.formats.opendss.script.NamePattern;
import dev.flexsum.formats.opendss.script.Statement;
import dev.flexsum.formats.opendss.script.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The commands that make and change objects. A line that names no object goes on with the last. */
final class ObjectCommands {
    private static final Keywords SWITCHING = new Keywords("object terminal conductor");

    private final DssCircuit circuit;
    private @Nullable DssObject active;
    private @Nullable DssClass activeClass;
    private boolean hasSource;

    /** A class, and a name or a pattern of names. */
    private record Target(DssClass type, String name) {}

    ObjectCommands(DssCircuit circuit) {
        this.circuit = circuit;
    }

    boolean hasCircuit() {
        return hasSource;
    }

    static boolean namesCircuit(Token object) {
        return object.text().toLowerCase(Locale.ROOT).startsWith("circuit.");
    }

    private Target target(Argument id) {
        String text = id.name();
        int dot = text.indexOf('.');
        DssClass type = dot < 0 ? activeClass : Vocabulary.classNamed(text.substring(0, dot), id.place());
        if (type == null || dot == text.length() - 1) {
            throw id.refuse("must be a class and a name, as in Line.L1");
        }
        return new Target(type, text.substring(dot + 1));
    }

    private DssObject existing(Argument id) {
        Target target = namesCircuit(id.token()) ? new Target(VoltageSource.TYPE, "Source") : target(id);
        return circuit.find(target.type().name() + "." + target.name())
                .orElseThrow(() -> id.refuse("has not been defined"));
    }

    private void edit(DssObject object, Statement properties) {
        active = circuit.edit(object, properties);
        activeClass = object.type();
    }

    /** Here and below, the statement starts after the command. */
    void create(Statement statement) {
        Argument id = statement.argument(0, "the object");
        if (namesCircuit(id.token())) {
            if (hasSource) {
                throw id.refuse("is a second circuit; put Clear before it");
            }
            hasSource = true;
            List<Token> properties = new ArrayList<>(statement.tokens());
            properties.set(0, new Token("bus1", "SourceBus", false));
            edit(circuit.create(VoltageSource.TYPE, "Source", id.place()), statement.with(properties));
            return;
        }
        Target target = target(id);
        DssObject object = circuit.create(target.type(), target.name(), id.place());
        if (!hasSource && object instanceof CircuitElement && !(object instanceof UnmodelledObject)) {
            throw id.refuse("comes before New Circuit; is this the feeder's main file?");
        }
        edit(object, statement.after(1));
    }

    void edit(Statement statement) {
        edit(existing(statement.argument(0, "the object")), statement.after(1));
    }

    void select(Argument id) {
        active = existing(id);
        activeClass = active.type();
    }

    void selectClass(Argument name) {
        activeClass = Vocabulary.classNamed(name.text(), name.place());
    }

    void more(Statement properties) {
        if (active == null) {
            throw properties.place().refuse("the line goes on with an object, but there is none before it");
        }
        edit(active, properties);
    }

    /** A whole line such as {@code Line.L1.length=2}, which may leave out the class, or the object too. */
    void assign(Statement statement) {
        Token first = statement.tokens().get(0);
        int dot = first.name().lastIndexOf('.');
        if (dot >= 0) {
            select(new Argument("the object", new Token("", first.name().substring(0, dot), false), statement));
        }
        List<Token> properties = new ArrayList<>(statement.tokens());
        properties.set(0, new Token(first.name().substring(dot + 1), first.text(), first.quoted()));
        more(statement.with(properties));
    }

    void batchEdit(Statement statement) {
        Argument id = statement.argument(0, "the pattern");
        Target target = target(id);
        NamePattern pattern = new NamePattern(target.name(), id);
        List<DssObject> matches = allOf(target.type(), statement).stream()
                .filter(object -> pattern.matches(object.name()))
                .toList();
        if (matches.isEmpty()) {
            id.note("these batch edits match no object");
        }
        matches.forEach(object -> edit(object, statement.after(1)));
    }

    private List<DssObject> allOf(DssClass type, Statement statement) {
        statement.files().work().spend(circuit.size());
        return circuit.all(DssObject.class)
                .filter(object -> object.type().equals(type))
                .toList();
    }

    void enable(Statement statement, boolean on) {
        Argument id = statement.argument(0, "the element");
        Target target = target(id);
        for (DssObject object : target.name().equals("*") ? allOf(target.type(), statement) : List.of(existing(id))) {
            element(object, id).enable(on);
            active = object;
        }
    }

    /** A line with no terminal means the first, and one with no conductor means all phases. */
    void open(Statement statement, boolean opened) {
        Argument id = statement.argument(0, "the element");
        CircuitElement element = element(existing(id), id);
        int count = statement.tokens().size();
        Map<String, Argument> given = new HashMap<>();
        for (int at = 1; at < count; at++) {
            String name = statement.tokens().get(at).name();
            given.put(
                    SWITCHING.find(name).orElse(at == 1 ? "terminal" : "conductor"),
                    statement.argument(at, "a number for " + element.id()));
        }
        Argument terminal = given.get("terminal");
        Argument conductor = given.get("conductor");
        element.setOpen(
                terminal == null ? 0 : terminal.integer(1, element.terminals()) - 1,
                conductor == null ? 0 : conductor.integer(0, element.phases() + 1),
                opened);
        active = element;
    }

    private static CircuitElement element(DssObject object, Argument id) {
        if (object instanceof CircuitElement element) {
            return element;
        }
        throw id.refuse("is not an element of the circuit");
    }
}
