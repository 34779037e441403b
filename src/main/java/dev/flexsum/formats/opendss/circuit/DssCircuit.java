package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.Notes;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.ScriptPlace;
import dev.flexsum.formats.opendss.script.Statement;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The objects that a script has made so far, in its order. Names are matched without regard to case. */
public final class DssCircuit {
    private final Map<String, DssObject> byId = new LinkedHashMap<>();
    private final Set<String> referredTo = new HashSet<>();
    private final CircuitOptions options;
    private final CircuitLimits limits;
    private final Notes notes;

    public DssCircuit(double frequency, CircuitLimits limits, Notes notes) {
        this.options = new CircuitOptions(frequency);
        this.limits = limits;
        this.notes = notes;
    }

    public CircuitOptions options() {
        return options;
    }

    public CircuitLimits limits() {
        return limits;
    }

    public Notes notes() {
        return notes;
    }

    public int size() {
        return byId.size();
    }

    private static String key(String id) {
        return id.toLowerCase(Locale.ROOT);
    }

    /** As in OpenDSS, a name that is taken stands for the object that has it, unless duplicates are allowed. */
    public DssObject create(DssClass type, String name, ScriptPlace place) {
        Optional<DssObject> taken = find(type.name() + "." + name);
        if (taken.isPresent() && !(options.duplicatesAllowed() && taken.get() instanceof CircuitElement)) {
            notes.addItem(
                    "these are defined twice, and the second definition edits the first",
                    taken.get().id());
            return taken.get();
        }
        limits.objects().spend(1);
        DssObject object = type.factory().get();
        object.identify(new DssObject.Identity(type, taken.isPresent() ? name + "#" + size() : name, place, this));
        if (taken.isPresent()) {
            object.note("these duplicates were given a number, to tell them apart");
        }
        object.begin();
        byId.put(key(object.id()), object);
        return object;
    }

    /** By an id such as {@code Line.L1}. */
    public Optional<DssObject> find(String id) {
        return Optional.ofNullable(byId.get(key(id)));
    }

    /** The object that a property names, for one who keeps it. */
    public <T extends DssObject> T require(DssClass type, Class<T> javaClass, Argument name) {
        T found = existing(type, javaClass, name);
        referredTo.add(key(found.id()));
        return found;
    }

    /** The element that a value such as {@code Line.L1} names. */
    public CircuitElement element(Argument id) {
        if (find(id.text()).orElse(null) instanceof CircuitElement element) {
            return element;
        }
        throw id.refuse("is not an element of the circuit");
    }

    /** The object that has a name by now. */
    public <T extends DssObject> T existing(DssClass type, Class<T> javaClass, Argument name) {
        return find(type.name() + "." + name.text())
                .map(javaClass::cast)
                .orElseThrow(() -> name.refuse("is not a " + type.name() + " that has been defined"));
    }

    public <T> Stream<T> all(Class<T> javaClass) {
        return byId.values().stream().filter(javaClass::isInstance).map(javaClass::cast);
    }

    /** Sets an object's properties, and returns it, or the copy that {@code like} has put in its place. */
    public DssObject edit(DssObject object, Statement properties) {
        DssClass type = object.type();
        String key = key(object.id());
        properties.forEachProperty(type.properties(), object.id(), !type.complete(), (property, value) -> {
            DssObject current = Objects.requireNonNull(byId.get(key));
            properties.files().work().spend((long) current.order() * current.order());
            if (property.equals("like")) {
                replace(current, value);
            } else if (!current.set(property, value) && type.complete()) {
                notes.addItem(
                        "these properties have no bearing on the feeder as it is modelled, and were left out",
                        type.name() + "." + property);
            }
        });
        DssObject edited = Objects.requireNonNull(byId.get(key));
        edited.endEdit();
        return edited;
    }

    private void replace(DssObject object, Argument like) {
        if (referredTo.contains(key(object.id()))) {
            throw like.refuse("is not supported once other objects refer to " + object.id());
        }
        DssObject copy = existing(object.type(), DssObject.class, like).copy();
        copy.identify(object.identity());
        copy.keepFrom(object);
        byId.put(key(copy.id()), copy);
    }
}
