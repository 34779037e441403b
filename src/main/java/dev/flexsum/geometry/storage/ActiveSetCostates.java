package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

import java.util.Arrays;

/**
 * Finds the costates of a {@link NearestSchedule} by an active-set method, which starts from the state limits that a guess touches. Where
 * the guess is the answer for a similar target, that takes about half as long as dynamic programming.
 *
 * <p>Those <em>contacts</em> cut the horizon into runs, each with one costate that leads from the state at its start to that at its end. The
 * runs are settled from left to right. One that passes a limit is split where it does so most, as that limit is sure to bind.
 * The costate may only fall at a floor and only rise at a ceiling; where it does otherwise, two runs are merged. A run whose powers are
 * all at their limits has a range of costates, which narrows as it is handed on.
 *
 * <p>A poor guess can take quadratic time, and rounding could make it cycle, so it gives up after a few passes' worth of work.
 */
final class ActiveSetCostates {
    private static final int MOST_PASSES = 12;

    /** What a run costs apart from its steps, in steps. */
    private static final int WORK_OF_PASS = 2;

    // As shares of the size of a state: how near a guess must be to touch a limit, and what is only rounding.
    private static final double TOUCHING = 1e-10;
    private static final double ROUNDING = 2e-13;

    /** The state at a boundary between runs is at the floor, at the ceiling, or has no other value to take. */
    private static final int FLOOR = 1;

    private static final int CEILING = -1;
    private static final int PINNED = 0;

    private final StoreResponse response = new StoreResponse();

    // By boundary between steps, in a list linked both ways. The costates are those of the run that ends there.
    private int[] before = new int[0];
    private int[] after = new int[0];
    private int[] side = new int[0];
    private double[] state = new double[0];
    private double[] costate = new double[0];
    private double[] freeSlope = new double[0];
    private double[] least = new double[0];
    private double[] most = new double[0];

    /** The end of the last run, whose state is free and whose costate is zero. It lies one beyond the last step's end. */
    private int open;

    private long workLeft;

    /** Writes the range of the costate after each step, unless it gives up. */
    boolean find(StorageSet set, double[] target, double[] guess, double[] leastCostate, double[] mostCostate) {
        if (!response.reset(set, target)) {
            return false;
        }
        listContacts(set, guess);
        workLeft = (long) MOST_PASSES * (open - set.from() + WORK_OF_PASS);
        for (int end = after[set.from()]; end <= open; ) {
            if (!solve(before[end], end)) {
                return false;
            }
            if (response.worstAt >= 0) {
                end = split(end, response.worstAt);
            } else if (followsOn(end)) {
                end = after[end];
            } else {
                merge(end);
            }
        }
        Arrays.fill(leastCostate, set.from(), set.to(), Double.NEGATIVE_INFINITY);
        Arrays.fill(mostCostate, set.from(), set.to(), Double.POSITIVE_INFINITY);
        for (int end = after[set.from()]; end < open; end = after[end]) {
            leastCostate[end - 1] = response.unscaled(least[end], end - 1);
            mostCostate[end - 1] = response.unscaled(most[end], end - 1);
        }
        return true;
    }

