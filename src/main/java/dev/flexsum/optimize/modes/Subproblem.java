package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A problem's sets and limits with some modes fixed. Both lists keep their indices. */
public record Subproblem(List<FlexSet> sets, List<GridLimit> limits) {

    /** A fractional kW of a set is taken to be worth this share of its price, when it is weighed against a bill's gap. */
    private static final double WORTH_OF_FRACTION = 0.1;

    /** Says yes or no, by step and by the index of a set. The limits are numbered on from the sets. */
    @FunctionalInterface
    public interface Choice {
        boolean test(int index, int step);
    }

    public boolean hasConvexBills() {
        return limits.stream().allMatch(GridLimit::isConvex);
    }

    /** The sets that have modes, or a say in a meter's. */
    int[] choosing() {
        BitSet billed = new BitSet();
        limits.stream()
                .filter(limit -> !limit.isConvex())
                .flatMapToInt(limit -> Arrays.stream(limit.members()))
                .forEach(billed::set);
        return IntStream.range(0, sets.size())
                .filter(i ->
                        !sets.get(i).isConvex() || (billed.get(i) && sets.get(i).size() > 0))
                .toArray();
    }

    List<FlexSet> relaxations() {
        return sets.stream().map(FlexSet::relaxation).toList();
    }

    /**
     * The part that keeps some modes of deliverable points.
     *
     * @param higher where a set or a meter is idle, whether it takes the higher mode
     */
    Subproblem inModesOf(double[][] points, double[][] sums, Choice kept, Choice higher) {
        List<FlexSet> held = Parallel.map(
                sets.size(),
                i -> sets.get(i) instanceof DisjunctiveSet set && !set.isConvex()
                        ? set.inModesOf(points[i], t -> kept.test(i, t), t -> higher.test(i, t))
                        : sets.get(i));
        return new Subproblem(held, billsInModesOf(sums, (g, t) -> kept.test(sets.size() + g, t), higher));
    }

    /** The limits, with each inverted bill in some of the modes of its sum. Here the choices go by the limits' own indices. */
    public List<GridLimit> billsInModesOf(double[][] sums, Choice kept, Choice higher) {
        return IntStream.range(0, limits.size())
                .mapToObj(g -> {
                    GridLimit limit = limits.get(g);
                    return limit.bill() == null || limit.isConvex()
                            ? limit
                            : limit.withBill(
                                    limit.bill().inModesOf(sums[g], t -> kept.test(g, t), t -> higher.test(g, t)));
                })
                .toList();
    }

    /** The convex part that keeps all modes of deliverable points. */
    public Subproblem inModesOf(double[][] points, double[][] sums) {
        return inModesOf(points, sums, (index, t) -> true, (index, t) -> index < points.length && points[index][t] > 0);
    }

    /** With each meter that has inverted steps cut to the range of its members, which makes its chords tighter. */
    Subproblem withTightChords() {
        return hasConvexBills()
                ? this
                : new Subproblem(
                        sets,
                        limits.stream()
                                .map(limit -> limit.bill() == null || limit.isConvex()
                                        ? limit
                                        : limit.billed(
                                                limit.bill(),
                                                limit.rangeOf(i -> sets.get(i).enclosure())))
                                .toList());
    }

    /** Whether some limit lies wholly outside its members' range. */
    public boolean isPlainlyInfeasible(CouplingGroups groups) {
        List<Box> ranges = groups.ranges(sets);
        return IntStream.range(0, limits.size()).anyMatch(g -> {
            Box room = limits.get(g).bounds().intersection(ranges.get(g));
            return IntStream.range(0, room.dimension()).anyMatch(t -> room.width(t) < -GridLimit.SLACK_KW);
        });
    }

    /** The parts of the set or the meter that a relaxed solution violates most; nothing where it violates none. */
    Optional<List<Subproblem>> branch(RelaxedSolution relaxed, CouplingGroups groups, double priceScale) {
        double[][] sums = groups.sum(relaxed.points());
        double most = 0;
        Supplier<List<Subproblem>> parts = null;
        for (int g = 0; g < limits.size(); g++) {
            GridLimit limit = limits.get(g);
            Cost bill = limit.bill();
            for (int t = 0; bill != null && t < bill.buy().length; t++) {
                double gap = bill.aboveChord(sums[g][t], limit.bounds(), t);
                if (gap > Math.max(most, DisjunctiveSet.FRACTIONAL * priceScale)) {
                    int group = g;
                    int step = t;
                    most = gap;
                    parts = () -> List.of(
                            withMeter(group, step, 1, -bill.baseKw()[step]),
                            withMeter(group, step, -1, -bill.baseKw()[step]));
                }
            }
        }
        for (int i = 0; i < sets.size(); i++) {
            if (sets.get(i) instanceof DisjunctiveSet set && !set.isConvex()) {
                DisjunctiveSet.Branching branching = set.branch(
                                relaxed.points()[i], groups.priceOf(i, relaxed.prices()))
                        .orElse(null);
                if (branching != null && WORTH_OF_FRACTION * priceScale * branching.fractionalKw() > most) {
                    int index = i;
                    most = WORTH_OF_FRACTION * priceScale * branching.fractionalKw();
                    parts = () -> branching.parts().get().stream()
                            .map(part -> withSet(index, part))
                            .toList();
                }
            }
        }
        return Optional.ofNullable(parts).map(Supplier::get);
    }

    private Subproblem withSet(int index, FlexSet part) {
        List<FlexSet> others = new ArrayList<>(sets);
        others.set(index, part);
        return new Subproblem(others, limits);
    }

    /** With a meter's sum in one step at or above a power, for a positive sign, or at or below it. */
    private Subproblem withMeter(int group, int step, int sign, double kw) {
        double[] low = limits.get(group).lowKw().clone();
        double[] high = limits.get(group).highKw().clone();
        (sign > 0 ? low : high)[step] = kw;
        List<GridLimit> others = new ArrayList<>(limits);
        others.set(group, limits.get(group).between(low, high));
        return new Subproblem(sets, others);
    }
}
