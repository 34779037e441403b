package dev.flexsum.geometry.storage;

import dev.flexsum.geometry.Box;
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

    /** Of a miss that lasts, so that it still ends as soon as it can. */
    private static final double LEAST_WEIGHT = 1e-3;

    /** The state limit that had to move furthest: down by {@code amount} for a floor, up for a ceiling. */
    public record Shortfall(int step, double amount, boolean floor) {}

    private final double[] lowKw;
    private final double[] highKw;
    private final double[] floor;
    private final double[] ceiling;
    private double @Nullable [] drift;
    private double start;
    private StateLaw[] laws = {};
    private @Nullable StorageCost cost;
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

    public StorageBuilder costing(@Nullable StorageCost cost) {
        this.cost = cost;
        return this;
    }

    /** Sets the state at the start, and the laws by step, of which the last holds for all later steps. */
    public StorageBuilder from(double start, StateLaw... laws) {
        this.start = start;
        this.laws = laws;
        return this;
    }

    /** The state limits as they stand. */
    public Box stateLimits() {
        return new Box(floor, ceiling);
    }

    /** Moves each state limit that a schedule breaks to where it holds, and a margin further. */
    public StorageBuilder admitting(double[] kw, double margin) {
        double[] states = unchecked().statesAlong(kw);
        for (int t = 0; t < states.length; t++) {
            floor[t] = states[t] < floor[t] ? Math.min(floor[t], states[t] - margin) : floor[t];
            ceiling[t] = states[t] > ceiling[t] ? Math.max(ceiling[t], states[t] + margin) : ceiling[t];
        }
        return this;
    }

    /**
     * Lets the store stay idle, and prices the limits that it would then break at what they lack in kWh, in place of any other
     * cost. A miss that lasts counts in full only once, and until then for what leaks of it.
     *
     * @param hours the length of each step
     */
    public StorageBuilder softened(double[] hours) {
        SoftBand band = new SoftBand(floor.clone(), ceiling.clone(), new double[hours.length]);
        StorageSet idle = admitting(new double[hours.length], 0).unchecked();
        for (int t = 0; t < hours.length; t++) {
            boolean ends = t + 1 == hours.length
                    || band.floor()[t + 1] < band.floor()[t]
                    || band.ceiling()[t + 1] > band.ceiling()[t];
            band.price()[t] = (ends ? 1 : Math.max(LEAST_WEIGHT, 1 - idle.law(t).keep()))
                    * hours[t]
                    / idle.law(t).gain();
        }
        return costing(StorageCost.of(band));
    }

    public StorageSet build(Consumer<Shortfall> ifRelaxed) {
        StorageSet set = unchecked();
        relax(set, ifRelaxed);
        closeIn(set);
        return set;
    }

    private StorageSet unchecked() {
        double[] moves = drift == null ? new double[lowKw.length] : drift;
        int from = 0;
        int to = lowKw.length;
        while (from < to && still(from, moves)) {
            from++;
        }
        while (to > from && still(to - 1, moves)) {
            to--;
        }
        return new StorageSet(lowKw, highKw, floor, ceiling, moves, start, laws, goal, from, to, cost);
    }

    private boolean still(int t, double[] moves) {
        SoftBand band = cost == null ? null : cost.band();
        return lowKw[t] == 0
                && highKw[t] == 0
                && moves[t] == 0
                && laws[laws.length - 1].keep() == 1
                && (band == null || band.isOpen(t));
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

    private void closeIn(StorageSet set) {
        double[] moves = set.drift();
        double undo = 1 / set.laterLaw().keep();
        for (int t = floor.length - 1; t > 0; t--) {
            StateLaw law = set.law(t);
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
