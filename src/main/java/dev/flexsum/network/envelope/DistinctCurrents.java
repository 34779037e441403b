package dev.flexsum.network.envelope;

import dev.flexsum.network.flow.LinearResponse;
import dev.flexsum.network.flow.MonitoredQuantities;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;

/**
 * Picks one of each run of branches that carry the same current, such as the sections of a cable between two houses. They
 * have their worst case at the same use of the envelopes, and on a real feeder they are most of its branches.
 */
final class DistinctCurrents {
    /** Wide enough for the charging current of a short cable. */
    private static final double ALIKE = 1e-3;

    /** A loading that moves less than this for a kVA at every load is a constant. */
    private static final double CONSTANT = 1e-10;

    private final double[] atRest;
    private final double[] first;
    private final double[] second;

    private DistinctCurrents(LinearResponse response) {
        Random random = new Random(0);
        atRest = response.atRest();
        first = response.toRandomLoads(random);
        second = response.toRandomLoads(random);
    }

    /** The quantities of those with the lowest rating in their run, ascending. */
    static int[] of(LinearResponse response) {
        return new DistinctCurrents(response).pick(response.flow().quantities());
    }

    private int[] pick(MonitoredQuantities quantities) {
        List<Integer> kept = new ArrayList<>();
        IntStream.range(quantities.voltages(), quantities.count())
                .filter(q -> size(first, q) > CONSTANT)
                .boxed()
                .sorted(Comparator.comparingDouble(this::key))
                .forEachOrdered(q -> keep(q, kept));
        return kept.stream().mapToInt(q -> q).sorted().toArray();
    }

    private void keep(int q, List<Integer> kept) {
        for (int k = kept.size() - 1; k >= 0 && key(kept.get(k)) >= (1 - 2 * ALIKE) * key(q); k--) {
            int other = kept.get(k);
            if (differ(second, q, other) <= ALIKE * key(q)
                    && differ(atRest, q, other) * Math.max(size(first, q), size(first, other)) <= ALIKE) {
                kept.set(k, size(first, q) > size(first, other) ? q : other);
                return;
            }
        }
        kept.add(q);
    }

    /** The same for a current and any multiple of it. */
    private double key(int q) {
        return size(second, q) / size(first, q);
    }

    /** By how much two quantities differ in a state, each as a multiple of its first response. */
    private double differ(double[] phasors, int q, int other) {
        return at(phasors, q)
                .divide(at(first, q))
                .minus(at(phasors, other).divide(at(first, other)))
                .getMagnitude();
    }

    private static Complex_F64 at(double[] phasors, int q) {
        return new Complex_F64(phasors[2 * q], phasors[2 * q + 1]);
    }

    private static double size(double[] phasors, int q) {
        return Math.hypot(phasors[2 * q], phasors[2 * q + 1]);
    }
}
