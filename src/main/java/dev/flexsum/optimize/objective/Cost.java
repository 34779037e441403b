package dev.flexsum.optimize.objective;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A bill: energy bought and sold at their prices, and a charge on the highest import. Its arrays are shared, never changed.
 *
 * @param buy what one kW of import costs over each step
 * @param sell what one kW of export earns over each step. Where it is more than {@code buy} the step is <em>inverted</em>: the
 *     bill is the lesser of two lines, and not convex
 * @param peakSoFarKw the import that is not charged; not negative
 * @param window by step, whether its import can set the peak; null where all can
 */
public record Cost(
        double[] baseKw,
        double[] buy,
        double[] sell,
        double demandChargePerKw,
        double peakSoFarKw,
        boolean @Nullable [] window)
        implements Objective {
    private static final double STILL_KW = 1e-7;

    /** With a demand charge on all import. */
    public Cost(double[] baseKw, double[] buy, double[] sell, double demandChargePerKw) {
        this(baseKw, buy, sell, demandChargePerKw, 0, null);
    }

    /** Whether a step's import counts toward a demand charge. */
    public boolean setsPeak(int t) {
        return demandChargePerKw > 0 && (window == null || window[t]);
    }

    @Override
    public double value(double[] point) {
        double energy = 0;
        for (int t = 0; t < baseKw.length; t++) {
            energy += energyCost(baseKw[t] + point[t], t);
        }
        return demandChargePerKw == 0 ? energy : energy + demandChargePerKw * (highestImport(point) - peakSoFarKw);
    }

    private double energyCost(double netKw, int t) {
        return netKw * (netKw > 0 ? buy[t] : sell[t]);
    }

    private double highestImport(double[] point) {
        double highest = peakSoFarKw;
        for (int t = 0; t < baseKw.length; t++) {
            highest = setsPeak(t) ? Math.max(highest, baseKw[t] + point[t]) : highest;
        }
        return highest;
    }

    /**
     * A step's cost within a range of power, as a convex function with its kink at zero net power. Where selling pays more
     * than buying costs, that is the chord.
     */
    public record Slopes(double exporting, double importing) {}

    public Slopes slopesWithin(double lowKw, double highKw, int t) {
        double low = baseKw[t] + lowKw;
        double high = baseKw[t] + highKw;
        if (low >= 0 || high <= 0) {
            double slope = low >= 0 ? buy[t] : sell[t];
            return new Slopes(slope, slope);
        }
        if (sell[t] <= buy[t]) {
            return new Slopes(sell[t], buy[t]);
        }
        double chord = (energyCost(high, t) - energyCost(low, t)) / (high - low);
        return new Slopes(chord, chord);
    }

    /** The convex conjugate within a finite range: the most that {@code price·point − value} can be, or a bound on it. */
    public double conjugate(double[] price, Box range) {
        double freeKw = highestImport(range.lower());
        double most = -demandChargePerKw * (freeKw - peakSoFarKw);
        // By the import at which a step has no more to gain: what it gains from each kW of peak until then.
        NavigableMap<Double, Double> gains = new TreeMap<>();
        for (int t = 0; t < baseKw.length; t++) {
            double low = baseKw[t] + range.lower()[t];
            double high = baseKw[t] + range.upper()[t];
            Slopes slopes = slopesWithin(range.lower()[t], range.upper()[t], t);
            double kink = Vectors.clamp(0, low, high);
            double gain = Math.max(0, price[t] - slopes.importing());
            most += price[t] * range.lower()[t]
                    - energyCost(low, t)
                    + Math.max(0, price[t] - slopes.exporting()) * (kink - low);
            most += gain * ((setsPeak(t) ? Math.min(high, freeKw) : high) - kink);
            if (setsPeak(t) && high > freeKw && gain > 0) {
                gains.merge(high, gain, Double::sum);
            }
        }
        double perKw = -demandChargePerKw;
        for (Map.Entry<Double, Double> level : gains.descendingMap().entrySet()) {
            perKw += level.getValue();
            most += Math.max(0, perKw)
                    * (level.getKey() - Objects.requireNonNullElse(gains.lowerKey(level.getKey()), freeKw));
        }
        return most;
    }

    /** Each step moves by its price, and may stick at zero net power; then the demand charge shaves the top. */
    @Override
    public double[] proximal(double[] from, double weight, ProjectionJacobian jacobian) {
        double[] importing = new double[baseKw.length];
        Arrays.setAll(importing, t -> baseKw[t] + from[t] - weight * buy[t]);
        double[] charged = IntStream.range(0, importing.length)
                .filter(this::setsPeak)
                .mapToDouble(t -> importing[t])
                .toArray();
        double level = charged.length > 0
                ? Math.max(peakSoFarKw, Peak.levelAfterShaving(charged, weight * demandChargePerKw))
                : peakSoFarKw;
        double[] point = from.clone();
        double[] shaved = new double[from.length];
        for (int t = 0; t < from.length; t++) {
            if (t >= baseKw.length) {
                jacobian.addDiagonal(t, 1);
            } else if (setsPeak(t) && importing[t] >= level) {
                point[t] = level - baseKw[t];
                shaved[t] = 1;
            } else if (importing[t] >= 0 || baseKw[t] + from[t] <= weight * sell[t]) {
                point[t] -= weight * (importing[t] >= 0 ? buy[t] : sell[t]);
                jacobian.addDiagonal(t, 1);
            } else {
                point[t] = -baseKw[t];
            }
        }
        if (level > peakSoFarKw) {
            Peak.moveTogether(shaved, jacobian);
        }
        return point;
    }

    @Override
    public double priceScale(double[] near, double reachKw) {
        return Math.max(Vectors.largestMagnitude(buy), Vectors.largestMagnitude(sell)) + demandChargePerKw / buy.length;
    }

    @Override
    public double reach(Box range) {
        double reach = demandChargePerKw * (highestImport(range.upper()) - highestImport(range.lower()));
        for (int t = 0; t < baseKw.length; t++) {
            double lowKw = baseKw[t] + range.lower()[t];
            double highKw = baseKw[t] + range.upper()[t];
            double atKink = energyCost(Vectors.clamp(0, lowKw, highKw), t);
            double atLow = energyCost(lowKw, t);
            double atHigh = energyCost(highKw, t);
            reach += Math.max(atKink, Math.max(atLow, atHigh)) - Math.min(atKink, Math.min(atLow, atHigh));
        }
        return reach;
    }

    /** Each step keeps to one side of zero net power, and under the highest import where that is charged. */
    @Override
    public LinearPiece linearPiece(double[] point, double[] slope) {
        double[] price = Arrays.copyOf(buy, point.length);
        Box range = Box.open(point.length);
        double peak = highestImport(point);
        for (int t = 0; t < baseKw.length; t++) {
            range.upper()[t] = setsPeak(t) ? peak - baseKw[t] : Double.POSITIVE_INFINITY;
            if (sell[t] > buy[t]) {
                price[t] = baseKw[t] + point[t] < 0 ? sell[t] : buy[t];
            } else if (sell[t] < buy[t] && 2 * slope[t] < buy[t] + sell[t]) {
                price[t] = sell[t];
                range.upper()[t] = Math.max(point[t], -baseKw[t]);
            } else if (sell[t] < buy[t]) {
                range.lower()[t] = Math.min(point[t], -baseKw[t]);
            }
        }
        return new LinearPiece(price, range);
    }

    @Override
    public StepCosts along(double[] point, double reachKw) {
        double peak = highestImport(point);
        return StepCosts.of(
                (t, kw) -> t >= buy.length
                        ? 0
                        : energyCost(baseKw[t] + kw, t)
                                + (setsPeak(t) ? demandChargePerKw * Math.max(0, baseKw[t] + kw - peak) : 0),
                t -> t >= buy.length
                        ? new double[0]
                        : setsPeak(t) ? new double[] {-baseKw[t], peak - baseKw[t]} : new double[] {-baseKw[t]});
    }

    @Override
    public boolean isPiecewiseLinearByAxis() {
        return demandChargePerKw == 0;
    }

    public boolean isConvex() {
        return IntStream.range(0, buy.length).allMatch(t -> sell[t] <= buy[t]);
    }

    /** How far the bill of a step lies above the chord that stands for it within a range; 0 unless the step is inverted. */
    public double aboveChord(double kw, Box range, int t) {
        double low = baseKw[t] + range.lower()[t];
        double high = baseKw[t] + range.upper()[t];
        return sell[t] <= buy[t] || low >= 0 || high <= 0
                ? 0
                : energyCost(baseKw[t] + kw, t)
                        - energyCost(low, t)
                        - (kw - range.lower()[t])
                                * slopesWithin(range.lower()[t], range.upper()[t], t)
                                        .importing();
    }

    /**
     * The bill with each of some inverted steps on the line that a point is on. It is nowhere less than this one.
     *
     * @param imports for a step at which the meter stands still, whether to take the price of import
     */
    public Cost inModesOf(double[] point, IntPredicate steps, IntPredicate imports) {
        double[] buying = buy.clone();
        double[] selling = sell.clone();
        for (int t = 0; t < buy.length; t++) {
            if (sell[t] > buy[t] && steps.test(t)) {
                double netKw = baseKw[t] + point[t];
                buying[t] = (Math.abs(netKw) <= STILL_KW ? imports.test(t) : netKw > 0) ? buy[t] : sell[t];
                selling[t] = buying[t];
            }
        }
        return new Cost(baseKw, buying, selling, demandChargePerKw, peakSoFarKw, window);
    }

    /** What all power would cost at the price of import. */
    public Cost linearPart() {
        return new Cost(baseKw, buy, buy, 0);
    }

    /** The rest of the bill. */
    public Cost withoutLinearPart() {
        return new Cost(
                baseKw, new double[buy.length], Vectors.plus(sell, -1, buy), demandChargePerKw, peakSoFarKw, window);
    }

    @Override
    public Optional<double[]> linearPrice() {
        return demandChargePerKw == 0 && Arrays.equals(buy, sell) ? Optional.of(buy) : Optional.empty();
    }
}
