package dev.flexsum.formats.der;

import static dev.flexsum.formats.der.Rating.ABSORB_KVAR;
import static dev.flexsum.formats.der.Rating.AMPERES;
import static dev.flexsum.formats.der.Rating.AMPERE_HOURS;
import static dev.flexsum.formats.der.Rating.CAPACITY_KWH;
import static dev.flexsum.formats.der.Rating.CHARGE_KVA;
import static dev.flexsum.formats.der.Rating.CHARGE_KW;
import static dev.flexsum.formats.der.Rating.DISCHARGE_KVA;
import static dev.flexsum.formats.der.Rating.DISCHARGE_KW;
import static dev.flexsum.formats.der.Rating.INJECT_KVAR;
import static dev.flexsum.formats.der.Rating.KVA;
import static dev.flexsum.formats.der.Rating.LEAST_ABSORBING_FACTOR;
import static dev.flexsum.formats.der.Rating.LEAST_INJECTING_FACTOR;
import static dev.flexsum.formats.der.Rating.OUTPUT_KW;
import static dev.flexsum.formats.der.Rating.OVER_EXCITED_FACTOR;
import static dev.flexsum.formats.der.Rating.OVER_EXCITED_KW;
import static dev.flexsum.formats.der.Rating.STATE_OF_HEALTH;
import static dev.flexsum.formats.der.Rating.UNDER_EXCITED_FACTOR;
import static dev.flexsum.formats.der.Rating.UNDER_EXCITED_KW;

import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits the model's limits inside a nameplate's, and inside those that the owner registered. Where the model has one
 * limit for several ratings, the tightest holds.
 */
final class RatingFit {
    /** The fields that a nameplate can limit, of either type, each with its own rating or setting. */
    static final Map<String, Rating> FIELDS = Map.of(
            "ratedKva", KVA,
            "maxOutputKw", OUTPUT_KW,
            "capacityKwh", CAPACITY_KWH,
            "maxChargeKw", CHARGE_KW,
            "maxDischargeKw", DISCHARGE_KW,
            "maxInjectKvar", INJECT_KVAR,
            "maxAbsorbKvar", ABSORB_KVAR,
            "minPowerFactor", LEAST_INJECTING_FACTOR);

    private final Nameplate plate;
    private final DeviceType type;
    private final Map<String, Series> registered;
    private final Notes notes;
    private final Map<String, Series> limits;
    private final Set<String> statedFields = new HashSet<>();
    private @Nullable String uncapped;

    RatingFit(Nameplate plate, DeviceType type, Map<String, Series> registered, Notes notes) {
        this.plate = plate;
        this.type = type;
        this.registered = registered;
        this.notes = notes;
        this.limits = new HashMap<>(registered);
    }

    /** By field, without those of which neither the nameplate nor the owner speaks. */
    Map<String, Series> limits() {
        limit("ratedKva", kva());
        if (type == DeviceType.PV) {
            limit("maxOutputKw", plate.get(OUTPUT_KW));
        } else {
            limit("capacityKwh", least(least(plate.get(CAPACITY_KWH), aged()), derated(CAPACITY_KWH, AMPERE_HOURS)));
            limit("maxChargeKw", least(plate.get(CHARGE_KW), plate.get(CHARGE_KVA)));
            limit(
                    "maxDischargeKw",
                    least(least(plate.get(DISCHARGE_KW), plate.get(DISCHARGE_KVA)), plate.get(OUTPUT_KW)));
        }
        kvar("maxInjectKvar", INJECT_KVAR, LEAST_INJECTING_FACTOR);
        kvar("maxAbsorbKvar", ABSORB_KVAR, LEAST_ABSORBING_FACTOR);
        Stream.of(plate.get(LEAST_INJECTING_FACTOR), plate.get(LEAST_ABSORBING_FACTOR))
                .flatMap(Optional::stream)
                .filter(factor -> factor < 1)
                .max(Double::compare)
                .ifPresent(factor -> tighten("minPowerFactor", factor, Math::max));
        return limits;
    }

    /** As {@link #limits}, but refuses a rating that a named series could pass: it may be replaced at any time. */
    Map<String, Series> keptLimits() {
        Map<String, Series> kept = limits();
        if (uncapped != null) {
            throw Refusal.unanswerable("rating-unsupported", uncapped);
        }
        return kept;
    }

    /** The fields that the nameplate settles: reactive power even by its silence. */
    Set<String> statedFields() {
        limits();
        return statedFields;
    }

    /** The model has one circle, for charge and discharge and at every power factor. */
    private Optional<Double> kva() {
        boolean unrated = !registered.containsKey("ratedKva") && !registered.containsKey("maxDischargeKw");
        Optional<Double> stated = plate.get(KVA)
                .or(() -> plate.rated(OUTPUT_KW))
                .or(() -> plate.setting(OUTPUT_KW).filter(kw -> unrated));
        Optional<Double> tightest = Stream.of(
                        derated(KVA, AMPERES),
                        plate.get(CHARGE_KVA).filter(kva -> kva > 0 && type == DeviceType.BATTERY),
                        plate.get(DISCHARGE_KVA).filter(kva -> kva > 0 && type == DeviceType.BATTERY),
                        kvaAt(OVER_EXCITED_KW, OVER_EXCITED_FACTOR),
                        kvaAt(UNDER_EXCITED_KW, UNDER_EXCITED_FACTOR))
                .reduce(stated, RatingFit::least);
        if (stated.isPresent() && tightest.orElseThrow() < stated.get() * (1 - 1e-9)) {
            notes.add("ratedKva is " + Faults.number(tightest.get()) + " and not " + Faults.number(stated.get())
                    + ", to keep its lower rating for one direction, power factor or current");
        }
        return tightest;
    }

