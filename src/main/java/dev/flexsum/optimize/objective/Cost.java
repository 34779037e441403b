package dev.flexsum.optimize.objective;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * A bill: energy bought and sold at their prices, and a charge on the highest import.
 *
 * @param buy what one kW of import costs over each step
 * @param sell what one kW of export earns over each step; never more than {@code buy}
 */
public record Cost(double[] baseKw, double[] buy, double[] sell, double demandChargePerKw) implements Objective {

    @Override
    public double value(double[] point) {
        double energy = 0;
        for (int t = 0; t < baseKw.length; t++) {
            energy += energyCost(baseKw[t] + point[t], t);
        }
        return demandChargePerKw == 0 ? energy : energy + demandChargePerKw * highestImport(point);
    }

    private double energyCost(double netKw, int t) {
        return netKw * (netKw > 0 ? buy[t] : sell[t]);
    }

    private double highestImport(double[] point) {
        return Math.max(0, new Peak(baseKw).value(point));
    }

    /** Each step moves by its price, and may stick at zero net power; then the demand charge shaves the top. */
    @Override
    public double[] proximal(double[] from, double weight, ProjectionJacobian jacobian) {
        double[] importing = new double[baseKw.length];
        Arrays.setAll(importing, t -> baseKw[t] + from[t] - weight * buy[t]);
        double level = demandChargePerKw > 0
                ? Math.max(0, Peak.levelAfterShaving(importing, weight * demandChargePerKw))
                : Double.POSITIVE_INFINITY;
        double[] point = from.clone();
        double[] shaved = new double[from.length];
        for (int t = 0; t < from.length; t++) {
            if (t >= baseKw.length) {
                jacobian.addDiagonal(t, 1);
            } else if (importing[t] >= level) {
                point[t] = level - baseKw[t];
                shaved[t] = 1;
            } else if (importing[t] >= 0 || baseKw[t] + from[t] <= weight * sell[t]) {
                point[t] -= weight * (importing[t] >= 0 ? buy[t] : sell[t]);
                jacobian.addDiagonal(t, 1);
            } else {
                point[t] = -baseKw[t];
            }
        }
        if (level > 0 && demandChargePerKw > 0) {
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
            reach += Math.max(atLow, atHigh) - Math.min(atKink, Math.min(atLow, atHigh));
        }
        return reach;
    }

    /** Each step keeps to one side of zero net power, and under the highest import where that is charged. */
    @Override
    public LinearPiece linearPiece(double[] point, double[] slope) {
        double[] price = Arrays.copyOf(buy, point.length);
        Box range = Box.open(point.length);
        double peak = demandChargePerKw > 0 ? highestImport(point) : Double.POSITIVE_INFINITY;
        for (int t = 0; t < baseKw.length; t++) {
            range.upper()[t] = peak - baseKw[t];
            if (sell[t] < buy[t] && 2 * slope[t] < buy[t] + sell[t]) {
                price[t] = sell[t];
                range.upper()[t] = Math.max(point[t], -baseKw[t]);
            } else if (sell[t] < buy[t]) {
                range.lower()[t] = Math.min(point[t], -baseKw[t]);
            }
        }
        return new LinearPiece(price, range);
    }

    @Override
    public Optional<double[]> linearPrice() {
        return demandChargePerKw == 0 && Arrays.equals(buy, sell) ? Optional.of(buy) : Optional.empty();
    }
}
