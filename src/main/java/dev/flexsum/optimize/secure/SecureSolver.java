package dev.flexsum.optimize.secure;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.optimize.InvertedTariff;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.SumSolver;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.interior.InteriorPointSolver;
import dev.flexsum.optimize.modes.ModeSearch;
import dev.flexsum.optimize.modes.Subproblem;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.Linearisation;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.optimize.ties.TieBreaking;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a problem under a feeder's limits, by successive linear programming.
 *
 * <p>The problem is first solved without the network, and where that schedule is secure it is the answer. Otherwise each round runs
 * the AC flow of the latest schedule, renews the rows there, adds rows for the limits that are broken, and solves the relaxation
 * again under a {@link ProximalTerm}. Once the rows are accurate and the value has settled, the search over modes makes the schedule
 * deliverable. If that breaks a limit again, the rounds go on within its modes, and where those end dearer than the search had
 * promised, it runs again with the rows that they have added.
 *
 * <p>A schedule is returned only after its own flow has kept the limits. The AC problem is not convex, so it is a local optimum,
 * and the bound, like a proof that the limits are out of reach, holds for the last linearisation.
 */
public final class SecureSolver {
    private static final int MOST_ROUNDS = 60;
    private static final int MOST_INFEASIBLE_ROUNDS = 8;
    private static final int MOST_SEARCHES = 3;

    // Any secure schedule will do after so many rounds, or after fewer if the last gained only
    // this share of the value, or with this share of the time left.
    private static final int PATIENT_ROUNDS = 30;
    private static final int FEWER_ROUNDS = 12;
    private static final double SLOW_GAIN = 1e-3;
    private static final double TIME_TO_HURRY = 0.5;

    /** The most room, per unit, that a limit which binds may have left. */
    private static final double MOST_WASTED = 5e-5;

    /** Reactive power costs nothing, so it swings widely under rows from far away. It comes in once a flow is this near its limits. */
    private static final double NEARLY_SECURE = 0.05;

    private static final int MOST_ROUNDS_WITHOUT_KVAR = 3;

    private final Subproblem whole;
    private final int dimension;
    private final NetworkRows rows;
    private final ProximalTerm proximal;

    /** Whether the relaxation's optimum is the answer, with no search over modes or ties. */
    private boolean relaxationOnly;

    // Of the current solve.
    private Problem problem;

    /** Deliverable points that keep the sites' limits. */
    private IntFunction<double[]> fallback = set -> new double[0];

    /** All of the problem, or its part in the modes that a search has chosen. */
    private Subproblem part;

    private double value;
    private double bound;
    private int round;
    private boolean hurried;
    private int infeasibleRounds;
    private int searches;

    /** What the last search over all modes found. */
    private double searchedValue;

    private Solution.@Nullable Found best;

    /** One round's linear problem. */
    private record Round(LinearisedProblem linear, CouplingGroups groups, Problem problem, List<FlexSet> relaxations) {
        Problem undamped() {
            return problem.linearised(
                    Objects.requireNonNull(problem.linearisation()).withoutProximalTerm());
        }
    }

    SecureSolver(List<? extends FlexSet> sets, int dimension, Problem problem, SecureNetwork network) {
        this.dimension = dimension;
        this.problem = problem.reportingTo(
                (anyValue, anyBound) -> problem.progress().iterated(Double.POSITIVE_INFINITY, anyBound));
        whole = new Subproblem(List.copyOf(sets), problem.limits());
        part = whole;
        rows = new NetworkRows(sets, network, problem.deadline());
        proximal = new ProximalTerm(rows.steps());
    }

    public static SumSolver on(SecureNetwork network) {
        return InvertedTariff.around((sets, dimension, problem) ->
                new SecureSolver(sets, dimension, problem, network).solve(problem.objective()));
    }

    /**
     * For sets that only the interior-point method takes.
     *
     * @param unconstrained the optimum of their relaxation without the network
     */
    public static Solution ofRelaxation(
            List<? extends FlexSet> sets, Problem problem, SecureNetwork network, Solution.Found unconstrained) {
        SecureSolver solver = new SecureSolver(sets, unconstrained.fleet().length, problem, network);
        solver.relaxationOnly = true;
        return solver.secure(unconstrained);
    }

    /** A further call starts from the last one's rows and schedule, which saves rounds where the objective is a similar one. */
    Solution solve(Objective objective) {
        problem = problem.minimising(objective);
        Solution first = Solver.solve(whole.sets(), dimension, problem);
        return first instanceof Solution.Found unconstrained ? secure(unconstrained) : first;
    }