    /** A rating at a power factor bounds the apparent power, unless it only repeats the limit on real power. */
    private Optional<Double> kvaAt(Rating kw, Rating factor) {
        return plate.get(kw)
                .filter(value -> value > 0 && value < plate.get(OUTPUT_KW).orElse(Double.POSITIVE_INFINITY))
                .map(value ->
                        value / plate.get(factor).filter(cosine -> cosine > 0).orElse(1.0));
    }

    /** A current that is set below its rating lowers the power in proportion; and a charge likewise the energy. */
    private Optional<Double> derated(Rating limit, Rating cause) {
        Optional<Double> whole =
                plate.rated(limit).or(() -> plate.rated(OUTPUT_KW).filter(kw -> limit == KVA));
        Optional<Double> full = plate.rated(cause).filter(value -> value > 0);
        String unit = cause == AMPERES ? "A" : "Ah";
        if (plate.setting(cause).isEmpty()) {
            full.ifPresent(value -> notes.add("the rating in " + unit + " was not used, as it only scales a setting"));
            return Optional.empty();
        } else if (whole.isPresent() && full.isPresent()) {
            return Optional.of(whole.get() * Math.min(plate.setting(cause).get(), full.get()) / full.get());
        } else if (plate.setting(limit).isEmpty()) {
            throw Refusal.unanswerable(
                    "rating-unsupported",
                    "a setting in " + unit + " can be honoured only beside its rating or a setting in "
                            + (cause == AMPERES ? "VA" : "Wh") + "; send the ratings first, or in the same request");
        }
        notes.add("the setting in " + unit + " was not used, as its rating is not known");
        return Optional.empty();
    }

    /** SunSpec defines the energy available as WHRtg × SoC × SoH, so health shrinks the capacity. */
    private Optional<Double> aged() {
        Optional<Double> health = plate.rated(STATE_OF_HEALTH);
        if (health.isPresent() && plate.rated(CAPACITY_KWH).isEmpty()) {
            notes.add("SoH was not used, as no document has given WHRtg");
        }
        return health.flatMap(share -> plate.rated(CAPACITY_KWH)
                .map(kwh -> BigDecimal.valueOf(kwh)
                        .multiply(BigDecimal.valueOf(share))
                        .doubleValue()));
    }

    /** No reactive power is promised that nobody states. A least power factor of 1 closes its side. */
    private void kvar(String name, Rating kvar, Rating factor) {
        limit(name, plate.get(factor).orElse(0.0) == 1 ? Optional.of(0.0) : plate.get(kvar));
        boolean circleFromPlate = plate.rated(OUTPUT_KW).isPresent()
                || (limits.containsKey("ratedKva") && !registered.containsKey("ratedKva"));
        if (plate.get(factor).isPresent()) {
            return;
        }
        statedFields.add(name);
        if ((plate.isWhole() || circleFromPlate) && !limits.containsKey(name)) {
            notes.add("reactive power is 0 on each side for which there is neither a var rating nor a power factor");
            limit(name, Optional.of(0.0));
        }
    }

    private void limit(String name, Optional<Double> stated) {
        stated.ifPresent(most -> tighten(name, most, Math::min));
    }

    private void tighten(String name, double stated, DoubleBinaryOperator tighter) {
        statedFields.add(name);
        Series own = registered.getOrDefault(name, new Series.Constant(stated));
        if (own instanceof Series.Named named) {
            if (!(limits.get("ratedKva") instanceof Series.Constant kva && kva.value() <= stated)) {
                uncapped =
                        "%s names the series %s, which the documents' %s cannot cap; give set.%1$s, as a number or a series"
                                .formatted(name, Faults.quote(named.name()), Faults.number(stated));
            }
            return;
        }
        double[] values = Arrays.stream(own.values())
                .map(value -> tighter.applyAsDouble(value, stated))
                .toArray();
        limits.put(
                name,
                own instanceof Series.Stepped series
                        ? new Series.Stepped(series.start(), series.step(), values)
                        : new Series.Constant(values[0]));
        if (Arrays.stream(values).anyMatch(value -> value != stated)) {
            notes.add(name + " keeps to what was registered, which is tighter than the documents' "
                    + Faults.number(stated) + "; to loosen it, give set." + name);
        } else if (!Arrays.equals(values, own.values())) {
            notes.add(name + " is " + Faults.number(stated) + " by the documents, tighter than what was registered");
        }
    }

    private static Optional<Double> least(Optional<Double> one, Optional<Double> other) {
        return Stream.concat(one.stream(), other.stream()).min(Double::compare);
    }
}
