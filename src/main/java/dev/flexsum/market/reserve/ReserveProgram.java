package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.interior.InteriorPointSolver;
import dev.flexsum.optimize.modes.Subproblem;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.secure.SecureSolver;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reserve problem in one choice of modes, as a linear programme. Each device is a {@link ReserveSet} and the bids are one more
 * set, so sites, bills, limits and the network are written as for any plan. One row for each step and direction joins the shares.
 *
 * @param part the devices and limits. Where it is not convex, the programme is that of its relaxation
 * @param called by device, its part with the {@link ViableBand} in place of its own limits on the state
 * @param losses by device
 */
record ReserveProgram(Subproblem part, List<FlexSet> called, List<LossModes> losses, ReserveProduct product) {

    /** A rough solve's shares may fall a little short of its bids, which must not cost a whole increment. So it aims this much higher. */
    private static final double ROUGH_MARGIN = 1.002;

    /**
     * What a solve proposes.
     *
     * @param points on the reserve's axes, by device
     * @param value infinite where no solution was found
     * @param bound holds for the part's devices and limits, whatever the modes of the losses
     */
    record Proposal(
            IntFunction<double[]> points,
            double[] bidsKw,
            double value,
            double bound,
            @Nullable NetworkSolution network) {
        boolean found() {
            return value < Double.POSITIVE_INFINITY;
        }
    }

    private List<FlexSet> devices() {
        return new LazyList<>(losses.size(), i -> ReserveSet.of(called.get(i), product, losses.get(i)));
    }

    /** By bid, from 0 to what the devices' ranges of power allow. */
    Box widestBids() {
        ReserveAxes axes = product.axes();
        List<FlexSet> devices = devices();
        double[] most = Parallel.chunks(devices.size(), (from, to) -> {
                    double[] sum = new double[axes.dimension()];
                    devices.subList(from, to)
                            .forEach(set ->
                                    Vectors.addScaled(sum, 1, set.bounds().upper()));
                    return sum;
                })
                .stream()
                .reduce((a, b) -> Vectors.plus(a, 1, b))
                .orElseThrow();
        return new Box(new double[product.bids().size()], product.heldBy(direction -> axes.shares(direction, most)));
    }

    /** Without a network, and only until the problem's rule is met. The margin raises any least bid, which voids the bound. */
    Proposal solveRoughly(Box bidsKw, Problem stated) {
        Box higherKw =
                new Box(Vectors.scaled(ROUGH_MARGIN, bidsKw.lower()), Vectors.scaled(ROUGH_MARGIN, bidsKw.upper()));
        Proposal higher = solve(higherKw, stated, true, null, insecure -> {});
        double bound = Vectors.largestMagnitude(bidsKw.lower()) > 0 ? Double.NEGATIVE_INFINITY : higher.bound();
        return new Proposal(
                higher.points(), Vectors.scaled(1 / ROUGH_MARGIN, higher.bidsKw()), higher.value(), bound, null);
    }

    /** @param ifInsecure hears of the optimum without the network, before its limits are added */
    Proposal solve(Box bidsKw, Problem stated, @Nullable ReserveNetwork network, Consumer<Proposal> ifInsecure) {
        return solve(bidsKw, stated, false, network, ifInsecure);
    }

    private Proposal solve(
            Box bidsKw,
            Problem stated,
            boolean roughly,
            @Nullable ReserveNetwork network,
            Consumer<Proposal> ifInsecure) {
        ReserveAxes axes = product.axes();
        BidSet bids = new BidSet(product, bidsKw);
        List<FlexSet> sets = Stream.concat(devices().stream(), Stream.of(bids)).toList();
        List<GridLimit> limits = Stream.concat(
                        axes.limits(part.limits()).stream(), Stream.of(bids.balance(sets.size())))
                .toList();
        try (MemoryLease memory = new MemoryLease(stated.memory())) {
            Problem problem = stated.using(memory).under(limits, null);
            CouplingGroups groups = CouplingGroups.of(sets.size(), axes.dimension(), problem);
            memory.reserve(
                    groups.bytesOfSweep() + (sets.size() + 4L * limits.size()) * Memory.bytesOfArray(axes.dimension()));
            RelaxedSolution relaxed = new InteriorPointSolver(sets, groups, problem).solveOnce(roughly);
            double[][] points = relaxed.points();
            Proposal free = new Proposal(
                    i -> points[i],
                    bids.bidsIn(points[losses.size()]),
                    relaxed.value(),
                    relaxed.dualBound().bound(),
                    null);
            if (network == null || !(relaxed.asSolution(groups.sum(points)) instanceof Solution.Found unconstrained)) {
                return free;
            }
            ifInsecure.accept(free);
            return SecureSolver.ofRelaxation(sets, problem, network.onReserveAxes(), unconstrained)
                            instanceof Solution.Found found
                    ? new Proposal(
                            found.points(),
                            bids.bidsIn(found.points().apply(losses.size())),
                            found.value(),
                            found.dualBound().bound(),
                            found.network())
                    : new Proposal(free.points(), free.bidsKw(), Double.POSITIVE_INFINITY, free.bound(), null);
        }
    }
}
