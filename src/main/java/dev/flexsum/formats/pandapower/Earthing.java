package dev.flexsum.formats.pandapower;

import dev.flexsum.formats.Notes;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Source;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives a ground to each part of a network that has none, such as the delta side of a YNd transformer. A balanced flow is the
 * same with it. Without it, voltages to neutral would be undefined, and a balanced file says nothing of how it is earthed.
 */
final class Earthing {
    private final int[] parents;

    private Earthing(int buses) {
        parents = IntStream.range(0, buses).toArray();
    }

    /** One earthing transformer for each such part, as stiff as the first transformer that feeds it. */
    static List<SequenceBranch> missing(
            List<Bus> buses, List<Source> sources, List<SequenceBranch> branches, Notes notes) {
        Earthing parts = new Earthing(buses.size());
        branches.forEach(parts::join);
        BitSet earthed = new BitSet();
        sources.forEach(source -> earthed.set(parts.of(source.terminal().bus())));
        branches.stream()
                .flatMap(branch -> branch.ends().stream())
                .filter(SequenceBranch.End::earths)
                .forEach(end -> earthed.set(parts.of(end.bus())));
        List<SequenceBranch> added = new ArrayList<>();
        for (SequenceBranch branch : branches) {
            for (int k = 0; k < branch.ends().size() && branch.kind() == Branch.Kind.TRANSFORMER; k++) {
                SequenceBranch.End end = branch.ends().get(k);
                if (!end.open() && isFedAt(branch, k) && !earthed.get(parts.of(end.bus()))) {
                    earthed.set(parts.of(end.bus()));
                    String bus = buses.get(end.bus()).name();
                    notes.addItem(
                            "the vector groups give the network no ground at these buses, so each was given an earthing"
                                    + " transformer, which carries nothing in a balanced flow",
                            bus);
                    added.add(new SequenceBranch(
                            "earthing." + bus,
                            Branch.Kind.COMPENSATION,
                            List.of(new SequenceBranch.End(end.bus(), 0, false, true)),
                            new SequenceMatrix(1).shunt(0, branch.positive().get(k, k)),
                            new SequenceMatrix(1),
                            new SequenceMatrix(1)));
                }
            }
        }
        return added;
    }

    private static boolean isFedAt(SequenceBranch branch, int end) {
        return IntStream.range(0, branch.ends().size())
                .anyMatch(other -> other != end && !branch.ends().get(other).open());
    }

    private void join(SequenceBranch branch) {
        for (int i = 0; i < branch.ends().size(); i++) {
            for (int j = 0; j < i; j++) {
                if (branch.zero().get(i, j).getMagnitude2() > 0) {
                    parents[of(branch.ends().get(i).bus())] =
                            of(branch.ends().get(j).bus());
                }
            }
        }
    }

    private int of(int bus) {
        int root = bus;
        while (parents[root] != root) {
            parents[root] = parents[parents[root]];
            root = parents[root];
        }
        return root;
    }
}
