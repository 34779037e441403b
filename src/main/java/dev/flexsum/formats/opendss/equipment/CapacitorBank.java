package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** A capacitor in one or more steps, each of which may have a filter's reactor in series. */
public final class CapacitorBank extends Compensator {
    public static final DssClass TYPE = DssClass.of(
            "Capacitor",
            "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states" + DssClass.DELIVERY,
            CapacitorBank::new);

    private static final int MOST_STEPS = 100;

    /** A filter's X/R, where the script gives no resistance. */
    private static final double QUALITY = 1000;

    private int steps = 1;

    // By step. The first value stands in for any that are missing.
    private double[] kvar = {1200};
    private double @Nullable [] microfarads;
    private double[] resistance = {0};
    private double[] reactance = {0};
    private double @Nullable [] tunedHarmonic;
    private double[] states = {1};

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "kvar" -> {
                kvar = byStep(value);
                microfarads = null;
            }
            case "cuf" -> microfarads = byStep(value);
            case "cmatrix" -> throw value.unsupported();
            case "r" -> resistance = byStep(value);
            case "xl" -> {
                reactance = byStep(value);
                tunedHarmonic = null;
            }
            case "harm" -> tunedHarmonic = byStep(value);
            case "states" -> {
                double[] given = byStep(value);
                states = IntStream.range(0, steps)
                        .mapToDouble(step -> step < given.length ? given[step] : at(states, step))
                        .toArray();
            }
            case "numsteps" -> setSteps(value.integer(1, MOST_STEPS));
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    private double[] byStep(Argument value) {
        double[] values = value.numbers();
        if (values.length == 0) {
            throw value.refuse("must have a number for each step");
        }
        if (values.length > steps) {
            value.note("as in OpenDSS, a capacitor's values beyond the numsteps that it had by then were left out");
        }
        return Arrays.copyOf(values, Math.min(steps, values.length));
    }

    /** A bank of one step is divided, so that it keeps its kvar. */
    private void setSteps(int count) {
        if (steps == 1 && microfarads == null) {
            kvar = new double[] {kvar[0] / count};
            resistance = new double[] {resistance[0] * count};
            reactance = new double[] {reactance[0] * count};
        }
        states = steps == 1 && count > 1 ? new double[] {1} : states;
        steps = count;
    }

    private static double at(double[] byStep, int step) {
        return byStep[step < byStep.length ? step : 0];
    }

    public int steps() {
        return steps;
    }

    public int stepsClosed() {
        return isOpen(0, 0)
                ? 0
                : (int) IntStream.range(0, steps)
                        .filter(step -> at(states, step) == 1)
                        .count();
    }

    /** Closes the first steps, and opens the others. */
    public void closeSteps(int count) {
        states = IntStream.range(0, steps)
                .mapToDouble(step -> step < count ? 1 : 0)
                .toArray();
        setOpen(0, 0, false);
    }

    public double ratedKvar() {
        return IntStream.range(0, steps).mapToDouble(this::stepSusceptance).sum() / susceptance(1);
    }

    private double stepSusceptance(int step) {
        return microfarads == null
                ? susceptance(at(kvar, step))
                : 2e-6 * Math.PI * baseFrequency * at(microfarads, step);
    }

    @Override
    ZMatrixRMaj legAdmittances() {
        ComplexNumber sum = ComplexNumber.ZERO;
        for (int step = 0; step < steps; step++) {
            double susceptance = stepSusceptance(step);
            if (at(states, step) == 1 && susceptance != 0) {
                double harmonic = tunedHarmonic == null ? 0 : at(tunedHarmonic, step);
                double filter = harmonic != 0 ? 1 / (susceptance * harmonic * harmonic) : at(reactance, step);
                double ohms = at(resistance, step) != 0 ? at(resistance, step) : Math.abs(filter) / QUALITY;
                sum = sum.add(ComplexNumber.of(ohms, filter * frequencyRatio() - 1 / (susceptance * frequencyRatio()))
                        .invert());
            }
        }
        return uncoupled(sum);
    }
}
