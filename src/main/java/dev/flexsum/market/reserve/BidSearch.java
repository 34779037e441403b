package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Looks for the best bids of the allowed sizes. A smaller bid is always safe, so every solve already yields bids, rounded down. The
 * search wins back what that loses: first by planning again for those bids, then by a dive, which settles some bids and lets the others adjust, and last by branch and
 * bound, best first, for as many solves as it is granted.
 */
final class BidSearch {
    /** A bid that is within this share of a size has it. */
    private static final double ON_A_SIZE = 1e-7;

    private static final int MOST_ROUNDS_OF_DIVE = 12;

    private record Node(Box rangeKw, double[] bidsKw, double value, double bound) {}

    private final ReserveProduct product;
    private final ReserveProduct.Sizes sizes;
    private final ReserveSearch search;
    private final Function<Box, ReserveProgram.Proposal> solve;

    /** @param solve tries bids in given ranges */
    BidSearch(ReserveSearch search, Function<Box, ReserveProgram.Proposal> solve) {
        this.product = search.product();
        this.sizes = product.sizes();
        this.search = search;
        this.solve = solve;
    }

    /** Returns a lower bound on the value of any allowed bids, in the programme's modes. */
    double run(Box widest, ReserveProgram.Proposal continuous) {
        Node root = new Node(widest, continuous.bidsKw(), continuous.value(), continuous.bound());
        roundDown(root);
        dive(root);
        Queue<Node> open = new PriorityQueue<>(Comparator.comparingDouble(Node::value));
        open.add(root);
        double bound = Double.POSITIVE_INFINITY;
        while (!open.isEmpty()) {
            Node node = open.remove();
            List<Integer> fractional = fractional(node);
            if (!isWorthSolving(node) || search.solvesLeft() < 2) {
                bound = Math.min(bound, node.bound());
                continue;
            }
            List<Integer> costliest = fractional.subList(fractional.size() - 1, fractional.size());
            open.add(child(node, costliest, k -> false));
            if (fitsAbove(node, costliest.get(0))) {
                open.add(child(node, costliest, k -> true));
            }
        }
        return bound;
    }

    private boolean isWorthSolving(Node node) {
        return !fractional(node).isEmpty() && !search.rulesOut(node.value()) && search.solvesLeft() > 0;
    }

    /** That cannot fail. */
    private void roundDown(Node node) {
        if (isWorthSolving(node)) {
            child(node, IntStream.range(0, node.bidsKw().length).boxed().toList(), k -> false);
        }
    }

    /** Those nearest to a size are settled first. Where rounding up fails it takes a second solve, so some are kept spare. */
    private void dive(Node root) {
        Node node = root;
        for (int rounds = MOST_ROUNDS_OF_DIVE;
                rounds > 1 && search.solvesLeft() > 1 && isWorthSolving(node);
                rounds--) {
            rounds = Math.min(rounds, (search.solvesLeft() + 1) * 2 / 3);
            Node from = node;
            List<Integer> fractional = fractional(from);
            List<Integer> settled = fractional.subList(0, (fractional.size() + rounds - 1) / rounds);
            IntPredicate up =
                    k -> fitsAbove(from, k) && 2 * from.bidsKw()[k] > below(from, k) + sizes.above(from.bidsKw()[k]);
            node = child(from, settled, up);
            if (node.value() == Double.POSITIVE_INFINITY
                    && search.solvesLeft() > 0
                    && settled.stream().anyMatch(up::test)) {
                node = child(from, settled, k -> false);
            }
        }
        roundDown(node);
    }

    private double below(Node node, int bid) {
        return Math.max(node.rangeKw().lower()[bid], sizes.atMost(node.bidsKw()[bid] * (1 + ON_A_SIZE)));
    }

    private boolean fitsAbove(Node node, int bid) {
        return sizes.above(node.bidsKw()[bid]) <= node.rangeKw().upper()[bid] * (1 + ON_A_SIZE);
    }

    /** The bids that have no allowed size, by what the distance to the nearer one is paid, ascending. */
    private List<Integer> fractional(Node node) {
        double[] kw = node.bidsKw();
        return IntStream.range(0, node.value() < Double.POSITIVE_INFINITY ? kw.length : 0)
                .filter(k -> kw[k] - below(node, k) > ON_A_SIZE * (1 + kw[k]))
                .boxed()
                .sorted(Comparator.comparingDouble(k ->
                        product.bids().get(k).price() * Math.min(kw[k] - below(node, k), sizes.above(kw[k]) - kw[k])))
                .toList();
    }

    private Node child(Node parent, List<Integer> bids, IntPredicate up) {
        Box range = parent.rangeKw().copy();
        for (int k : bids) {
            if (up.test(k)) {
                range.lower()[k] = sizes.above(parent.bidsKw()[k]);
                range.upper()[k] = Math.max(range.upper()[k], range.lower()[k]);
            } else {
                range.upper()[k] = below(parent, k);
            }
        }
        ReserveProgram.Proposal solved = solve.apply(range);
        return new Node(range, solved.bidsKw(), solved.value(), Math.max(parent.bound(), solved.bound()));
    }
}
