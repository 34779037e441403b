package dev.flexsum.optimize.coupling;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The coupling constraints of a problem. Each limit has a group of sets, and the last group is the whole fleet, which
 * the objective sees. Sets that are in the same groups form a {@link PriceZone}. Zones are cut into <em>batches</em>,
 * the units of parallel work, by their size alone, so sums do not depend on the number of cores.
 */
public final class CouplingGroups {
    private static final int BATCHES = 32;

    // Each batch has a Jacobian, which grows with the square of the steps.
    private static final int LONG_HORIZON = 500;
    private static final int BATCHES_OF_LONG_HORIZON = 8;

    private static final int SMALLEST_BATCH = 24;
    private static final int LARGEST_BATCH = 2000;
    private static final int VECTORS_OF_SWEEP = 5;
    private static final int TRIAL_POINTS = 8;

    /** Some sets of one zone, ascending. The zone's first batch {@code leads} it. */
    public record Batch(PriceZone zone, int[] sets, boolean leads) {}

    /** Work on one set at its price, which returns its point. The scratch array is the batch's own. */
    @FunctionalInterface
    public interface Visit {
        double[] apply(int set, double[] price, double[] scratch);
    }

    /** A way to bound one set's cost from below. */
    @FunctionalInterface
    public interface Bounding {
        double leastCost(FlexSet set, double[] price, double[] scratch);
    }

    private final List<GridLimit> limits;
    private final int dimension;
    private final Deadline deadline;
    private final Memory memory;
    private final PriceZone[] zones;
    private final List<Batch> batches = new ArrayList<>();
    private @Nullable LimitTree limitTree;

    /** Those of a problem's limits, with its deadline and its memory. */
    public static CouplingGroups of(int setCount, int dimension, Problem problem) {
        return new CouplingGroups(setCount, dimension, problem.limits(), problem.deadline(), problem.memory());
    }

    public CouplingGroups(int setCount, int dimension, List<GridLimit> limits, Deadline deadline, Memory memory) {
        this(setCount, setCount, dimension, limits, deadline, memory);
    }

    /** @param inFleet how many of the sets, from the first on, count toward the fleet's sum */
    public CouplingGroups(
            int setCount, int inFleet, int dimension, List<GridLimit> limits, Deadline deadline, Memory memory) {
        this.deadline = deadline;
        this.memory = memory;
        this.limits = limits;
        this.dimension = dimension;
        this.zones = new PriceZone[setCount];
        int count = dimension > LONG_HORIZON ? BATCHES_OF_LONG_HORIZON : BATCHES;
        int size = Math.max(SMALLEST_BATCH, Math.min(LARGEST_BATCH, setCount / count + 1));
        setsByZone(setCount, inFleet).forEach((key, sets) -> {
            int[] in = IntStream.concat(
                            key.limits().stream().mapToInt(g -> g),
                            IntStream.of(fleet()).filter(g -> key.inFleet()))
                    .toArray();
            PriceZone zone = new PriceZone(in, limits, key.weighted(), dimension);
            int[] members = sets.build().toArray();
            Arrays.stream(members).forEach(set -> zones[set] = zone);
            for (int from = 0; from < members.length; from += size) {
                batches.add(new Batch(
                        zone, Arrays.copyOfRange(members, from, Math.min(members.length, from + size)), from == 0));
            }
        });
    }

    private CouplingGroups(CouplingGroups other, List<GridLimit> limits) {
        this.deadline = other.deadline;
        this.memory = other.memory;
        this.limits = limits;
        this.dimension = other.dimension;
        this.zones = other.zones;
        this.batches.addAll(other.batches);
        this.limitTree = other.limitTree;
    }

    /** The same groups under limits that differ only in their bounds and bills. */
    public CouplingGroups under(List<GridLimit> others) {
        return new CouplingGroups(this, others);
    }

    private record ZoneKey(List<Integer> limits, boolean weighted, boolean inFleet) {}

    private Map<ZoneKey, IntStream.Builder> setsByZone(int setCount, int inFleet) {
        Map<Integer, List<Integer>> limitsOf = new HashMap<>();
        boolean[] weighted = new boolean[setCount];
        for (int g = 0; g < limits.size(); g++) {
            for (int set : limits.get(g).members()) {
                limitsOf.computeIfAbsent(set, key -> new ArrayList<>()).add(g);
                weighted[set] |= limits.get(g).weights().of(set) != null;
            }
        }
        Map<ZoneKey, IntStream.Builder> sets = new LinkedHashMap<>();
        for (int set = 0; set < setCount; set++) {
            sets.computeIfAbsent(
                            new ZoneKey(limitsOf.getOrDefault(set, List.of()), weighted[set], set < inFleet),
                            key -> IntStream.builder())
                    .add(set);
        }
        return sets;
    }

    /** The index of the whole fleet's group, and so the number of limits. */
    public int fleet() {
        return limits.size();
    }

    public int dimension() {
        return dimension;
    }

    public Deadline deadline() {
        return deadline;
    }

    /** Called before work on each set. Reading the clock costs about as much as the quickest such work. */
    public void watchClock(int set) {
        if (set % 8 == 0 || dimension > 2) {
            deadline.checkOverdue();
        }
    }

    public GridLimit limit(int group) {
        return limits.get(group);
    }

    public List<GridLimit> limits() {
        return limits;
    }

    public List<Batch> batches() {
        return batches;
    }

    public PriceZone zoneOf(int set) {
        return zones[set];
    }

    /** How much a set's power counts toward a group's sum, per axis; null where all of it does. */
    public double @Nullable [] weightsOf(int group, int set) {
        return group == fleet() ? null : limit(group).weights().of(set);
    }

