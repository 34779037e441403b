package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Who is summed with whom. Each limit has a group of sets, and the last group is the whole fleet, which the objective
 * sees. Sets that are in the same groups form a <em>cell</em> and face one price: the sum of their groups' prices.
 * Cells are cut into <em>batches</em>, the units of parallel work, by their size alone.
 */
final class Groups {
    private static final int BATCHES = 32;
    private static final int SMALLEST_BATCH = 24;
    private static final int LARGEST_BATCH = 2000;

    /** Some sets of one cell, which is in these groups, ascending. The cell's first batch {@code leads} it. */
    record Batch(int[] groups, int[] sets, boolean leads) {}

    /** Work on one set at its price, which returns its point. The scratch array is the batch's own. */
    @FunctionalInterface
    interface Visit {
        double[] apply(int set, double[] price, double[] scratch);
    }

    /** A way to bound one set's cost from below. */
    @FunctionalInterface
    interface Bounding {
        double leastCost(FlexSet set, double[] price, double[] scratch);
    }

    private final List<GridLimit> limits;
    private final int dimension;
    private final Deadline deadline;
    private final List<Batch> batches = new ArrayList<>();

    Groups(int setCount, int dimension, List<GridLimit> limits, Deadline deadline) {
        this.deadline = deadline;
        this.limits = limits;
        this.dimension = dimension;
        int size = Math.max(SMALLEST_BATCH, Math.min(LARGEST_BATCH, setCount / BATCHES + 1));
        cells(setCount).forEach((groups, sets) -> {
            int[] in = IntStream.concat(groups.stream().mapToInt(g -> g), IntStream.of(fleet()))
                    .toArray();
            int[] members = sets.build().toArray();
            for (int from = 0; from < members.length; from += size) {
                batches.add(new Batch(
                        in, Arrays.copyOfRange(members, from, Math.min(members.length, from + size)), from == 0));
            }
        });
    }

    private Map<List<Integer>, IntStream.Builder> cells(int setCount) {
        Map<Integer, List<Integer>> limitsOf = new HashMap<>();
        for (int g = 0; g < limits.size(); g++) {
            for (int set : limits.get(g).members()) {
                limitsOf.computeIfAbsent(set, key -> new ArrayList<>()).add(g);
            }
        }
        Map<List<Integer>, IntStream.Builder> cells = new LinkedHashMap<>();
        for (int set = 0; set < setCount; set++) {
            cells.computeIfAbsent(limitsOf.getOrDefault(set, List.of()), key -> IntStream.builder())
                    .add(set);
        }
        return cells;
    }

    /** The index of the whole fleet's group, and so the number of limits. */
    int fleet() {
        return limits.size();
    }

    int dimension() {
        return dimension;
    }

    Deadline deadline() {
        return deadline;
    }

    /** Called before work on each set. Reading the clock costs about as much as the quickest such work. */
    void watchClock(int set) {
        if (set % 8 == 0 || dimension > 2) {
            deadline.checkOverdue();
        }
    }

    GridLimit limit(int group) {
        return limits.get(group);
    }

    List<Batch> batches() {
        return batches;
    }

    /** A generous guess: a triangle per batch, and per limit its blocks with the two or three groups above it. */
    long bytesOfNewtonStep() {
        return Memory.bytesOfArray(dimension)
                * ((dimension + 8L) * (batches.size() / 2 + 2L * fleet()) + 40L * fleet());
    }

    /** One vector of zeros per group. */
    double[][] zeros() {
        return new double[fleet() + 1][dimension];
    }

    double[] priceOf(Batch batch, double[][] prices) {
        double[] price = new double[dimension];
        for (int g : batch.groups()) {
            Vectors.addScaled(price, 1, prices[g]);
        }
        return price;
    }

    /** Adds one vector per batch into one per group. */
    double[][] gather(List<double[]> byBatch) {
        double[][] sums = zeros();
        for (int b = 0; b < batches.size(); b++) {
            for (int g : batches.get(b).groups()) {
                Vectors.addScaled(sums[g], 1, byBatch.get(b));
            }
        }
        return sums;
    }

    /** Visits every set, on all cores, and sums their points by group. */
    double[][] sum(double[][] prices, Visit visit) {
        return gather(Parallel.map(batches.size(), b -> {
            double[] price = priceOf(batches.get(b), prices);
            double[] scratch = new double[dimension];
            double[] sum = new double[dimension];
            for (int set : batches.get(b).sets()) {
                watchClock(set);
                Vectors.addScaled(sum, 1, visit.apply(set, price, scratch));
            }
            return sum;
        }));
    }

    double[][] sum(double[][] points) {
        return sum(zeros(), (set, price, scratch) -> points[set]);
    }

    /** A lower bound on the fleet's price times its point, over all that keeps the limits, by weak duality. */
    double leastCost(List<? extends FlexSet> sets, double[][] prices) {
        return leastCost(sets, prices, FlexSet::leastCost);
    }

    double leastCost(List<? extends FlexSet> sets, double[][] prices, Bounding bounding) {
        double least = 0;
        for (double part : Parallel.map(batches.size(), b -> leastCost(sets, batches.get(b), prices, bounding))) {
            least += part;
        }
        for (int g = 0; g < fleet(); g++) {
            least -= limit(g).support(prices[g]);
        }
        return least;
    }

    private double leastCost(List<? extends FlexSet> sets, Batch batch, double[][] prices, Bounding bounding) {
        double[] price = priceOf(batch, prices);
        double[] scratch = new double[dimension];
        double least = 0;
        for (int i : batch.sets()) {
            watchClock(i);
            least += bounding.leastCost(sets.get(i), price, scratch);
        }
        return least;
    }

    /** Whether at these prices for the limits, with none for the fleet, every schedule pays for breaking them. */
    boolean provesUnreachable(List<? extends FlexSet> sets, double[][] prices) {
        double[][] onLimits = prices.clone();
        onLimits[fleet()] = new double[dimension];
        double weight = Arrays.stream(onLimits)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .sum();
        return leastCost(sets, onLimits) > weight * Solver.LIMIT_SLACK_KW;
    }

    double squaredExcess(double[][] sums) {
        double squares = 0;
        for (int g = 0; g < fleet(); g++) {
            for (int t = 0; t < dimension; t++) {
                squares += Math.pow(limit(g).excess(sums[g], t), 2);
            }
        }
        return squares;
    }

    /** The most by which any limit is broken, in kW. */
    double worstExcess(double[][] sums) {
        double worst = 0;
        for (int g = 0; g < fleet(); g++) {
            worst = Math.max(worst, limit(g).worstExcess(sums[g]));
        }
        return worst;
    }
}
