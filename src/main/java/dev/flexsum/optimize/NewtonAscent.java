package dev.flexsum.optimize;

import dev.flexsum.geometry.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Climbs a {@link Dual} by semismooth Newton steps. Sweeps are the costly part, so a step first maximises a model in
 * which only the devices are linearised, while the kinks of the objective and of the limits are kept.
 *
 * <p>Where no device responds the model is flat. Damping in proportion to the residual then keeps the step within a
 * radius, which grows after good steps and shrinks after bad ones, and vanishes near the top.
 */
final class NewtonAscent {
    private static final double LEAST_DAMPING = 1e-11;
    private static final double ENOUGH_RISE = 1e-4;
    private static final int MOST_TRIALS = 25;

    private final Groups groups;
    private final Sweeps sweeps;
    private final double[] radius;

    NewtonAscent(Groups groups, Sweeps sweeps) {
        this.groups = groups;
        this.sweeps = sweeps;
        this.radius = new double[groups.fleet() + 1];
        Arrays.fill(radius, Tune.RADIUS);
    }

    void newRound() {
        for (int g = 0; g < radius.length; g++) {
            radius[g] = Vectors.clamp(radius[g], Tune.RADIUS_MIN, Tune.RADIUS_MAX);
        }
    }

    /** The next point, which is always the one swept last. {@code from} must be the one swept last before. */
    Dual.Point step(Dual dual, Dual.Point from, Deadline deadline) {
        double[][] direction = difference(topOfModel(dual, from), from.push());
        double slope = dot(from.residual(), direction);
        double length = 1;
        for (int trial = 0; ; trial++) {
            Tune.sweeps++;
            Dual.Point to = dual.at(moved(from.push(), length, direction));
            double endSlope = dot(to.residual(), direction);
            if (trial == 0) {
                adaptRadii(from, to, direction);
            }
            boolean measurable = length * slope > 100 * from.noise();
            double rise = measurable ? to.value() - from.value() : length * (slope + endSlope) / 2;
            if (rise >= ENOUGH_RISE * length * slope || slope <= 0 || trial == MOST_TRIALS || deadline.passed()) {
                if (Tune.TRACE)
                    System.out.printf(
                            "      len %.3g radius %.3g mism %.3g mov %.3g excess %.3g%n",
                            length,
                            radius[groups.fleet()],
                            dual.mismatch(to),
                            to.response().movement(),
                            groups.worstExcess(to.sums()));
                if (length < 1) {
                    for (int g = 0; g < radius.length; g++) {
                        radius[g] *= Tune.BACK;
                    }
                }
                return to;
            }
            length *= Vectors.clamp(length * slope / (2 * (length * slope - rise)), 0.1, 0.5);
        }
    }

    /** A group whose residual still points along its step was held back; one that overshot went too far. */
    private void adaptRadii(Dual.Point from, Dual.Point to, double[][] direction) {
        for (int g = 0; g < radius.length; g++) {
            double before = Vectors.dot(from.residual()[g], direction[g]);
            double after = Vectors.dot(to.residual()[g], direction[g]);
            double taken = Vectors.largestMagnitude(direction[g]);
            if (before > 0 && after < -Tune.OVER * before) {
                radius[g] = Math.min(radius[g], Tune.TAKEN * taken) * Math.max(0.1, before / (before - after));
            } else if (before > 0 && after > Tune.UNDER * before) {
                radius[g] = Math.min(1e9, radius[g] * Tune.GROW);
            }
            radius[g] = Math.max(radius[g], 1e-9);
        }
    }

    private double[][] topOfModel(Dual dual, Dual.Point from) {
        double[] damping = new double[radius.length];
        Arrays.setAll(
                damping,
                g -> Vectors.largestMagnitude(from.residual()[g]) / radius[g] + LEAST_DAMPING * sweeps.sizeOf(g));
        double floor = 0;
        for (int g = 0; g < damping.length; g++) {
            floor = Math.max(floor, damping[g] / sweeps.sizeOf(g));
        }
        for (int g = 0; g < damping.length; g++) {
            damping[g] = Math.max(damping[g], Tune.FLOOR * floor * sweeps.sizeOf(g));
        }
        Dual.Point best = from;
        for (int round = 0; round < Tune.MODEL_ROUNDS; round++) {
            Dual.Point better = climbModel(dual, from, best, damping);
            if (better == null) {
                break;
            }
            best = better;
            if (dual.mismatch(best) <= Tune.MODEL_TOL * dual.mismatch(from)) {
                break;
            }
        }
        return best.push();
    }

    /** One projected Newton step on the model; null where that gains nothing. */
    private Dual.@Nullable Point climbModel(Dual dual, Dual.Point origin, Dual.Point from, double[] damping) {
        Tune.solves++;
        double[][] direction = newtonDirection(dual, from, damping);
        for (double length = 1; length > 1e-6; length /= 3) {
            double[][] push = moved(from.push(), length, direction);
            stopAtZero(push, from);
            Dual.Point to = predict(dual, origin, push, damping);
            double gain = to.value() - from.value();
            if (Math.abs(gain) > 100 * from.noise() ? gain > 0 : dual.mismatch(to) < dual.mismatch(from)) {
                return to;
            }
        }
        return null;
    }

    private double[][] newtonDirection(Dual dual, Dual.Point at, double[] damping) {
        int fleet = groups.fleet();
        int[][] axes = new int[fleet + 1][];
        Arrays.setAll(
                axes,
                g -> IntStream.range(0, groups.dimension())
                        .filter(t -> g == fleet || at.push()[g][t] != 0 || at.residual()[g][t] != 0)
                        .toArray());
        double[] diagonal = damping.clone();
        for (int g = 0; g < fleet; g++) {
            diagonal[g] += dual.give();
        }
        BlockSystem system = new BlockSystem(groups, axes, diagonal);
        sweeps.addTo(system);
        system.add(new int[] {fleet}, at.wantedSensitivity());
        return system.solve(at.residual());
    }

    /** A limit's price keeps its sign within a step: the other sign belongs to the other bound. */
    private void stopAtZero(double[][] push, Dual.Point from) {
        for (int g = 0; g < groups.fleet(); g++) {
            for (int t = 0; t < push[g].length; t++) {
                double side = from.push()[g][t] != 0 ? from.push()[g][t] : from.residual()[g][t];
                boolean pinned = groups.limit(g).lowKw()[t] == groups.limit(g).highKw()[t];
                if (push[g][t] * side < 0 && !pinned) {
                    push[g][t] = 0;
                }
            }
        }
    }

    /** The model at a push. Damping counts as a further device in each group alone. */
    private Dual.Point predict(Dual dual, Dual.Point origin, double[][] push, double[] damping) {
        double[][] further = difference(push, origin.push());
        double[][] fall = sweeps.fallFor(further);
        for (int g = 0; g < fall.length; g++) {
            Vectors.addScaled(fall[g], damping[g], further[g]);
        }
        double movement = origin.response().movement() + dot(fall, push) + dot(fall, origin.push());
        return dual.given(push, new Sweeps.Response(difference(origin.sums(), fall), movement));
    }

    private static double[][] moved(double[][] from, double length, double[][] direction) {
        double[][] moved = new double[from.length][];
        Arrays.setAll(moved, g -> Vectors.plus(from[g], length, direction[g]));
        return moved;
    }

    private static double[][] difference(double[][] a, double[][] b) {
        return moved(a, -1, b);
    }

    private static double dot(double[][] a, double[][] b) {
        double sum = 0;
        for (int g = 0; g < a.length; g++) {
            sum += Vectors.dot(a[g], b[g]);
        }
        return sum;
    }
}
