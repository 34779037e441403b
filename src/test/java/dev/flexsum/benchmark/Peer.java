package dev.flexsum.benchmark;

import com.google.ortools.linearsolver.MPSolver;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.testing.DeviceProgram;
import dev.flexsum.testing.GeneralProgram;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** A general LP solver from OR-Tools. Each gets both cores if it can use them, and PDLP the service's own tolerance. */
enum Peer {
    HIGHS_SIMPLEX("HIGHS_LP", "solver=simplex\noutput_flag=false"),
    HIGHS_INTERIOR("HIGHS_LP", "solver=ipm\nrun_crossover=off\noutput_flag=false"),
    GLOP("GLOP", "use_dual_simplex: true"),
    PDLP(
            "PDLP",
            "num_threads: 2 termination_criteria { simple_optimality_criteria { eps_optimal_relative: 1e-4 eps_optimal_absolute: 1e-6 } }");

    static final Duration TIME_LIMIT = Duration.ofSeconds(30);

    private static final int RUNS = 11;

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
        return solve(sets, program -> program.minimising(objective));
    }

    Run solve(List<FlexSet> sets, Consumer<GeneralProgram> problem) {
        try (GeneralProgram program = new GeneralProgram(solverName, sets, false)) {
            problem.accept(program);
            return timed(program.solver(), program::solve, TIME_LIMIT);
        }
    }

    /** The same for the bills and costs of some homes, each of which is a programme of its own. They share the time limit. */
    Run solveEach(Collection<List<Device>> parts, Horizon horizon, Consumer<DeviceProgram> problem) {
        double seconds = 0;
        double value = 0;
        for (List<Device> part : parts) {
            try (DeviceProgram program = new DeviceProgram(solverName, part, horizon, true)) {
                problem.accept(program);
                Duration left = TIME_LIMIT.minusMillis((long) (1000 * seconds));
                Run run = timed(program.solver(), () -> GeneralProgram.optimumOf(program.solver()), left);
                seconds += run.seconds();
                if (run.value().isEmpty() || seconds >= TIME_LIMIT.toSeconds()) {
                    return new Run(seconds, OptionalDouble.empty());
                }
                value += run.value().getAsDouble();
            }
        }
        return new Run(seconds, OptionalDouble.of(value));
    }

    private Run timed(MPSolver solver, Supplier<OptionalDouble> solve, Duration limit) {
        solver.setSolverSpecificParametersAsString(parameters);
        solver.setTimeLimit(limit.toMillis());
        long started = System.nanoTime();
        OptionalDouble value;
        try {
            value = solve.get();
        } catch (IllegalStateException | IllegalArgumentException gaveUp) {
            value = OptionalDouble.empty();
        }
        return new Run((System.nanoTime() - started) / 1e9, value);
    }

    /**
     * Prints the service's time for a query beside that of both methods of HiGHS.
     *
     * @param warmUps how many calls go untimed, until the service's code is compiled
     * @param query by call, with other prices in each
     * @param peer solves the problem of call 0
     */
    static void compareWithHighs(
            RunningJar jar,
            String name,
            String path,
            int warmUps,
            IntFunction<String> query,
            Function<Peer, Run> peer) {
        double seconds = RunningJar.median(warmUps, RUNS, call -> jar.seconds(path, query.apply(call)));
        double value = jar.client().post(path, query.apply(0)).ok().get("value").asDouble();
        List<Run> runs = new ArrayList<>();
        for (Peer method : List.of(HIGHS_SIMPLEX, HIGHS_INTERIOR)) {
            Run run = peer.apply(method);
            runs.add(run);
            if (run.value().isPresent()) {
                double optimum = run.value().getAsDouble();
                ServiceBenchmark.row(
                        name + ": " + method,
                        run.seconds(),
                        "our value is %+.1e of its",
                        (value - optimum) / Math.abs(optimum));
            } else {
                ServiceBenchmark.row(name + ": " + method, run.seconds(), "no answer");
            }
        }
        OptionalDouble fastest = runs.stream()
                .filter(run -> run.value().isPresent())
                .mapToDouble(Run::seconds)
                .min();
        ServiceBenchmark.row(
                name + ": flexsum",
                seconds,
                "%s%.0f× the faster of them; heap %.0f MB",
                fastest.isPresent() ? "" : "over ",
                fastest.orElse(runs.stream().mapToDouble(Run::seconds).min().orElseThrow()) / seconds,
                jar.peakHeapMb(path, query.apply(0)));
    }
}
