package dev.flexsum.geometry.deferrable;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.geometry.SwitchingSet;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageCost;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The schedules of a {@link DeferrableRun} that keep the limits of its relaxation. That is a store which counts the energy
 * drawn, with the least and the most power and energy that any of these schedules has in each step. Branching splits the
 * energy drawn by some step, which for an unbroken run splits its starts into earlier and later ones.
 */
public record DeferrableLoad(DeferrableRun run, StorageSet relaxation) implements SwitchingSet {

    /** All of a run's schedules. One alone is a point. */
    public static FlexSet of(DeferrableRun run) {
        return of(run, arc -> true, null).orElseThrow();
    }

    private static Optional<FlexSet> of(
            DeferrableRun run, Predicate<RunGraph.Arc> allowed, @Nullable StorageCost cost) {
        RunGraph graph = new RunGraph(run, allowed);
        if (graph.isEmpty()) {
            return Optional.empty();
        }
        Box kw = graph.rangeOf(RunGraph.Arc::kw);
        Box kwh = graph.rangeOf(RunGraph.Arc::kwh);
        StorageSet store = new StorageBuilder(kw.lower(), kw.upper(), kwh.lower(), kwh.upper())
                .eagerFor(kwh.upper()[run.steps() - 1])
                .costing(cost)
                .from(
                        0,
                        StateLaw.ofEnergy(run.hoursOf(0), 1, 1, 1),
                        StateLaw.ofEnergy(run.hoursOf(Math.min(1, run.steps() - 1)), 1, 1, 1))
                .build(shortfall -> {});
        return Optional.of(
                kw.longestSide() <= ROUNDING * store.size()
                        ? BoxSet.point(kw.lower(), store.cost(kw.lower()))
                        : new DeferrableLoad(run, store));
    }

    /** A run that may stay undone, and earns 1 for each kWh that it draws, unless it could wait for the horizon's end anyway. */
    public static FlexSet softened(DeferrableRun run) {
        boolean due = !run.mayEndWith(run.doneAtStart(), run.availableLater());
        return of(run.asOptional(), arc -> true, due ? new StorageCost(new double[run.steps()], 1, null) : null)
                .orElseThrow();
    }

    private boolean keepsLimits(RunGraph.Arc arc, double roundingKw) {
        int t = arc.step();
        double roundingKwh = roundingKw * relaxation.laterLaw().gain();
        return arc.kw() >= relaxation.lowKw()[t] - roundingKw
                && arc.kw() <= relaxation.highKw()[t] + roundingKw
                && arc.kwh() >= relaxation.floor()[t] - roundingKwh
                && arc.kwh() <= relaxation.ceiling()[t] + roundingKwh;
    }

    private RunGraph graph() {
        double roundingKw = ROUNDING * size();
        return new RunGraph(run, arc -> keepsLimits(arc, roundingKw));
    }

    private Optional<FlexSet> part(Predicate<RunGraph.Arc> allowed) {
        double roundingKw = ROUNDING * size();
        return of(run, arc -> keepsLimits(arc, roundingKw) && allowed.test(arc), relaxation.ownerCost());
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        return bestResponse(StepCosts.linear(price), into);
    }

    @Override
    public double bestResponse(StepCosts costs, double[] point) {
        double reward = relaxation.endValue();
        StepCosts net = StepCosts.of((t, kw) -> costs.at(t, kw) - reward * run.hoursOf(t) * kw, costs::kinks);
        graph().shortestPath(net).forEach(arc -> point[arc.step()] = arc.kw());
        return costs.total(point) + cost(point);
    }

    @Override
    public void makeDeliverable(double[] point) {
        withoutCost().bestResponse(StepCosts.distanceFrom(point.clone()), point);
    }

    @Override
    public FlexSet inModesOf(double[] point) {
        return BoxSet.point(point, cost(point));
    }

    @Override
    public FlexSet inModesOf(double[] point, IntPredicate steps, IntPredicate charges) {
        if (IntStream.range(relaxation.from(), relaxation.to()).allMatch(steps)) {
            return inModesOf(point);
        }
        double roundingKw = ROUNDING * size();
        return part(arc -> !steps.test(arc.step()) || Math.abs(arc.kw() - point[arc.step()]) <= roundingKw)
                .orElseGet(() -> inModesOf(point));
    }

    /** At a step whose energy so far lies well inside its range, and far from that of the nearest schedule. */
    @Override
    public Optional<Branching> branch(double[] point, double[] price) {
        double[] kwh = relaxation.statesAlong(point);
        Box range = relaxation.states();
        double roundingKwh = ROUNDING * size() * relaxation.laterLaw().gain();
        IntToDoubleFunction centrality = t -> Math.min(kwh[t] - range.lower()[t], range.upper()[t] - kwh[t]);
        double[] nearest = point.clone();
        makeDeliverable(nearest);
        double[] miss = Vectors.plus(relaxation.statesAlong(nearest), -1, kwh);
        double fractionalKw =
                Vectors.largestMagnitude(miss) / relaxation.laterLaw().gain();
        return IntStream.range(0, fractionalKw > FRACTIONAL * size() ? kwh.length : 0)
                .filter(t -> range.width(t) > 8 * roundingKwh)
                .boxed()
                .max(Comparator.comparingDouble(t -> Math.abs(miss[t]) + centrality.applyAsDouble(t)))
                .map(t -> {
                    double at = Vectors.clamp(
                            kwh[t], range.lower()[t] + 4 * roundingKwh, range.upper()[t] - 4 * roundingKwh);
                    Supplier<List<FlexSet>> parts = () -> Stream.of(false, true)
                            .flatMap(above -> part(arc -> arc.step() != t || (arc.kwh() > at) == above).stream())
                            .toList();
                    return new Branching(parts, fractionalKw);
                });
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        double roundingKw = 1e-3 * ROUNDING * size();
        return part(arc -> arc.kw() >= window.lower()[arc.step()] - roundingKw
                && arc.kw() <= window.upper()[arc.step()] + roundingKw);
    }

    @Override
    public DeferrableLoad withoutCost() {
        return isPriced() ? new DeferrableLoad(run, relaxation.withoutCost()) : this;
    }
}
