package dev.flexsum.optimize.ties;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Breaks ties one set at a time, by block coordinate descent. Each set in turn takes its cheapest point within the slack
 * that the others leave it, and among equals the one nearest to its natural schedule. The value never rises and the
 * limits keep holding. It ends when no set can move alone, and cannot see a move that takes two.
 *
 * <p>A set is asked again only when slack has opened where the lack of it held the set back. A polytope or a hull moves
 * only along the line to its cheapest point.
 *
 * <p>In a large fleet without limits, the first pass runs on all cores: each chunk of sets gets its share of the slack. The
 * later passes hand out what the chunks have left, and ask few sets.
 */
final class BestResponses {
    private static final int MOST_PASSES = 50;
    private static final int FEWEST_TO_SHARE_OUT = 500;

    /** Less slack than this is rounding. */
    private static final double ROOM_KW = 1e-7;

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final Schedule schedule;
    private final double[][] points;

    /** By group, the piece of its bill or of the objective that its sum must stay on; null where it has neither. */
    private final Objective.@Nullable LinearPiece[] pieces;

    /** By group, the price on that piece. */
    private final double[][] prices;

    private final Box window;

    /** By set: bit 2t where the slack below held it at axis t, and 2t + 1 where the slack above did. */
    private final BitSet[] held;

    /** By set that switches, the most power that it last had room for. A gap holds it back before it touches that. */
    private final double[] @Nullable [] offered;

    private BestResponses(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Objective objective,
            double[][] points,
            double[][] slopes) {
        this.sets = sets;
        this.groups = groups;
        this.points = points;
        this.schedule = new Schedule(groups, points);
        this.pieces = new Objective.LinearPiece[groups.fleet() + 1];
        this.prices = groups.zeros();
        for (int g = 0; g < pieces.length; g++) {
            Objective charged =
                    g == groups.fleet() ? objective : groups.limit(g).bill();
            if (charged != null) {
                Objective.LinearPiece piece = charged.linearPiece(schedule.sums()[g].clone(), slopes[g]);
                pieces[g] = piece;
                prices[g] = piece.price();
            }
        }
        this.window = Box.open(groups.dimension());
        this.held = new BitSet[sets.size()];
        this.offered = new double[sets.size()][];
    }

    /** For a chunk of the sets, which may use so much of the slack that the objective leaves. */
    private BestResponses(BestResponses all, double share) {
        this(all, all.schedule.fork());
        Objective.LinearPiece piece = Objects.requireNonNull(pieces[groups.fleet()]);
        double[] rest = Vectors.scaled(1 - share, schedule.sums()[groups.fleet()]);
        Box range = new Box(
                Vectors.plus(rest, share, piece.range().lower()),
                Vectors.plus(rest, share, piece.range().upper()));
        pieces[groups.fleet()] = new Objective.LinearPiece(piece.price(), range);
    }

    /** One that goes on from another, and shares what that knows of each set. */
    private BestResponses(BestResponses other, Schedule schedule) {
        this.sets = other.sets;
        this.groups = other.groups;
        this.points = other.points;
        this.schedule = schedule;
        this.pieces = other.pieces.clone();
        this.prices = other.prices;
        this.window = Box.open(groups.dimension());
        this.held = other.held;
        this.offered = other.offered;
    }

