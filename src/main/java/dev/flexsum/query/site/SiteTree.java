package dev.flexsum.query.site;

import java.util.Arrays;
import java.util.List;

/**
 * An outermost site with all that is behind it. Its members have local indices too, from 0 and in the same order.
 *
 * @param members the indices of the query's devices, ascending
 * @param behind by local index: for a site, itself and all that is behind it, ascending; for any other member, only itself
 */
public record SiteTree(int[] members, int[][] behind) {
    /** Its part of a list that has one element for each of the query's devices. */
    public <T> List<T> pick(List<? extends T> all) {
        return Arrays.stream(members).<T>mapToObj(all::get).toList();
    }

    int localIndex(int device) {
        return Arrays.binarySearch(members, device);
    }
}
