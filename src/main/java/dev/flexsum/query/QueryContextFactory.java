package dev.flexsum.query;

import dev.flexsum.device.Device;
import dev.flexsum.device.Selection;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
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
    private final PqRegionCache recentPlanes;

    QueryContextFactory(Registry registry, Admission admission, PqRegionCache recentPlanes) {
        this.recentPlanes = recentPlanes;
        this.registry = registry;
        this.admission = admission;
    }

    /** The caller closes the scene, once the answer is written. */
    @SuppressWarnings({"try", "UnusedVariable"})
    public QueryContext open(QueryParameters scope, MemoryNeed memoryNeed) {
        FleetSnapshot fleet;
        Participants cast;
        long bytes;
        // Picking is work too, so it takes a slot. How much memory the query must wait for is known only after it.
        try (Admission.Permit picking = admission.admit(0, scope.deadline())) {
            fleet = registry.snapshot(scope.fleet());
            cast = Participants.inParallel(candidates(fleet, scope.selection()), scope);
            bytes = memoryNeed.bytes(scope, cast.devices())
                    + (long) Long.BYTES * cast.excluded().size();
        }
        if (scope.strict() && !cast.excluded().isEmpty()) {
            throw refusalToLeaveOut(cast.excluded(), scope);
        }
        if (cast.devices().isEmpty()) {
            throw Refusal.unanswerable("no-devices", whyNone(fleet, cast.excluded(), scope));
        }
        Admission.Permit permit = admission.admitAtOnce(bytes, scope.deadline()).orElse(null);
        if (permit == null) {
            // No budget counts a query that waits, so it lets go of its lists and picks again afterwards.
            cast = null;
            permit = admission.admit(bytes, scope.deadline());
            cast = Participants.inParallel(candidates(fleet, scope.selection()), scope);
        }
        QueryContext scene =
                new QueryContext(scope, fleet.version(), cast.devices(), cast.excluded(), permit, recentPlanes);
        warnOfStrangers(scene, fleet);
        return scene;
    }

    private static void warnOfStrangers(QueryContext scene, FleetSnapshot fleet) {
        List<String> strangers = Objects.requireNonNullElse(
                        scene.scope().selection().ids(), Set.<String>of())
                .stream()
                .filter(id -> fleet.device(id).isEmpty())
                .sorted()
                .toList();
        if (!strangers.isEmpty()) {
            scene.warn(
                    null,
                    "ids-not-found",
                    "the fleet lacks %d of the ids in select, the first being %s"
                            .formatted(strangers.size(), Faults.quote(strangers.get(0))));
        }
    }

    private record Participants(List<Device> devices, List<Device> excluded) {
        static Participants inParallel(List<Device> candidates, QueryParameters scope) {
            Participants all = new Participants(new ArrayList<>(candidates.size()), new ArrayList<>());
            for (Participants part :
                    Parallel.chunks(candidates.size(), (from, to) -> of(candidates.subList(from, to), scope))) {
                all.devices.addAll(part.devices);
                all.excluded.addAll(part.excluded);
            }
            return all;
        }

        private static Participants of(List<Device> candidates, QueryParameters scope) {
            Participants cast = new Participants(new ArrayList<>(candidates.size()), new ArrayList<>());
            for (Device device : candidates) {
                if (scope.selection().matches(device)) {
                    boolean excluded =
                            device.whyExcluded(scope.window(), scope.instant()).isPresent();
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

    private static String whyNone(FleetSnapshot fleet, List<Device> excluded, QueryParameters scope) {
        if (excluded.isEmpty()) {
            return fleet.devices().isEmpty()
                    ? "the fleet has no devices"
                    : "select matches none of the fleet's devices";
        }
        return "all %d selected devices are excluded; %s"
                .formatted(
                        excluded.size(),
                        Warning.excluded(excluded.get(0), scope).describe());
    }

    private static Refusal refusalToLeaveOut(List<Device> excluded, QueryParameters scope) {
        List<Fault> faults = excluded.stream()
                .limit(MOST_LISTED)
                .map(device ->
                        Fault.at("/strict", Warning.excluded(device, scope).describe()))
                .toList();
        return new Refusal(
                Refusal.Kind.UNANSWERABLE,
                "devices-excluded",
                "the query is strict, and %d of its devices can take no part; %s"
                        .formatted(excluded.size(), faults.get(0).detail()),
                faults);
    }
}
