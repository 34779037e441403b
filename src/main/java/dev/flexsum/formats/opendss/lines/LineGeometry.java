package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.script.Argument;
import org.jspecify.annotations.Nullable;

/** Conductors in their places, which many lines share. */
public final class LineGeometry extends DssObject {
    public static final DssClass TYPE = DssClass.of("LineGeometry", """
            nconds nphases cond wire x h units normamps emergamps reduce spacing wires cncable tscable cncables tscables
            seasons ratings linetype like""", LineGeometry::new);

    private ConductorLayout layout = new ConductorLayout(3);
    private int phases = 3;
    private int active;
    private LengthUnit lastUnit = LengthUnit.FT;
    private boolean reduce;
    private @Nullable Double ratedAmperes;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "nconds" -> {
                layout = new ConductorLayout(value.integer(1, CircuitElement.MOST_CONDUCTORS));
                active = 0;
                lastUnit = LengthUnit.FT;
            }
            case "nphases" -> phases = value.integer(1, CircuitElement.MOST_CONDUCTORS);
            case "cond" -> {
                active = value.integer(1, layout.size()) - 1;
                layout.setUnit(active, layout.unit(active, lastUnit));
            }
            case "x" -> layout.setX(active, value.number());
            case "h" -> layout.setHeight(active, value.number());
            case "units" -> {
                lastUnit = LengthUnit.of(value);
                layout.setUnit(active, lastUnit);
            }
            case "wire", "cncable", "tscable" -> layout.hang(active, property, value, circuit());
            case "wires", "cncables", "tscables" -> layout.hangAll(property, value, phases, circuit());
            case "spacing" ->
                circuit().require(LineSpacing.TYPE, LineSpacing.class, value).place(layout);
            case "reduce" -> reduce = value.yes();
            case "normamps" -> ratedAmperes = value.number() > 0 ? value.number() : null;
            default -> {
                return false;
            }
        }
        return true;
    }

    @Override
    protected DssObject copy() {
        LineGeometry copy = (LineGeometry) super.copy();
        copy.layout = layout.copy();
        return copy;
    }

    /** How many a line of it has. */
    int conductors() {
        return reduce ? Math.min(phases, layout.size()) : layout.size();
    }

    @Nullable
    Double ratedAmperes() {
        return ratedAmperes != null ? ratedAmperes : layout.ratedAmperes();
    }

    CrossSection crossSection() {
        return layout.crossSection(phases, conductors(), this);
    }
}
