package dev.flexsum.optimize.dual;

import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.SkylineLdl;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.PriceZone;
import dev.flexsum.work.MemoryLease;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NewtonSystem} in the prices of one group. A store joins only the steps between two moments at which it is full or
 * empty, so over many days the matrix is banded, and its skyline is factored in time linear in the steps. A peak joins steps
 * on all days, but by a term of rank one, which the Sherman-Morrison formula adds afterwards.
 */
final class SkylineNewtonSystem implements NewtonSystem {
    /** @param rowOf by axis of the Jacobian, its unknown; negative where it has none */
    private record Term(ProjectionJacobian jacobian, int[] rowOf) {}

    private final CouplingGroups groups;
    private final int group;
    private final int[] axes;
    private final double[] damping;
    private final MemoryLease memory;
    private final List<Term> terms = new ArrayList<>();
    private double @Nullable [] spanning;

    SkylineNewtonSystem(CouplingGroups groups, int group, int[] axes, double[] damping) {
        this.groups = groups;
        this.group = group;
        this.axes = axes;
        this.damping = damping;
        memory = new MemoryLease(groups.memory());
    }

    @Override
    public void add(PriceZone zone, ProjectionJacobian jacobian) {
        int k = Arrays.binarySearch(zone.groups(), group);
        if (k >= 0) {
            add(jacobian, zone.offset(k), zone.stackedLength());
        }
    }

    @Override
    public void addToFleet(ProjectionJacobian jacobian) {
        if (group == groups.fleet()) {
            add(jacobian, 0, groups.dimension());
            spanning = jacobian.spanning();
        }
    }

    private void add(ProjectionJacobian jacobian, int offset, int length) {
        int[] rowOf = new int[length];
        Arrays.fill(rowOf, -1);
        for (int i = 0; i < axes.length; i++) {
            rowOf[offset + axes[i]] = i;
        }
        terms.add(new Term(jacobian, rowOf));
    }

    @Override
    public double[][] solve(double[][] residual) {
        SkylineLdl matrix = factored();
        double[] x = onAxes(residual[group]);
        matrix.solve(x);
        if (spanning != null) {
            double[] vector = onAxes(spanning);
            double[] solved = vector.clone();
            matrix.solve(solved);
            Vectors.addScaled(x, -Vectors.dot(vector, x) / (1 + Vectors.dot(vector, solved)), solved);
        }
        double[][] solution = groups.zeros();
        for (int i = 0; i < axes.length; i++) {
            solution[group][axes[i]] = x[i];
        }
        return solution;
    }

    private SkylineLdl factored() {
        int[] first = new int[axes.length];
        Arrays.setAll(first, i -> i);
        terms.forEach(term -> term.jacobian().widen(first, term.rowOf()));
        memory.reserve(SkylineLdl.bytes(first));
        groups.deadline().checkOverdue();
        SkylineLdl matrix = new SkylineLdl(first);
        terms.forEach(term -> term.jacobian().addTo(matrix, term.rowOf()));
        for (int i = 0; i < axes.length; i++) {
            matrix.add(i, i, damping[axes[i]]);
        }
        matrix.factor();
        return matrix;
    }

    private double[] onAxes(double[] vector) {
        double[] part = new double[axes.length];
        Arrays.setAll(part, i -> vector[axes[i]]);
        return part;
    }

    @Override
    public void close() {
        memory.close();
    }
}