    private Solution secure(Solution.Found unconstrained) {
        fallback = unconstrained.points();
        part = whole;
        value = Double.POSITIVE_INFINITY;
        hurried = false;
        infeasibleRounds = 0;
        searches = 0;
        best = null;
        if (rows.startFrom(unconstrained.points())) {
            return unconstrained;
        }
        Optional<Solution> end = Optional.empty();
        try {
            for (round = 1;
                    end.isEmpty() && round <= MOST_ROUNDS && !problem.deadline().passed();
                    round++) {
                try (MemoryLease memory = new MemoryLease(problem.memory())) {
                    end = nextRound(memory);
                }
            }
        } catch (Refusal refusal) {
            // Where memory or time runs out, a schedule in hand beats a refusal.
            if (best == null) {
                throw refusal;
            }
        }
        // The prices of the problem without the network still prove what they did, so a cut stays true.
        return best != null
                ? best.provedBy(unconstrained.dualBound().raisedTo(Math.min(bound, best.value())))
                : end.orElseGet(() -> overLimits(unconstrained.sums(), false));
    }

    private Round linearise(Memory memory, boolean alike) {
        int inFleet = whole.sets().size();
        memory.reserve(rows.bytesOfProblem(dimension));
        LinearisedProblem linear = rows.linearise(part, round, alike);
        return new Round(
                linear,
                new CouplingGroups(
                        linear.sets().size(), inFleet, dimension, linear.limits(), problem.deadline(), memory),
                problem.using(memory)
                        .under(linear.limits(), set -> set < inFleet ? fallback.apply(set) : new double[dimension])
                        .linearised(new Linearisation(rows.points(), proximal.stiffness(linear))),
                linear.sets().stream().map(FlexSet::relaxation).toList());
    }

    private Optional<Solution> nextRound(Memory memory) {
        Round now = linearise(memory, false);
        if (new Subproblem(now.relaxations(), now.linear().limits()).isPlainlyInfeasible(now.groups())) {
            return afterInfeasible(memory, true);
        }
        // Only the last round's bound counts, so a gap is no reason to solve one twice.
        InteriorPointSolver solver = new InteriorPointSolver(
                now.relaxations(), now.groups(), now.problem().stoppingAt(StoppingRule.ANY));
        RelaxedSolution relaxed = solver.solve();
        if (!relaxed.found()) {
            return afterInfeasible(memory, relaxed.unreachable());
        }
        double[][] sums = now.groups().sum(relaxed.points());
        now.linear().report(sums, relaxed.prices());
        double[] congestion = now.linear().congestionPrices();
        rows.moveTo(relaxed.points(), round);
        hurried |= round
                        >= (Math.abs(value - relaxed.value()) < SLOW_GAIN * Math.abs(value)
                                ? FEWER_ROUNDS
                                : PATIENT_ROUNDS)
                || problem.deadline().leaving(TIME_TO_HURRY).passed();
        proximal.adapt(congestion, solver.priceFactor(), hurried);
        if (hurried && !rows.isSecure()) {
            rows.tighten(0);
        }
        double[] fleet = sums[now.groups().fleet()];
        boolean closed = problem.rule().met(relaxed.value(), relaxed.dualBound().boundFor(problem.objective()), fleet);
        boolean stalled =
                problem.rule().met(relaxed.value(), relaxed.value() - 2 * Math.abs(value - relaxed.value()), fleet);
        value = relaxed.value();
        if (rows.withholdsKvar() && !hurried) {
            if (rows.worst(StepTangents::excess) <= NEARLY_SECURE || round >= MOST_ROUNDS_WITHOUT_KVAR) {
                rows.releaseKvar();
            }
            return Optional.empty();
        }
        boolean settled = (closed || stalled) && rows.worst(StepTangents::wasted) <= MOST_WASTED;
        return rows.isSecure() && (settled || hurried)
                ? complete(now, closed ? relaxed : withUndampedBound(now, relaxed))
                : Optional.empty();
    }

    /** The duals under a proximal term prove less than those without. */
    private RelaxedSolution withUndampedBound(Round now, RelaxedSolution damped) {
        if (!part.equals(whole) || problem.deadline().leaving(TIME_TO_HURRY).passed()) {
            return damped;
        }
        DualBound other = new InteriorPointSolver(
                        now.relaxations(), now.groups(), now.undamped().stoppingAt(StoppingRule.ANY))
                .solve()
                .dualBound();
        return damped.provedBy(damped.dualBound().orBetter(other));
    }

