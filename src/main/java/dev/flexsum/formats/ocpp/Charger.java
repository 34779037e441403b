package dev.flexsum.formats.ocpp;

import dev.flexsum.device.Ev;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * What a charger takes. The request's parameters hold for all; a car's tags say what differs for its own.
 *
 * @param amperes whether rates are in tenths of an ampere a phase; otherwise they are in whole watts
 */
public record Charger(boolean amperes, double volts, int phases, double minKw, int connector) {
    /** IEC 61851 cannot signal a lower current to a car. */
    private static final int LEAST_TENTHS_OF_AMPERE = 60;

    private static final int MOST_KW = 10_000;

    private enum RateUnit {
        W,
        A
    }

    public static Charger from(Parameters parameters) {
        boolean amperes = parameters.choice("unit", RateUnit.class).orElse(RateUnit.W) == RateUnit.A;
        double phases = parameters.number("phases", 1, 3).orElse(3);
        if (phases != Math.rint(phases)) {
            throw Parameters.invalid("phases", "must be 1, 2 or 3");
        }
        return new Charger(
                amperes,
                parameters.number("volts", 50, 1000).orElse(230),
                (int) phases,
                parameters.number("minKw", 0, MOST_KW).orElse(0),
                1);
    }

    Charger of(Ev car) {
        return new Charger(
                amperes,
                volts,
                wholeTag(car, "ocppPhases", 3).orElse(phases),
                tag(car, "ocppMinKw", 0, MOST_KW).orElse(minKw),
                wholeTag(car, "ocppConnector", Integer.MAX_VALUE).orElse(connector));
    }

    /** A rate is a whole number of levels. */
    double wattsPerLevel() {
        return amperes ? volts * phases / 10 : 1;
    }

    /** The least power at which it runs, before that is rounded to a level. */
    double leastKw() {
        return Math.max(minKw, amperes ? LEAST_TENTHS_OF_AMPERE * wattsPerLevel() / 1000 : 0);
    }

    int leastLevel() {
        return Math.max(amperes ? LEAST_TENTHS_OF_AMPERE : 1, (int) Math.ceil(1000 * minKw / wattsPerLevel() - 1e-9));
    }

    BigDecimal rate(int level) {
        return BigDecimal.valueOf(level, amperes ? 1 : 0);
    }

    private static Optional<Integer> wholeTag(Ev car, String name, int most) {
        return tag(car, name, 1, most).map(value -> {
            if (value != Math.rint(value)) {
                throw badTag(car, name, "a whole number");
            }
            return value.intValue();
        });
    }

    private static Optional<Double> tag(Ev car, String name, int least, int most) {
        return Optional.ofNullable(car.tags().get(name))
                .map(text -> Parameters.within(text, least, most)
                        .orElseThrow(() -> badTag(car, name, "a number from " + least + " to " + most)));
    }

    static Refusal badTag(Ev car, String name, String expected) {
        return Refusal.unanswerable(
                "tag-unusable",
                "the tag " + name + " of " + Faults.quote(car.id()) + " must be " + expected + ", not "
                        + Faults.quote(car.tags().getOrDefault(name, "")));
    }
}
