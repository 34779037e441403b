package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.fault.Faults;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.query.answer.Warning;
import dev.flexsum.query.site.Sites;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The devices of a query, each list ordered by id. It takes whole outermost sites.
 *
 * @param devices those that take part; sets and setpoints have the same indices
 * @param excluded those that are left out, as their data or that of their site does not cover the query
 * @param held those that take part only because they share a site with a selected device
 */
public record Participants(List<Device> devices, List<Device> excluded, Sites sites, BitSet held) {
    private record Part(List<Device> devices, List<Device> excluded, List<Device> atSites) {}

    static Participants of(FleetSnapshot fleet, QueryParameters parameters) {
        Set<String> ids = parameters.selection().ids();
        List<Device> candidates = ids == null
                ? fleet.devices()
                : ids.stream().sorted().flatMap(id -> fleet.device(id).stream()).toList();
        List<Device> devices = new ArrayList<>(candidates.size());
        List<Device> excluded = new ArrayList<>();
        List<Device> atSites = new ArrayList<>();
        for (Part part :
                Parallel.chunks(candidates.size(), (from, to) -> among(candidates.subList(from, to), parameters))) {
            devices.addAll(part.devices);
            excluded.addAll(part.excluded);
            atSites.addAll(part.atSites);
        }
        if (atSites.isEmpty()) {
            return new Participants(devices, excluded, Sites.NONE, new BitSet());
        }
        Set<String> heldIds = new WholeSites(fleet, parameters, atSites).addTo(devices, excluded);
        devices.sort(Comparator.comparing(Device::id));
        excluded.sort(Comparator.comparing(Device::id));
        BitSet held = new BitSet();
        heldIds.forEach(id -> held.set(indexOf(devices, id).orElseThrow()));
        return new Participants(devices, excluded, Sites.of(devices), held);
    }

    private static Part among(List<Device> candidates, QueryParameters parameters) {
        Part found = new Part(new ArrayList<>(candidates.size()), new ArrayList<>(), new ArrayList<>());
        for (Device device : candidates) {
            if (!parameters.selection().matches(device)) {
                continue;
            }
            if (device.belongsToSite()) {
                found.atSites.add(device);
            } else {
                Resolution<Device> resolved = parameters.resolve(device);
                (resolved.whyNot().isPresent() ? found.excluded : found.devices).add(resolved.value());
            }
        }
        return found;
    }

    /** Where a device stands in a list that is ordered by id, if it is there. */
    public static Optional<Integer> indexOf(List<Device> devices, String id) {
        int index = Collections.binarySearch(
                new LazyList<>(devices.size(), i -> devices.get(i).id()), id);
        return index < 0 ? Optional.empty() : Optional.of(index);
    }

    /** The indices of the sites that take part. */
    public IntStream siteIndices() {
        return sites.trees().stream()
                .flatMapToInt(tree -> Arrays.stream(tree.members()))
                .filter(i -> devices.get(i) instanceof Site);
    }

    /** The sites that take part although an excluded device is behind them, from the innermost outward. */
    public IntStream sitesAround(Device left) {
        IntStream.Builder around = IntStream.builder();
        for (String id = left.site(); id != null; ) {
            Optional<Integer> site = indexOf(devices, id);
            site.ifPresent(around::add);
            id = site.map(index -> devices.get(index).site()).orElse(null);
        }
        return around.build();
    }

    /**
     * Why one of the excluded devices can take no part. One that goes along with a site gets that site's reason, since the
     * site's own warning may not be listed.
     */
    Warning exclusion(int index, QueryParameters parameters) {
        FleetSnapshot fleet = parameters.view().snapshot();
        Device device = excluded.get(index);
        Optional<String> why = parameters.resolve(device).whyNot();
        for (String id = device.site(); why.isEmpty() && id != null; ) {
            Device site = fleet.require(id);
            why = parameters
                    .resolve(site)
                    .whyNot()
                    .map(cause -> "it is behind " + Faults.quote(site.id()) + ", which is left out: " + cause);
            id = site.site();
        }
        return new Warning(device.id(), "device-excluded", why.orElseThrow());
    }
}
