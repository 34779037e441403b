package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.modes.Subproblem;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the searches over modes and over bids share: the best holding so far, the bound, and the solves that are left. Whatever a
 * solve proposes is made deliverable and cut back to {@link SafeShares} before it counts.
 *
 * <p>Work is counted and not timed, so the answer does not depend on the machine unless the time limit cuts it short.
 */
final class ReserveSearch {
    /** The unit is one step of one store in a small programme, which takes some tens of microseconds. */
    private static final double MOST_WORK = 2e5;

    /** A programme that takes more is solved only as far as the tolerance asks. */
    private static final double MOST_WORK_FOR_TIES = 2e4;

    /** However large the programme is: one for the relaxation, and a few for the modes. Sizes of bids take as many again. */
    private static final int FEWEST_SOLVES = 4;

    private static final int MOST_SOLVES = 500;

    private static final double TO_START_A_SOLVE = 40;
    private static final int SOLVES_UNDER_NETWORK = 10;

    /** As a share of the time limit. */
    static final double TIME_TO_CUT_BACK = 0.05;

    /** A proposal's points, its rounded plan and its shares, of one value for each device and step. */
    private static final int TABLES_OF_ATTEMPT = 8;

    private static final int ATTEMPTS_KEPT = 4;

    /**
     * A programme and what came of it.
     *
     * @param kw the deliverable plan that is nearest to the proposal. Where it breaks a limit, the holding has another
     */
    record Attempt(ReserveProgram program, ReserveProgram.Proposal proposal, double[][] kw, Holding holding) {}

    private final Subproblem whole;
    private final ReserveProduct product;
    private final ReserveAxes axes;
    private final Problem problem;
    private final Problem ofProgram;
    private final CouplingGroups groups;
    private final @Nullable ReserveNetwork network;
    private final Holding withoutReserve;
    private final boolean roughly;
    private Holding best;
    private double largestKw;
    private double bound = Double.NEGATIVE_INFINITY;
    private int solvesLeft;
    private int offers;

    /** @param problem with a convex objective, and a rule that goes by the gain from reserve */
    ReserveSearch(
            List<FlexSet> sets,
            Problem problem,
            ReserveProduct product,
            @Nullable ReserveNetwork network,
            Holding withoutReserve) {
        this.product = product;
        this.problem = problem;
        this.network = network;
        this.withoutReserve = withoutReserve;
        best = withoutReserve;
        axes = product.axes();
        whole = new Subproblem(sets, problem.limits());
        groups = CouplingGroups.of(sets.size(), axes.steps(), problem);
        double work = workOfSolve(sets, product) * (network == null ? 1 : SOLVES_UNDER_NETWORK);
        roughly = work > MOST_WORK_FOR_TIES && network == null;
        solvesLeft = (int)
                Vectors.clamp(MOST_WORK / work, FEWEST_SOLVES * (product.sizes().smallest() > 0 ? 2 : 1), MOST_SOLVES);
        ofProgram = problem.until(problem.deadline().leaving(TIME_TO_CUT_BACK)).reportingTo((value, least) -> report());
    }

    /** The band of a store's rows grows with the length of an activation, and the rows that join the shares are dense. */
    private static double workOfSolve(List<FlexSet> sets, ReserveProduct product) {
        double steps = product.steps();
        int sustain = product.endOfActivation(1) - 1;
        double ofStep = 1 + steps / 100 + Math.max(0, Math.min(sustain, steps - sustain)) / 8;
        return TO_START_A_SOLVE
                + ofStep
                        * sets.stream()
                                .mapToDouble(set -> set.relaxation() instanceof StorageSet store
                                        ? store.to() - store.from()
                                        : steps / 4)
                                .sum()
                + 1e-3 * steps * steps * steps;
    }

    Subproblem whole() {
        return whole;
    }

    ReserveProduct product() {
        return product;
    }

    Holding withoutReserve() {
        return withoutReserve;
    }

    Holding best() {
        return best;
    }

    /** The most that any holding had for one bid. */
    double largestKw() {
        return largestKw;
    }

    double[][] sumsOf(double[][] kw) {
        return groups.sum(kw);
    }

    /** To be called for each device, whose work can grow with the square of the steps. */
    void checkOverdue() {
        problem.deadline().checkOverdue();
    }

    double bound() {
        return bound;
    }

    void prove(double least) {
        bound = Math.max(bound, least);
        report();
    }

    private void report() {
        problem.progress().iterated(best.value(product), Math.min(bound, best.value(product)));
    }

    /** Whether a value is within the tolerance of a lower one. */
    boolean isNear(double value, double least) {
        return problem.rule().met(value, least, new double[0]);
    }

    /** Whether nothing of this value would be enough of a gain. */
    boolean rulesOut(double value) {
        return isNear(best.value(product), value);
    }

    /** 0 once the work or the time is spent. */
    int solvesLeft() {
        return ofProgram.deadline().passed() ? 0 : Math.max(0, solvesLeft);
    }

    /** Solves with each bid in a range, and keeps what comes of it if that is the best so far. */
    Attempt attempt(ReserveProgram program, Box bidsKw) {
        solvesLeft--;
        if (roughly) {
            return offer(program, program.solveRoughly(bidsKw, ofProgram));
        }
        return offer(program, program.solve(bidsKw, ofProgram, network, insecure -> {
            if (best.equals(withoutReserve)) {
                offer(program, insecure);
            }
        }));
    }

    /** Where the rounded plan breaks a limit, the shares are tried beside the plan without reserve. */
    private Attempt offer(ReserveProgram program, ReserveProgram.Proposal proposal) {
        List<FlexSet> sets = program.part().sets();
        problem.memory()
                .reserve(
                        offers++ < ATTEMPTS_KEPT
                                ? TABLES_OF_ATTEMPT * Memory.bytesOfArray(axes.steps()) * sets.size()
                                : 0);
        Schedule rounded = new Schedule(groups, PlanRounding.of(sets, proposal.points(), axes, problem.deadline()));
        rounded.restore(sets);
        boolean keepsLimits = groups.worstExcess(rounded.sums()) <= GridLimit.SLACK_KW
                && (network == null || network.isSecure(rounded.points()));
        Holding holding = safe(keepsLimits ? rounded.points() : withoutReserve.kw(), proposal);
        best = holding.value(product) < best.value(product) ? holding : best;
        largestKw = Math.max(largestKw, Vectors.largestMagnitude(holding.heldKw()));
        report();
        return new Attempt(program, proposal, rounded.points(), holding);
    }

    private Holding safe(double[][] kw, ReserveProgram.Proposal proposal) {
        double[][] upKw = new double[kw.length][];
        double[][] downKw = new double[kw.length][];
        Parallel.forEach(kw.length, i -> {
            checkOverdue();
            upKw[i] = axes.shares(Direction.UP, proposal.points().apply(i));
            downKw[i] = axes.shares(Direction.DOWN, proposal.points().apply(i));
            SafeShares.withinDevice(whole.sets().get(i), kw[i], upKw[i], downKw[i], product);
        });
        double[][] sums = groups.sum(kw);
        for (Direction direction : Direction.values()) {
            double[][] shares = direction.pick(upKw, downKw);
            IntStream.range(0, groups.fleet())
                    .forEach(g -> SafeShares.withinLimit(groups.limit(g), sums[g], shares, direction));
            if (network != null) {
                network.cutBack(kw, shares, direction, problem.deadline());
            }
        }
        return Holding.of(
                product,
                kw,
                upKw,
                downKw,
                problem.value(whole.sets(), kw, sums),
                network == null ? null : network.bySteps(proposal.network()));
    }
}
