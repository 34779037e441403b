package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.geometry.deferrable.DeferrableLoad;
import dev.flexsum.geometry.deferrable.DeferrableRun;
import dev.flexsum.geometry.deferrable.RunGraph;
import dev.flexsum.work.Memory;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a dishwasher or the like, at some time within a window. Unasked, it starts as early as it may. */
public record Appliance(
        String id,
        Map<String, String> tags,

        @Field(
                value = "What it draws while it runs: one number, or one for each of the run's equally long phases",
                unit = Unit.KW)
        FieldValue kw,

        @Field("How long it runs") Duration duration,
        @Field("When it may start") OffsetDateTime earliestStart,
        @Field("When it must have finished") OffsetDateTime latestEnd,

        @Field("When it started, if it has. The run is then fixed") @Nullable
        OffsetDateTime startedAt,

        @Field("Whether it may pause between steps; by default it may not") @Nullable
        Boolean interruptible,

        Placement placement)
        implements Device {

    private static final int MOST_PHASES = 1000;
    private static final long BYTES_PER_ARC = 80;

    @Override
    public DeviceType type() {
        return DeviceType.APPLIANCE;
    }

    @Override
    public boolean maySwitch() {
        return true;
    }

    /** A store, and the two arrays of its run. */
    @Override
    public long bytesOfSet(int steps) {
        return 7 * Memory.bytesOfArray(steps) + Memory.bytesOfArray(phaseKw().length);
    }

    private double[] phaseKw() {
        return kw instanceof FieldValue.Numbers phases
                ? phases.values()
                : new double[] {((Series.Constant) kw).value()};
    }

    @Override
    public void check(FieldFaults faults) {
        if (phaseKw().length == 0 || phaseKw().length > MOST_PHASES) {
            faults.add("kw", "must have from 1 to " + MOST_PHASES + " phases, not " + phaseKw().length);
        }
        if (startedAt == null && latestEnd.isBefore(earliestStart.plus(duration))) {
            faults.add(
                    "latestEnd",
                    "must leave room for the run, which ends at " + Horizon.format(earliestStart.plus(duration))
                            + " at the earliest");
        }
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        Horizon horizon = options.horizon();
        long late = firstStart(horizon) + Horizon.micros(duration) - horizon.microsTo(latestEnd);
        if (startedAt == null && !isOver(horizon) && late > 0) {
            ifRelaxed.accept(RelaxedLimits.ofLimit("it starts at once, and still ends "
                    + Duration.of(late, ChronoUnit.MICROS) + " after latestEnd; if it is running, set startedAt"));
        }
        return DeferrableLoad.of(runOver(horizon));
    }

    /** Its schedules where a site's limit may keep it from running. A run under way goes on. */
    public FlexSet softened(Horizon horizon) {
        return startedAt == null ? DeferrableLoad.softened(runOver(horizon)) : DeferrableLoad.of(runOver(horizon));
    }

    /** In microseconds from the horizon's start. */
    private long firstStart(Horizon horizon) {
        return startedAt == null ? Math.max(0, horizon.microsTo(earliestStart)) : horizon.microsTo(startedAt);
    }

    /** One whose window has closed counts as done, as a car that has left does. */
    private boolean isOver(Horizon horizon) {
        return startedAt == null && horizon.microsTo(latestEnd) <= 0;
    }

    private DeferrableRun runOver(Horizon horizon) {
        long length = Horizon.micros(duration);
        long begins = firstStart(horizon);
        long ends = startedAt == null ? Math.max(begins + length, horizon.microsTo(latestEnd)) : begins + length;
        long[] stepLengths = new long[horizon.steps()];
        long[] available = new long[horizon.steps()];
        for (int t = 0; t < available.length; t++) {
            stepLengths[t] = horizon.microsToStep(t + 1) - horizon.microsToStep(t);
            available[t] = Math.max(
                    0, Math.min(ends, horizon.microsToStep(t + 1)) - Math.max(begins, horizon.microsToStep(t)));
        }
        return new DeferrableRun(
                phaseKw(),
                length,
                Objects.requireNonNullElse(interruptible, false),
                isOver(horizon) ? length : Math.min(length, Math.max(0, -begins)),
                stepLengths,
                available,
                Math.max(0, ends - Math.max(begins, horizon.microsToStep(horizon.steps()))),
                false);
    }

    /** Its graph has an arc for each step of its window and each step of its run, twice that if it may pause, and again for a part step. */
    @Override
    public long bytesOfWork(Horizon horizon) {
        long step = Horizon.micros(horizon.step());
        long window =
                Math.max(0, Math.min(horizon.steps(), (horizon.microsTo(latestEnd) - firstStart(horizon)) / step + 2));
        return BYTES_PER_ARC * 4 * window * Math.min(window / 2 + 1, Horizon.micros(duration) / step + 2);
    }

    @Override
    public boolean splitsSteps(Horizon horizon) {
        return !isOver(horizon) && firstStart(horizon) < horizon.microsToStep(horizon.steps());
    }

    @Override
    public IntFunction<Optional<SubSteps>> subStepsAlong(Horizon horizon, double[] meanKw) {
        DeferrableRun run = runOver(horizon).asOptional();
        List<RunGraph.Arc> path = new RunGraph(run, arc -> true).shortestPath(StepCosts.distanceFrom(meanKw));
        return step -> subStepsOf(run, path.get(step), horizon).ifUneven();
    }

    @Override
    public List<StepExtremes> extremes(Horizon horizon) {
        DeferrableRun run = runOver(horizon).asOptional();
        RunGraph graph = new RunGraph(run, arc -> true);
        return IntStream.range(0, horizon.steps())
                .boxed()
                .flatMap(t -> {
                    List<SubSteps> ways = graph.arcsOf(t).stream()
                            .map(arc -> subStepsOf(run, arc, horizon))
                            .toList();
                    return ways.stream().allMatch(way -> way.count() == 1)
                            ? Stream.empty()
                            : Stream.of(StepExtremes.enclosing(
                                    ways.stream().map(way -> way.extremes(t)).toList()));
                })
                .toList();
    }

    private SubSteps subStepsOf(DeferrableRun run, RunGraph.Arc arc, Horizon horizon) {
        long length = run.stepLengths()[arc.step()];
        long waits =
                arc.to() == arc.from() ? length : Math.max(0, firstStart(horizon) - horizon.microsToStep(arc.step()));
        NavigableMap<Long, Double> kwUntil = new TreeMap<>(Map.of(waits, 0.0));
        for (int phase = run.phaseAt(arc.from()); kwUntil.lastKey() < waits + arc.to() - arc.from(); phase++) {
            kwUntil.put(waits + Math.min(arc.to(), run.endOf(phase)) - arc.from(), run.phaseKw()[phase]);
        }
        kwUntil.putIfAbsent(length, 0.0);
        return SubSteps.fixed(kwUntil.tailMap(0L, false));
    }
}
