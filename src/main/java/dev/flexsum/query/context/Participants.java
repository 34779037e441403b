package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.query.answer.Warning;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The devices that a query selects, each list ordered by id.
 *
 * @param devices those that take part; sets and setpoints have the same indices
 * @param excluded those that are left out, as their data does not cover the query
 */
public record Participants(List<Device> devices, List<Device> excluded) {

    static Participants of(FleetSnapshot fleet, QueryParameters parameters) {
        Set<String> ids = parameters.selection().ids();
        List<Device> candidates = ids == null
                ? fleet.devices()
                : ids.stream().sorted().flatMap(id -> fleet.device(id).stream()).toList();
        Participants all = new Participants(new ArrayList<>(candidates.size()), new ArrayList<>());
        for (Participants part :
                Parallel.chunks(candidates.size(), (from, to) -> among(candidates.subList(from, to), parameters))) {
            all.devices.addAll(part.devices);
            all.excluded.addAll(part.excluded);
        }
        return all;
    }

    private static Participants among(List<Device> candidates, QueryParameters parameters) {
        Participants found = new Participants(new ArrayList<>(candidates.size()), new ArrayList<>());
        for (Device device : candidates) {
            if (parameters.selection().matches(device)) {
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

    /** Why one of the excluded devices can take no part. */
    Warning exclusion(int index, QueryParameters parameters) {
        Device device = excluded.get(index);
        return new Warning(
                device.id(),
                "device-excluded",
                parameters.resolve(device).whyNot().orElseThrow());
    }
}
