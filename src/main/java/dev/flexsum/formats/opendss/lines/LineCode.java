package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.script.Argument;
import org.jspecify.annotations.Nullable;

/** Impedances that many lines share. A line takes them as they are when it names the code. */
public final class LineCode extends DssObject {
    public static final DssClass TYPE = DssClass.of("LineCode", """
            nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps faultrate pctperm repair
            kron rg xg rho neutral b1 b0 seasons ratings linetype like""", LineCode::new);

    private LineImpedance impedance = new LineImpedance();
    private LengthUnit unit = LengthUnit.NONE;
    private double baseFrequency;
    private @Nullable Double ratedAmperes;

    /** From 1; 0 once it has been eliminated. */
    private int neutral = 3;

    @Override
    protected void begin() {
        baseFrequency = circuit().options().baseFrequency();
    }

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "nphases" -> {
                int phases = value.integer(1, CircuitElement.MOST_CONDUCTORS);
                if (phases != impedance.order()) {
                    impedance.fillMatrices(phases, false);
                    neutral = phases;
                }
            }
            case "units" -> unit = LengthUnit.of(value);
            case "basefreq" -> baseFrequency = value.positive();
            case "normamps" -> ratedAmperes = value.number() < 0 ? null : value.number();
            case "neutral" -> neutral = value.integer(0, impedance.order());
            case "kron" -> {
                if (value.yes()) {
                    eliminateNeutral(value);
                }
            }
            default -> {
                return impedance.set(property, value, impedance.order(), baseFrequency);
            }
        }
        return true;
    }

    private void eliminateNeutral(Argument kron) {
        if (impedance.isBySequence() || neutral == 0 || impedance.order() == 1) {
            kron.note("as in OpenDSS, kron does nothing without matrices that have a neutral");
        } else {
            impedance.eliminate(neutral - 1);
            neutral = 0;
        }
    }

    @Override
    protected void endEdit() {
        if (impedance.isBySequence()) {
            impedance.fillMatrices(impedance.order(), false);
        }
    }

    @Override
    protected DssObject copy() {
        LineCode copy = (LineCode) super.copy();
        copy.impedance = impedance.copy();
        return copy;
    }

    @Override
    protected int order() {
        return impedance.order();
    }

    LineImpedance impedance() {
        return impedance;
    }

    LengthUnit unit() {
        return unit;
    }

    double baseFrequency() {
        return baseFrequency;
    }

    @Nullable
    Double ratedAmperes() {
        return ratedAmperes;
    }
}
