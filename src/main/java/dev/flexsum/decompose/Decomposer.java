package dev.flexsum.decompose;

import dev.flexsum.decompose.fit.BoxFitter;
import dev.flexsum.decompose.fit.Subregions;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The homothet-based polytope decomposition (HPD) of Nazir, Hiskens, Bernstein and Dall'Anese. Stage 0 is the largest
 * box in the set. Each later stage takes, for every face of every box of the stage before, the largest box in the part
 * of that box's region beyond the face. Boxes of different branches may overlap.
 */
public final class Decomposer {
    /** A box under this share of the stage-0 box's width, on any axis, is only the solver's rounding. */
    private static final double SLIVER = 2e-4;

    private static final int AXES_WORTH_ALL_CORES = 16;

    private record Node(long place, Box window, Box box) {}

    private final BoxFitter fitter;
    private final Box first;
    private final double[] leastWidths;
    private final double minVolumeRatio;

    private Decomposer(BoxFitter fitter, double minVolumeRatio) {
        this.fitter = fitter;
        this.first = fitter.largest();
        this.leastWidths = Vectors.scaled(SLIVER, first.widths());
        this.minVolumeRatio = minVolumeRatio;
    }

    /** The work grows exponentially with the stages, and is refused where the budget does not allow it. */
    public static Decomposition decompose(FlexSet set, DecompositionParameters parameters, DecompositionBudget budget) {
        budget.deadline().check();
        budget.checkTree(set.dimension(), parameters);
        List<Node> nodes = new Decomposer(
                        BoxFitter.of(set, parameters.aspect(), budget.deadline()), parameters.minVolumeRatio())
                .grow(parameters.stages(), budget);
        return new Decomposition(
                nodes.stream().map(Node::box).toList(),
                nodes.stream().mapToLong(Node::place).toArray(),
                Arrays.stream(set.bounds().widths()).sum());
    }

    private List<Node> grow(int stages, DecompositionBudget budget) {
        int faces = 2 * first.dimension();
        List<Node> nodes = new ArrayList<>(List.of(new Node(0, Box.open(first.dimension()), first)));
        for (int stage = 1, from = 0; stage <= stages && from < nodes.size(); stage++) {
            List<Node> parents = List.copyOf(nodes.subList(from, nodes.size()));
            from = nodes.size();
            IntFunction<Optional<Node>> child = i -> child(parents.get(i / faces), i % faces);
            int count = parents.size() * faces;
            List<Optional<Node>> children = first.dimension() < AXES_WORTH_ALL_CORES
                    ? IntStream.range(0, count).mapToObj(child).toList()
                    : Parallel.map(count, child);
            children.forEach(found -> found.ifPresent(nodes::add));
            budget.checkFound(nodes.size(), stage);
        }
        return nodes;
    }

    private Optional<Node> child(Node parent, int face) {
        if (first.width(face / 2) == 0) {
            return Optional.empty();
        }
        Box window = Subregions.beyond(parent.window(), parent.box(), face);
        return fitter.largestIn(window, leastWidths)
                .filter(box -> Subregions.isWideEnough(box, leastWidths) && isLargeEnough(box))
                .map(box -> new Node(Decomposition.childOf(parent.place(), face, first.dimension()), window, box));
    }

    private boolean isLargeEnough(Box box) {
        double logRatio = 0;
        for (int k = 0; k < first.dimension() && minVolumeRatio > 0; k++) {
            logRatio += first.width(k) > 0 ? Math.log(box.width(k) / first.width(k)) : 0;
        }
        return logRatio >= Math.log(minVolumeRatio);
    }
}