    /**
     * Replaces the points in their table.
     *
     * @param slopes by group, the price at the optimum
     */
    static void settle(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Objective objective,
            double[][] points,
            double[][] slopes) {
        BestResponses responses = new BestResponses(sets, groups, objective, points, slopes);
        boolean moved =
                Objects.requireNonNull(responses.pieces[groups.fleet()]).range().longestSide() > 0;
        if (moved && groups.fleet() == 0 && points.length >= FEWEST_TO_SHARE_OUT) {
            responses = responses.afterPassInChunks();
        }
        for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
            moved = responses.pass(0, points.length);
        }
    }

    private BestResponses afterPassInChunks() {
        Parallel.chunks(
                points.length,
                (from, to) -> new BestResponses(this, (to - from) / (double) points.length).pass(from, to));
        return new BestResponses(this, new Schedule(groups, points));
    }

    private boolean pass(int from, int to) {
        boolean moved = false;
        for (int i = from; i < to && !groups.deadline().passed(); i++) {
            if (held[i] == null || !held[i].isEmpty() || offered[i] != null) {
                findWindow(i);
                if (held[i] == null || hasOpened(i)) {
                    moved |= respond(i);
                }
            }
        }
        return moved;
    }

    /** The powers that a set may take while all others stay as they are. */
    private void findWindow(int i) {
        double[] point = points[i];
        double[] lower = window.lower();
        double[] upper = window.upper();
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        for (int g : groups.zoneOf(i).groups()) {
            Objective.LinearPiece piece = pieces[g];
            if (piece != null) {
                schedule.narrow(
                        window, i, g, piece.range().lower(), piece.range().upper());
            }
            if (g < groups.fleet()) {
                schedule.narrow(
                        window, i, g, groups.limit(g).lowKw(), groups.limit(g).highKw());
            }
        }

        for (int t = 0; t < point.length; t++) {
            lower[t] = point[t] + Vectors.min(0, lower[t]);
            upper[t] = point[t] + Vectors.max(0, upper[t]);
        }
    }

    private boolean hasOpened(int i) {
        for (int bit = held[i].nextSetBit(0); bit >= 0; bit = held[i].nextSetBit(bit + 1)) {
            if (room(points[i], bit) > ROOM_KW) {
                return true;
            }
        }
        double[] before = offered[i];
        return before != null
                && IntStream.range(0, before.length)
                        .anyMatch(t -> points[i][t] == 0 && window.upper()[t] > before[t] + ROOM_KW);
    }

    private double room(double[] point, int bit) {
        int t = bit / 2;
        return bit % 2 == 0 ? point[t] - window.lower()[t] : window.upper()[t] - point[t];
    }

    private boolean respond(int i) {
        FlexSet set = sets.get(i);
        double[] before = points[i];
        double[] point = new double[before.length];
        double[] price = groups.priceOf(i, prices);
        set.within(window)
                .ifPresentOrElse(part -> part.cheapest(price, point), () -> moveAlongLine(set, price, before, point));
        if (Vectors.dot(price, Vectors.plus(point, -1, before)) + set.cost(point) - set.cost(before)
                > ROOM_KW * Vectors.largestMagnitude(price)) {
            // An on/off device's cheapest schedule is exact only within a limit on the work. A strong leak magnifies
            // rounding in a window, which can force earlier steps to run flat out.
            System.arraycopy(before, 0, point, 0, point.length);
        }
        held[i] = new BitSet(2 * point.length);
        Box own = set.powerRange();
        for (int t = 0; t < point.length; t++) {
            boolean fixed = own.width(t) == 0;
            held[i].set(2 * t, !fixed && room(point, 2 * t) <= ROOM_KW);
            held[i].set(2 * t + 1, !fixed && room(point, 2 * t + 1) <= ROOM_KW);
        }
        offered[i] = !set.switches()
                ? null
                : IntStream.range(0, point.length)
                        .mapToDouble(
                                t -> window.upper()[t] < own.upper()[t] ? window.upper()[t] : Double.POSITIVE_INFINITY)
                        .toArray();
        schedule.move(i, point);
        return Vectors.largestMagnitude(Vectors.plus(point, -1, before)) > ROOM_KW;
    }

    /** A set with modes comes here only where rounding has left it no slack, and stays: its line may not be deliverable. */
    private void moveAlongLine(FlexSet set, double[] price, double[] from, double[] into) {
        if (set instanceof DisjunctiveSet) {
            System.arraycopy(from, 0, into, 0, from.length);
            return;
        }
        set.cheapest(price, into);
        double share = 1;
        for (int t = 0; t < from.length; t++) {
            double allowed = Vectors.clamp(into[t], window.lower()[t], window.upper()[t]);
            share = allowed == into[t] ? share : Math.min(share, (allowed - from[t]) / (into[t] - from[t]));
        }
        for (int t = 0; t < from.length; t++) {
            into[t] = from[t] + share * (into[t] - from[t]);
        }
    }
}
