package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.linprog.BlockBuilder;
import dev.flexsum.linprog.NetworkProgram;
import dev.flexsum.linprog.Ports;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.work.MemoryLease;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * Solves the relaxation of one site at a linear price as a {@link NetworkProgram}, in half the time that the
 * {@link InteriorPointSolver} takes, and from the same columns.
 *
 * <p>Each meter and each store is a node in every step. A device's power flows into its innermost meter, a meter's sum into the
 * next one out, and a store's state into its next step, so no column has more than two entries. A demand charge would have
 * more, and is left to a {@link PeakSearch}. The bound comes from the sets' own cheapest points at the duals.
 *
 * <p>The tie costs cannot choose between two cars that want the same room. A vertex would give it all to one of them, so such a site is left
 * to the interior-point method, which shares it.
 */
public final class SiteSimplex {
    /** As a share of the prices. A vertex shows a far smaller cost than an interior point does. */
    private static final double TIE_COST = 1e-8;

    /** Costs are equal where they differ by this share of what the tie costs of two steps in a row do. */
    private static final double TIED = 1e-2;

    private static final int COLUMNS_PER_STEP = 3;
    private static final Ports NO_PORTS = new Ports(new int[0][]);

    private final List<? extends FlexSet> sets;
    private final Problem problem;
    private final List<GridLimit> limits;
    private final double[] price;
    private final int steps;

    /** The limits' indices, each before those inside it. The grid stands for what is around them all, and is numbered after them. */
    private final int[] outerFirst;

    private final int grid;

    /** By limit and by set, the innermost limit around it. */
    private final int[] aroundLimit;

    private final int[] aroundSet;

    /** By limit and step, the row into which its members' power flows; negative for none. */
    private final int[][] rows;

    /** In the same shape, what a kW costs on its way to that row. */
    private final double[][] tolls;

    private final BlockBuilder builder;

    private SiteSimplex(List<? extends FlexSet> sets, Problem problem, double[] price, int columns) {
        this.sets = sets;
        this.problem = problem;
        limits = problem.limits();
        this.price = price;
        steps = price.length;
        grid = limits.size();
        Integer[] order = new Integer[grid];
        Arrays.setAll(order, g -> g);
        Arrays.sort(
                order, (a, b) -> limits.get(b).members().length - limits.get(a).members().length);
        outerFirst = new int[grid];
        aroundLimit = new int[grid];
        aroundSet = new int[sets.size()];
        Arrays.fill(aroundSet, grid);
        for (int k = 0; k < grid; k++) {
            int g = order[k];
            outerFirst[k] = g;
            aroundLimit[g] = aroundSet[limits.get(g).members()[0]];
            for (int set : limits.get(g).members()) {
                aroundSet[set] = g;
            }
        }
        rows = new int[grid + 1][steps];
        tolls = new double[grid + 1][steps];
        Arrays.fill(rows[grid], -1);
        tolls[grid] = price;
        builder = new BlockBuilder(NO_PORTS, sets.size() * steps, columns);
    }

    /**
     * Nothing where the site is no such network, a tie is left, or the method gives up. The points have not been checked against any limit.
     *
     * @param problem whose objective is the price, and whose limits are all of sites
     */
    public static Optional<RelaxedSolution> solve(List<? extends FlexSet> sets, Problem problem, double[] price) {
        if (!isNetwork(sets, problem.limits())) {
            return Optional.empty();
        }
        int columns = COLUMNS_PER_STEP * price.length * (sets.size() - 1) + price.length;
        try (MemoryLease memory = new MemoryLease(problem.memory())) {
            memory.reserve(NetworkProgram.bytes(columns));
            return new SiteSimplex(sets, problem, price, columns).solve();
        }
    }

    private static boolean isNetwork(List<? extends FlexSet> sets, List<GridLimit> limits) {
        int demandCharges = 0;
        for (GridLimit limit : limits) {
            if (!limit.isPlainSum() || !limit.isConvex()) {
                return false;
            }
            demandCharges += limit.bill() != null && limit.bill().demandChargePerKw() > 0 ? 1 : 0;
        }
        int stores = 0;
        for (FlexSet set : sets) {
            if (set instanceof StorageSet) {
                stores++;
            } else if (!(set instanceof BoxSet)) {
                return false;
            }
        }
        return demandCharges <= 1 && stores <= FleetProgram.MOST_STORES_IN_BLOCK;
    }

