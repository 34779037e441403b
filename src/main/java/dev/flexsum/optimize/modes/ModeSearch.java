package dev.flexsum.optimize.modes;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Goes from the optimum of the convex relaxation to a deliverable schedule, which mostly it is already. Losses, a minimum power,
 * an appliance's run and an inverted tariff are each a choice of mode per step, and with all modes fixed the problem is
 * convex again. So every move proposes modes, and a convex solve in those modes judges them.
 *
 * <p>The relaxation is first rounded set by set. A large fleet is nearly convex (Shapley and Folkman), and mostly needs no more.
 * A smaller one goes on, until its gap closes or its {@link WorkBudget} is spent, with {@link BranchAndBound}, which settles
 * the smallest; {@link LagrangianSearch}, which is at its best on a home; {@link SiteSearch}, for a street of homes; and
 * {@link LocalSearch}, which packs a depot.
 *
 * <p>The problem is NP-hard, so the search can end short of the optimum, or without a schedule where limits are very tight. Its
 * answer is optimal only where a bound says so.
 */
public final class ModeSearch {

    private static final int MOST_ROUNDS = 8;
    private static final double SHARE_OF_GAP = 0.05;

    /** As a share of the value. */
    private static final double NEARLY_SOLVED = 5e-4;

    private static final int TURNS_TO_CONVERGE = 30;
    private static final int ROUNDS_OF_WORKERS = 14;
    private static final int SOLVES_PER_TURN_OF_TREE = 10;

    // Each move's share of a worker's work, as tuned on random homes, depots and lossy batteries.
    private static final double SHARE_OF_LEAD_IN_HOME = 20;
    private static final double SHARE_OF_LEAD = 0.3;
    private static final double SHARE_OF_SITES = 6;
    private static final double SHARE_OF_TREE = 3;
    private static final double SHARE_OF_PERTURBING = 3;
    private static final double SHARE_OF_RESTARTS = 4;
    private static final double SHARE_OF_NEIGHBOURHOODS = 2;

    private final SearchState search;
    private final CouplingGroups groups;
    private final Problem problem;
    private final RelaxedSolution relaxed;
    private final Subproblem whole;

    private final int[] choosing;

    private boolean provedUnreachable;

    /** @param effort the share of the usual work that it may do */
    public ModeSearch(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            RelaxationMethod method,
            RelaxedSolution relaxed,
            double effort) {
        this.groups = groups;
        this.problem = problem;
        this.relaxed = relaxed;
        whole = new Subproblem(List.copyOf(sets), groups.limits());
        search = new SearchState(whole, groups, problem, method, relaxed, effort);
        choosing = search.choosing();
    }

    /** Past the time limit, a set that is not convex makes do with its relaxation's answer, mended. */
    public static double cheapest(FlexSet set, double[] price, boolean pastDeadline, double[] into) {
        if (!pastDeadline) {
            return set.cheapest(price, into);
        }
        double bound = set.leastCost(price, into);
        set.makeDeliverable(into);
        return bound;
    }

    public Solution run() {
        try {
            if (!search.solved() && (choosing.length > 0 || !search.best().keepsLimits())) {
                problem.memory()
                        .reserve(
                                4L * (choosing.length + whole.sets().size()) * Memory.bytesOfArray(groups.dimension()));
                if (!search.best().keepsLimits() && (choosing.length == 0 || !relaxed.found())) {
                    findAnySchedule();
                }
                if (choosing.length > 0 && !search.solved() && owesGapToModes()) {
                    improve();
                }
                if (!search.best().keepsLimits() && choosing.length > 0 && !provedUnreachable) {
                    findAnySchedule();
                }
            }
        } catch (Refusal refusal) {
            // Where memory or time runs out, a schedule in hand beats a refusal.
            if (!search.best().keepsLimits()) {
                throw refusal;
            }
        }
        Candidate best = search.best();
        double[][] points = best.points();
        return best.keepsLimits()
                ? new Solution.Found(i -> points[i], best.sums(), best.value(), best.prices(), search.dualBound())
                : new Solution.OverLimits(best.sums(), provedUnreachable);
    }

    /** Where the relaxation's own gap is nearly all of it, no choice of modes can gain much. */
    private boolean owesGapToModes() {
        Candidate best = search.best();
        return !best.keepsLimits()
                || !relaxed.found()
                || !whole.hasConvexBills()
                || best.value() - relaxed.value()
                        > SHARE_OF_GAP * (best.value() - search.dualBound().boundFor(problem.objective()));
    }

