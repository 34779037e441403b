package dev.flexsum.linprog;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Arrays;

/**
 * The dual simplex method for a generalised network: a linear programme in which no column has more than two entries. A row is
 * a <em>node</em>, a column is an <em>arc</em> whose flow lies between 0 and its range, and an arc with one entry ends in the ground.
 *
 * <p>A basis gives each node one arc, and following those leads to the ground or round a cycle, so nothing is factored. Every
 * arc has two bounds, which makes any basis dual feasible. A pivot takes an arc that is out of its range, shifts the duals of
 * the subtree that hangs on it, and flips the arcs around that subtree in merit order until one can take the rest.
 *
 * <p>Nodes are opened a few at a time, in order. Where that is the order of time, a pivot touches only the steps since a store last
 * met a bound, and the later ones cost nothing yet.
 *
 * <p>It gives up on a programme without a solution, when time runs out, and after a fixed amount of work, which is also its only guard against cycling.
 * The caller checks what it reads, and proves its own bound from the duals.
 */
final class NetworkSimplex {
    private static final int NODES_AT_A_TIME = 8;

    /** How often all solves together may look at each arc, on average. An interior-point solve takes about as long. */
    private static final int MOST_VISITS = 1000;

    private static final int ROUNDS_PER_CLOCK = 256;

    /** A flow may pass its range by this much. */
    private static final double ROUNDING = 1e-11;

    /** A pivot that is a smaller share of its two terms is what rounding has left of zero. */
    private static final double CANCELLED = 1e-9;

    private final int ground;

    // By end.
    private final int[] node;
    private final double[] entry;

    /** What the other end lacks for each unit that the arc makes up for at this one. */
    private final double[] gain;

    // By arc.
    private final double[] range;
    private final double[] cost;
    private final double[] flow;

    /** The way in which the flow can move: 1 from zero, −1 from its range, and 0 in the basis. */
    private final double[] side;

    // By node.
    private final int[] basis;
    private final double[] dual;
    private final int[] firstEnd;
    private final int[] endsByNode;

    /** What a node that is not open yet lacks. */
    private final double[] pending;

    private int opened;

    /** The arcs of the nodes before this one are known to be within their ranges. */
    private int firstMoved;

    /** By node, the number of the latest walk that came by. */
    private final int[] seen;

    private int walk;

    // A pivot's subtree, the row of the basis' inverse on it, and the arcs around it that could enter.
    private final int[] subtree;
    private final double[] weight;
    private final int[] candidates;
    private final RatioTest merit;
    private int subtreeSize;
    private int candidateCount;
    private long visits;

    NetworkSimplex(GeneralisedNetwork network) {
        node = network.node();
        entry = network.entry();
        range = network.range();
        cost = network.cost();
        pending = network.supply();
        basis = network.basis();
        ground = basis.length;
        gain = new double[node.length];
        flow = new double[range.length];
        side = new double[range.length];
        dual = new double[ground + 1];
        firstEnd = new int[ground + 2];
        endsByNode = new int[node.length];
        seen = new int[ground + 1];
        subtree = new int[ground];
        weight = new double[ground + 1];
        candidates = new int[node.length];
        merit = new RatioTest(range.length);
        listEnds();
        start();
    }

    private void listEnds() {
        for (int end = 0; end < node.length; end++) {
            firstEnd[node[end]]++;
            gain[end] = entry[end] == 0 ? 0 : -entry[end ^ 1] / entry[end];
        }
        for (int v = 0; v <= ground; v++) {
            firstEnd[v + 1] += firstEnd[v];
        }
        for (int end = node.length - 1; end >= 0; end--) {
            endsByNode[--firstEnd[node[end]]] = end;
        }
    }

    /** Finds the first basis' duals, and puts every other arc at the bound that they call for. */
    private void start() {
        Arrays.fill(side, 1);
        for (int v = ground - 1; v >= 0; v--) {
            int end = basis[v];
            dual[v] = cost[end >> 1] / entry[end] + gain[end] * dual[node[end ^ 1]];
            side[end >> 1] = 0;
        }
        for (int arc = 0; arc < range.length; arc++) {
            if (side[arc] != 0 && reducedCost(arc) < 0) {
                side[arc] = -1;
                setFlow(arc, range[arc]);
            }
        }
    }

    /** Tells whether it has found the optimum. After a change of ranges, it goes on from the last one. */
    boolean solve(Deadline deadline) {
        for (int round = 1; hasWorkLeft() && !(round % ROUNDS_PER_CLOCK == 0 && deadline.passed()); round++) {
            int leaving = lastInfeasible();
            if (leaving >= 0) {
                if (!pivotAt(leaving)) {
                    return false;
                }
            } else if (opened < ground) {
                openNodes();
            } else {
                return true;
            }
        }
        return false;
    }

    private boolean hasWorkLeft() {
        return visits <= (long) MOST_VISITS * range.length;
    }

    double[] flows() {
        return flow;
    }

    double dual(int v) {
        return dual[v];
    }

    double reducedCost(int arc) {
        return cost[arc] - entry[2 * arc] * dual[node[2 * arc]] - entry[2 * arc + 1] * dual[node[2 * arc + 1]];
    }

    /** Whether an arc outside the basis could move for less than a cost per unit. */
    boolean isTied(int arc, double within) {
        return side[arc] != 0 && Math.abs(reducedCost(arc)) < within;
    }

    double totalCost() {
        return Vectors.dot(cost, flow);
    }

    void setRange(int arc, double most) {
        range[arc] = most;
        if (side[arc] < 0) {
            setFlow(arc, most);
        } else if (side[arc] == 0) {
            push(node[2 * arc], 0);
            push(node[2 * arc + 1], 0);
        }
    }