    /** Each run starts from the costate that is right if the same steps stay at their power limits as in the guess. */
    private void listContacts(StorageSet set, double[] guess) {
        open = set.to() + 1;
        if (before.length <= open) {
            before = new int[open + 1];
            after = new int[open + 1];
            side = new int[open + 1];
            state = new double[open + 1];
            costate = new double[open + 1];
            freeSlope = new double[open + 1];
            least = new double[open + 1];
            most = new double[open + 1];
        }
        int last = set.from();
        side[last] = PINNED;
        state[last] = set.start();
        double reached = set.start();
        double moved = 0;
        double slopes = 0;
        for (int t = set.from(); t < set.to(); t++) {
            double kw = guess[t];
            double slope = kw > 0 ? response.gain[t] : response.drain[t];
            reached += slope * kw;
            if (kw > set.lowKw()[t] && kw < set.highKw()[t] && kw != 0) {
                moved += slope * (kw - response.target[t]);
                slopes += slope * slope;
            }
            double near = TOUCHING * response.size[t];
            boolean empty = reached <= response.floor[t] + near;
            boolean full = reached >= response.ceiling[t] - near;
            if (empty || full) {
                while (slopes > 0 && freeSlope[last] > 0 && side[last] * (moved - costate[last] * slopes) > 0) {
                    moved += costate[last] * freeSlope[last];
                    slopes += freeSlope[last];
                    last = before[last];
                }
                link(last, t + 1, empty == full ? PINNED : empty ? FLOOR : CEILING);
                last = t + 1;
                freeSlope[last] = slopes;
                costate[last] = slopes > 0 ? moved / slopes : (kw - response.target[t]) / slope;
                reached = state[last];
                moved = 0;
                slopes = 0;
            }
        }
        while (freeSlope[last] > 0 && side[last] * costate[last] < 0) {
            last = before[last];
        }
        after[last] = open;
        before[open] = last;
        after[open] = open + 1;
    }

    private void link(int earlier, int boundary, int limit) {
        after[earlier] = boundary;
        before[boundary] = earlier;
        side[boundary] = limit;
        state[boundary] = (limit == CEILING ? response.ceiling : response.floor)[boundary - 1];
    }

    private int split(int end, int boundary) {
        int step = boundary - 1;
        boolean pinned = response.ceiling[step] - response.floor[step] <= ROUNDING * response.size[step];
        link(before[end], boundary, pinned ? PINNED : response.worstIsFloor ? FLOOR : CEILING);
        after[boundary] = end;
        before[end] = boundary;
        costate[boundary] = costate[end];
        return boundary;
    }

    /** Whether a run's costates can follow those of the run before it. If so they are narrowed to those that can. */
    private boolean followsOn(int end) {
        int begin = before[end];
        if (side[begin] == FLOOR) {
            most[end] = min(most[end], most[begin]);
        } else if (side[begin] == CEILING) {
            least[end] = max(least[end], least[begin]);
        }
        return least[end] <= most[end];
    }

    /** The longer run has more say in the costate. */
    private void merge(int end) {
        int gone = before[end];
        int begin = before[gone];
        costate[end] = gone - begin > end - gone ? costate[gone] : costate[end];
        after[begin] = end;
        before[end] = begin;
    }

    /** Newton's method on the state at a run's end, which is piecewise linear in the costate, with secants as a safeguard. */
    private boolean solve(int begin, int end) {
        if (end == open) {
            response.follow(begin, end - 1, state[begin], 0);
            workLeft -= end - begin + WORK_OF_PASS;
            costate[end] = 0;
            least[end] = 0;
            most[end] = 0;
            return workLeft >= 0;
        }
        double below = Double.NEGATIVE_INFINITY;
        double above = Double.POSITIVE_INFINITY;
        double lack = 0;
        double surplus = 0;
        int tries = 0;
        for (double at = costate[end]; Double.isFinite(at) && (workLeft -= end - begin + WORK_OF_PASS) >= 0; ) {
            double excess = response.follow(begin, end, state[begin], at) - state[end];
            boolean flat = response.slope == 0;
            if (flat) {
                response.findFlatRange(begin, end, at);
            }
            if (Math.abs(excess) <= response.rounding(end - 1, at)) {
                response.worstAt = response.worstAt == end ? -1 : response.worstAt;
                costate[end] = at;
                least[end] = flat ? min(at, response.flatFrom) : at;
                most[end] = flat ? max(at, response.flatTo) : at;
                return true;
            }
            below = excess < 0 ? at : below;
            above = excess < 0 ? above : at;
            lack = excess < 0 ? -excess : lack;
            surplus = excess < 0 ? surplus : excess;
            at = response.newtonStep(at, excess, flat, Double.isFinite(above - below) || ++tries < 3 ? 1 : 1 << tries);
            if (!(at > below && at < above)) {
                at = below + (above - below) * (lack / (lack + surplus));
            }
        }
        return false;
    }
}
