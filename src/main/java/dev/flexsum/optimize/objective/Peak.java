package dev.flexsum.optimize.objective;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The highest net power of any step in a window, or the highest net export.
 *
 * @param sign 1 for the power drawn, and -1 for the power given
 * @param from the window's first step
 * @param to the step after its last
 */
public record Peak(double[] baseKw, int sign, int from, int to) implements Objective {

    /** Of the power drawn, in all steps. */
    public Peak(double[] baseKw) {
        this(baseKw, 1, 0, baseKw.length);
    }

    public boolean counts(int step) {
        return from <= step && step < to;
    }

    private DoubleStream counted(double[] point) {
        return IntStream.range(from, to).mapToDouble(t -> sign * (baseKw[t] + point[t]));
    }

    @Override
    public double value(double[] point) {
        return counted(point).max().orElseThrow();
    }

    /** Shaves {@code weight} kW in all off the top. The shaved steps then move together. */
    @Override
    public double[] proximal(double[] start, double weight, ProjectionJacobian jacobian) {
        double[] net = counted(start).toArray();
        double level = levelAfterShaving(net, weight);
        double[] point = start.clone();
        double[] shaved = new double[start.length];
        for (int t = 0; t < start.length; t++) {
            if (counts(t) && net[t - from] >= level) {
                point[t] = sign * level - baseKw[t];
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
        return 1.0 / (to - from);
    }

    @Override
    public double reach(Box range) {
        return sign * (value(range.upper()) - value(range.lower()));
    }

    @Override
    public LinearPiece linearPiece(double[] point, double[] slope) {
        Box range = Box.open(point.length);
        double peak = value(point);
        for (int t = from; t < to; t++) {
            (sign > 0 ? range.upper() : range.lower())[t] = sign * peak - baseKw[t];
        }
        return new LinearPiece(new double[point.length], range);
    }

    @Override
    public StepCosts along(double[] point, double reachKw) {
        Box range = linearPiece(point, point).range();
        double[] endKw = sign > 0 ? range.upper() : range.lower();
        return StepCosts.of((t, kw) -> Math.max(0, sign * (kw - endKw[t])), t -> new double[] {endKw[t]});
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
        jacobian.span(1 / Vectors.dot(marked, marked), marked);
    }
}
