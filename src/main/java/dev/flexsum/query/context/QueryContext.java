package dev.flexsum.query.context;

import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.query.answer.AnswerHeader;
import dev.flexsum.query.answer.Warning;
import dev.flexsum.query.cache.PqRegionCache;
import dev.flexsum.query.method.Method;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One running query: the devices that take part, from one version of the fleet; their sets; its warnings; and its share
 * of the machine. Answers are written lazily from it, so it is closed only after that.
 */
public final class QueryContext implements AutoCloseable {
    private static final int MOST_WARNINGS = 100;

    private final QueryParameters parameters;
    private final long fleetVersion;
    private final List<Device> devices;
    private final List<Device> excluded;
    private final Admission.Permit permit;
    private final PqRegionCache pqRegionCache;
    private final List<Warning> others = Collections.synchronizedList(new ArrayList<>());
    private final List<Warning> ofLimits = new ArrayList<>();
    private final @Nullable String[] relaxed;
    private @Nullable List<FlexSet> sets;
    private PqRegionCache.@Nullable Regions regions;
    private volatile @Nullable Box powerRange;

    QueryContext(
            QueryParameters parameters,
            long fleetVersion,
            List<Device> devices,
            List<Device> excluded,
            Admission.Permit permit,
            PqRegionCache pqRegionCache) {
        this.parameters = parameters;
        this.fleetVersion = fleetVersion;
        this.devices = devices;
        this.excluded = excluded;
        this.permit = permit;
        this.pqRegionCache = pqRegionCache;
        this.relaxed = new String[devices.size()];
        others.addAll(parameters.warnings());
    }

    public QueryParameters parameters() {
        return parameters;
    }

    /** Those that take part, ordered by id. Sets and setpoints have the same indices. */
    public List<Device> devices() {
        return devices;
    }

    /** Those that the query selects but leaves out, ordered by id. */
    public List<Device> excluded() {
        return excluded;
    }

    /** The index of a device, if it takes part. */
    public Optional<Integer> indexOf(String id) {
        return indexOf(devices, id);
    }

    public static Optional<Integer> indexOf(List<Device> devices, String id) {
        int index = Collections.binarySearch(
                new LazyList<>(devices.size(), i -> devices.get(i).id()), id);
        return index < 0 ? Optional.empty() : Optional.of(index);
    }

    public Memory memory() {
        return permit;
    }

    /** The devices' sets on a horizon, each made when it is read. */
    public List<FlexSet> setsOnDemand() {
        return sets != null
                ? sets
                : new LazyList<>(
                        devices.size(), i -> devices.get(i).over(parameters.window(), why -> relaxed[i] = why));
    }

    /** The devices' sets on a horizon, made once and kept. */
    public List<FlexSet> sets() {
        if (sets == null) {
            sets = Parallel.map(devices.size(), setsOnDemand()::get);
        }
        return sets;
    }

    /** The devices' sets for an instant. */
    public PqRegionCache.Regions regions() {
        if (regions == null) {
            regions = pqRegionCache.of(devices, parameters);
            System.arraycopy(regions.relaxed(), 0, relaxed, 0, relaxed.length);
            if (!isConvex()) {
                warn(
                        null,
                        "mixed-directions-omitted",
                        "batteries with a power-factor limit are taken as all charging or all discharging; points that need some of each are left out");
            }
        }
        return regions;
    }

    /** For an instant, whether the true set is convex. */
    public boolean isConvex() {
        return sides().size() == 1;
    }

    /** For an instant, one or two fleets of convex, deliverable polygons. Never take a hull across the two. */
    public List<List<Polygon>> sides() {
        return regions().sides();
    }

    /** For an instant, the convex hull of each device's set: good for bounds, and deliverable only if it is convex. */
    public List<Polygon> relaxations() {
        PqRegionCache.Regions all = regions();
        return isConvex()
                ? sides().get(0)
                : Parallel.map(devices.size(), i -> all.set(i).relaxation());
    }

    /** The sum of the devices' power ranges. It takes a pass over them, once. */
    public Box powerRange() {
        Box known = powerRange;
        if (known == null) {
            known = MinkowskiSum.powerRange(parameters.instant() ? relaxations() : setsOnDemand());
            powerRange = known;
        }
        return known;
    }

    /** The sides for an instant, and the one list of sets for a horizon. */
    public List<? extends List<? extends FlexSet>> fleets() {
        return parameters.instant() ? sides() : List.of(sets());
    }

    /** Adds a warning, unless it is there already; without a device, it is about the fleet. */
    public void warn(@Nullable String device, String code, String detail) {
        Warning warning = new Warning(device, code, detail);
        if (device != null || !others.contains(warning)) {
            others.add(warning);
        }
    }

    /** Adds a warning that a limit may not hold. These come first, so that no other can push them off the list. */
    public void warnOfLimit(@Nullable String device, String code, String detail) {
        ofLimits.add(new Warning(device, code, detail));
    }

    /** To be asked for last, when the sets have been made and have had their say. */
    public AnswerHeader header(Method method) {
        int[] eased = IntStream.range(0, relaxed.length)
                .filter(i -> relaxed[i] != null)
                .toArray();
        Stream<Warning> byDevice = Stream.of(
                        others.stream(),
                        excluded.stream().limit(MOST_WARNINGS).map(device -> Warning.excluded(device, parameters)),
                        Arrays.stream(eased)
                                .limit(MOST_WARNINGS)
                                .mapToObj(i -> new Warning(
                                        devices.get(i).id(), "limit-relaxed", Objects.requireNonNull(relaxed[i]))))
                .flatMap(warnings -> warnings)
                .sorted(Comparator.comparing(
                        Warning::device, Comparator.nullsFirst(Comparator.<String>naturalOrder())));
        Horizon window = parameters.window();
        return new AnswerHeader(
                method.word(),
                devices.size(),
                fleetVersion,
                parameters.instant() ? null : window,
                parameters.instant() ? new AnswerHeader.Moment(window.start(), window.step()) : null,
                Stream.concat(ofLimits.stream(), byDevice).limit(MOST_WARNINGS).toList(),
                ofLimits.size() + others.size() + excluded.size() + eased.length);
    }

    @Override
    public void close() {
        permit.close();
    }
}
