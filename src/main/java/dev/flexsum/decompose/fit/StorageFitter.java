package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * (P2) for a store.
 *
 * <p>With losses, keeping the floor is a convex condition and keeping the ceiling is not. The ceiling is therefore held
 * with a tangent of the state law, which never understates the state. The tangent is moved to the largest box's upper
 * corner until it settles, and then serves all of the store's boxes. Every box is replayed before it is given out.
 */
public final class StorageFitter implements BoxFitter {
    private static final int MOST_TANGENTS = 4;
    private static final double PINNED = 1e-7;
    private static final double ALMOST_TOUCHING = 1e-7;
    private static final double ROUNDING = 1e-14;

    private final StorageSet store;
    private final double @Nullable [] aspect;
    private final Deadline deadline;
    private final int[] steps;
    private final Box limits;
    private final Tangent tangent;

    /** By step, the slope of the tangent; and the largest box under it. */
    private record Tangent(double[] slopes, Box largest) {}

    StorageFitter(StorageSet store, double @Nullable [] aspect, Deadline deadline) {
        Box states = store.states();
        double[] natural = store.natural();
        this.store = store;
        this.deadline = deadline;
        this.steps = wideSteps(store, states);
        this.aspect = steps.length == store.dimension() ? aspect : null;
        this.limits = new Box(natural.clone(), natural.clone());
        BoxScaling scaling = new BoxScaling(natural.clone(), new double[natural.length]);
        for (int t : steps) {
            limits.lower()[t] = store.lowKw()[t];
            limits.upper()[t] = store.highKw()[t];
            scaling.centre()[t] = 0;
            scaling.widths()[t] =
                    Math.min(limits.width(t), states.width(t) / store.law(t).gain()) / 4;
        }
        store.makeDeliverable(scaling.centre());
        this.tangent = settle(new Tangent(slopesAt(scaling.centre()), Box.point(natural)), scaling);
    }

    /** Where the state has only one value, as at the end of a car's fixed need, no step up to there can have width. */
    public static int[] wideSteps(StorageSet store, Box states) {
        double negligibleKw = PINNED * store.size();
        int[] movable = IntStream.range(store.from(), store.to())
                .filter(t -> store.highKw()[t] > store.lowKw()[t])
                .toArray();
        int first = movable.length;
        while (first > 0
                && states.width(movable[first - 1])
                        > negligibleKw * store.law(movable[first - 1]).gain()) {
            first--;
        }
        return Arrays.copyOfRange(movable, first, movable.length);
    }

    private Tangent settle(Tangent start, BoxScaling scaling) {
        Tangent best = start;
        double[] slopes = start.slopes();
        for (int round = 0; round < MOST_TANGENTS && steps.length > 0; round++) {
            Optional<Box> found = fit(slopes, limits, scaling);
            if (found.isEmpty()) {
                break;
            }
            best = new Tangent(slopes, found.get());
            slopes = slopesAt(found.get().upper());
            if (Arrays.equals(slopes, best.slopes())) {
                break;
            }
        }
        return best;
    }

    private double[] slopesAt(double[] kw) {
        double[] slopes = new double[kw.length];
        Arrays.setAll(
                slopes,
                t -> kw[t] < 0 || limits.upper()[t] <= 0
                        ? store.law(t).drain()
                        : store.law(t).gain());
        return slopes;
    }

    @Override
    public Box largest() {
        return tangent.largest();
    }

    @Override
    public Optional<Box> largestIn(Box window, double[] leastWidths) {
        Box cut = limits.intersection(window);
        if (!Subregions.isWideEnough(cut, leastWidths)) {
            return Optional.empty();
        }
        BoxScaling first = BoxScaling.of(largest());
        return scheduleNear(first.centre(), cut, leastWidths)
                .flatMap(reference -> fit(tangent.slopes(), cut, new BoxScaling(reference, first.widths())));
    }

    /** A deliverable schedule with half of the least widths to spare on either side, if there is one. */
    private Optional<double[]> scheduleNear(double[] kw, Box cut, double[] leastWidths) {
        AtomicBoolean outOfReach = new AtomicBoolean();
        StorageSet narrowed = store.withLimits(
                Vectors.plus(cut.lower(), 0.5, leastWidths),
                Vectors.plus(cut.upper(), -0.5, leastWidths),
                store.ceiling().clone(),
                shortfall -> outOfReach.set(true));
        double[] schedule = kw.clone();
        narrowed.makeDeliverable(schedule);
        return outOfReach.get() ? Optional.empty() : Optional.of(schedule);
    }

    private Optional<Box> fit(double[] slopes, Box cut, BoxScaling scaling) {
        return new StorageProgram(store, steps, slopes, cut, scaling, aspect)
                .solve(deadline)
                .filter(box -> keepsFloor(box.lower()) && keepsCeiling(box.upper(), slopes))
                .map(box -> {
                    double[] lower = touching(box.lower(), cut.lower(), box);
                    double[] upper = touching(box.upper(), cut.upper(), box);
                    return new Box(
                            keepsFloor(lower) ? lower : box.lower(), keepsCeiling(upper, slopes) ? upper : box.upper());
                });
    }

    /** The solver stops just short of every limit; this corner goes the rest of the way to the power limits. */
    private static double[] touching(double[] corner, double[] limit, Box box) {
        double[] moved = new double[corner.length];
        Arrays.setAll(
                moved, t -> Math.abs(corner[t] - limit[t]) < ALMOST_TOUCHING * box.width(t) ? limit[t] : corner[t]);
        return moved;
    }

    private boolean keepsFloor(double[] kw) {
        double state = store.start();
        for (int t = 0; t < kw.length; t++) {
            state = store.advance(state, kw[t], t);
            if (t >= steps[0] && !(state >= store.floor()[t] - rounding(t))) {
                return false;
            }
        }
        return true;
    }

    private boolean keepsCeiling(double[] kw, double[] slopes) {
        double state = store.start();
        for (int t = 0; t < kw.length; t++) {
            state = store.advance(state, 0, t) + slopes[t] * kw[t];
            if (t >= steps[0] && !(state <= store.ceiling()[t] + rounding(t))) {
                return false;
            }
        }
        return true;
    }

    private double rounding(int t) {
        return ROUNDING * (Math.abs(store.floor()[t]) + Math.abs(store.ceiling()[t]));
    }
}
