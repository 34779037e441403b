package dev.flexsum.query.site;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Which of a query's devices are behind which of its sites. */
public final class Sites {
    public static final Sites NONE = new Sites(List.of(), new int[0]);

    private final List<SiteTree> trees;

    /** By device; negative for a lone one. */
    private final int[] treeOf;

    private Sites(List<SiteTree> trees, int[] treeOf) {
        this.trees = trees;
        this.treeOf = treeOf;
    }

    /** Every site that a device names must be among them. */
    public static Sites of(List<Device> devices) {
        Map<String, Integer> indexById = new HashMap<>();
        NavigableMap<Integer, IntStream.Builder> builders = new TreeMap<>();
        for (int i = 0; i < devices.size(); i++) {
            if (devices.get(i) instanceof Site site) {
                indexById.put(site.id(), i);
                builders.put(i, IntStream.builder().add(i));
            }
        }
        for (int i = 0; i < devices.size(); i++) {
            for (String id = devices.get(i).site(); id != null; ) {
                int site = Objects.requireNonNull(indexById.get(id));
                Objects.requireNonNull(builders.get(site)).add(i);
                id = devices.get(site).site();
            }
        }
        Map<Integer, int[]> behind = new HashMap<>();
        builders.forEach(
                (site, builder) -> behind.put(site, builder.build().sorted().toArray()));
        List<SiteTree> trees = new ArrayList<>();
        int[] treeOf = new int[devices.size()];
        Arrays.fill(treeOf, -1);
        for (int site : builders.keySet()) {
            if (devices.get(site).site() == null) {
                int[] members = Objects.requireNonNull(behind.get(site));
                int[][] local = new int[members.length][];
                for (int m = 0; m < members.length; m++) {
                    treeOf[members[m]] = trees.size();
                    local[m] = Arrays.stream(behind.getOrDefault(members[m], new int[] {members[m]}))
                            .map(i -> Arrays.binarySearch(members, i))
                            .toArray();
                }
                trees.add(new SiteTree(members, local));
            }
        }
        return new Sites(trees, treeOf);
    }

    /** In the order of their sites' ids. */
    public List<SiteTree> trees() {
        return trees;
    }

    /** The index of a device's tree; negative for a device that neither is a site nor is behind one. */
    int treeOf(int device) {
        return trees.isEmpty() ? -1 : treeOf[device];
    }

    /** A device and, if it is a site, all that is behind it; ascending. */
    public int[] behind(int device) {
        if (treeOf(device) < 0) {
            return new int[] {device};
        }
        SiteTree tree = trees.get(treeOf[device]);
        return Arrays.stream(tree.behind()[tree.localIndex(device)])
                .map(m -> tree.members()[m])
                .toArray();
    }

    /** What a site's meter reads, given each device's point. */
    public double[] meter(int site, IntFunction<double[]> points) {
        return Arrays.stream(behind(site))
                .mapToObj(points)
                .reduce((a, b) -> Vectors.plus(a, 1, b))
                .orElseThrow();
    }
}
