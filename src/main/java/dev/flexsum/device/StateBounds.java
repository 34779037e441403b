package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Optional;

/** A state's lower and upper limit at the end of each step. */
record StateBounds(double[] floor, double[] ceiling) {

    /** The tightest values within each step and at its end; where those leave no room, the values at its end. */
    static StateBounds of(Series low, Series high, Horizon horizon) {
        double[] floor = low.most(horizon);
        double[] ceiling = high.least(horizon);
        if (low instanceof Series.Constant && high instanceof Series.Constant) {
            return new StateBounds(floor, ceiling);
        }
        double[] lowAtEnd = low.atEnds(horizon);
        double[] highAtEnd = high.atEnds(horizon);
        for (int t = 0; t < floor.length; t++) {
            floor[t] = Math.max(floor[t], lowAtEnd[t]);
            ceiling[t] = Math.min(ceiling[t], highAtEnd[t]);
            if (floor[t] > ceiling[t]) {
                floor[t] = Math.min(lowAtEnd[t], highAtEnd[t]);
                ceiling[t] = highAtEnd[t];
            }
        }
        return new StateBounds(floor, ceiling);
    }

    /** Scales both limits in place. A negative factor swaps their parts. */
    StateBounds times(double factor) {
        for (int t = 0; t < floor.length; t++) {
            floor[t] *= factor;
            ceiling[t] *= factor;
        }
        return factor < 0 ? new StateBounds(/* floor= */ ceiling, /* ceiling= */ floor) : this;
    }

    /** Reports the lower limit if it is ever above the upper one. */
    static void checkOrder(String lowName, Series low, String highName, Series high, FieldFaults faults) {
        crossing(low, high).ifPresent(how -> faults.add(lowName, "must not be above " + highName + ", but " + how));
    }

    private static Optional<String> crossing(Series low, Series high) {
        if (!(low instanceof Series.Stepped a && high instanceof Series.Stepped b)) {
            return above(
                    Arrays.stream(low.values()).max().orElseThrow(),
                    Arrays.stream(high.values()).min().orElseThrow());
        }
        for (Series.Stepped grid : new Series.Stepped[] {a, b}) {
            for (int k = 0; k < grid.samples().length(); k++) {
                long moment = Horizon.micros(grid.start()) + k * Horizon.micros(grid.step());
                Optional<String> how = above(valueAt(a, moment), valueAt(b, moment));
                if (how.isPresent()) {
                    OffsetDateTime when = grid.span().timeOf(k);
                    return how.map(text -> text + " at " + Horizon.format(when));
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<String> above(double low, double high) {
        return low > high ? Optional.of(Faults.number(low) + " > " + Faults.number(high)) : Optional.empty();
    }

    /** NaN, which is above nothing, outside the series. */
    private static double valueAt(Series.Stepped series, long micros) {
        long k = Math.floorDiv(micros - Horizon.micros(series.start()), Horizon.micros(series.step()));
        return k >= 0 && k < series.samples().length() ? series.samples().get((int) k) : Double.NaN;
    }
}
