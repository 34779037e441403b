package dev.flexsum.formats.ocpp;

import dev.flexsum.device.Ev;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Flow;
import dev.flexsum.formats.Parameters;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a charger takes. The request's parameters hold for all; a car's tags say what differs for its own.
 *
 * @param amperes whether rates are in tenths of an ampere a phase; otherwise they are in whole watts
 * @param phases null where nobody has said
 * @param minKw the least power in either direction, from the car's tag or else the request
 * @param minChargeKw the least power for charging, in which the car's own field has a say
 */
record Charger(
        boolean amperes,
        double volts,
        @Nullable Integer phases,
        double minKw,
        double minChargeKw,
        int connector,
        int stackLevel,
        int maxPeriods) {
    private static final int MOST_PERIODS = 1_000_000;

    /** IEC 61851 cannot signal a lower current to a car. */
    private static final int LEAST_TENTHS_OF_AMPERE = 60;

    private static final int MOST_KW = 10_000;
    private static final int HIGHEST_STACK_LEVEL = 1000;
    private static final int USUAL_PHASES = 3;

    private enum RateUnit {
        W,
        A
    }

    static Charger from(Parameters parameters) {
        double minKw = parameters.number("minKw", 0, MOST_KW).orElse(0);
        return new Charger(
                parameters.choice("unit", RateUnit.class).orElse(RateUnit.W) == RateUnit.A,
                parameters.number("volts", 50, 1000).orElse(230),
                whole(parameters, "phases", 1, 3).orElse(null),
                minKw,
                minKw,
                1,
                whole(parameters, "stackLevel", 0, HIGHEST_STACK_LEVEL).orElse(0),
                whole(parameters, "maxPeriods", 1, MOST_PERIODS).orElse(Integer.MAX_VALUE));
    }

    Charger of(Ev car) {
        Optional<Double> tagged = tag(car, "ocppMinKw", 0, MOST_KW);
        Double own = car.minChargeKw();
        return new Charger(
                amperes,
                volts,
                wholeTag(car, "ocppPhases", 1, 3).orElse(phases),
                tagged.orElse(minKw),
                own == null ? tagged.orElse(minKw) : Math.max(own, tagged.orElse(0.0)),
                wholeTag(car, "ocppConnector", 1, MOST_PERIODS).orElse(connector),
                wholeTag(car, "ocppStackLevel", 0, HIGHEST_STACK_LEVEL).orElse(stackLevel),
                wholeTag(car, "ocppMaxPeriods", 1, MOST_PERIODS).orElse(maxPeriods));
    }

    /** A charger assumes three where it is not told. Watts go without unless they are known, as a DC charger wants none. */
    @Nullable
    Integer numberPhases() {
        return phases == null && amperes ? Integer.valueOf(USUAL_PHASES) : phases;
    }

    /** A rate is a whole number of levels. */
    double wattsPerLevel() {
        return amperes ? volts * Objects.requireNonNullElse(phases, USUAL_PHASES) / 10 : 1;
    }

    /** The minimum that somebody has stated for a direction. */
    double statedKw(Flow flow) {
        return flow == Flow.IMPORT ? minChargeKw : minKw;
    }

    /** The least power at which it runs, before that is rounded to a level. */
    double leastKw(Flow flow) {
        return Math.max(statedKw(flow), amperes ? LEAST_TENTHS_OF_AMPERE * wattsPerLevel() / 1000 : 0);
    }

    int leastLevel(Flow flow) {
        return Math.max(
                amperes ? LEAST_TENTHS_OF_AMPERE : 1, (int) Math.ceil(1000 * statedKw(flow) / wattsPerLevel() - 1e-9));
    }

    BigDecimal rate(int level) {
        return BigDecimal.valueOf(level, amperes ? 1 : 0);
    }

    private static Optional<Integer> whole(Parameters parameters, String name, int least, int most) {
        return parameters.number(name, least, most).stream().boxed().findFirst().map(value -> {
            if (value != Math.rint(value)) {
                throw Parameters.invalid(name, "must be a whole number, not " + Faults.number(value));
            }
            return value.intValue();
        });
    }

    private static Optional<Integer> wholeTag(Ev car, String name, int least, int most) {
        return tag(car, name, least, most).map(value -> {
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
