package dev.flexsum.device.value;

import dev.flexsum.fault.Faults;
import java.util.Optional;

/** The numbers that a field takes. The outer ends keep sums and products of inputs far from overflow. */
public enum Range {
    ANY(-1e9, 1e9),
    UNSIGNED(0, 1e9),
    POSITIVE(1e-6, 1e9),
    FRACTION(0, 1),
    EFFICIENCY(0.001, 1),
    CELSIUS(-273.15, 1e4);

    private final double least;
    private final double most;

    Range(double least, double most) {
        this.least = least;
        this.most = most;
    }

    public double least() {
        return least;
    }

    public double most() {
        return most;
    }

    /** What is wrong with the first value that is out of range, if any is. */
    public Optional<String> fault(double... values) {
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] >= least && values[i] <= most)) {
                return Optional.of((values.length > 1 ? "the value at index " + i + " " : "") + explain(values[i]));
            }
        }
        return Optional.empty();
    }

    private String explain(double value) {
        if (Double.isNaN(value)) {
            return "is NaN, and must be a number";
        }
        if (Double.isInfinite(value)) {
            return "is infinite, and must be a finite number";
        }
        String not = ", not " + Faults.number(value);
        if (most == 1) {
            // A reading just over 1 is more likely a full battery than a percentage.
            String hint = value >= 2 && value <= 100
                    ? "; for a percentage, " + Faults.number(value / 100) + " may be meant"
                    : "";
            return "must be a fraction from " + Faults.number(least) + " to 1" + not + hint;
        }
        if (value > most) {
            return "must be at most " + Faults.number(most) + not;
        }
        if (this == UNSIGNED) {
            return "must not be negative" + not + "; ratings and amounts are unsigned";
        }
        return (this == POSITIVE ? "must be positive (at least 0.000001)" : "must be at least " + Faults.number(least))
                + not;
    }
}
