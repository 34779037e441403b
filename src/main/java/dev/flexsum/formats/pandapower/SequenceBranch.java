package dev.flexsum.formats.pandapower;

import dev.flexsum.fault.Refusal;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Terminal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * A balanced three-phase element, in siemens.
 *
 * @param ends one for each of the matrices' first nodes
 */
record SequenceBranch(
        String id,
        Branch.Kind kind,
        List<End> ends,
        SequenceMatrix zero,
        SequenceMatrix positive,
        SequenceMatrix negative) {

    /**
     * @param bus {@link BusTable#OUT_OF_SERVICE} only where the end is open
     * @param earths whether a winding here leads current from the phases to the ground by itself
     */
    record End(int bus, double ratedAmperes, boolean open, boolean earths) {}

    /** An open end still has its share of the charging or magnetising current, which the other ends then draw. */
    SequenceBranch {
        for (int end = 0; end < ends.size(); end++) {
            if (ends.get(end).open()) {
                zero.eliminate(end);
                positive.eliminate(end);
                negative.eliminate(end);
            }
        }
    }

    static Terminal terminalAt(int bus) {
        return new Terminal(bus, new int[] {1, 2, 3});
    }

    Branch toBranch() {
        int[] kept = IntStream.range(0, ends.size())
                .filter(end -> ends.get(end).bus() != BusTable.OUT_OF_SERVICE)
                .toArray();
        ZMatrixRMaj admittance = SequenceMatrix.byPhase(zero, positive, negative, kept);
        if (!Arrays.stream(admittance.data).allMatch(Double::isFinite)) {
            throw Refusal.invalid(
                    "/" + id.replace('.', '/'), "has no impedance; join its buses by a closed switch instead");
        }
        return new Branch(
                id,
                kind,
                Arrays.stream(kept)
                        .mapToObj(end -> terminalAt(ends.get(end).bus()))
                        .toList(),
                admittance,
                Terminal.PHASES,
                Arrays.stream(kept)
                        .mapToDouble(end -> ends.get(end).ratedAmperes())
                        .toArray());
    }
}
