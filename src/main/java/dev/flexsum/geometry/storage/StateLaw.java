package dev.flexsum.geometry.storage;

/**
 * How a store's state moves in one step: {@code e′ = keep·e + gain·max(p,0) − drain·max(−p,0) + drift}.
 *
 * @param keep the share of the state that outlasts a step, in (0, 1]
 * @param gain state gained per kW drawn
 * @param drain state spent per kW given, at least {@code gain}
 */
public record StateLaw(double keep, double gain, double drain) {
    /** A state that forgets faster than this is indistinguishable from one that forgets everything. */
    private static final double LEAST_KEEP = 1e-18;

    public StateLaw {
        keep = Math.max(keep, LEAST_KEEP);
    }

    /** The law of a store of energy over a step of so many hours. */
    public static StateLaw ofEnergy(
            double hours, double keepPerHour, double chargeEfficiency, double dischargeEfficiency) {
        return new StateLaw(
                keepPerHour == 1 ? 1 : Math.pow(keepPerHour, hours),
                hours * chargeEfficiency,
                hours / dischargeEfficiency);
    }

    /** What a power adds to the state. */
    public double change(double kw) {
        return kw * (kw > 0 ? gain : drain);
    }

    /** The inverse of {@link #change}. */
    public double powerFor(double change) {
        return change / (change > 0 ? gain : drain);
    }

    /** Whether a step with these power limits can waste energy by going both ways, which bends its law. */
    public boolean bends(double lowKw, double highKw) {
        return drain > gain && lowKw < 0 && highKw > 0;
    }

    /** The slope of the chord under a bent law: switching between the two limits within the step. */
    public double chordSlope(double lowKw, double highKw) {
        return (gain * highKw - drain * lowKw) / (highKw - lowKw);
    }
}
