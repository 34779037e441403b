package dev.flexsum.optimize.modes;

import dev.flexsum.optimize.problem.RelaxedSolution;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound over a part of the problem, after Land and Doig. It takes the node with the least bound, and dives from there
 * through the better child until a leaf or the incumbent ends the dive. Each bound is a dual bound, so it holds even where a
 * node's solve has not converged.
 */
final class BranchAndBound {

    private record Node(Subproblem part, RelaxedSolution relaxed, double bound, long serial) {}

    private final SearchState search;
    private final Queue<Node> open =
            new PriorityQueue<>(Comparator.comparingDouble(Node::bound).thenComparingLong(Node::serial));

    /** The least bound of the nodes that are closed. */
    private double closed = Double.POSITIVE_INFINITY;

    private long solves;

    BranchAndBound(SearchState search, Subproblem root, double[][] near, double[][] prices) {
        this.search = search;
        solve(root, near, prices, Double.NEGATIVE_INFINITY).ifPresent(open::add);
    }

    /** Before it runs, the solution of the whole part's relaxation, if that has one. */
    Optional<RelaxedSolution> root() {
        return Optional.ofNullable(open.peek()).map(Node::relaxed);
    }

    /** No schedule of the part is under this; infinite if there is none. */
    double bound() {
        return open.isEmpty() ? closed : Math.min(closed, open.peek().bound());
    }

    boolean isComplete() {
        return open.isEmpty() || search.rulesOut(open.peek().bound());
    }

    /** Goes on for about so many more convex solves. */
    void run(double moreSolves) {
        double until = solves + moreSolves;
        Node next = null;
        while ((next != null || !isComplete()) && solves < until && !search.finished()) {
            next = expand(next == null ? open.remove() : next);
        }
        Optional.ofNullable(next).ifPresent(open::add);
    }

    /** Returns the child to dive into, if any. */
    private @Nullable Node expand(Node node) {
        Optional<List<Subproblem>> parts = search.rulesOut(node.bound())
                ? Optional.empty()
                : node.part().branch(node.relaxed(), search.groups(), search.priceScale());
        if (parts.isEmpty()) {
            if (!search.rulesOut(node.bound())) {
                search.offer(node.relaxed().points(), node.relaxed().prices());
            }
            closed = Math.min(closed, node.bound());
            return null;
        }
        List<Node> children = parts.get().stream()
                .flatMap(part ->
                        solve(part, node.relaxed().points(), node.relaxed().prices(), node.bound()).stream())
                .sorted(Comparator.comparing((Node child) -> !child.relaxed().found())
                        .thenComparingDouble(Node::bound))
                .toList();
        children.stream().skip(1).forEach(open::add);
        return children.isEmpty() ? null : children.get(0);
    }

    /** Empty where the part is proved to have no schedule. */
    private Optional<Node> solve(Subproblem part, double[][] near, double[][] prices, double known) {
        if (part.isPlainlyInfeasible(search.groups())) {
            return Optional.empty();
        }
        Subproblem tight = part.withTightChords();
        RelaxedSolution relaxed = search.relax(tight, search.problem(), near, prices);
        solves++;
        double bound = relaxed.dualBound().boundFor(search.problem().objective());
        return relaxed.unreachable()
                ? Optional.empty()
                : Optional.of(new Node(tight, relaxed, bound > known ? bound : known, solves));
    }
}
