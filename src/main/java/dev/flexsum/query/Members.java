package dev.flexsum.query;

import dev.flexsum.device.Selection;
import dev.flexsum.optimize.GridLimit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the devices behind each of many limits, without testing every device against every limit. */
final class Members {
    /** The solver's bookkeeping for one device under one limit. */
    private static final int BYTES_PER_MEMBER = 40;

    private final Scene scene;
    private final Map<String, Map<String, List<Integer>>> byTag = new HashMap<>();

    private Members(Scene scene) {
        this.scene = scene;
    }

    /** The limits, over the scene's devices. */
    static List<GridLimit> resolve(Scene scene, List<Limit> limits) {
        Members index = new Members(scene);
        List<GridLimit> resolved = new ArrayList<>();
        for (Limit limit : limits) {
            int[] members = index.of(Objects.requireNonNullElse(limit.selection(), Selection.ALL));
            scene.memory().reserve((long) BYTES_PER_MEMBER * members.length);
            if (members.length == 0) {
                scene.warn(
                        null,
                        "limit-selects-nothing",
                        "limit " + resolved.size() + " selects none of the query's devices");
            }
            resolved.add(limit.on(members, scene.scope().dimension()));
        }
        return resolved;
    }

    private int[] of(Selection selection) {
        return candidates(selection)
                .filter(i -> selection.matches(scene.devices().get(i)))
                .toArray();
    }

    private IntStream candidates(Selection selection) {
        Set<String> ids = selection.ids();
        if (ids != null) {
            return ids.stream()
                    .flatMap(id -> scene.indexOf(id).stream())
                    .mapToInt(i -> i)
                    .sorted();
        }
        return selection.tags().entrySet().stream()
                .map(tag -> byTag.computeIfAbsent(tag.getKey(), this::indexTag).getOrDefault(tag.getValue(), List.of()))
                .min(Comparator.comparingInt(List::size))
                .map(fewest -> fewest.stream().mapToInt(i -> i))
                .orElseGet(() -> IntStream.range(0, scene.devices().size()));
    }

    private Map<String, List<Integer>> indexTag(String name) {
        Map<String, List<Integer>> byValue = new HashMap<>();
        for (int i = 0; i < scene.devices().size(); i++) {
            String value = scene.devices().get(i).tags().get(name);
            if (value != null) {
                byValue.computeIfAbsent(value, key -> new ArrayList<>()).add(i);
            }
        }
        return byValue;
    }
}
