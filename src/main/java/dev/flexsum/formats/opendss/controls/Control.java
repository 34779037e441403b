package dev.flexsum.formats.opendss.controls;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Something that watches the flow, and moves a tap or a switch. */
abstract class Control extends CircuitElement {
    /**
     * What it would do about a flow.
     *
     * @param delaySeconds of all the moves that are due, only the earliest are made before the flow is solved again
     */
    record Move(double delaySeconds, Runnable action) {}

    /** Empty where it is content, or can do nothing. */
    abstract Optional<Move> sample(Measurements flow);

    /** Where what it moves now stands. */
    abstract double position();

    /** Lists that position in a note. */
    abstract void report();

    @Override
    protected final void addTo(FeederAssembly feeder) {}

    final <T> T needed(@Nullable T value, String property) {
        if (value == null) {
            throw refuse("needs its " + property);
        }
        return value;
    }
}
