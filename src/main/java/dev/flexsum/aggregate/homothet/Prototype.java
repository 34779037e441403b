package dev.flexsum.aggregate.homothet;

import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.List;

/**
 * The shape of a virtual battery: no losses and no leak, only limits on its power in each step and on the energy
 * that it has drawn by each step's end. Doing nothing keeps them all.
 *
 * @param hours the length of each step
 */
record Prototype(Box power, Box cumulative, double[] hours) {

    enum Limit {
        LEAST_KW,
        MOST_KW,
        LEAST_KWH,
        MOST_KWH
    }

    /** The mean of the room that some stores have around their natural schedules. */
    static Prototype meanOf(List<StorageSet> stores, double[] hours) {
        int steps = stores.get(0).dimension();
        Box power = new Box(new double[steps], new double[steps]);
        Box cumulative = new Box(new double[steps], new double[steps]);
        double share = 1.0 / stores.size();
        for (StorageSet store : stores) {
            double[] natural = store.natural();
            Box kw = store.bounds();
            Box states = store.states();
            double[] naturalStates = store.statesAlong(natural);
            for (int t = 0; t < steps; t++) {
                widen(power, t, kw, natural[t], share);
                widen(
                        cumulative,
                        t,
                        states,
                        naturalStates[t],
                        share * hours[t] / store.law(t).gain());
            }
        }
        return new Prototype(power, cumulative, hours).tightened();
    }

    /** The room that a box has above its lower corner. */
    static Prototype above(Box box, double[] hours) {
        double[] none = new double[box.dimension()];
        double[] widths = box.widths();
        return new Prototype(new Box(none, widths), new Box(none, Vectors.runningSum(widths, hours)), hours);
    }

    private static void widen(Box sum, int t, Box range, double centre, double factor) {
        sum.lower()[t] += factor * Math.min(0, range.lower()[t] - centre);
        sum.upper()[t] += factor * Math.max(0, range.upper()[t] - centre);
    }

    /** With one of its limits scaled in a range of steps. */
    Prototype with(Limit limit, int from, int to, double factor) {
        Box kw = power.copy();
        Box kwh = cumulative.copy();
        double[] values = switch (limit) {
            case LEAST_KW -> kw.lower();
            case MOST_KW -> kw.upper();
            case LEAST_KWH -> kwh.lower();
            case MOST_KWH -> kwh.upper();
        };
        for (int t = from; t < to; t++) {
            values[t] *= factor;
        }
        return new Prototype(kw, kwh, hours);
    }

    /** It only discharges in the dear steps, and only charges in the others. */
    Prototype oneWayAtATime(boolean[] dear) {
        Box kw = power.copy();
        for (int t = 0; t < dear.length; t++) {
            (dear[t] ? kw.upper() : kw.lower())[t] = 0;
        }
        return new Prototype(kw, cumulative, hours);
    }

    /** The same set, with every limit moved in until some schedule meets it. A homothet then asks for no needless room. */
    Prototype tightened() {
        StorageSet set = set();
        return new Prototype(set.bounds(), set.states(), hours);
    }

    int steps() {
        return power.dimension();
    }

    StorageSet set() {
        return place(new Homothet(1, new double[steps()]));
    }

    /** A homothet, as a store whose state is the energy drawn so far. */
    StorageSet place(Homothet homothet) {
        Homothet energy = new Homothet(homothet.scale(), Vectors.runningSum(homothet.shift(), hours));
        return new StorageBuilder(
                        homothet.place(power.lower()),
                        homothet.place(power.upper()),
                        energy.place(cumulative.lower()),
                        energy.place(cumulative.upper()))
                .from(0, StateLaw.ofEnergy(hours[0], 1, 1, 1), StateLaw.ofEnergy(hours[steps() - 1], 1, 1, 1))
                .build(shortfall -> {});
    }
}