    /** The price that a set faces, from one price per group. */
    public double[] priceOf(int set, double[][] prices) {
        return zones[set].priceOf(set, zones[set].stack(prices));
    }

    public LimitTree limitTree() {
        if (limitTree == null) {
            limitTree = LimitTree.of(this);
        }
        return limitTree;
    }

    public Memory memory() {
        return memory;
    }

    /** What a sweep of cheapest points holds: a sum for each batch, and a few vectors for each group. */
    public long bytesOfSweep() {
        return batches.stream()
                        .mapToLong(batch -> Memory.bytesOfArray(batch.zone().stackedLength()))
                        .sum()
                + VECTORS_OF_SWEEP * (fleet() + 1L) * Memory.bytesOfArray(dimension);
    }

    /**
     * What a Newton step holds besides: a Jacobian for each batch and for each trial point of the objective, and many
     * vectors for each group. The {@link NewtonSystem} reserves its blocks as it makes them.
     */
    public long bytesOfNewtonStep() {
        return batches.stream()
                        .mapToLong(
                                batch -> ProjectionJacobian.bytes(batch.zone().stackedLength()))
                        .sum()
                + TRIAL_POINTS * (ProjectionJacobian.bytes(dimension) + bytesOfSweep());
    }

    /** One vector of zeros per group. */
    public double[][] zeros() {
        return new double[fleet() + 1][dimension];
    }

    /** Adds one stacked vector per batch into one per group. */
    public double[][] gather(List<double[]> byBatch) {
        double[][] sums = zeros();
        for (int b = 0; b < batches.size(); b++) {
            batches.get(b).zone().addToGroups(byBatch.get(b), sums);
        }
        return sums;
    }

    /** Visits every set, on all cores, and sums their points by group. */
    public double[][] sum(double[][] prices, Visit visit) {
        return gather(Parallel.map(batches.size(), b -> {
            PriceZone zone = batches.get(b).zone();
            double[] price = zone.stack(prices);
            double[] scratch = new double[dimension];
            double[] sum = new double[price.length];
            for (int set : batches.get(b).sets()) {
                watchClock(set);
                zone.add(set, 1, visit.apply(set, zone.priceOf(set, price), scratch), sum);
            }
            return sum;
        }));
    }

    /** By group, a box that its sum cannot leave. */
    public List<Box> ranges(List<? extends FlexSet> sets) {
        List<Box> boxes = Parallel.map(sets.size(), set -> sets.get(set).enclosure());
        double[][] lower = sum(zeros(), (set, price, scratch) -> boxes.get(set).lower());
        double[][] upper = sum(zeros(), (set, price, scratch) -> boxes.get(set).upper());
        return IntStream.rangeClosed(0, fleet())
                .mapToObj(g -> g == fleet() || limit(g).isPlainSum()
                        ? new Box(lower[g], upper[g])
                        : limit(g).rangeOf(boxes::get))
                .toList();
    }

    public double[][] sum(double[][] points) {
        return sum(zeros(), (set, price, scratch) -> points[set]);
    }

    /**
     * A lower bound on the fleet's price times its point, plus the bills and the sets' costs, over all that keeps the limits,
     * by weak duality.
     */
    public double leastCost(List<? extends FlexSet> sets, double[][] prices) {
        return leastCost(sets, prices, FlexSet::leastCost);
    }

    public double leastCost(List<? extends FlexSet> sets, double[][] prices, Bounding bounding) {
        return leastCost(sets, prices, bounding, UnaryOperator.identity());
    }

    private double leastCost(
            List<? extends FlexSet> sets, double[][] prices, Bounding bounding, UnaryOperator<GridLimit> counted) {
        double least = 0;
        for (double part : Parallel.map(batches.size(), b -> leastCost(sets, batches.get(b), prices, bounding))) {
            least += part;
        }
        for (int g = 0; g < fleet(); g++) {
            least -= counted.apply(limit(g)).support(prices[g]);
        }
        return least;
    }

    private double leastCost(List<? extends FlexSet> sets, Batch batch, double[][] prices, Bounding bounding) {
        double[] price = batch.zone().stack(prices);
        double[] scratch = new double[dimension];
        double least = 0;
        for (int i : batch.sets()) {
            watchClock(i);
            least += bounding.leastCost(sets.get(i), batch.zone().priceOf(i, price), scratch);
        }
        return least;
    }

    /** Whether at these prices for the limits, with none for the fleet, every schedule pays for breaking them. */
    public boolean provesUnreachable(List<? extends FlexSet> sets, double[][] prices) {
        double[][] onLimits = prices.clone();
        onLimits[fleet()] = new double[dimension];
        double weight = Arrays.stream(onLimits)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .sum();
        Bounding forFree = (set, price, scratch) -> set.withoutCost().leastCost(price, scratch);
        return leastCost(sets, onLimits, forFree, GridLimit::withoutBill) > weight * GridLimit.SLACK_KW;
    }

    public double squaredExcess(double[][] sums) {
        double squares = 0;
        for (int g = 0; g < fleet(); g++) {
            for (int t = 0; t < dimension; t++) {
                squares += Math.pow(limit(g).excess(sums[g], t), 2);
            }
        }
        return squares;
    }

    /** The most by which any limit is broken, in kW. */
    public double worstExcess(double[][] sums) {
        double worst = 0;
        for (int g = 0; g < fleet(); g++) {
            worst = Math.max(worst, limit(g).worstExcess(sums[g]));
        }
        return worst;
    }
}
