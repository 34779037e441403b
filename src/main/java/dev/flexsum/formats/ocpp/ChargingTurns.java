package dev.flexsum.formats.ocpp;

import java.util.List;

/**
 * Where in each step the cars run whose mean is under their charger's least power. They take turns one after another,
 * so that their sum stays near its mean.
 */
final class ChargingTurns {
    private final int[] next;
    private final boolean[] reversed;

    ChargingTurns(int steps) {
        next = new int[steps];
        reversed = new boolean[steps];
    }

    /** The same directions, with no turn taken yet. */
    ChargingTurns afresh() {
        ChargingTurns turns = new ChargingTurns(next.length);
        System.arraycopy(reversed, 0, turns.reversed, 0, reversed.length);
        return turns;
    }

    /** The second within a step at which a car's turn begins. One that would pass the step's end is finished at its start. */
    int take(int step, int seconds, int on) {
        int offset = next[step] % seconds;
        next[step] = (offset + on) % seconds;
        return reversed[step] ? Math.floorMod(-offset - on, seconds) : offset;
    }

    /**
     * Fresh turns, run backward in those steps in which that lets them join their neighbours and so saves periods. All
     * cars reverse together, which leaves the peak of their sum as it is. The choice is a shortest path over the steps,
     * on which the cars with too many periods count first.
     *
     * @param plans made with turns that all run forward
     */
    static ChargingTurns joining(List<ChargePlan> plans, int steps) {
        long[] changes = new long[2];
        int[][] before = new int[steps][2];
        for (int t = 1; t < steps; t++) {
            long[] reached = new long[2];
            for (int way = 0; way < 2; way++) {
                long afterForward = changes[0] + changesAt(plans, t, false, way == 1);
                long afterReversed = changes[1] + changesAt(plans, t, true, way == 1);
                before[t][way] = afterReversed < afterForward ? 1 : 0;
                reached[way] = Math.min(afterForward, afterReversed);
            }
            changes = reached;
        }
        ChargingTurns turns = new ChargingTurns(steps);
        for (int t = steps - 1, way = changes[1] < changes[0] ? 1 : 0; t >= 0; way = before[t--][way]) {
            turns.reversed[t] = way == 1;
        }
        return turns;
    }

    private static long changesAt(List<ChargePlan> plans, int step, boolean lastReversed, boolean reversed) {
        return plans.stream()
                .filter(plan -> plan.changesAt(step, lastReversed, reversed))
                .mapToLong(plan -> plan.hasTooManyPeriods() ? plans.size() : 1)
                .sum();
    }
}
