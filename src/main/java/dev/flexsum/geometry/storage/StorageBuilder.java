package dev.flexsum.geometry.storage;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link StorageSet} from limits as a device states them, and takes over their arrays.
 *
 * <p>Going forward, a state limit out of reach moves to the nearest state within reach, so the set is not empty. Going
 * backward, the limits then close in to the states from which the later ones can be met, which leaves the set as it is.
 */
public final class StorageBuilder {
    private static final double WORTH_REPORTING = 1e-9;
    private static final double ROUNDING = 4e-16;

    /** The state limit that had to move furthest: down by {@code amount} for a floor, up for a ceiling. */
    public record Shortfall(int step, double amount, boolean floor) {}

    private final double[] lowKw;
    private final double[] highKw;
    private final double[] floor;
    private final double[] ceiling;
    private double @Nullable [] drift;
    private @Nullable StateLaw firstLaw;
    private double goal = Double.NEGATIVE_INFINITY;

    public StorageBuilder(double[] lowKw, double[] highKw, double[] floor, double[] ceiling) {
        this.lowKw = lowKw;
        this.highKw = highKw;
        this.floor = floor;
        this.ceiling = ceiling;
    }

    public StorageBuilder drift(double[] drift) {
        this.drift = drift;
        return this;
    }

    /** Lets the natural schedule head for this state at once. */
    public StorageBuilder eagerFor(double goal) {
        this.goal = goal;
        return this;
    }

    /** Gives the first step a law of its own. */
    public StorageBuilder firstStep(StateLaw law) {
        this.firstLaw = law;
        return this;
    }

    public StorageSet build(double start, StateLaw law, Consumer<Shortfall> ifRelaxed) {
        double[] moves = drift == null ? new double[lowKw.length] : drift;
        int from = 0;
        int to = lowKw.length;
        while (from < to && still(from, moves, law)) {
            from++;
        }
        while (to > from && still(to - 1, moves, law)) {
            to--;
        }
        StateLaw first = firstLaw == null ? law : firstLaw;
        StorageSet set = new StorageSet(lowKw, highKw, floor, ceiling, moves, start, first, law, goal, from, to);
        relax(set, ifRelaxed);
        closeIn(moves, law);
        return set;
    }

    private boolean still(int t, double[] moves, StateLaw law) {
        return lowKw[t] == 0 && highKw[t] == 0 && moves[t] == 0 && law.keep() == 1;
    }

    private void relax(StorageSet set, Consumer<Shortfall> ifRelaxed) {
        Shortfall worst = null;
        double least = set.start();
        double most = set.start();
        int lastAtFloor = -1;
        int lastAtCeiling = -1;
        for (int t = 0; t < floor.length; t++) {
            least = set.advance(least, lowKw[t], t);
            most = set.advance(most, highKw[t], t);
            if (most < floor[t] || least > ceiling[t]) {
                Shortfall miss = new Shortfall(t, Math.max(floor[t] - most, least - ceiling[t]), most < floor[t]);
                floor[t] = Math.min(floor[t], most);
                ceiling[t] = Math.max(ceiling[t], least);
                if (miss.amount() > WORTH_REPORTING) {
                    runFlatOut(miss, miss.floor() ? lastAtCeiling : lastAtFloor);
                    worst = worst == null || miss.amount() > worst.amount() ? miss : worst;
                }
            }
            if (least <= floor[t]) {
                least = floor[t];
                lastAtFloor = t;
            }
            if (most >= ceiling[t]) {
                most = ceiling[t];
                lastAtCeiling = t;
            }
        }
        if (worst != null) {
            ifRelaxed.accept(worst);
        }
    }

    /**
     * Only one way leads to the nearest state: flat out, from the last time that the opposite limit held it back. The
     * moved limit implies that, but under a strong leak by less than rounding, so the powers are fixed too.
     */
    private void runFlatOut(Shortfall miss, int heldBackAt) {
        double[] loose = miss.floor() ? lowKw : highKw;
        System.arraycopy(
                miss.floor() ? highKw : lowKw, heldBackAt + 1, loose, heldBackAt + 1, miss.step() - heldBackAt);
        if (heldBackAt >= 0) {
            floor[heldBackAt] = miss.floor() ? ceiling[heldBackAt] : floor[heldBackAt];
            ceiling[heldBackAt] = floor[heldBackAt];
        }
    }

    private void closeIn(double[] moves, StateLaw law) {
        double undo = 1 / law.keep();
        for (int t = floor.length - 1; t > 0; t--) {
            // Undoing a leak magnifies rounding, so err toward leaving a limit where it is.
            double slack = undo == 1 ? 0 : ROUNDING * (Math.abs(floor[t]) + Math.abs(ceiling[t]) + Math.abs(moves[t]));
            double needed = (floor[t] - moves[t] - law.change(highKw[t]) - slack) * undo;
            double allowed = (ceiling[t] - moves[t] - law.change(lowKw[t]) + slack) * undo;
            if (needed > floor[t - 1]) {
                floor[t - 1] = Math.min(needed, ceiling[t - 1]);
            }
            if (allowed < ceiling[t - 1]) {
                ceiling[t - 1] = Math.max(allowed, floor[t - 1]);
            }
        }
    }
}
