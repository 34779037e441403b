package dev.flexsum.query;

import dev.flexsum.aggregate.ExactSum;
import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.geometry.Polygon;
import dev.flexsum.optimize.Problem;
import dev.flexsum.optimize.Progress;
import dev.flexsum.optimize.Solution;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.UnionSolver;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.stream.Stream;

/**
 * Solves a problem over a fleet's own set: one deliverable point per device, and a proof that holds for all of it.
 *
 */
final class ExactSearch {
    private ExactSearch() {}

    /** Where an instant's set is not convex, the proof comes from its convex hull, and the points from its two sides or from the pieces that the hull's optimum leans to. */
    static Solution solve(Scene scene, Problem problem) {
        int dimension = scene.scope().dimension();
        if (!scene.scope().instant()) {
            boolean onePass = Solver.isOnePass(problem.objective(), problem.limits());
            return Solver.solve(onePass ? scene.setsOnDemand() : scene.sets(), dimension, problem);
        }
        Solution relaxed = Solver.solve(scene.relaxations(), dimension, problem);
        if (scene.isConvex() || !(relaxed instanceof Solution.Found outer)) {
            return relaxed;
        }
        RecentPlanes.Planes planes = scene.planes();
        List<Polygon> mixed = Parallel.map(
                scene.devices().size(),
                i -> (outer.points().apply(i)[0] < 0 ? planes.discharging() : planes.charging())[i]);
        List<InnerSet> sides = Stream.concat(scene.sides().stream(), Stream.of(mixed))
                .<InnerSet>map(ExactSum::new)
                .toList();
        Solution inner = UnionSolver.solve(sides, dimension, side -> problem.reportingTo(Progress.IGNORED))
                .solution();
        return inner instanceof Solution.Found found
                ? found.provedBy(outer.proof())
                : new Solution.OverLimits(inner.sums(), false);
    }
}
