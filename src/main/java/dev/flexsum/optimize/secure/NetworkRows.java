package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.modes.Subproblem;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of all steps and of all inverters, and the schedule at which they were last linearised. */
final class NetworkRows {
    /** Until this round, batteries under a power-factor limit may change direction. Later, that could cycle. */
    private static final int FREE_ROUNDS = 8;

    /** A set's weights, its price in a sweep, and its share of the programme's Schur complement. */
    private static final int ARRAYS_PER_LIMIT = 3;

    private static final double MOST_TIGHTENING = 2e-3;

    private final SecureNetwork network;
    private final Deadline deadline;
    private final int inFleet;
    private final List<StepTangents> steps;
    private final List<CapabilityCuts> inverters;

    /** The fleet's, and then each inverter's kvar. */
    private double[][] points = new double[0][];

    private boolean loose;
    private boolean keeping;
    private boolean reactive;

    NetworkRows(List<? extends FlexSet> sets, SecureNetwork network, Deadline deadline) {
        this.network = network;
        this.deadline = deadline;
        inFleet = sets.size();
        int count = network.series().steps();
        inverters = Arrays.stream(network.inverters().sets())
                .mapToObj(set ->
                        new CapabilityCuts(t -> network.inverters().capability().of(set, t), count))
                .toList();
        List<Box> ranges = Parallel.map(inFleet, i -> sets.get(i).powerRange());
        double[] @Nullable [] none = new double[inFleet][];
        steps = Parallel.map(
                count,
                t -> new StepTangents(
                        network,
                        t,
                        network.powerAt(t, i -> ranges.get(i).lower(), none),
                        network.powerAt(t, i -> ranges.get(i).upper(), none)));
    }

    List<StepTangents> steps() {
        return steps;
    }

    double[][] points() {
        return points;
    }

    /** Tells whether a schedule without kvar over the horizon is secure. If not, and there are no rows yet, it gets the first. */
    boolean startFrom(IntFunction<double[]> fleet) {
        if (steps.stream().allMatch(step -> step.rows().isEmpty())) {
            moveTo(
                    IntStream.range(0, inFleet + inverters.size())
                            .mapToObj(i -> i < inFleet ? fleet.apply(i) : new double[steps.size()])
                            .toArray(double[][]::new),
                    0);
            return isSecure();
        }
        return IntStream.range(0, steps.size()).allMatch(t -> {
            FlowState state = network.series().solve(t, network.powerAt(t, fleet, new double[inFleet][]), null);
            return state.converged() && network.worstExcess(state.values()) <= OperatingLimits.TOLERANCE;
        });
    }

    /** Runs the flows of a schedule, whose kvar it first cuts back to what the inverters can give, and linearises there. Idle rows go ever more slowly, so that they cannot cycle. */
    void moveTo(double[][] next, int round) {
        points = Arrays.copyOf(next, inFleet + inverters.size());
        for (int k = 0; k < inverters.size(); k++) {
            points[inFleet + k] =
                    inverters.get(k).clip(points[network.inverters().sets()[k]], points[inFleet + k]);
        }
        double[] @Nullable [] kvar = kvar();
        Parallel.throwFirst(Parallel.map(steps.size(), t -> {
            deadline.checkOverdue();
            return steps.get(t)
                    .moveTo(
                            network.powerAt(t, i -> points[i], kvar),
                            keeping ? Integer.MAX_VALUE : Math.max(2, round / 2));
        }));
    }

    /** Whether inverters have reactive power that they have not been given yet. */
    boolean withholdsKvar() {
        return !inverters.isEmpty() && !reactive;
    }

    /** From now on, the inverters get reactive power in each step that has rows. */
    void releaseKvar() {
        reactive = true;
    }

    LinearisedProblem linearise(Subproblem stated, int round, boolean alike) {
        Parallel.forEach(
                inverters.size(),
                k -> IntStream.range(0, steps.size())
                        .filter(t -> reactive && !steps.get(t).rows().isEmpty())
                        .forEach(t -> inverters
                                .get(k)
                                .open(t, points[network.inverters().sets()[k]][t], round <= FREE_ROUNDS)));
        return new LinearisedProblem(stated, network, steps, inverters, alike);
    }

    long bytesOfProblem(int dimension) {
        long limits = steps.stream().mapToInt(step -> step.rows().size()).max().orElse(0) + (long) Solver.TABLES;
        long gradients =
                4L * steps.stream().mapToInt(step -> step.rows().size()).sum();
        return ARRAYS_PER_LIMIT * limits * points.length * Memory.bytesOfArray(dimension)
                + gradients
                        * Memory.bytesOfArray(network.series().flow().ports().size());
    }

    double[] @Nullable [] kvar() {
        double[] @Nullable [] kvar = new double[inFleet][];
        IntStream.range(0, inverters.size())
                .forEach(k -> kvar[network.inverters().sets()[k]] = points[inFleet + k]);
        return kvar;
    }

    /** The rows of each step aim further inside, by some amount and by what that step's latest flow was over its limits. */
    void tighten(double by) {
        for (StepTangents step : steps) {
            double over = step.excess() > OperatingLimits.TOLERANCE ? Math.min(step.excess(), MOST_TIGHTENING) : 0;
            step.rows().forEach(row -> row.tighten(by + over));
        }
        loose = false;
    }

    /** From now on no row goes: one that the relaxation leaves idle may hold a search back. */
    void keepAll() {
        keeping = true;
    }

    /** The rows give up their margins, for limits that can only just be kept. */
    void loosen() {
        loose = true;
        steps.forEach(step -> step.rows().forEach(Tangent::loosen));
    }

    double costOfTightening() {
        return steps.stream()
                .flatMap(step -> step.rows().stream())
                .mapToDouble(Tangent::costOfTightening)
                .sum();
    }

    boolean isLoose() {
        return loose;
    }

    boolean isSecure() {
        return worst(StepTangents::excess) <= OperatingLimits.TOLERANCE;
    }

    double worst(ToDoubleFunction<StepTangents> measure) {
        return steps.stream().mapToDouble(measure).max().orElseThrow();
    }

    /** The rows that the last reported solution touched. */
    List<NetworkSolution.Constraint> binding() {
        return IntStream.range(0, steps.size())
                .boxed()
                .flatMap(t -> steps.get(t).rows().stream()
                        .filter(row -> row.roundsIdle() == 0)
                        .map(row -> new NetworkSolution.Constraint(
                                row.quantity(), row.sign(), t, row.limit(), row.price())))
                .toList();
    }

    /** Where the rows foresaw that limits would be broken, those are the cause. */
    List<NetworkSolution.Constraint> broken() {
        boolean anyForeseen = worst(StepTangents::foreseenExcess) > 0;
        return steps.stream()
                .filter(step -> !anyForeseen || step.foreseenExcess() > 0)
                .flatMap(step -> step.broken().stream())
                .toList();
    }
}
