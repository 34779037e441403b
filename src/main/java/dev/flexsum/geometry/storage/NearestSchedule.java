package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.clamp;
import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

import dev.flexsum.geometry.ProjectionJacobian;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Euclidean projection of a target onto a store's schedules, by dynamic programming on the optimality conditions:
 * one pass forward and one back.
 *
 * <p>Let μ be the costate, the marginal value of a unit of state. Each step then takes {@code target + μ·slope}, within
 * its power limits, so the state is a non-decreasing function of μ. Going forward, that function gains a ramp per step
 * and is clipped at the floor and the ceiling, which gives a range for μ. Going back from μ = 0, μ changes only to stay
 * within those ranges. Given a guess, {@link ActiveSetCostates} mostly takes the place of the forward pass.
 *
 * <p>With losses this is the relaxation: where state is a burden (μ &lt; 0), a step may waste energy, down to the chord
 * between its two power limits. Over very leaky horizons rounding can leave the state a hair outside its limits, which
 * {@link StorageSet#makeDeliverable} removes.
 */
final class NearestSchedule {
    private static final ThreadLocal<NearestSchedule> BUFFERS = ThreadLocal.withInitial(NearestSchedule::new);
    private static final double SMALLEST_SCALE = 1e-40;

    private final MonotoneCurve curve = new MonotoneCurve();
    private final ActiveSetCostates activeSet = new ActiveSetCostates();
    private double[] leastCostate = new double[0];
    private double[] mostCostate = new double[0];
    private double[] normal = new double[0];

    private NearestSchedule() {}

    /** @param guess a schedule of the store that is likely to touch the same state limits; it may be {@code kw} itself */
    static void find(
            StorageSet set,
            double[] target,
            double @Nullable [] guess,
            double[] kw,
            @Nullable ProjectionJacobian jacobian) {
        NearestSchedule buffers = BUFFERS.get();
        buffers.reset(set.dimension());
        if (guess == null || !buffers.activeSet.find(set, target, guess, buffers.leastCostate, buffers.mostCostate)) {
            buffers.goForward(set, target);
        }
        Arrays.fill(kw, 0, set.from(), 0);
        Arrays.fill(kw, set.to(), kw.length, 0);
        buffers.goBack(set, target, kw, jacobian);
    }

    private void reset(int steps) {
        curve.reset(steps);
        if (normal.length < steps) {
            leastCostate = new double[steps];
            mostCostate = new double[steps];
            normal = new double[steps];
        }
    }

    /** A leak would reshape the whole curve at every step, so the curve is kept in units of {@code scale} instead. */
    private void goForward(StorageSet set, double[] target) {
        StateLaw law = set.law(set.from());
        double undoLeak = 1 / law.keep();
        double perGain = 1 / law.gain();
        double scale = 1;
        double perScale = 1;
        double least = set.start();
        double most = set.start();
        for (int t = set.from(); t < set.to(); t++) {
            if (t < set.laws().length) {
                law = set.law(t);
                undoLeak = 1 / law.keep();
                perGain = 1 / law.gain();
            }
            scale *= law.keep();
            perScale *= undoLeak;
            if (scale < SMALLEST_SCALE) {
                curve.shrink(scale);
                scale = 1;
                perScale = 1;
            }
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            if (law.bends(low, high)) {
                stageLossyStep(law, low, high, target[t], scale, perScale);
            } else {
                double slope = (high > 0 ? law.gain() : law.drain()) * perScale;
                double run = high > 0 ? scale * perGain : 1 / slope;
                curve.stageRamp((low - target[t]) * run, (high - target[t]) * run, slope * slope);
            }
            curve.merge();
            least = set.advance(least, low, t);
            most = set.advance(most, high, t);
            leastCostate[t] = Double.NEGATIVE_INFINITY;
            mostCostate[t] = Double.POSITIVE_INFINITY;
            if (least < set.floor()[t]) {
                leastCostate[t] = perScale * curve.cutBottom((set.floor()[t] - least) * perScale);
                least = set.floor()[t];
            }
            if (most > set.ceiling()[t]) {
                mostCostate[t] = perScale * curve.cutTop((most - set.ceiling()[t]) * perScale);
                most = set.ceiling()[t];
            }
        }
    }

    /** From left to right: along the chord, from the chord up to the law, discharging less, and charging. */
    private void stageLossyStep(StateLaw law, double low, double high, double target, double scale, double perScale) {
        double squared = perScale * perScale;
        if (target > low) {
            double chord = law.chordSlope(low, high);
            double run = scale / chord;
            curve.stageRamp((low - target) * run, min(0, (high - target) * run), chord * chord * squared);
            if (target < high) {
                curve.stageJumpAtZero((law.change(target) - law.change(low) - chord * (target - low)) * perScale);
            }
        }
        double run = scale / law.drain();
        curve.stageRamp(max(0, (low - target) * run), -target * run, law.drain() * law.drain() * squared);
        run = scale / law.gain();
        curve.stageRamp(max(0, -target * run), (high - target) * run, law.gain() * law.gain() * squared);
    }

    /**
     * A run of steps that ends on a state limit must keep its sum, so its free steps move only at right angles to
     * {@code normal}, their effect on that state.
     */
    private void goBack(StorageSet set, double[] target, double[] kw, @Nullable ProjectionJacobian jacobian) {
        double costate = 0;
        int runEnd = set.to();
        double reach = 0;
        double normalSquared = 0;
        for (int t = set.to() - 1; t >= set.from(); t--) {
            if (costate < leastCostate[t] || costate > mostCostate[t]) {
                closeRun(jacobian, normalSquared, t + 1, runEnd);
                costate = clamp(costate, leastCostate[t], mostCostate[t]);
                runEnd = t + 1;
                reach = costate == 0 ? 0 : 1;
                normalSquared = 0;
            }
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            StateLaw law = set.law(t);
            double slope = high > 0 ? law.gain() : law.drain();
            if (law.bends(low, high)) {
                if (costate < 0) {
                    slope = law.chordSlope(low, high);
                } else if (target[t] + costate * slope >= 0) {
                    low = costate == 0 ? low : 0;
                } else {
                    slope = law.drain();
                    high = 0;
                }
            }
            double p = target[t] + costate * slope;
            kw[t] = clamp(p, low, high);
            normal[t] = 0;
            if (jacobian != null && p > low && p < high) {
                jacobian.addDiagonal(t, 1);
                normal[t] = slope * reach;
                normalSquared += normal[t] * normal[t];
            }
            costate *= law.keep();
            reach *= law.keep();
        }
        closeRun(jacobian, normalSquared, set.from(), runEnd);
    }

    private void closeRun(@Nullable ProjectionJacobian jacobian, double normalSquared, int from, int to) {
        if (jacobian != null && normalSquared > 1e-200) {
            jacobian.addOuter(-1 / normalSquared, normal, from, to);
        }
    }
}