    private void findAnySchedule() {
        Problem any = problem.forAnySchedule(groups.dimension());
        Candidate current = search.best();
        for (int round = 0; round < MOST_ROUNDS && !search.best().keepsLimits() && !search.solved(); round++) {
            Subproblem convex = search.inModesOf(current, (index, t) -> true);
            RelaxedSolution found = search.relax(convex, any, current.points(), null);
            // Prices for any schedule at all say nothing of the objective.
            current = search.offer(
                    found.found() ? found.points() : search.closestToLimits(convex, found.points()), relaxed.prices());
        }
    }

    /** The same prices prove more of the sets as they are than of their relaxations, unless they prove nothing. */
    private void tightenBound() {
        DualBound known = search.dualBound();
        if (known.bound() > problem.objective().lowest()) {
            double least = groups.leastCost(
                    whole.sets(),
                    known.prices(),
                    (set, price, into) ->
                            cheapest(set, price, problem.deadline().passed(), into));
            search.prove(new DualBound(known.prices(), Math.max(known.leastCost(), least), known.constant()));
        }
    }

    double work() {
        return search.work() + search.budget().ofSolve();
    }

    private void improve() {
        tightenBound();
        SiteSearch sites = new SiteSearch(search, relaxed);
        LocalSearch local = new LocalSearch(search, relaxed, 0);
        if (sites.applies() && !search.solved()) {
            local.follow(sites::next);
        }
        if (!search.finished()) {
            local.start();
        }
        if (!search.finished() && !isLargeAndNearlySolved()) {
            runWorkers();
        }
    }

    /** The few moves that a large problem can afford would not close what is left of its gap. */
    private boolean isLargeAndNearlySolved() {
        double value = search.best().value();
        return search.budget().workers() == 1
                && value - search.dualBound().bound() <= NEARLY_SOLVED * Math.abs(value)
                && search.best().keepsLimits();
    }

    private void runWorkers() {
        List<SearchWorker> workers = Stream.generate(() -> new SearchWorker(search.fork()))
                .limit(search.budget().workers())
                .toList();
        BranchAndBound tree = new BranchAndBound(workers.get(0).search(), whole, relaxed.points(), relaxed.prices());
        RelaxedSolution root = tree.root().orElse(relaxed);
        IntStream.range(0, workers.size()).forEach(k -> addMoves(workers.get(k), k, root, tree));
        List<SearchState> states = workers.stream().map(SearchWorker::search).toList();
        // Short rounds come first, as most searches end early.
        double round = search.budget().ofSolve();
        while (!search.finished() && !tree.isComplete()) {
            double work = round;
            Parallel.forEach(workers.size(), k -> workers.get(k).run(work, () -> k == 0 && tree.isComplete()));
            search.join(states);
            round = Math.min(
                    2 * round,
                    Math.max(search.budget().ofSolve(), search.budget().total() / ROUNDS_OF_WORKERS));
        }
        provedUnreachable = tree.bound() == Double.POSITIVE_INFINITY;
        search.prove(tree.bound());
    }

    /** The tree goes to the first worker, and the Lagrangian leads are dealt out. */
    private void addMoves(SearchWorker worker, int index, RelaxedSolution root, BranchAndBound tree) {
        SearchState own = worker.search();
        int workers = own.budget().workers();
        LocalSearch local = new LocalSearch(own, root, 1 + index);
        int[] leads = LagrangianSearch.leads(own, root);
        boolean isHome = leads.length <= WorkBudget.MOST_STORES_OF_HOME
                && (!whole.hasConvexBills() || whole.sets().stream().anyMatch(FlexSet::switches));
        for (int k = workers - 1 - index; k < leads.length; k += workers) {
            LagrangianSearch lagrangian = new LagrangianSearch(own, root, leads[k]);
            worker.add(
                    turns -> isHome && lagrangian.hasPrices() && turns < TURNS_TO_CONVERGE
                            ? SHARE_OF_LEAD_IN_HOME
                            : SHARE_OF_LEAD,
                    () -> local.follow(lagrangian::next));
        }
        SiteSearch sites = new SiteSearch(own, root);
        if (sites.applies()) {
            worker.add(SHARE_OF_SITES, () -> local.follow(sites::next));
        }
        if (index == 0) {
            worker.add(SHARE_OF_TREE * workers, () -> {
                tree.run(SOLVES_PER_TURN_OF_TREE);
                own.prove(tree.bound());
            });
        }
        worker.add(SHARE_OF_PERTURBING, local::perturb);
        worker.add(SHARE_OF_RESTARTS, local::restart);
        worker.add(SHARE_OF_NEIGHBOURHOODS, local::searchNeighbourhood);
    }
}