    /** The rows may only have been linearised too far away, so they are renewed at the closest schedule until they are true there. */
    private Optional<Solution> afterInfeasible(Memory memory, boolean unreachable) {
        if (rows.withholdsKvar()) {
            rows.releaseKvar();
            return Optional.empty();
        }
        if (!part.equals(whole)) {
            part = whole;
            rows.tighten(Tangent.AIM_INSIDE * round);
            return Optional.empty();
        }
        Round now = linearise(memory, true);
        RelaxedSolution closest = InteriorPointSolver.closestToLimits(now.relaxations(), now.groups(), now.problem());
        double[][] sums = now.groups().sum(closest.points());
        now.linear().report(sums, now.groups().zeros());
        rows.moveTo(closest.points(), round);
        double foreseen = rows.worst(StepTangents::foreseenExcess);
        if (!rows.isLoose()) {
            rows.loosen();
            return Optional.empty();
        }
        return ++infeasibleRounds >= MOST_INFEASIBLE_ROUNDS
                        || rows.worst(StepTangents::error) <= Math.max(foreseen / 4, OperatingLimits.TOLERANCE / 4)
                ? Optional.of(overLimits(
                        sums,
                        unreachable
                                || now.groups()
                                        .provesUnreachable(
                                                now.relaxations(),
                                                closest.dualBound().prices())))
                : Optional.empty();
    }

    /** Makes a relaxation's optimum deliverable, and breaks its ties. Empty where the flow of that breaks a limit. */
    private Optional<Solution> complete(Round now, RelaxedSolution relaxed) {
        RelaxationMethod method = RelaxationMethod.INTERIOR_POINT;
        List<FlexSet> sets = now.linear().sets();
        // The search cannot see the limits that have no rows yet, so it leaves time to mend those.
        Problem sooner = now.undamped().until(problem.deadline().leaving(part.equals(whole) ? TIME_TO_HURRY / 2 : 0));
        Solution searched = relaxationOnly
                ? relaxed.asSolution(now.groups().sum(relaxed.points()))
                : new ModeSearch(sets, now.groups(), sooner, method, relaxed, 1).run();
        if (!(searched instanceof Solution.Found found)) {
            return Optional.of(
                    overLimits(searched.sums(), ((Solution.OverLimits) searched).proved() && part.equals(whole)));
        }
        if (part.equals(whole)) {
            bound = rows.withholdsKvar()
                    ? Double.NEGATIVE_INFINITY
                    : found.dualBound().bound() - rows.costOfTightening();
            searchedValue = found.value();
            searches++;
        }
        for (Solution.Found candidate : relaxationOnly
                ? List.of(found)
                : List.of(TieBreaking.apply(sets, now.groups(), now.undamped(), method, found), found)) {
            now.linear().report(candidate.sums(), candidate.prices());
            List<NetworkSolution.Constraint> binding = rows.binding();
            rows.moveTo(
                    IntStream.range(0, sets.size()).mapToObj(candidate.points()).toArray(double[][]::new), round);
            if (rows.isSecure()) {
                return offer(new Solution.Found(
                        candidate.points(),
                        stated(candidate.sums()),
                        candidate.value(),
                        stated(candidate.prices()),
                        candidate.dualBound(),
                        new NetworkSolution(rows.kvar(), binding)));
            }
        }
        rows.keepAll();
        part = whole.inModesOf(Arrays.copyOf(rows.points(), whole.sets().size()), found.sums());
        return Optional.empty();
    }

    /** Keeps a secure schedule if it is the best so far. Empty where another search is worth a try. */
    private Optional<Solution> offer(Solution.Found secure) {
        best = best == null || secure.value() < best.value() ? secure : best;
        boolean asPromised =
                problem.rule().met(best.value(), searchedValue + SLOW_GAIN * Math.abs(searchedValue), best.fleet());
        part = whole;
        return asPromised
                        || searches >= MOST_SEARCHES
                        || problem.deadline().leaving(TIME_TO_HURRY).passed()
                ? Optional.of(best)
                : Optional.empty();
    }

    private Solution overLimits(double[][] sums, boolean proved) {
        return new Solution.OverLimits(stated(sums), proved, new NetworkSolution(rows.kvar(), rows.broken()));
    }

    /** Those of the stated limits, and of the fleet. */
    private double[][] stated(double[][] byGroup) {
        double[][] own = Arrays.copyOf(byGroup, problem.limits().size() + 1);
        own[own.length - 1] = byGroup[byGroup.length - 1];
        return own;
    }
}
