package dev.flexsum.optimize.coupling;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.work.LazyList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/** One point for each set and their sums by group, kept in step while single sets move within the limits. */
public final class Schedule {
    /** A smaller excess over a limit is not worth a move. */
    private static final double ROUNDING_KW = 1e-10;

    private static final int RESTORING_PASSES = 3;

    private final CouplingGroups groups;
    private final double[][] points;
    private final double[][] sums;

    /** Takes over the table, and replaces its points as they move. */
    public Schedule(CouplingGroups groups, double[][] points) {
        this(groups, points, groups.sum(points));
    }

    private Schedule(CouplingGroups groups, double[][] points, double[][] sums) {
        this.groups = groups;
        this.points = points;
        this.sums = sums;
    }

    /** One on the same table with sums of its own, which follow only the moves that are made through it. */
    public Schedule fork() {
        return new Schedule(groups, points, BlockVectors.scaled(1, sums));
    }

    public double[][] points() {
        return points;
    }

    public double[][] sums() {
        return sums;
    }

    public boolean keepsLimits() {
        return groups.worstExcess(sums) <= GridLimit.SLACK_KW / 2;
    }

    public void move(int set, double[] point) {
        PriceZone zone = groups.zoneOf(set);
        double[] stacked = new double[zone.stackedLength()];
        zone.add(set, 1, Vectors.plus(point, -1, points[set]), stacked);
        zone.addToGroups(stacked, sums);
        points[set] = point;
    }

    /** Narrows a range of a set's moves to those that keep one group's sum between two bounds. */
    public void narrow(Box moves, int set, int group, double[] lowKw, double[] highKw) {
        double[] weights = groups.weightsOf(group, set);
        double[] sum = sums[group];
        for (int t = 0; t < sum.length; t++) {
            double weight = weights == null ? 1 : weights[t];
            if (weight != 0) {
                moves.lower()[t] = Vectors.max(moves.lower()[t], ((weight > 0 ? lowKw : highKw)[t] - sum[t]) / weight);
                moves.upper()[t] = Vectors.min(moves.upper()[t], ((weight > 0 ? highKw : lowKw)[t] - sum[t]) / weight);
            }
        }
    }

    /**
     * The powers, within a range, at which a set keeps its limits while the others stay. Where there are none, it is the
     * one that does most for a broken limit and breaks no other.
     */
    public Box window(int set, Box range) {
        Box window = Box.open(groups.dimension());
        for (int g : groups.zoneOf(set).groups()) {
            if (g < groups.fleet()) {
                narrow(window, set, g, groups.limit(g).lowKw(), groups.limit(g).highKw());
            }
        }
        double[] point = points[set];
        for (int t = 0; t < point.length; t++) {
            double lowest = Math.min(0, window.lower()[t]);
            double highest = Math.max(0, window.upper()[t]);
            window.lower()[t] =
                    Vectors.clamp(point[t] + Math.min(window.lower()[t], highest), range.lower()[t], range.upper()[t]);
            window.upper()[t] =
                    Vectors.clamp(point[t] + Math.max(window.upper()[t], lowest), range.lower()[t], range.upper()[t]);
        }
        return window;
    }

    /**
     * Moves single sets by as little as mends the limits that they are under, those without a state first. None
     * switches on or off. It is greedy, and meant for what rounding or a mended store has left.
     */
    public void restore(List<? extends FlexSet> switching) {
        double[][] before = points.clone();
        List<FlexSet> sets =
                new LazyList<>(switching.size(), i -> switching.get(i).switchedAs(() -> before[i]));
        for (int pass = 0; pass < RESTORING_PASSES; pass++) {
            boolean storesToo = pass > 0;
            giveWay(sets, i -> storesToo || !(sets.get(i) instanceof StorageSet), (part, from) -> {
                double[] point = new double[from.length];
                part.nearest(from, point, null);
                part.makeDeliverable(point);
                return point;
            });
        }
    }

    /**
     * Moves each of some sets in turn that is under a broken limit, if it has a part that mends that as far as it can.
     *
     * @param pick gives a point of that part, from the set's point so far
     */
    public void giveWay(
            List<? extends FlexSet> sets, IntPredicate movable, BiFunction<FlexSet, double[], double[]> pick) {
        if (groups.worstExcess(sums) <= ROUNDING_KW) {
            return;
        }
        for (int i = 0; i < points.length; i++) {
            int set = i;
            if (isUnderBrokenLimit(i) && movable.test(i)) {
                groups.watchClock(i);
                FlexSet own = sets.get(i);
                own.within(window(i, own.bounds())).ifPresent(part -> move(set, pick.apply(part, points[set])));
            }
        }
    }

    public boolean isUnderBrokenLimit(int set) {
        return Arrays.stream(groups.zoneOf(set).groups())
                .anyMatch(g -> g < groups.fleet() && groups.limit(g).worstExcess(sums[g]) > ROUNDING_KW);
    }

    /** Gives each site that still breaks a limit the points that are known to keep them. */
    public void fallBack(IntFunction<double[]> withinSites) {
        for (Component site :
                keepsLimits() ? List.<Component>of() : Component.ofSites(points.length, groups.limits())) {
            if (Arrays.stream(site.groups())
                    .anyMatch(g -> groups.limit(g).worstExcess(sums[g]) > GridLimit.SLACK_KW / 2)) {
                Arrays.stream(site.sets())
                        .forEach(i -> move(i, withinSites.apply(i).clone()));
            }
        }
    }
}
