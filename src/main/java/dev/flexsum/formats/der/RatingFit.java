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
import static dev.flexsum.formats.der.Rating.UNDER_EXCITED_FACTOR;
import static dev.flexsum.formats.der.Rating.UNDER_EXCITED_KW;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Fits the model's limits inside a nameplate's. Where the model has one limit for several ratings, the tightest holds.
 *
 * <p>A stored limit may stem from a setting that these documents do not repeat. So it is widened only by its own
 * setting, or by ratings and settings that come together.
 */
final class RatingFit {
    private final Nameplate plate;
    private final DeviceDraft draft;
    private final Optional<Device> stored;

    RatingFit(Nameplate plate, DeviceDraft draft, Optional<Device> stored) {
        this.plate = plate;
        this.draft = draft;
        this.stored = stored;
    }

    void apply() {
        if (!plate.hasLimits()) {
            return;
        }
        limit("ratedKva", KVA, kva());
        if (draft.type() == DeviceType.PV) {
            limit("maxOutputKw", OUTPUT_KW, plate.get(OUTPUT_KW));
        } else {
            limit("capacityKwh", CAPACITY_KWH, least(plate.get(CAPACITY_KWH), derated(CAPACITY_KWH, AMPERE_HOURS)));
            limit("maxChargeKw", CHARGE_KW, least(plate.get(CHARGE_KW), plate.get(CHARGE_KVA)));
            limit(
                    "maxDischargeKw",
                    DISCHARGE_KW,
                    least(least(plate.get(DISCHARGE_KW), plate.get(DISCHARGE_KVA)), plate.get(OUTPUT_KW)));
        }
        limit("maxInjectKvar", INJECT_KVAR, kvar(INJECT_KVAR, LEAST_INJECTING_FACTOR));
        limit("maxAbsorbKvar", ABSORB_KVAR, kvar(ABSORB_KVAR, LEAST_ABSORBING_FACTOR));
        powerFactor();
    }

    /** The model has one circle, for charge and discharge and at every power factor. */
    private Optional<Double> kva() {
        boolean unknown = stored.isEmpty() || plate.rated(OUTPUT_KW).isPresent();
        Optional<Double> stated = plate.get(KVA).or(() -> plate.get(OUTPUT_KW).filter(kw -> unknown));
        Optional<Double> tightest = Stream.of(
                        derated(KVA, AMPERES),
                        plate.get(CHARGE_KVA).filter(kva -> kva > 0 && draft.type() == DeviceType.BATTERY),
                        plate.get(DISCHARGE_KVA).filter(kva -> kva > 0 && draft.type() == DeviceType.BATTERY),
                        kvaAt(OVER_EXCITED_KW, OVER_EXCITED_FACTOR),
                        kvaAt(UNDER_EXCITED_KW, UNDER_EXCITED_FACTOR))
                .reduce(stated, RatingFit::least);
        if (stated.isPresent() && tightest.orElseThrow() < stated.get() * (1 - 1e-9)) {
            plate.notes()
                    .add("ratedKva is " + Faults.number(tightest.get()) + " and not " + Faults.number(stated.get())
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
        if (plate.setting(cause).isEmpty()) {
            return Optional.empty();
        } else if (whole.isPresent() && full.isPresent()) {
            return Optional.of(whole.get() * plate.setting(cause).get() / full.get());
        } else if (plate.setting(limit).isEmpty()) {
            throw Refusal.unanswerable(
                    "rating-unsupported",
                    "a setting in " + (cause == AMPERES ? "A" : "Ah")
                            + " can be honoured only beside its rating or a setting in "
                            + (cause == AMPERES ? "VA" : "Wh") + "; send the ratings and the settings in one request");
        }
        return Optional.empty();
    }

    /** No reactive power is promised that no document states. A least power factor of 1 closes its side. */
    private Optional<Double> kvar(Rating kvar, Rating factor) {
        if (plate.get(factor).orElse(0.0) == 1) {
            return Optional.of(0.0);
        }
        if (plate.get(kvar).isEmpty() && plate.get(factor).isEmpty() && (stored.isEmpty() || plate.isWhole())) {
            plate.notes()
                    .add("reactive power is 0 on each side for which there is neither a var rating nor a power factor");
            return Optional.of(0.0);
        }
        return plate.get(kvar);
    }

    private void powerFactor() {
        DeviceField field = draft.type().field("minPowerFactor").orElseThrow();
        boolean mayWiden =
                plate.isWhole() || plate.setting(LEAST_INJECTING_FACTOR).isPresent();
        double kept = mayWiden
                ? 0
                : stored.flatMap(field::of)
                        .map(old -> ((Series) old).values()[0])
                        .orElse(0.0);
        Stream.of(plate.get(LEAST_INJECTING_FACTOR), plate.get(LEAST_ABSORBING_FACTOR))
                .flatMap(Optional::stream)
                .filter(factor -> factor < 1)
                .max(Double::compare)
                .ifPresent(factor -> draft.set(field.name(), Math.max(kept, factor)));
    }

    private void limit(String name, Rating own, Optional<Double> stated) {
        if (stated.isEmpty()) {
            return;
        }
        double most = stated.get();
        DeviceField field = draft.type().field(name).orElseThrow();
        boolean mayWiden = plate.isWhole() || plate.setting(own).isPresent();
        Series old = (Series) stored.flatMap(field::of).orElse(new Series.Constant(most));
        if (old instanceof Series.Stepped series) {
            double[] capped = Arrays.stream(series.values())
                    .map(value -> Math.min(value, most))
                    .toArray();
            draft.set(field, new Series.Stepped(series.start(), series.step(), capped));
        } else if (mayWiden || old.values()[0] >= most) {
            draft.set(name, most);
        } else {
            plate.notes()
                    .add(name + " stays at " + Faults.number(old.values()[0]) + ", under the " + Faults.number(most)
                            + " stated here; to raise it, send its setting, or ratings and settings together");
        }
    }

    private static Optional<Double> least(Optional<Double> one, Optional<Double> other) {
        return Stream.concat(one.stream(), other.stream()).min(Double::compare);
    }
}
