package dev.flexsum.formats.ocpp;

import java.util.Arrays;

/**
 * Merges neighbouring periods until few enough are left. A merged period takes the lowest of its levels, as nothing is
 * known here of the room under a grid limit. Dynamic programming finds the merges that keep the most energy,
 * of those that take no period under its floor if there are any.
 */
final class PeriodMerge {
    /** A schedule that would take more comparisons is merged in halves, which may keep less. */
    private static final long MOST_COMPARISONS = 1 << 21;

    private final Periods periods;
    private final int[] floors;
    private final int end;
    private final Periods merged = new Periods();

    private PeriodMerge(Periods periods, int[] floors, int end) {
        this.periods = periods;
        this.floors = floors;
        this.end = end;
    }

    /**
     * @param floors for each period, the level that an export limit needs
     * @param end the second at which the last period ends
     * @param kept how many periods at the start stay as they are, fewer than {@code most}; no later one may discharge
     */
    static Periods toAtMost(int most, Periods periods, int[] floors, int end, int kept) {
        PeriodMerge merge = new PeriodMerge(periods, floors, end);
        for (int i = 0; i < kept; i++) {
            merge.join(i, i + 1);
        }
        merge.merge(kept, periods.size(), most - kept);
        return merge.merged;
    }

    private void merge(int from, int to, int groups) {
        int spare = to - from - groups;
        if (groups == 1) {
            join(from, to);
        } else if ((long) groups * spare * spare / 2 > MOST_COMPARISONS) {
            int middle = from + groups / 2 + spare / 2;
            merge(from, middle, groups / 2);
            merge(middle, to, groups - groups / 2);
        } else {
            int[] starts = bestStarts(from, groups, spare, true);
            for (int g = 0; g < groups; g++) {
                join(starts[g], g + 1 < groups ? starts[g + 1] : to);
            }
        }
    }

    /** The first period of each group. Entry m of a table is for groups that have taken in m periods beyond one each. */
    private int[] bestStarts(int from, int groups, int spare, boolean keepFloors) {
        long[] energy = new long[spare + 1];
        Arrays.fill(energy, 1, spare + 1, Long.MIN_VALUE);
        int[][] before = new int[groups][spare + 1];
        for (int g = 0; g < groups; g++) {
            for (int m = spare; m >= 0; m--) {
                int until = start(from + g + m + 1);
                long lowest = Long.MAX_VALUE;
                long floor = 0;
                long best = Long.MIN_VALUE;
                for (int earlier = m; earlier >= 0; earlier--) {
                    int first = from + g + earlier;
                    lowest = Math.min(lowest, periods.level(first));
                    floor = keepFloors ? Math.max(floor, floors[first]) : 0;
                    long total = energy[earlier] + lowest * (until - start(first));
                    if (total > best && lowest >= floor && energy[earlier] != Long.MIN_VALUE) {
                        best = total;
                        before[g][m] = earlier;
                    }
                }
                energy[m] = best;
            }
        }
        if (keepFloors && energy[spare] == Long.MIN_VALUE) {
            return bestStarts(from, groups, spare, false);
        }
        int[] starts = new int[groups];
        for (int g = groups - 1, m = spare; g >= 0; g--) {
            m = before[g][m];
            starts[g] = from + g + m;
        }
        return starts;
    }

    private void join(int from, int to) {
        int lowest = Integer.MAX_VALUE;
        for (int i = from; i < to; i++) {
            lowest = Math.min(lowest, periods.level(i));
        }
        merged.from(start(from), lowest);
    }

    private int start(int index) {
        return index == periods.size() ? end : periods.start(index);
    }
}
