package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Selection;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.Warning;
import dev.flexsum.query.cache.PqRegionCache;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.springframework.stereotype.Service;

/** Starts queries: reads one version of the fleet, picks the devices, and waits for room to run. */
@Service
public class QueryContextFactory {
    private static final int MOST_LISTED = 100;

    private final Registry registry;
    private final Admission admission;
    private final PqRegionCache pqRegionCache;

    QueryContextFactory(Registry registry, Admission admission, PqRegionCache pqRegionCache) {
        this.pqRegionCache = pqRegionCache;
        this.registry = registry;
        this.admission = admission;
    }

    /** The caller closes the scene, once the answer is written. */
    @SuppressWarnings({"try", "UnusedVariable"})
    public QueryContext open(QueryParameters parameters, MemoryNeed memoryNeed) {
        FleetSnapshot fleet;
        Participants cast;
        long bytes;
        // Picking is work too, so it takes a slot. How much memory the query must wait for is known only after it.
        try (Admission.Permit picking = admission.admit(0, parameters.deadline())) {
            fleet = registry.snapshot(parameters.fleet());
            cast = Participants.inParallel(candidates(fleet, parameters.selection()), parameters);
            bytes = memoryNeed.bytes(parameters, cast.devices())
                    + (long) Long.BYTES * cast.excluded().size();
        }
        if (parameters.strict() && !cast.excluded().isEmpty()) {
            throw refusalToLeaveOut(cast.excluded(), parameters);
        }
        if (cast.devices().isEmpty()) {
            throw Refusal.unanswerable("no-devices", whyNone(fleet, cast.excluded(), parameters));
        }
        Admission.Permit permit =
                admission.admitAtOnce(bytes, parameters.deadline()).orElse(null);
        if (permit == null) {
            // No budget counts a query that waits, so it lets go of its lists and picks again afterwards.
            cast = null;
            permit = admission.admit(bytes, parameters.deadline());
            cast = Participants.inParallel(candidates(fleet, parameters.selection()), parameters);
        }
        QueryContext context =
                new QueryContext(parameters, fleet.version(), cast.devices(), cast.excluded(), permit, pqRegionCache);
        warnOfStrangers(context, fleet);
        return context;
    }

    private static void warnOfStrangers(QueryContext context, FleetSnapshot fleet) {
        List<String> strangers =
                Objects.requireNonNullElse(context.parameters().selection().ids(), Set.<String>of()).stream()
                        .filter(id -> fleet.device(id).isEmpty())
                        .sorted()
                        .toList();
        if (!strangers.isEmpty()) {
            context.warn(
                    null,
                    "ids-not-found",
                    "the fleet lacks %d of the ids in select, the first being %s"
                            .formatted(strangers.size(), Faults.quote(strangers.get(0))));
        }
    }

    private record Participants(List<Device> devices, List<Device> excluded) {
        static Participants inParallel(List<Device> candidates, QueryParameters parameters) {
            Participants all = new Participants(new ArrayList<>(candidates.size()), new ArrayList<>());
            for (Participants part :
                    Parallel.chunks(candidates.size(), (from, to) -> of(candidates.subList(from, to), parameters))) {
                all.devices.addAll(part.devices);
                all.excluded.addAll(part.excluded);
            }
            return all;
        }

        private static Participants of(List<Device> candidates, QueryParameters parameters) {
            Participants cast = new Participants(new ArrayList<>(candidates.size()), new ArrayList<>());
            for (Device device : candidates) {
                if (parameters.selection().matches(device)) {
                    boolean excluded = device.whyExcluded(parameters.window(), parameters.instant())
                            .isPresent();
                    (excluded ? cast.excluded : cast.devices).add(device);
                }
            }
            return cast;
        }
    }

    private static List<Device> candidates(FleetSnapshot fleet, Selection selection) {
        Set<String> ids = selection.ids();
        return ids == null
                ? fleet.devices()
                : ids.stream().sorted().flatMap(id -> fleet.device(id).stream()).toList();
    }

    private static String whyNone(FleetSnapshot fleet, List<Device> excluded, QueryParameters parameters) {
        if (excluded.isEmpty()) {
            return fleet.devices().isEmpty()
                    ? "the fleet has no devices"
                    : "select matches none of the fleet's devices";
        }
        return "all %d selected devices are excluded; %s"
                .formatted(
                        excluded.size(),
                        Warning.excluded(excluded.get(0), parameters).describe());
    }

    private static Refusal refusalToLeaveOut(List<Device> excluded, QueryParameters parameters) {
        List<Fault> faults = excluded.stream()
                .limit(MOST_LISTED)
                .map(device ->
                        Fault.at("/strict", Warning.excluded(device, parameters).describe()))
                .toList();
        return new Refusal(
                Refusal.Kind.UNANSWERABLE,
                "devices-excluded",
                "the query is strict, and %d of its devices can take no part; %s"
                        .formatted(excluded.size(), faults.get(0).detail()),
                faults);
    }
}
