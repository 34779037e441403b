package dev.flexsum.optimize.dual;

import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.PriceZone;
import java.util.stream.IntStream;

/** The linear system of one Newton step in the dual variables. Closing it gives back the memory that it has reserved. */
sealed interface NewtonSystem extends AutoCloseable permits BlockNewtonSystem, SkylineNewtonSystem {

    /**
     * Starts an empty system.
     *
     * @param axes by group, the axes on which it has an unknown, ascending
     * @param damping by group and axis, a positive number for the diagonal
     */
    static NewtonSystem of(CouplingGroups groups, int[][] axes, double[][] damping) {
        int[] active =
                IntStream.range(0, axes.length).filter(g -> axes[g].length > 0).toArray();
        return active.length == 1
                ? new SkylineNewtonSystem(groups, active[0], axes[active[0]], damping[active[0]])
                : new BlockNewtonSystem(groups, axes, damping);
    }

    /** Adds the response of a zone to the prices of all its groups. */
    void add(PriceZone zone, ProjectionJacobian jacobian);

    /** Adds a response to the fleet's price alone. */
    void addToFleet(ProjectionJacobian jacobian);

    /** Solves once, for vectors over all axes by group. The solution is zero where there is no unknown. */
    double[][] solve(double[][] residual);

    @Override
    void close();
}
