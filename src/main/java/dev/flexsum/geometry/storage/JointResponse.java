package dev.flexsum.geometry.storage;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The best response of one set, the <em>lead</em>, together with others behind the same meters, whose steps are
 * {@linkplain PricedSteps independent}. In each step those fold into the meters' costs by infimal convolution, which leaves a
 * cost of the lead's power alone. A battery thus sees what it is worth to carry a car over its minimum.
 */
public final class JointResponse {

    private static final StateLaw SUM = new StateLaw(1, 1, 1);
    private static final double ROUNDING = 1e-11;

    /**
     * A meter.
     *
     * @param costs of the sum of the lead, these followers and those of all later levels
     * @param followers the sets that are behind it, but behind no later one
     */
    public record Level(StepCosts costs, List<PricedSteps> followers) {}

    private final List<Level> levels;
    private final List<PricedSteps> followers;

    /** By step and follower: the cost of the sum of that follower, all later ones and the lead. Last, that of the lead. */
    private final PiecewiseLinear[][] stages;

    private double error;

    /** @param levels from the outermost meter inward */
    public JointResponse(List<Level> levels, Box leadKw) {
        this.levels = levels;
        followers = levels.stream().flatMap(level -> level.followers().stream()).toList();
        stages = new PiecewiseLinear[leadKw.dimension()][];
        Arrays.setAll(stages, t -> fold(t, leadKw.lower()[t], leadKw.upper()[t]));
    }

    private PiecewiseLinear[] fold(int t, double leadLowKw, double leadHighKw) {
        int count = followers.size();
        double[] low = Vectors.filled(count + 1, leadLowKw);
        double[] high = Vectors.filled(count + 1, leadHighKw);
        for (int j = count - 1; j >= 0; j--) {
            double[] kw = followers.get(j).curve(t).kw();
            low[j] = low[j + 1] + kw[0];
            high[j] = high[j + 1] + kw[kw.length - 1];
        }
        PiecewiseLinear[] own = new PiecewiseLinear[count + 1];
        PiecewiseLinear cost = new PiecewiseLinear(Double.POSITIVE_INFINITY);
        cost.add(low[0], 0);
        cost.add(high[0], 0);
        int j = 0;
        for (Level level : levels) {
            double[] kinks = level.costs().kinks(t).clone();
            Arrays.sort(kinks);
            cost = cost.plus(kw -> level.costs().at(t, kw), kinks);
            for (PricedSteps follower : level.followers()) {
                own[j++] = cost;
                cost = convolved(cost, follower.curve(t), low[j], high[j]);
            }
        }
        own[count] = cost;
        return own;
    }

    private PiecewiseLinear convolved(PiecewiseLinear cost, StepCurve curve, double lowKw, double highKw) {
        PiecewiseLinear result = new PiecewiseLinear(Double.POSITIVE_INFINITY);
        new BellmanBackup(cost, curve, SUM, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY)
                .addTo(result, lowKw, highKw, ROUNDING * (highKw - lowKw));
        if (result.size() == 0) {
            double kw = bestPower(cost, curve, lowKw);
            result.add(lowKw, curve.at(kw) + cost.at(lowKw + kw));
        }
        double allowed = ROUNDING * (Math.abs(result.y(0)) + Math.abs(result.y(result.size() - 1)));
        error += allowed;
        return result.simplified(allowed);
    }

    private static double bestPower(PiecewiseLinear cost, StepCurve curve, double othersKw) {
        double[] breakpoints = curve.kw();
        double best = breakpoints[0];
        double least = Double.POSITIVE_INFINITY;
        for (int i = -breakpoints.length; i < cost.size(); i++) {
            double kw = i < 0 ? breakpoints[i + breakpoints.length] : cost.x(i) - othersKw;
            if (kw >= breakpoints[0] && kw <= breakpoints[breakpoints.length - 1] && !curve.isUnderMinimum(kw)) {
                double total = curve.at(kw) + cost.at(othersKw + kw);
                best = total < least ? kw : best;
                least = Math.min(least, total);
            }
        }
        return best;
    }

    /**
     * Replaces the lead's point by its best response.
     *
     * @return a lower bound on the levels' costs and those of all the sets
     */
    public double respond(FlexSet lead, double[] point) {
        int last = followers.size();
        StepCosts costs = StepCosts.of((t, kw) -> stages[t][last].at(kw), t -> stages[t][last].corners());
        return lead.bestResponse(costs, point)
                + followers.stream().mapToDouble(PricedSteps::constant).sum()
                - error;
    }

    /** The followers' powers that go with the lead's, in the order of the levels. They may break the limits on their states. */
    public double[][] followersOf(double[] leadKw) {
        double[][] kw = new double[followers.size()][leadKw.length];
        for (int t = 0; t < leadKw.length; t++) {
            double sum = leadKw[t];
            for (int j = kw.length - 1; j >= 0; j--) {
                kw[j][t] = bestPower(stages[t][j], followers.get(j).curve(t), sum);
                sum += kw[j][t];
            }
        }
        return kw;
    }
}
