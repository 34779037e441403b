package dev.flexsum.optimize.objective;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The highest net power of any step. */
public record Peak(double[] baseKw) implements Objective {

    @Override
    public double value(double[] point) {
        return IntStream.range(0, baseKw.length)
                .mapToDouble(t -> baseKw[t] + point[t])
                .max()
                .orElseThrow();
    }

    /** Shaves {@code weight} kW in all off the top. The shaved steps then move together. */
    @Override
    public double[] proximal(double[] from, double weight, ProjectionJacobian jacobian) {
        double[] net = IntStream.range(0, baseKw.length)
                .mapToDouble(t -> baseKw[t] + from[t])
                .toArray();
        double level = levelAfterShaving(net, weight);
        double[] point = from.clone();
        double[] shaved = new double[from.length];
        for (int t = 0; t < from.length; t++) {
            if (t < net.length && net[t] >= level) {
                point[t] = level - baseKw[t];
                shaved[t] = 1;
            } else {
                jacobian.addDiagonal(t, 1);
            }
        }
        moveTogether(shaved, jacobian);
        return point;
    }

    @Override
    public double priceScale(double[] near, double reachKw) {
        return 1.0 / baseKw.length;
    }

    @Override
    public double reach(Box range) {
        return value(range.upper()) - value(range.lower());
    }

    @Override
    public LinearPiece linearPiece(double[] point, double[] slope) {
        Box range = Box.open(point.length);
        double peak = value(point);
        for (int t = 0; t < baseKw.length; t++) {
            range.upper()[t] = peak - baseKw[t];
        }
        return new LinearPiece(new double[point.length], range);
    }

    @Override
    public StepCosts along(double[] point, double reachKw) {
        double[] highestKw = linearPiece(point, point).range().upper();
        return StepCosts.of((t, kw) -> Math.max(0, kw - highestKw[t]), t -> new double[] {highestKw[t]});
    }

    /** The level above which the values add up to {@code amount}. */
    static double levelAfterShaving(double[] values, double amount) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double sum = 0;
        for (int i = sorted.length - 1; ; i--) {
            sum += sorted[i];
            double level = (sum - amount) / (sorted.length - i);
            if (i == 0 || level > sorted[i - 1]) {
                return Math.min(level, sorted[i]);
            }
        }
    }

    /** Adds the Jacobian of steps that share one level; {@code marked} is 1 on them and 0 elsewhere. */
    static void moveTogether(double[] marked, ProjectionJacobian jacobian) {
        jacobian.addOuter(1 / Vectors.dot(marked, marked), marked);
    }
}
