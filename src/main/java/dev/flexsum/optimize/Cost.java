package dev.flexsum.optimize;

import dev.flexsum.geometry.Sensitivity;
import dev.flexsum.geometry.Vectors;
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
        double peak = 0;
        for (int t = 0; t < baseKw.length; t++) {
            double net = baseKw[t] + point[t];
            energy += net * (net > 0 ? buy[t] : sell[t]);
            peak = Math.max(peak, net);
        }
        return energy + demandChargePerKw * peak;
    }

    /** Each step moves by its price, and may stick at zero net power; then the demand charge shaves the top. */
    @Override
    public double[] proximal(double[] from, double weight, Sensitivity sensitivity) {
        double[] importing = new double[baseKw.length];
        Arrays.setAll(importing, t -> baseKw[t] + from[t] - weight * buy[t]);
        double level = demandChargePerKw > 0
                ? Math.max(0, Peak.levelAfterShaving(importing, weight * demandChargePerKw))
                : Double.POSITIVE_INFINITY;
        double[] point = from.clone();
        double[] shaved = new double[from.length];
        for (int t = 0; t < from.length; t++) {
            if (t >= baseKw.length) {
                sensitivity.addDiagonal(t, 1);
            } else if (importing[t] >= level) {
                point[t] = level - baseKw[t];
                shaved[t] = 1;
            } else if (importing[t] >= 0 || baseKw[t] + from[t] <= weight * sell[t]) {
                point[t] -= weight * (importing[t] >= 0 ? buy[t] : sell[t]);
                sensitivity.addDiagonal(t, 1);
            } else {
                point[t] = -baseKw[t];
            }
        }
        if (level > 0 && demandChargePerKw > 0) {
            Peak.moveTogether(shaved, sensitivity);
        }
        return point;
    }

    @Override
    public double priceScale(double[] near, double reachKw) {
        return Math.max(Vectors.largestMagnitude(buy), Vectors.largestMagnitude(sell)) + demandChargePerKw / buy.length;
    }

    @Override
    public Optional<double[]> linearPrice() {
        return demandChargePerKw == 0 && Arrays.equals(buy, sell) ? Optional.of(buy) : Optional.empty();
    }
}
