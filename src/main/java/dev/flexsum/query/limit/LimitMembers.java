package dev.flexsum.query.limit;

import dev.flexsum.device.Device;
import dev.flexsum.device.Selection;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.query.context.Participants;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.site.Sites;
import dev.flexsum.work.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the devices behind each of many limits, without testing every device against every limit. */
final class LimitMembers {
    /** The solver's bookkeeping for one device under one limit. */
    private static final int BYTES_PER_MEMBER = 40;

    private final List<Device> devices;
    private final Map<String, Map<String, List<Integer>>> byTag = new HashMap<>();

    /** The devices are ordered by id. */
    private LimitMembers(List<Device> devices) {
        this.devices = devices;
    }

    /** The limits, over the query's devices. A site counts as its meter. */
    static List<GridLimit> resolve(QueryContext context, List<Limit> limits) {
        LimitMembers included = new LimitMembers(context.devices());
        LimitMembers excluded = new LimitMembers(context.participants().excluded());
        Sites sites = context.participants().sites();
        Map<Integer, List<Integer>> leftBySite = new HashMap<>();
        for (int k = 0; !limits.isEmpty() && k < excluded.devices.size(); k++) {
            for (int site :
                    context.participants().sitesAround(excluded.devices.get(k)).toArray()) {
                leftBySite.computeIfAbsent(site, key -> new ArrayList<>()).add(k);
            }
        }
        PhaseShares phases = new PhaseShares(context);
        List<GridLimit> resolved = new ArrayList<>();
        for (int g = 0; g < limits.size(); g++) {
            context.deadline().checkOverdue();
            Limit limit = limits.get(g);
            int[] matched = included.of(limit.selection());
            int[] behind = sites.trees().isEmpty()
                    ? matched
                    : Arrays.stream(matched)
                            .flatMap(i -> Arrays.stream(sites.behind(i)))
                            .sorted()
                            .distinct()
                            .toArray();
            String phase = limit.phase();
            int[] members = phase == null
                    ? behind
                    : Arrays.stream(behind)
                            .filter(i -> phases.of(included.devices.get(i), phase) > 0)
                            .toArray();
            int[] ignored = IntStream.concat(
                            Arrays.stream(excluded.of(limit.selection())),
                            leftBySite.isEmpty()
                                    ? IntStream.empty()
                                    : Arrays.stream(matched)
                                            .flatMap(i -> leftBySite.getOrDefault(i, List.of()).stream()
                                                    .mapToInt(k -> k)))
                    .filter(k -> phase == null || phases.of(excluded.devices.get(k), phase) > 0)
                    .sorted()
                    .distinct()
                    .toArray();
            if (ignored.length > 0) {
                context.warnings()
                        .addOfLimit(
                                context.participants()
                                        .excluded()
                                        .get(ignored[0])
                                        .id(),
                                "limit-ignores-device",
                                "limit %d covers this device%s, which the query leaves out, so the limit may not hold"
                                        .formatted(
                                                g, ignored.length > 1 ? " and " + (ignored.length - 1) + " more" : ""));
            }
            if (members.length == 0) {
                context.warnings()
                        .add(
                                null,
                                "limit-selects-nothing",
                                "limit " + g + " selects none of the query's devices"
                                        + (phase == null ? "" : " on phase " + phase));
            }
            LimitWeights weights = phase == null ? LimitWeights.ONES : phases.weightsOf(members);
            for (GridLimit side : limit.on(g, members, weights, context.parameters())) {
                context.memory()
                        .reserve((long) BYTES_PER_MEMBER * members.length
                                + 2 * Memory.bytesOfArray(side.lowKw().length));
                resolved.add(side);
            }
        }
        return resolved;
    }

    private int[] of(Selection selection) {
        return candidates(selection)
                .filter(i -> selection.matches(devices.get(i)))
                .toArray();
    }

    private IntStream candidates(Selection selection) {
        Set<String> ids = selection.ids();
        if (ids != null) {
            return ids.stream()
                    .flatMap(id -> Participants.indexOf(devices, id).stream())
                    .mapToInt(i -> i)
                    .sorted();
        }
        return selection.tags().entrySet().stream()
                .map(tag -> byTag.computeIfAbsent(tag.getKey(), this::indexTag).getOrDefault(tag.getValue(), List.of()))
                .min(Comparator.comparingInt(List::size))
                .map(fewest -> fewest.stream().mapToInt(i -> i))
                .orElseGet(() -> IntStream.range(0, devices.size()));
    }

    private Map<String, List<Integer>> indexTag(String name) {
        Map<String, List<Integer>> byValue = new HashMap<>();
        for (int i = 0; i < devices.size(); i++) {
            String value = devices.get(i).tags().get(name);
            if (value != null) {
                byValue.computeIfAbsent(value, key -> new ArrayList<>()).add(i);
            }
        }
        return byValue;
    }
}