    private Optional<RelaxedSolution> solve() {
        MeterColumns[] meters = addMeterRows();
        double tieCost = TIE_COST * priceScale();
        for (int set = 0; set < sets.size(); set++) {
            IntConsumer flow = flowInto(aroundSet[set]);
            int firstOutput = set * steps;
            IntConsumer power = t -> {
                builder.output(firstOutput + t);
                flow.accept(t);
            };
            new SetColumns(builder, power, tieCost).write(sets.get(set));
        }
        int columnsOfSets = builder.columns();
        PeakSearch peak = new PeakSearch();
        for (int g = 0; g < grid; g++) {
            IntConsumer outward = flowInto(aroundLimit[g]);
            int[] own = rows[g];
            IntConsumer sum = t -> {
                builder.entry(own[t], -1);
                outward.accept(t);
            };
            meters[g].writeArcs(builder, sum, peak);
        }
        NetworkProgram program = builder.buildNetwork();
        return peak.solve(program, problem.deadline())
                .filter(duals -> !program.hasTie(columnsOfSets, TIED * tieCost / steps))
                .map(duals -> solution(program.outputs(), duals));
    }

    /** The rows are numbered from the inside out, so that a meter's sum flows into a later one. */
    private MeterColumns[] addMeterRows() {
        MeterColumns[] meters = new MeterColumns[grid];
        for (int k = grid - 1; k >= 0; k--) {
            int g = outerFirst[k];
            meters[g] = new MeterColumns(
                    limits.get(g), limits.get(g).rangeOf(set -> sets.get(set).enclosure()));
            for (int t = 0; t < steps; t++) {
                rows[g][t] = meters[g].hasRow(t) ? builder.row(t, 0) : -1;
            }
        }
        for (int g : outerFirst) {
            for (int t = 0; t < steps; t++) {
                if (rows[g][t] < 0) {
                    rows[g][t] = rows[aroundLimit[g]][t];
                    tolls[g][t] = tolls[aroundLimit[g]][t] + meters[g].price(t);
                }
            }
        }
        return meters;
    }

    private IntConsumer flowInto(int limit) {
        int[] row = rows[limit];
        double[] toll = tolls[limit];
        return t -> {
            builder.addCost(toll[t]);
            if (row[t] >= 0) {
                builder.entry(row[t], 1);
            }
        };
    }

    /** That of the price and the bills; without any, that of the sets' costs. */
    private double priceScale() {
        double scale = Vectors.largestMagnitude(price);
        for (GridLimit limit : limits) {
            Cost bill = limit.bill();
            scale += bill == null ? 0 : bill.priceScale(price, 0);
        }
        if (scale < Objective.LEAST_PRICE_SCALE) {
            scale = sets.stream().mapToDouble(FlexSet::costReach).sum()
                    / (steps
                            * Math.max(
                                    1e-9,
                                    sets.stream().mapToDouble(FlexSet::size).sum()));
        }
        return scale < Objective.LEAST_PRICE_SCALE ? 1 : scale;
    }

    private RelaxedSolution solution(double[] outputs, double[] duals) {
        // By limit, the whole price of a kW behind it, and the part of that which is its own.
        double[][] behind = new double[grid + 1][];
        double[][] prices = new double[grid + 1][];
        behind[grid] = price;
        prices[grid] = price;
        double leastCost = 0;
        for (int g : outerFirst) {
            prices[g] = ownPrice(g, duals, behind[aroundLimit[g]]);
            behind[g] = Vectors.plus(behind[aroundLimit[g]], 1, prices[g]);
            leastCost -= limits.get(g).support(prices[g]);
        }
        double[][] points = new double[sets.size()][];
        double[] scratch = new double[steps];
        for (int set = 0; set < points.length; set++) {
            points[set] = Arrays.copyOfRange(outputs, set * steps, (set + 1) * steps);
            InteriorPointSolver.moveInto(sets.get(set), points[set]);
            leastCost += sets.get(set).leastCost(behind[aroundSet[set]], scratch);
        }
        double value = problem.value(sets, points, GridLimit.sumsOf(limits, points));
        return new RelaxedSolution(points, value, new DualBound(prices, leastCost, 0), prices, null, false);
    }

    /** A price toward a side without a bound proves nothing, and is only rounding. */
    private double[] ownPrice(int g, double[] duals, double[] outside) {
        Box bounds = limits.get(g).bounds();
        double[] own = new double[steps];
        for (int t = 0; t < steps; t++) {
            double perKw = tolls[g][t] - (rows[g][t] < 0 ? 0 : duals[rows[g][t]]) - outside[t];
            own[t] = Double.isFinite((perKw > 0 ? bounds.upper() : bounds.lower())[t]) ? perKw : 0;
        }
        return own;
    }
}
