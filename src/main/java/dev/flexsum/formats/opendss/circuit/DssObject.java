package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.ScriptPlace;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An object of a script. Its properties are set one by one, in the script's order, since many of them reset others.
 *
 * <p>{@code like} copies an object field by field. So an array in a field is replaced, never changed, and a class with any other
 * mutable field overrides {@link #copy}.
 */
public abstract class DssObject implements Cloneable {
    /** Who an object is. */
    record Identity(DssClass type, String name, ScriptPlace place, DssCircuit circuit) {}

    private @Nullable Identity identity;

    /** Whether the property has any bearing on the feeder. The others are listed in a note. */
    protected abstract boolean set(String property, Argument value);

    /** Called once, when it has its name and its circuit. */
    protected void begin() {}

    /** Called after each line that has set some of its properties. */
    protected void endEdit() {}

    /** The order of its matrices, by which the work of setting a property is reckoned. */
    protected int order() {
        return 1;
    }

    /** Called on a copy, with the object whose place it takes. */
    protected void keepFrom(DssObject replaced) {}

    protected DssObject copy() {
        try {
            return (DssObject) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException(e);
        }
    }

    final void identify(Identity given) {
        identity = given;
    }

    final Identity identity() {
        return Objects.requireNonNull(identity);
    }

    public final DssClass type() {
        return identity().type();
    }

    public final String name() {
        return identity().name();
    }

    /** As in {@code Line.L1}. */
    public final String id() {
        return type().name() + "." + name();
    }

    protected final DssCircuit circuit() {
        return identity().circuit();
    }

    /** With the line that created it. The cause follows its id. */
    public final Refusal refuse(String cause) {
        return identity().place().refuse(id() + " " + cause);
    }

    /** Lists it under a note. */
    protected final void note(String note) {
        circuit().notes().addItem(note, id());
    }
}
