package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;

/**
 * The work that a search may do. It is counted, not timed, so that an answer does not depend on the machine. Its unit is one
 * step of one store in a convex solve, which takes a few microseconds.
 *
 * @param ofSolve that of one convex solve
 * @param workers how many searches share the total, side by side
 */
record WorkBudget(double ofSolve, double total, int workers) {

    /** For a home, which is planned often and by the thousand. */
    private static final double OF_HOME = 1.5e5;

    static final int MOST_STORES_OF_HOME = 6;

    /** For more stores than a home has. */
    private static final double OF_GROUP = 8e5;

    /** However large the problem is. */
    private static final int FEWEST_SOLVES = 10;

    /** Fixed, and not the number of cores, so that the answer is the same on any. */
    private static final int WORKERS = 2;

    private static final double TO_START_A_SOLVE = 20;

    /** A linking group's dense factorisations, per cube of the number of steps. */
    private static final double OF_LINKING = 1e-3;

    /** @param effort the share of the usual work that is granted */
    static WorkBudget of(Subproblem whole, Problem problem, boolean banded, double effort) {
        double steps = whole.sets().get(0).dimension();
        long stores =
                whole.sets().stream().filter(set -> !(set instanceof BoxSet)).count();
        long sites = whole.limits().stream().filter(GridLimit::ofSite).count();
        long linking = banded
                ? 0
                : whole.limits().size()
                        - sites
                        + (problem.objective().linearPrice().isPresent() ? 0 : 1);
        double ofSolve = TO_START_A_SOLVE
                + whole.sets().stream().mapToDouble(WorkBudget::of).sum()
                + whole.limits().size() * steps / 2
                + linking * OF_LINKING * steps * steps * steps;
        ofSolve *= sites > 0 && !banded ? 2 : 1;
        double granted = effort * (stores <= MOST_STORES_OF_HOME ? OF_HOME : OF_GROUP);
        return new WorkBudget(
                ofSolve,
                Math.max(granted, FEWEST_SOLVES * ofSolve),
                granted > 2 * WORKERS * FEWEST_SOLVES * ofSolve ? WORKERS : 1);
    }

    /** One set's part in a solve, which is also about that of its best response. */
    static double of(FlexSet set) {
        return set.relaxation() instanceof StorageSet store ? store.to() - store.from() : 1 + set.dimension() / 4.0;
    }
}
