package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.script.Argument;

/** The places of a line's conductors, without the conductors. */
public final class LineSpacing extends DssObject {
    public static final DssClass TYPE = DssClass.of("LineSpacing", "nconds nphases x h units like", LineSpacing::new);

    private int conductors = 3;
    private int phases = 3;
    private double[] x = {};
    private double[] heights = {};
    private LengthUnit unit = LengthUnit.FT;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "nconds" -> conductors = value.integer(1, CircuitElement.MOST_CONDUCTORS);
            case "nphases" -> phases = value.integer(1, CircuitElement.MOST_CONDUCTORS);
            case "x" -> x = value.numbers(CircuitElement.MOST_CONDUCTORS);
            case "h" -> heights = value.numbers(CircuitElement.MOST_CONDUCTORS);
            default -> unit = LengthUnit.of(value);
        }
        return true;
    }

    int phases() {
        return Math.min(phases, conductors);
    }

    int conductors() {
        return conductors;
    }

    void place(ConductorLayout layout) {
        if (layout.size() != conductors) {
            throw refuse("has " + conductors + " conductors, and is used for " + layout.size());
        }
        for (int k = 0; k < conductors; k++) {
            layout.setX(k, k < x.length ? x[k] : 0);
            layout.setHeight(k, k < heights.length ? heights[k] : 0);
            layout.setUnit(k, unit);
        }
    }
}
