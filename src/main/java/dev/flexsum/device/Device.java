package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.work.Memory;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A device as its owner describes it, and the sets that follow. Made by a {@link DeviceDraft}, which checks it. */
public sealed interface Device permits Store, Pv, Load, PolytopeDevice, Site, Appliance {

    String id();

    Map<String, String> tags();

    DeviceType type();

    Placement placement();

    /** The id of the site that it is directly behind, if any. */
    default @Nullable String site() {
        return placement().site();
    }

    /** The value of a field, if its type has that field and it is set. */
    default Optional<FieldValue> valueOf(String name) {
        return type().field(name).flatMap(field -> field.of(this));
    }

    /** Whether it is a site or is behind one. */
    default boolean belongsToSite() {
        return this instanceof Site || site() != null;
    }

    /** Reports what is wrong between fields that are each in range. */
    default void check(FieldFaults faults) {}

    /** Why the device can take no part in a query, if it cannot. The sets may be asked for only where it can. */
    default Optional<String> whyExcluded(Horizon window, boolean instant) {
        for (DeviceField field : type().seriesFields()) {
            Optional<String> gap = field.gap(this, window);
            if (gap.isPresent()) {
                return gap;
            }
        }
        return Optional.empty();
    }

    /**
     * The schedules of real power that the device can follow, with their cost.
     *
     * @param ifRelaxed hears of what it cannot keep
     */
    FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed);

    /** The same for a query that ignores prices. */
    default FlexSet over(Horizon horizon, Consumer<RelaxedLimits> ifRelaxed) {
        return over(new ModelOptions(horizon, false, Pricing.NONE), ifRelaxed);
    }

    /** False where its set can have no gap in its range of power, which is quick to see. */
    default boolean maySwitch() {
        return false;
    }

    /** Whether its owner has put a price on anything. */
    default boolean hasPrices() {
        return false;
    }

    /** The (kW, kvar) points that it can hold for one step. */
    default PqRegion at(Horizon instant, InverterCircle circle, Consumer<RelaxedLimits> ifRelaxed) {
        return region(over(new ModelOptions(instant, true, Pricing.NONE), ifRelaxed), instant, circle);
    }

    /** Those of the points whose real power lies in a part of its set for that step, which may have a piece on each side of a gap. */
    default PqRegion region(FlexSet step, Horizon instant, InverterCircle circle) {
        if (!step.switches()) {
            return around(step, instant, 0, circle);
        }
        List<PqRegion> pieces = DoubleStream.of(-1, 1)
                .mapToObj(price -> {
                    double[] end = new double[1];
                    step.withoutCost().cheapest(new double[] {price}, end);
                    return around(step.switchedAs(() -> end), instant, 0, circle);
                })
                .toList();
        double naturalKw = step.natural()[0];
        Polygon on = pieces.get(0).charging().preferring(naturalKw);
        Polygon off = pieces.get(1).discharging().preferring(naturalKw);
        return on.bounds().equals(off.bounds()) ? PqRegion.convex(on) : new PqRegion(on, off);
    }

    /** The same for a part without a gap, in any one step of a horizon. Without an inverter it has no kvar. */
    default PqRegion around(FlexSet step, Horizon horizon, int index, InverterCircle circle) {
        return withoutKvar(step);
    }

    /** The heap that its set on a horizon takes. */
    long bytesOfSet(int steps);

    /** The heap that work on its set takes while it runs, where that is much more than the set. */
    default long bytesOfWork(Horizon horizon) {
        return 0;
    }

    /** Why its cheapest schedule takes more than linear time in the steps, in words that follow its id, if it does. */
    default Optional<String> whyNotLinearInSteps(ModelOptions options) {
        return Optional.empty();
    }

    /** The heap that its P-Q region takes: by default one polygon, and its edges in a sum. */
    default long bytesOfPqRegion(int polygonSides) {
        return 2 * Memory.bytesOfArray(2 * polygonSides);
    }

    /** The heap that {@link #check} takes while it runs. */
    default long bytesOfCheck() {
        return 0;
    }

    /** False where its range of power cannot change within any step, which is quick to see. */
    default boolean splitsSteps(Horizon horizon) {
        return false;
    }

    /** Its range of power through one step, if that changes within the step. */
    default Optional<SubSteps> subSteps(Horizon horizon, int step) {
        return Optional.empty();
    }

    /** The same by step, for a device that follows a schedule. */
    default IntFunction<Optional<SubSteps>> subStepsAlong(Horizon horizon, double[] kw) {
        return step -> subSteps(horizon, step);
    }

    /** Those of each step within which its range of power changes. */
    default List<StepExtremes> extremes(Horizon horizon) {
        return !splitsSteps(horizon)
                ? List.of()
                : IntStream.range(0, horizon.steps())
                        .boxed()
                        .flatMap(t -> subSteps(horizon, t).map(parts -> parts.extremes(t)).stream())
                        .toList();
    }

    /** A set of one step, as a segment of the kW axis. */
    static PqRegion withoutKvar(FlexSet step) {
        Box kw = step.bounds();
        Box flat = new Box(new double[] {kw.lower()[0], 0}, new double[] {kw.upper()[0], 0});
        return PqRegion.convex(Polygon.of(flat).preferring(step.natural()[0]));
    }
}
