package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.SemiContinuousStore;
import dev.flexsum.geometry.storage.StorageSet;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * The states in which an activation may leave a store: those from which some plan meets all of its later needs. Without a minimum
 * they lie between its floor and ceiling. With one they fall apart into intervals, since a car cannot top up its last few hundred
 * watt-hours, and an activation must stay in the interval that the plan is in.
 */
final class ViableBand {
    /** The widest are kept. To drop one is safe. */
    private static final int MOST_INTERVALS = 24;

    private record Interval(double low, double high) {}

    private ViableBand() {}

    /**
     * A store as an activation sees it: on and off as in a deliverable plan, but free to switch afterwards. Its limits have not closed
     * in, so it serves only to read them. Any other device is on and off as in that plan.
     */
    static FlexSet around(FlexSet device, double[] kw) {
        FlexSet held = device.switchedAs(() -> kw);
        if (!(device instanceof SemiContinuousStore store
                && store.exemptSteps() == 0
                && held instanceof StorageSet part)) {
            return held;
        }
        StorageSet whole = store.relaxation();
        double[] states = whole.statesAlong(kw);
        Box band = new Box(part.floor().clone(), part.ceiling().clone());
        List<Interval> viable = List.of(new Interval(whole.floor()[kw.length - 1], whole.ceiling()[kw.length - 1]));
        for (int t = kw.length - 1; t >= 0; t--) {
            for (Interval interval : viable) {
                if (interval.low() <= states[t] && states[t] <= interval.high()) {
                    band.lower()[t] = Math.min(band.lower()[t], interval.low());
                    band.upper()[t] = Math.max(band.upper()[t], interval.high());
                }
            }
            viable = t == 0 ? viable : before(viable, store, t);
        }
        return withBand(part, band, whole);
    }

    /** The same for a part of a device in which only some steps are fixed, with the band of the whole device's relaxation. */
    static FlexSet relaxed(FlexSet device, FlexSet part) {
        if (!(device instanceof SemiContinuousStore store && part.relaxation() instanceof StorageSet own)) {
            return part;
        }
        StorageSet whole = store.relaxation();
        StorageSet wider = withBand(own, new Box(whole.floor(), whole.ceiling()), whole);
        return part instanceof SemiContinuousStore open
                ? new SemiContinuousStore(wider, open.minKw(), open.exemptSteps())
                : wider;
    }

    private static StorageSet withBand(StorageSet part, Box band, StorageSet whole) {
        return new StorageSet(
                part.lowKw(),
                part.highKw(),
                band.lower(),
                band.upper(),
                whole.drift(),
                whole.start(),
                whole.laws(),
                whole.goal(),
                whole.from(),
                whole.to(),
                whole.ownerCost());
    }

    /** The states before a step from which it can end in some intervals. */
    private static List<Interval> before(List<Interval> after, SemiContinuousStore store, int t) {
        StorageSet whole = store.relaxation();
        double lowKw = whole.lowKw()[t];
        double highKw = whole.highKw()[t];
        double keep = whole.law(t).keep();
        List<Interval> found = Stream.of(
                        new Interval(lowKw, Math.min(0, highKw)),
                        new Interval(Math.max(lowKw, store.minKw()[t]), highKw))
                .filter(kw -> kw.low() <= kw.high())
                .flatMap(kw -> after.stream()
                        .map(end -> new Interval(
                                Math.max(whole.floor()[t - 1], (end.low() - whole.advance(0, kw.high(), t)) / keep),
                                Math.min(whole.ceiling()[t - 1], (end.high() - whole.advance(0, kw.low(), t)) / keep))))
                .filter(start -> start.low() <= start.high())
                .sorted(Comparator.comparingDouble(Interval::low))
                .toList();
        Deque<Interval> merged = new ArrayDeque<>();
        for (Interval next : found) {
            Interval last = merged.isEmpty() || merged.getLast().high() < next.low() ? next : merged.removeLast();
            merged.add(new Interval(last.low(), Math.max(last.high(), next.high())));
        }
        return merged.stream()
                .sorted(Comparator.comparingDouble(each -> each.low() - each.high()))
                .limit(MOST_INTERVALS)
                .toList();
    }
}
