package dev.flexsum.query.context;

import dev.flexsum.device.Selection;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.cache.DecompositionCache;
import dev.flexsum.query.cache.PqRegionCache;
import dev.flexsum.query.metrics.CountedProgress;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.springframework.stereotype.Service;

/** Starts queries: reads one version of the fleet, picks the devices, and waits for room to run. */
@Service
public class QueryContextFactory {
    private static final int MOST_LISTED = 100;

    private final Admission admission;
    private final PqRegionCache regions;
    private final DecompositionCache decompositions;

    QueryContextFactory(Admission admission, PqRegionCache regions, DecompositionCache decompositions) {
        this.admission = admission;
        this.regions = regions;
        this.decompositions = decompositions;
    }

    /**
     * The caller closes the context, once the answer is written.
     *
     * @param selection gives the devices to pick from the fleet, in place of those in the parameters
     */
    @SuppressWarnings({"try", "UnusedVariable"})
    public QueryContext open(
            QueryParameters given,
            Function<FleetSnapshot, Selection> selection,
            MemoryNeed memoryNeed,
            boolean needsDevices,
            CountedProgress progress) {
        FleetSnapshot fleet;
        QueryParameters parameters;
        Participants picked;
        long bytes;
        // Picking is work too, so it takes a slot. How much memory the query must wait for is known only after it.
        try (Admission.Permit picking = admission.admit(0, given.deadline())) {
            fleet = given.view().snapshot();
            parameters = given.with(selection.apply(fleet), given.pricing());
            picked = Participants.of(fleet, parameters);
            bytes = (long) Long.BYTES * picked.excluded().size()
                    + parameters.view().series().bytesOfUses()
                    + (parameters.instant()
                            ? memoryNeed.bytesAtInstant(picked.devices(), parameters.polygonSides())
                            : memoryNeed.bytesOnHorizon(picked.devices(), parameters.modelOptions()));
        }
        refuseIfUnanswerable(fleet, picked, parameters, needsDevices);
        Admission.Permit permit = admission.admitAtOnce(bytes, given.deadline()).orElse(null);
        if (permit == null) {
            // No budget counts a query that waits, so it lets go of its lists and picks again afterwards.
            picked = null;
            permit = admission.admit(bytes, given.deadline());
            picked = Participants.of(fleet, parameters);
        }
        Warnings warnings = new Warnings(picked, parameters);
        warnOfUnknownIds(parameters.selection(), fleet, warnings);
        SiteWarnings.add(picked, parameters, warnings);
        FleetSets sets = new FleetSets(picked, parameters, regions, warnings, permit);
        return new QueryContext(parameters, fleet.version(), picked, sets, warnings, permit, progress, decompositions);
    }

    private static void warnOfUnknownIds(Selection selection, FleetSnapshot fleet, Warnings warnings) {
        List<String> unknown = Objects.requireNonNullElse(selection.ids(), Set.<String>of()).stream()
                .filter(id -> fleet.device(id).isEmpty())
                .sorted()
                .toList();
        if (!unknown.isEmpty()) {
            warnings.add(
                    null,
                    "ids-not-found",
                    "the fleet lacks %d of the ids in select, the first being %s"
                            .formatted(unknown.size(), Faults.quote(unknown.get(0))));
        }
    }

    private static void refuseIfUnanswerable(
            FleetSnapshot fleet, Participants picked, QueryParameters parameters, boolean needsDevices) {
        int excluded = picked.excluded().size();
        if (parameters.strict() && excluded > 0) {
            List<Fault> faults = IntStream.range(0, Math.min(MOST_LISTED, excluded))
                    .mapToObj(i ->
                            Fault.at("/strict", picked.exclusion(i, parameters).describe()))
                    .toList();
            throw new Refusal(
                    Refusal.Kind.UNANSWERABLE,
                    "devices-excluded",
                    "the query is strict, and %d of its devices can take no part; %s"
                            .formatted(excluded, faults.get(0).detail()),
                    faults);
        }
        if (needsDevices && picked.devices().isEmpty()) {
            String unselected = fleet.devices().isEmpty()
                    ? "the fleet has no devices"
                    : "select matches none of the fleet's devices";
            throw Refusal.unanswerable(
                    "no-devices",
                    excluded == 0
                            ? unselected
                            : "all %d selected devices are excluded; %s"
                                    .formatted(
                                            excluded,
                                            picked.exclusion(0, parameters).describe()));
        }
    }
}
