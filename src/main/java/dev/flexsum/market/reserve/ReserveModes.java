package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.SwitchingSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.modes.Subproblem;
import dev.flexsum.work.Parallel;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses the modes in which the reserve problem is convex: when devices that switch are on, on which side of an inverted tariff a
 * meter is, and the {@link LossModes}.
 *
 * <p>Losses need only a few solves, each in the modes of the one before. The rest is fixed by relax-and-fix, from the first step to the
 * last, and then improved by freeing some of it again, a few hours or a few devices at a time. It is a heuristic, and only the bound of
 * the relaxation says how far off it may be.
 */
final class ReserveModes {
    private static final int MOST_TURNS_OF_LOSSES = 8;
    private static final int MOST_STAGES = 12;
    private static final int STAGES_IN_NEIGHBOURHOOD = 3;
    private static final int MOST_FRUITLESS_NEIGHBOURHOODS = 30;

    private final ReserveSearch search;
    private final Subproblem whole;
    private final ReserveProduct product;
    private final ReserveAxes axes;
    private final ReserveProgram relaxation;
    private final Box widestBids;
    private final boolean switches;
    private final Random random = new Random(0);
    private int turn;

    ReserveModes(ReserveSearch search) {
        this.search = search;
        whole = search.whole();
        product = search.product();
        axes = product.axes();
        double[][] kw = search.withoutReserve().kw();
        relaxation = program(whole, whole.sets(), (i, store) -> LossModes.admitting(store, kw[i], product));
        widestBids = relaxation.widestBids();
        switches = !whole.hasConvexBills() || whole.sets().stream().anyMatch(FlexSet::switches);
    }

    Box widestBids() {
        return widestBids;
    }

    /** Whether there is more to choose than the modes of the losses, so that a bound in some modes does not hold for the others. */
    boolean switches() {
        return switches;
    }

    /** The best attempt with bids of any size. */
    ReserveSearch.Attempt choose() {
        ReserveSearch.Attempt root = search.attempt(relaxation, widestBids);
        search.prove(root.proposal().bound());
        if (!switches || search.solvesLeft() == 0) {
            return settleLosses(root);
        }
        int stages = Math.max(1, Math.min(MOST_STAGES, search.solvesLeft() / 6));
        ReserveSearch.Attempt chosen = relaxAndFix(root, index -> true, 0, axes.steps(), stages);
        chosen = isGoodEnough(chosen) ? chosen : better(chosen, inModesOfCheapest());
        int keptForSizes = product.sizes().smallest() > 0 ? search.solvesLeft() / 2 : MOST_TURNS_OF_LOSSES;
        for (int fruitless = 0;
                fruitless < MOST_FRUITLESS_NEIGHBOURHOODS
                        && search.solvesLeft() > keptForSizes + STAGES_IN_NEIGHBOURHOOD
                        && !isGoodEnough(chosen); ) {
            ReserveSearch.Attempt next = better(chosen, searchNeighbourhood(chosen));
            fruitless = gains(chosen, next) ? 0 : fruitless + 1;
            chosen = next;
        }
        return settleLosses(chosen);
    }

    /** Solves in an attempt's modes with other bids. If waste then costs a bid its size, it solves again without that. */
    ReserveProgram.Proposal attemptLike(ReserveSearch.Attempt chosen, Box bidsKw) {
        ReserveSearch.Attempt attempt = search.attempt(chosen.program(), bidsKw);
        ReserveProgram.Proposal proposal = attempt.proposal();
        double[] sizedKw = product.roundedDown(proposal.bidsKw());
        double promised = proposal.value() + product.revenue(Vectors.plus(proposal.bidsKw(), -1, sizedKw));
        if (proposal.found() && !search.rulesOut(promised) && search.solvesLeft() > 0) {
            search.attempt(inModesOf(attempt, (index, t) -> true), new Box(sizedKw, sizedKw));
        }
        return proposal;
    }

    private double valueOf(ReserveSearch.Attempt attempt) {
        return attempt.proposal().found() ? attempt.holding().continuousValue(product) : Double.POSITIVE_INFINITY;
    }

    private boolean isGoodEnough(ReserveSearch.Attempt attempt) {
        return search.isNear(valueOf(attempt), search.bound());
    }

    private ReserveSearch.Attempt better(ReserveSearch.Attempt one, ReserveSearch.Attempt other) {
        return valueOf(other) < valueOf(one) ? other : one;
    }

    /** Whether by a quarter of the tolerance or more. */
    private boolean gains(ReserveSearch.Attempt before, ReserveSearch.Attempt after) {
        return valueOf(after) < valueOf(before)
                && !search.isNear(valueOf(after) + 4 * (valueOf(before) - valueOf(after)), valueOf(after));
    }