    private void openNodes() {
        for (int last = Math.min(ground, opened + NODES_AT_A_TIME); opened < last; ) {
            int v = opened++;
            push(v, pending[v]);
        }
    }

    /** Moves an arc that is not in the basis, and has the basis make up for that. */
    private void setFlow(int arc, double to) {
        double fall = flow[arc] - to;
        flow[arc] = to;
        push(node[2 * arc], entry[2 * arc] * fall);
        push(node[2 * arc + 1], entry[2 * arc + 1] * fall);
    }

    /** Makes up for what a node lacks along its basic arcs, as far as the ground, a node that is not open, or a cycle. */
    private void push(int from, double amount) {
        int v = from;
        double lacking = amount;
        for (walk++; v < opened && seen[v] != walk; v = node[basis[v] ^ 1]) {
            seen[v] = walk;
            visits++;
            flow[basis[v] >> 1] += lacking / entry[basis[v]];
            lacking *= gain[basis[v]];
            firstMoved = Math.min(firstMoved, v);
        }
        if (v < opened) {
            circulate(v, lacking);
        } else {
            pending[v] += lacking;
        }
    }

    /** A cycle gives back a share of what is sent round it, so it takes the sum of a geometric series. */
    private void circulate(int start, double amount) {
        double share = gain[basis[start]];
        for (int v = node[basis[start] ^ 1]; v != start; v = node[basis[v] ^ 1]) {
            share *= gain[basis[v]];
        }
        double lacking = amount / (1 - share);
        int v = start;
        do {
            flow[basis[v] >> 1] += lacking / entry[basis[v]];
            lacking *= gain[basis[v]];
            v = node[basis[v] ^ 1];
        } while (v != start);
    }

    /** The last node whose arc is out of its range; negative where there is none. Taking the worst one is more work. */
    private int lastInfeasible() {
        for (int v = opened - 1; v >= firstMoved; v--) {
            int arc = basis[v] >> 1;
            if (flow[arc] < -ROUNDING || flow[arc] > range[arc] + ROUNDING) {
                return v;
            }
        }
        firstMoved = opened;
        return -1;
    }

    /** Takes a node's arc out of the basis, at the bound that it has passed. False where no arc can take its place. */
    private boolean pivotAt(int root) {
        int leaving = basis[root] >> 1;
        boolean over = flow[leaving] > 0;
        double bound = over ? range[leaving] : 0;
        findSubtree(root);
        double scale = (over ? 1 : -1) / (termAt(2 * leaving) + termAt(2 * leaving + 1));
        priceCandidates(scale);
        int entering = lastNeeded(Math.abs(flow[leaving] - bound));
        if (entering < 0) {
            return false;
        }
        shiftDuals(scale * merit.ratio(entering));
        rehang(root, merit.end(entering));
        side[leaving] = over ? -1 : 1;
        setFlow(leaving, bound);
        for (int k = 0; k < entering; k++) {
            int arc = merit.end(k) >> 1;
            side[arc] = -side[arc];
            setFlow(arc, side[arc] > 0 ? 0 : range[arc]);
        }
        return true;
    }

    private double termAt(int end) {
        return entry[end] * weight[node[end]];
    }

    /** Lists the nodes whose basic arcs lead to a root, and the ends of all other arcs at those. */
    private void findSubtree(int root) {
        int size = 0;
        int count = 0;
        subtree[size++] = root;
        weight[root] = 1;
        seen[root] = ++walk;
        for (int k = 0; k < size; k++) {
            int v = subtree[k];
            for (int i = firstEnd[v]; i < firstEnd[v + 1]; i++) {
                int end = endsByNode[i];
                int other = node[end ^ 1];
                if (side[end >> 1] != 0) {
                    candidates[count++] = end;
                } else if (end != basis[v] && other != root) {
                    subtree[size++] = other;
                    weight[other] = weight[v] * gain[end ^ 1];
                    seen[other] = walk;
                }
            }
        }
        subtreeSize = size;
        candidateCount = count;
        visits += size + count;
    }

    /** Keeps each arc whose move brings the leaving one nearer to its range, with the shift of the duals at which that pays. */
    private void priceCandidates(double scale) {
        merit.clear();
        for (int k = 0; k < candidateCount; k++) {
            int end = candidates[k];
            int arc = end >> 1;
            double own = scale * termAt(end);
            double effect = side[arc] * (own + scale * termAt(end ^ 1));
            boolean listedTwice = seen[node[end ^ 1]] == walk && (end & 1) == 1;
            if (effect > CANCELLED * Math.abs(own) && !listedTwice) {
                merit.add(end, side[arc] * reducedCost(arc) / effect, effect * range[arc]);
            }
        }
    }

    /** The place in the merit order of the arc that covers the last of an excess; negative where none does. */
    private int lastNeeded(double excess) {
        double left = excess;
        for (int k = 0; k < merit.count() && hasWorkLeft(); k++) {
            visits += merit.count();
            left -= merit.select(k);
            if (left <= ROUNDING) {
                return k;
            }
        }
        return -1;
    }

    private void shiftDuals(double by) {
        for (int k = 0; k < subtreeSize; k++) {
            int v = subtree[k];
            dual[v] += by * weight[v];
            weight[v] = 0;
        }
    }

    /** Hangs the subtree on an entering arc, by turning round the path from that to its root. */
    private void rehang(int root, int entering) {
        side[entering >> 1] = 0;
        int end = entering;
        while (node[end] != root) {
            int next = basis[node[end]] ^ 1;
            basis[node[end]] = end;
            end = next;
        }
        basis[root] = end;
    }
}
