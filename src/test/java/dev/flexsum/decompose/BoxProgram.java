package dev.flexsum.decompose;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;

/** The boxes in a convex set and a window, as the paper writes them, for OR-Tools to judge ours by. */
final class BoxProgram implements AutoCloseable {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    static {
        Loader.loadNativeLibraries();
    }

    private final MPSolver solver = MPSolver.createSolver("GLOP");
    private final MPVariable[] lower;
    private final MPVariable[] width;

    BoxProgram(FlexSet set, Box window) {
        lower = solver.makeNumVarArray(set.dimension(), -INFINITY, INFINITY);
        width = solver.makeNumVarArray(set.dimension(), 0, INFINITY);
        within(window);
        if (set instanceof StorageSet store) {
            within(new Box(store.lowKw(), store.highKw()));
            statesOf(store);
        } else if (set instanceof Polytope polytope) {
            for (int i = 0; i < polytope.b().length; i++) {
                atMost(polytope.a()[i], polytope.b()[i]);
            }
        } else {
            Polygon polygon = (Polygon) set;
            for (int v = 0; v < polygon.vertexCount(); v++) {
                double[] normal = {
                    polygon.kvar(polygon.next(v)) - polygon.kvar(v), polygon.kw(v) - polygon.kw(polygon.next(v))
                };
                atMost(normal, Vectors.dot(normal, new double[] {polygon.kw(v), polygon.kvar(v)}));
            }
        }
    }

    /** The most of {@code weights·widths} over all the boxes. */
    double mostWidth(double[] weights) {
        solver.objective().clear();
        for (int k = 0; k < weights.length; k++) {
            solver.objective().setCoefficient(width[k], weights[k]);
        }
        return maximise();
    }

    /** The largest multiple of these widths that some box has; 0 where there is no box. */
    double mostScale(double[] aspect) {
        MPVariable scale = solver.makeNumVar(0, INFINITY, "");
        for (int k = 0; k < aspect.length; k++) {
            MPConstraint row = solver.makeConstraint(0, INFINITY);
            row.setCoefficient(width[k], 1);
            row.setCoefficient(scale, -aspect[k]);
        }
        solver.objective().setCoefficient(scale, 1);
        return maximise();
    }

    @Override
    public void close() {
        solver.delete();
    }

    private double maximise() {
        solver.objective().setMaximization();
        MPSolver.ResultStatus status = solver.solve();
        if (status != MPSolver.ResultStatus.OPTIMAL && status != MPSolver.ResultStatus.INFEASIBLE) {
            throw new IllegalStateException("the general solver ended " + status);
        }
        return status == MPSolver.ResultStatus.OPTIMAL ? solver.objective().value() : 0;
    }

    private void within(Box box) {
        for (int k = 0; k < lower.length; k++) {
            double[] axis = new double[lower.length];
            axis[k] = 1;
            between(box.lower()[k], axis, box.upper()[k]);
        }
    }

    private void statesOf(StorageSet store) {
        double idle = store.start();
        double[] effect = new double[lower.length];
        for (int t = 0; t < lower.length; t++) {
            idle = store.advance(idle, 0, t);
            effect = Vectors.scaled(store.law(t).keep(), effect);
            effect[t] = store.law(t).gain();
            between(store.floor()[t] - idle, effect, store.ceiling()[t] - idle);
        }
    }

    private void between(double least, double[] row, double most) {
        atMost(row, most);
        atMost(Arrays.stream(row).map(value -> -value).toArray(), -least);
    }

    private void atMost(double[] row, double limit) {
        MPConstraint constraint = solver.makeConstraint(-INFINITY, limit);
        for (int k = 0; k < row.length; k++) {
            constraint.setCoefficient(lower[k], row[k]);
            constraint.setCoefficient(width[k], Math.max(0, row[k]));
        }
    }
}
