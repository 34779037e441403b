package dev.flexsum.query.context;

import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.device.Device;
import dev.flexsum.device.ModelOptions;
import dev.flexsum.device.Pricing;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.query.cache.PqRegionCache;
import dev.flexsum.query.site.SiteModels;
import dev.flexsum.query.site.SiteOptions;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sets of a query's devices, by their indices. Each form is made when it is first asked for. */
public final class FleetSets {
    private final Participants participants;
    private final List<Device> devices;
    private final QueryParameters parameters;
    private final PqRegionCache cache;
    private final Warnings warnings;
    private final Memory memory;

    /** By device, whether its set is idle; null until that has been made. */
    private final @Nullable Boolean[] idle;

    private @Nullable SiteModels sites;
    private @Nullable List<FlexSet> kept;
    private @Nullable InstantSets instant;
    private int switching = -1;
    private volatile @Nullable Box powerRange;
    private volatile @Nullable Double costReach;

    FleetSets(
            Participants participants,
            QueryParameters parameters,
            PqRegionCache cache,
            Warnings warnings,
            Memory memory) {
        this.participants = participants;
        this.devices = participants.devices();
        this.parameters = parameters;
        this.cache = cache;
        this.warnings = warnings;
        this.memory = memory;
        this.idle = new Boolean[devices.size()];
    }

    /** Those of the same devices under other parameters. */
    FleetSets under(QueryParameters others, Warnings ofOthers) {
        return new FleetSets(participants, others, cache, ofOthers, memory);
    }

    public SiteModels sites() {
        if (sites == null) {
            SiteOptions options = new SiteOptions(
                    parameters.modelOptions(), parameters.limitsHoldAlways(), parameters.deadline(), memory);
            sites = new SiteModels(participants.sites(), devices, participants.held(), options, warnings::relaxed);
        }
        return sites;
    }

    /** Of real power, with the owners' costs that the query heeds. A lone device's is made when it is read. */
    public List<FlexSet> onDemand() {
        SiteModels atSites = sites();
        ModelOptions options = parameters.modelOptions();
        return kept != null
                ? kept
                : new LazyList<>(devices.size(), i -> {
                    FlexSet set = atSites.has(i)
                            ? atSites.set(i)
                            : devices.get(i).over(options, why -> warnings.relaxed(i, why));
                    if (idle[i] == null) {
                        idle[i] = set.isIdle();
                    }
                    return set;
                });
    }

    /** How many devices can draw or give any power. A set that the query has made already is not made again. */
    int activeDevices() {
        InstantSets regions = instant;
        IntStream all = IntStream.range(0, devices.size());
        return (int) (Arrays.asList(idle).contains(null) ? all.parallel() : all)
                .filter(i -> !(regions != null ? regions.region(i).relaxation().isIdle() : isIdle(i)))
                .count();
    }

    private boolean isIdle(int device) {
        return Objects.requireNonNullElseGet(
                idle[device],
                () -> devices.get(device)
                        .over(parameters.modelOptions(), why -> {})
                        .isIdle());
    }

    /** The same, made once and kept. */
    public List<FlexSet> kept() {
        if (kept == null) {
            List<FlexSet> sets = onDemand();
            kept = Parallel.map(devices.size(), i -> inTime(sets, i));
        }
        return kept;
    }

    /** A set that switches can take long to make. */
    private FlexSet inTime(List<FlexSet> sets, int device) {
        if (devices.get(device).maySwitch()) {
            parameters.deadline().checkOverdue();
        }
        return sets.get(device);
    }

    /** Whether any device switches. On a horizon it takes a pass over those that may. */
    public boolean anySwitches() {
        return switching() > 0;
    }

    private int switching() {
        if (switching < 0) {
            List<FlexSet> sets = onDemand();
            switching = parameters.instant()
                    ? instant().switching()
                    : (int) IntStream.range(0, devices.size())
                            .parallel()
                            .filter(i -> devices.get(i).maySwitch()
                                    && inTime(sets, i).switches())
                            .count();
        }
        return switching;
    }

    /** To be called by a query that answers with, or works on, convex parts of the fleet's set. */
    public void warnIfHeldFixed() {
        // The two sides of an instant hold all that one such device can do.
        if (switching() > (parameters.instant() && !sites().bind() ? 1 : 0)) {
            warnings.add(
                    null,
                    "devices-held-fixed",
                    parameters.instant()
                            ? "the devices that switch, %d in all, are taken as all on or all off; dispatch, or optimize with method exact, switches each by itself"
                                    .formatted(switching)
                            : "the devices that switch, %d in all, are on and off as in their natural schedules, since a convex set cannot hold both; dispatch, or optimize with method exact, chooses when"
                                    .formatted(switching));
        }
    }

    /** On a horizon, the sets without costs, of which each that switches is held to its natural schedule's modes, or its site's. */
    public List<FlexSet> withoutSwitching(List<FlexSet> sets) {
        return inNaturalModes(new LazyList<>(sets.size(), i -> sets.get(i).withoutCost()));
    }

    /** The same with their costs. */
    public List<FlexSet> inNaturalModes(List<FlexSet> sets) {
        SiteModels atSites = sites();
        return new LazyList<>(sets.size(), i -> {
            FlexSet set = sets.get(i);
            return set.switchedAs(() ->
                    atSites.has(i) ? atSites.reference(i) : set.withoutCost().natural());
        });
    }

    /** Only for an instant. */
    public InstantSets instant() {
        if (instant == null) {
            instant = new InstantSets(participants, parameters, cache, sites(), onDemand(), warnings);
        }
        return instant;
    }

    /** In the query's space, for their ranges of power. The sites' limits are not in them. */
    public List<? extends FlexSet> relaxations() {
        return parameters.instant() ? instant().relaxations() : onDemand();
    }

    /** By device at a site, its point in a schedule that keeps all sites' limits; null where there are no sites. */
    @Nullable
    IntFunction<double[]> withinSites() {
        if (participants.sites().trees().isEmpty()) {
            return null;
        }
        return parameters.instant() ? instant()::reference : sites()::reference;
    }

    /**
     * For the inner methods, lists of sets without costs whose whole sum is deliverable and keeps the sites' limits: one for
     * each side of an instant, and one for a horizon.
     */
    public List<? extends List<? extends FlexSet>> fleets() {
        warnIfHeldFixed();
        if (parameters.instant()) {
            return instant().sides().stream().map(sites()::decoupled).toList();
        }
        return List.of(sites().decoupled(Parallel.map(devices.size(), withoutSwitching(kept())::get)));
    }

    /** The sum of the devices' power ranges. It takes a pass over them, once. */
    public Box powerRange() {
        Box known = powerRange;
        if (known == null) {
            known = MinkowskiSum.powerRange(relaxations());
            powerRange = known;
        }
        return known;
    }

    /** The most that the owners' costs and the sites' bills can change, or an estimate of that from above. */
    public double costReach() {
        Double known = costReach;
        if (known == null) {
            List<FlexSet> sets = onDemand();
            known = parameters.pricing() == Pricing.NONE
                    ? 0
                    : sites().reachOfBills()
                            + IntStream.range(0, devices.size())
                                    .filter(i -> devices.get(i).hasPrices())
                                    .mapToDouble(i -> sets.get(i).costReach())
                                    .sum();
            costReach = known;
        }
        return known;
    }
}
