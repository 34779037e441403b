package dev.flexsum.benchmark;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.testing.GeneralProgram;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;

/** A general LP solver from OR-Tools. Each gets both cores if it can use them, and PDLP the service's own tolerance. */
enum Peer {
    HIGHS_SIMPLEX("HIGHS_LP", "solver=simplex\noutput_flag=false"),
    HIGHS_INTERIOR("HIGHS_LP", "solver=ipm\nrun_crossover=off\noutput_flag=false"),
    GLOP("GLOP", "use_dual_simplex: true"),
    PDLP(
            "PDLP",
            "num_threads: 2 termination_criteria { simple_optimality_criteria { eps_optimal_relative: 1e-4 eps_optimal_absolute: 1e-6 } }");

    static final Duration TIME_LIMIT = Duration.ofSeconds(30);

    /** Without a value, it gave up. */
    record Run(double seconds, OptionalDouble value) {}

    private final String solverName;
    private final String parameters;

    Peer(String solverName, String parameters) {
        this.solverName = solverName;
        this.parameters = parameters;
    }

    /** Times the solve alone, not the building of the model. The model is the usual LP relaxation of the losses. */
    Run solve(List<FlexSet> sets, Objective objective) {
        try (GeneralProgram program = new GeneralProgram(solverName, sets, false)) {
            program.minimising(objective);
            program.solver().setSolverSpecificParametersAsString(parameters);
            program.solver().setTimeLimit(TIME_LIMIT.toMillis());
            long started = System.nanoTime();
            OptionalDouble value;
            try {
                value = program.solve();
            } catch (IllegalStateException | IllegalArgumentException gaveUp) {
                value = OptionalDouble.empty();
            }
            return new Run((System.nanoTime() - started) / 1e9, value);
        }
    }
}
