package dev.flexsum.formats.der;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/**
 * Reads SunSpec's models 702 (capacity) and 713 (storage capacity) as JSON, with the registers' own integers: a value
 * is its point times ten to the power of its scale factor.
 */
public final class SunSpecReader {
    private record Point(Rating rating, String rated, String setting, String scale) {}

    private static final List<Point> CAPACITY = List.of(
            new Point(Rating.OUTPUT_KW, "WMaxRtg", "WMax", "W_SF"),
            new Point(Rating.KVA, "VAMaxRtg", "VAMax", "VA_SF"),
            new Point(Rating.INJECT_KVAR, "VarMaxInjRtg", "VarMaxInj", "Var_SF"),
            new Point(Rating.ABSORB_KVAR, "VarMaxAbsRtg", "VarMaxAbs", "Var_SF"),
            new Point(Rating.CHARGE_KW, "WChaRteMaxRtg", "WChaRteMax", "W_SF"),
            new Point(Rating.DISCHARGE_KW, "WDisChaRteMaxRtg", "WDisChaRteMax", "W_SF"),
            new Point(Rating.CHARGE_KVA, "VAChaRteMaxRtg", "VAChaRteMax", "VA_SF"),
            new Point(Rating.DISCHARGE_KVA, "VADisChaRteMaxRtg", "VADisChaRteMax", "VA_SF"),
            new Point(Rating.OVER_EXCITED_KW, "WOvrExtRtg", "WMaxOvrExt", "W_SF"),
            new Point(Rating.OVER_EXCITED_FACTOR, "WOvrExtRtgPF", "WOvrExtPF", "PF_SF"),
            new Point(Rating.UNDER_EXCITED_KW, "WUndExtRtg", "WMaxUndExt", "W_SF"),
            new Point(Rating.UNDER_EXCITED_FACTOR, "WUndExtRtgPF", "WUndExtPF", "PF_SF"),
            new Point(Rating.LEAST_INJECTING_FACTOR, "PFOvrExtRtg", "PFOvrExt", "PF_SF"),
            new Point(Rating.LEAST_ABSORBING_FACTOR, "PFUndExtRtg", "PFUndExt", "PF_SF"),
            new Point(Rating.AMPERES, "AMaxRtg", "AMax", "A_SF"));
    private static final int CAPACITY_MODEL = 702;
    private static final int STORAGE_MODEL = 713;
    private static final int NOT_IMPLEMENTED = 0xFFFF;
    private static final int STATUS_ERROR = 2;

    private final Nameplate plate = new Nameplate();
    private final Faults faults = new Faults();
    private final Set<Integer> seen = new HashSet<>();
    private boolean useful;

    /** Takes a device with {@code models}, an array of models, or one model. */
    public void read(JsonNode document) {
        JsonNode models = document.has("models") ? document.get("models") : document;
        Faults at = document.has("models") ? faults.at("models") : faults;
        if (!models.isArray()) {
            model(models, at);
        }
        for (int i = 0; models.isArray() && i < models.size(); i++) {
            model(models.get(i), at.at(i));
        }
    }

    public Nameplate nameplate() {
        faults.refuseIfAny();
        if (!useful) {
            throw Refusal.invalid(
                    "",
                    "has no values of model 702 or 713; a model is an object like {\"ID\": 702, \"WMaxRtg\": 5000, \"W_SF\": 0}");
        }
        return plate;
    }

    private void model(JsonNode model, Faults at) {
        int id = model.path("ID").isInt() ? model.path("ID").intValue() : 0;
        if (id != CAPACITY_MODEL && id != STORAGE_MODEL) {
            return;
        }
        if (!seen.add(id)) {
            at.add("model " + id + " is given twice; one request is for one device");
        } else if (id == CAPACITY_MODEL) {
            capacity(model, at);
        } else if (model.has("WHRtg") || model.has("SoC") || model.has("Sta")) {
            storage(model, at);
        } else {
            plate.notes()
                    .add(
                            "model 713 has neither WHRtg nor SoC, as in drafts where that number was another model; it was not used");
        }
    }

    private void capacity(JsonNode model, Faults at) {
        plate.markSettingsRead();
        for (Point point : CAPACITY) {
            scaled(model, point.rated(), point.scale(), at)
                    .ifPresent(value -> plate.put(point.rating(), false, value, at.at(point.rated())));
            scaled(model, point.setting(), point.scale(), at)
                    .ifPresent(value -> plate.put(point.rating(), true, value, at.at(point.setting())));
        }
    }

    /** The model defines the energy available as WHRtg × SoC × SoH, so health shrinks the capacity. */
    private void storage(JsonNode model, Faults at) {
        Optional<BigDecimal> health = fraction(model, "SoH", at);
        Optional<BigDecimal> capacity =
                scaled(model, "WHRtg", "WH_SF", at).map(rated -> rated.multiply(health.orElse(BigDecimal.ONE)));
        capacity.ifPresent(wh -> plate.put(Rating.CAPACITY_KWH, true, wh, at.at("WHRtg")));
        if (capacity.isEmpty() && health.isPresent()) {
            plate.notes().add("SoH came without WHRtg, so the capacity stays as it is");
        }
        Optional<BigDecimal> available = scaled(model, "WHAvail", "WH_SF", at);
        fraction(model, "SoC", at)
                .map(BigDecimal::doubleValue)
                .or(() -> available.flatMap(wh -> capacity.map(full -> wh.doubleValue() / full.doubleValue())))
                .ifPresent(plate::soc);
        register(model, "Sta", at).ifPresent(status -> plate.connected(status != STATUS_ERROR));
    }

    private Optional<BigDecimal> fraction(JsonNode model, String name, Faults at) {
        Optional<BigDecimal> fraction = scaled(model, name, "Pct_SF", at).map(percent -> percent.movePointLeft(2));
        fraction.filter(value -> value.compareTo(BigDecimal.ONE) > 0)
                .ifPresent(value -> at.at(name)
                        .add("is " + Faults.number(100 * value.doubleValue())
                                + "% once scaled, and must be at most 100%"));
        return fraction;
    }

    private Optional<BigDecimal> scaled(JsonNode model, String name, String scale, Faults at) {
        Optional<Integer> value = register(model, name, at);
        JsonNode power = model.path(scale);
        if (value.isPresent() && (!power.isInt() || power.intValue() < -10 || power.intValue() > 10)) {
            at.at(scale).add("must be a whole number from -10 to 10, as " + name + " has a value");
            return Optional.empty();
        }
        return value.map(digits -> BigDecimal.valueOf(digits, -power.intValue()));
    }

    private Optional<Integer> register(JsonNode model, String name, Faults at) {
        JsonNode point = model.path(name);
        if (point.isMissingNode() || point.isNull() || (point.isInt() && point.intValue() == NOT_IMPLEMENTED)) {
            return Optional.empty();
        }
        if (!point.isInt() || point.intValue() < 0 || point.intValue() > NOT_IMPLEMENTED) {
            at.at(name)
                    .add("must be the register's whole number from 0 to 65535, before scaling, not "
                            + Faults.quote(point.toString()));
            return Optional.empty();
        }
        useful = true;
        return Optional.of(point.intValue());
    }
}