    /** A step that stands between two modes tries the other in the next turn, so it takes two turns without a gain to end. */
    private ReserveSearch.Attempt settleLosses(ReserveSearch.Attempt start) {
        ReserveSearch.Attempt chosen = start;
        boolean lossy =
                whole.sets().stream().anyMatch(set -> set.relaxation() instanceof StorageSet store && store.lossy());
        for (int k = 0, fruitless = 0;
                lossy && k < MOST_TURNS_OF_LOSSES && fruitless < 2 && search.solvesLeft() > 1 && !isGoodEnough(chosen);
                k++) {
            ReserveSearch.Attempt next = search.attempt(inModesOf(chosen, (index, t) -> true), widestBids);
            next = better(chosen, next.proposal().found() || k > 0 ? next : inModesOfCheapest());
            fruitless = gains(chosen, next) ? 0 : fruitless + 1;
            chosen = next;
        }
        return chosen;
    }

    /** Those are sure to keep the limits. */
    private ReserveSearch.Attempt inModesOfCheapest() {
        Holding cheapest = search.withoutReserve();
        return search.attempt(inModesOf(cheapest.kw(), cheapest, i -> true, (index, t) -> true), widestBids);
    }

    private ReserveSearch.Attempt searchNeighbourhood(ReserveSearch.Attempt around) {
        int steps = axes.steps();
        boolean byTime = random.nextBoolean();
        int length = byTime ? 1 + random.nextInt((steps + 1) / 2) : steps;
        int from = random.nextInt(steps - length + 1);
        BitSet freed = new BitSet();
        IntStream.range(0, whole.sets().size() + whole.limits().size())
                .forEach(index -> freed.set(index, byTime || random.nextInt(3) == 0));
        ReserveSearch.Attempt relaxed = search.attempt(
                inModesOf(around, (index, t) -> !freed.get(index) || t < from || t >= from + length), widestBids);
        return relaxed.proposal().found()
                        && !search.isNear(valueOf(around), relaxed.proposal().value())
                ? relaxAndFix(relaxed, freed::get, from, from + length, Math.min(length, STAGES_IN_NEIGHBOURHOOD))
                : around;
    }

    /** Fixes the modes that are free between two steps, in stages. The rest adjusts after each. */
    private ReserveSearch.Attempt relaxAndFix(
            ReserveSearch.Attempt relaxed, IntPredicate free, int from, int to, int stages) {
        ReserveSearch.Attempt latest = relaxed;
        for (int stage = 1; stage < stages && search.solvesLeft() > 1; stage++) {
            int fixedUntil = from + (to - from) * stage / stages;
            ReserveSearch.Attempt next = search.attempt(
                    inModesOf(latest, (index, t) -> !free.test(index) || t < fixedUntil || t >= to), widestBids);
            latest = next.proposal().found() ? next : latest;
        }
        return search.attempt(inModesOf(latest, (index, t) -> true), widestBids);
    }

    /** A store keeps the directions of its plan once a programme has had it waste energy, which shows in what had to be mended. */
    private ReserveProgram inModesOf(ReserveSearch.Attempt last, Subproblem.Choice kept) {
        IntPredicate wastes = i -> {
            double[] proposed = last.proposal().points().apply(i);
            double[] cutKw = Vectors.plus(
                    axes.shares(Direction.DOWN, proposed), -1, last.holding().downKw()[i]);
            double[] movedKw = Vectors.plus(axes.plan(proposed), -1, last.kw()[i]);
            return last.program().losses().get(i).fixesPlan()
                    || Vectors.norm(cutKw) + Vectors.norm(movedKw)
                            > DisjunctiveSet.FRACTIONAL * whole.sets().get(i).size();
        };
        return inModesOf(last.kw(), last.holding(), wastes, kept);
    }

    /** @param kept by step and by the index of a device, with the limits numbered on from those */
    private ReserveProgram inModesOf(
            double[][] kw, Holding shares, IntPredicate keepsDirections, Subproblem.Choice kept) {
        int own = turn++;
        IntPredicate wholly = i -> IntStream.range(0, axes.steps()).allMatch(t -> kept.test(i, t));
        Subproblem part = new Subproblem(
                Parallel.map(
                        kw.length,
                        i -> whole.sets().get(i) instanceof SwitchingSet set
                                ? set.inModesOf(kw[i], t -> kept.test(i, t), t -> kw[i][t] > 0)
                                : whole.sets().get(i)),
                whole.billsInModesOf(
                        search.sumsOf(kw), (g, t) -> kept.test(kw.length + g, t), (g, t) -> (g + t + own) % 2 == 0));
        List<FlexSet> called = Parallel.map(
                kw.length,
                i -> wholly.test(i)
                        ? ViableBand.around(whole.sets().get(i), kw[i])
                        : ViableBand.relaxed(whole.sets().get(i), part.sets().get(i)));
        return program(
                part,
                called,
                (i, store) ->
                        LossModes.of(store, kw[i], shares.downKw()[i], wholly.test(i) && keepsDirections.test(i), own));
    }

    private ReserveProgram program(
            Subproblem part, List<FlexSet> called, BiFunction<Integer, StorageSet, LossModes> ofStore) {
        List<LossModes> losses = Parallel.map(called.size(), i -> {
            search.checkOverdue();
            return called.get(i).relaxation() instanceof StorageSet store && store.lossy()
                    ? ofStore.apply(i, store)
                    : LossModes.NONE;
        });
        return new ReserveProgram(part, called, losses, product);
    }
}
