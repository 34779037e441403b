package dev.flexsum.optimize.problem;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on the weighted sum of some of the sets, per axis, and perhaps a bill on that sum. It stands for a limit of the
 * query, or for a site's meter. A limit that may be passed at a price is a bill too.
 *
 * @param index which of the query's limits it stands for, or which of the sets is the site
 * @param members the sets' indices, ascending
 * @param lowKw infinite where there is no bound, as is {@code highKw}; but both are finite wherever a bill applies
 * @param ofSite whether it is a site's. Those nest, and some schedule is known to keep them all
 */
public record GridLimit(
        int index,
        int[] members,
        LimitWeights weights,
        double[] lowKw,
        double[] highKw,
        @Nullable Cost bill,
        boolean ofSite) {

    /** The most by which rounding may break a grid limit. */
    public static final double SLACK_KW = 2e-7;

    private static final double AT_LIMIT_KW = 1e-6;

    /** The share by which a range is widened, so that rounding cannot make it bind. */
    private static final double RANGE_MARGIN = 1e-6;

    /** A firm limit of the query. */
    public GridLimit(int index, int[] members, LimitWeights weights, double[] lowKw, double[] highKw) {
        this(index, members, weights, lowKw, highKw, null, false);
    }

    /** The same on the plain sum. */
    public GridLimit(int index, int[] members, double[] lowKw, double[] highKw) {
        this(index, members, LimitWeights.ONES, lowKw, highKw);
    }

    /** The same on all of so many sets. */
    public static GridLimit onAll(int sets, Box bounds) {
        return new GridLimit(0, IntStream.range(0, sets).toArray(), bounds.lower(), bounds.upper());
    }

    /** A bill on the sum of all of some sets, with no bounds that can bind. */
    public static GridLimit meterOf(List<? extends FlexSet> sets, Cost bill) {
        GridLimit all = onAll(sets.size(), Box.open(sets.get(0).dimension()));
        return all.billed(bill, all.rangeOf(i -> sets.get(i).enclosure()));
    }

    /** Whether it is a limit of the query that must hold. */
    public boolean isFirm() {
        return !ofSite && bill == null;
    }

    public boolean isPlainSum() {
        return weights.equals(LimitWeights.ONES);
    }

    public Box bounds() {
        return new Box(lowKw, highKw);
    }

    /** The range of its sum, given that of each member. */
    public Box rangeOf(IntFunction<Box> ofSet) {
        Box sum = new Box(new double[lowKw.length], new double[lowKw.length]);
        for (int set : members) {
            Box own = ofSet.apply(set);
            double[] weight = weights.of(set);
            if (weight == null) {
                Vectors.addScaled(sum.lower(), 1, own.lower(), 0, lowKw.length);
                Vectors.addScaled(sum.upper(), 1, own.upper(), 0, lowKw.length);
            }
            for (int t = 0; weight != null && t < lowKw.length; t++) {
                double w = weight[t];
                sum.lower()[t] += w * (w < 0 ? own.upper() : own.lower())[t];
                sum.upper()[t] += w * (w < 0 ? own.lower() : own.upper())[t];
            }
        }
        return sum;
    }

    /** Its sum, given each member's point. */
    public double[] sumOf(IntFunction<double[]> points) {
        double[] sum = new double[lowKw.length];
        for (int set : members) {
            double[] weight = weights.of(set);
            double[] point = points.apply(set);
            Vectors.addScaled(sum, 1, weight == null ? point : Vectors.times(weight, point), 0, sum.length);
        }
        return sum;
    }

    /** For a few sets, on one core: the sum under each limit, and last that of all. */
    public static double[][] sumsOf(List<GridLimit> limits, double[][] points) {
        double[][] sums = new double[limits.size() + 1][];
        for (int g = 0; g < limits.size(); g++) {
            sums[g] = limits.get(g).sumOf(set -> points[set]);
        }
        sums[limits.size()] = Vectors.sum(points);
        return sums;
    }

    /** Whether a sum within a range can break it. */
    public boolean canBind(Box range) {
        return worstExcess(range.lower()) > 0 || worstExcess(range.upper()) > 0;
    }

    /** The same with a bill, given a box that the sum cannot leave. */
    public GridLimit billed(Cost cost, Box range) {
        double[] low = lowKw.clone();
        double[] high = highKw.clone();
        for (int t = 0; t < cost.buy().length; t++) {
            double margin = RANGE_MARGIN * (1 + Math.abs(range.lower()[t]) + Math.abs(range.upper()[t]));
            low[t] = Math.max(low[t], range.lower()[t] - margin);
            high[t] = Math.min(high[t], range.upper()[t] + margin);
        }
        return new GridLimit(index, members, weights, low, high, cost, ofSite);
    }

    public GridLimit withoutBill() {
        return withBill(null);
    }

    public GridLimit withBill(@Nullable Cost other) {
        return new GridLimit(index, members, weights, lowKw, highKw, other, ofSite);
    }

    public boolean isConvex() {
        return bill == null || bill.isConvex();
    }

    public GridLimit between(double[] low, double[] high) {
        return new GridLimit(index, members, weights, low, high, bill, ofSite);
    }

    /** The same on other sets, or on the same ones under other indices. */
    public GridLimit on(int[] otherMembers, LimitWeights otherWeights) {
        return new GridLimit(index, otherMembers, otherWeights, lowKw, highKw, bill, ofSite);
    }

    /** The same in a problem of only some sets, which are given in ascending order and include its members. */
    public GridLimit among(int[] sets) {
        return on(
                Arrays.stream(members)
                        .map(set -> Arrays.binarySearch(sets, set))
                        .toArray(),
                isPlainSum() ? weights : set -> weights.of(sets[set]));
    }

    /** The inverse of {@link #among}. */
    public GridLimit from(int[] sets) {
        return on(
                Arrays.stream(members).map(set -> sets[set]).toArray(),
                isPlainSum() ? weights : set -> weights.of(Arrays.binarySearch(sets, set)));
    }

    public double billFor(double[] sum) {
        return bill == null ? 0 : bill.value(sum);
    }

    /** The most that its bill can change within its bounds. */
    public double reachOfBill() {
        return bill == null ? 0 : bill.reach(bounds());
    }

    /** Whether it counts all that another limit does, and in the same way. */
    public boolean covers(GridLimit other) {
        return weights.equals(other.weights)
                && Arrays.stream(other.members).allMatch(set -> Arrays.binarySearch(members, set) >= 0);
    }

    /** How far a sum is over the upper bound, or, as a negative number, under the lower one. */
    public double excess(double[] sum, int axis) {
        return sum[axis] - Vectors.clamp(sum[axis], lowKw[axis], highKw[axis]);
    }

    /** Whether a sum is at the upper bound, for a positive sign, or at the lower one. */
    public boolean touches(double[] sum, int axis, int sign) {
        return sign * ((sign > 0 ? highKw : lowKw)[axis] - sum[axis]) <= AT_LIMIT_KW;
    }

    public int axesTouched(double[] sum) {
        return (int) IntStream.range(0, sum.length)
                .filter(t -> touches(sum, t, 1) || touches(sum, t, -1))
                .count();
    }

    public double worstExcess(double[] sum) {
        double worst = 0;
        for (int t = 0; t < sum.length; t++) {
            worst = Vectors.max(worst, Math.abs(excess(sum, t)));
        }
        return worst;
    }

    /** The most that {@code price·sum}, less the bill, can be within the bounds. */
    public double support(double[] price) {
        double most = bill == null ? 0 : bill.conjugate(price, bounds());
        for (int t = bill == null ? 0 : bill.buy().length; t < price.length; t++) {
            if (price[t] != 0) {
                most += price[t] * (price[t] > 0 ? highKw[t] : lowKw[t]);
            }
        }
        return most;
    }
}
