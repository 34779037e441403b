package dev.flexsum.formats.der;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Reads SunSpec's models 701 (state), 702 (capacity) and 713 (storage) as JSON, with the registers' own integers. */
public final class SunSpecReader {
    private record Point(Rating rating, String rated, String setting, String scale) {}

    /** Without {@code PFOvrExt} and {@code PFUndExt}: the model marks them unused, as they repeat the {@code W…PF} points. */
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
            new Point(Rating.AMPERES, "AMaxRtg", "AMax", "A_SF"));

    private static final int STATE_MODEL = 701;
    private static final int CAPACITY_MODEL = 702;
    private static final int STORAGE_MODEL = 713;
    private static final int STORAGE_WARNING = 1;
    private static final int STORAGE_ERROR = 2;
    private static final int DRAFT_ERROR = 4;

    private final DerDocuments documents = new DerDocuments();
    private final Nameplate plate = documents.plate();
    private final DerStatus status = documents.status();
    private final Notes notes = documents.notes();
    private final Faults faults = new Faults();
    private final Set<Integer> seen = new HashSet<>();
    private boolean useful;

    /** Takes a device with {@code models}, an array of models, or one model. */
    public void read(JsonNode document) {
        JsonNode models = document.has("models") ? document.get("models") : document;
        Faults at = document.has("models") ? faults.at("models") : faults;
        if (document.has("models")) {
            document.propertyNames().stream()
                    .filter(name -> !name.equals("models"))
                    .forEach(name -> notes.addItem("members beside the models were not used", Faults.quote(name)));
        }
        if (!models.isArray()) {
            model(models, at);
        }
        for (int i = 0; models.isArray() && i < models.size(); i++) {
            model(models.get(i), at.at(i));
        }
    }

    public DerDocuments documents() {
        faults.refuseIfAny();
        if (!useful) {
            throw Refusal.invalid(
                    "",
                    "has no values of model 701, 702 or 713; a model is an object like {\"ID\": 702, \"WMaxRtg\": 5000, \"W_SF\": 0}");
        }
        return documents;
    }

    private void model(JsonNode points, Faults at) {
        int id = SunSpecModel.whole(points.path("ID")).orElse(0);
        SunSpecModel model = new SunSpecModel(id, points, at, notes);
        if (points.path("ID").isString()) {
            at.at("ID").add("must be a number, not text");
        } else if (id != STATE_MODEL && id != CAPACITY_MODEL && id != STORAGE_MODEL) {
            notes.addItem("models that were not used", id == 0 ? "one without an ID" : Integer.toString(id));
        } else if (!seen.add(id)) {
            at.add("model " + id + " is given twice; one request is for one device");
        } else if (id == STORAGE_MODEL
                && Stream.of("WHRtg", "WHAvail", "SoC", "SoH", "Sta").noneMatch(model::has)) {
            notes.add(
                    "model 713 has neither WHRtg nor SoC, as in drafts where that number was another model; it was not used");
        } else {
            switch (id) {
                case STATE_MODEL -> state(model);
                case CAPACITY_MODEL -> capacity(model);
                default -> storage(model);
            }
            model.noteUnread();
            useful |= points.size() > 1;
        }
    }

    /** The published model counts its states from 0. Drafts count from 1, which shows only in a value past the end. */
    private void state(SunSpecModel model) {
        if (model.holds("ACType", 3, 3) || model.holds("St", 2, DRAFT_ERROR) || model.holds("ConnSt", 2, 2)) {
            draftState(model);
            return;
        }
        code(model, "ConnSt", 1).ifPresent(code -> status.connection("ConnSt", code == 1));
        code(model, "St", 1).filter(code -> code == 0).ifPresent(code -> status.outage("St says off"));
        code(model, "InvSt", InverterState.LAST_CODE)
                .flatMap(InverterState::of)
                .ifPresent(state -> status.inverter("InvSt", state, notes));
    }

    /** A value counts against the device if it does in either numbering, and none counts for it. */
    private void draftState(SunSpecModel model) {
        notes.add("model 701 has an ACType, St or ConnSt that only drafts have, which count from 1;"
                + " so it can take the device out of service, but cannot connect it");
        model.register("ConnSt").filter(code -> code <= 1).ifPresent(code -> status.connection("ConnSt", false));
        model.register("St")
                .filter(code -> code <= 1 || code == DRAFT_ERROR)
                .ifPresent(code -> status.outage("St says off or error"));
        code(model, "InvSt", InverterState.LAST_CODE + 1)
                .filter(code -> Stream.of(code, code - 1)
                        .flatMap(either -> InverterState.of(either).stream())
                        .anyMatch(InverterState::isOutOfService))
                .ifPresent(code -> status.outage("InvSt says " + code));
    }

    private Optional<Integer> code(SunSpecModel model, String name, int last) {
        Optional<Integer> code = model.register(name);
        code.filter(value -> value > last)
                .ifPresent(value -> notes.add(name + " " + value + " names no state of the model, so it was not used"));
        return code.filter(value -> value <= last);
    }

    private void capacity(SunSpecModel model) {
        plate.markSettingsCovered();
        for (Point point : CAPACITY) {
            model.scaled(point.rated(), point.scale())
                    .ifPresent(value -> plate.put(point.rating(), false, value, model.at(point.rated())));
            model.scaled(point.setting(), point.scale())
                    .ifPresent(value -> plate.put(point.rating(), true, value, model.at(point.setting())));
            if (model.has(point.setting())) {
                plate.markSettingsRead();
            }
        }
    }

    /** The model defines the energy available as WHRtg × SoC × SoH. */
    private void storage(SunSpecModel model) {
        Optional<BigDecimal> rated = model.scaled("WHRtg", "WH_SF");
        Optional<BigDecimal> health = model.fraction("SoH");
        rated.ifPresent(wh -> plate.put(Rating.CAPACITY_KWH, false, wh, model.at("WHRtg")));
        health.ifPresent(share -> plate.put(Rating.STATE_OF_HEALTH, false, share, model.at("SoH")));
        Optional<Double> capacity = rated.map(
                        wh -> wh.multiply(health.orElse(BigDecimal.ONE)).doubleValue())
                .filter(wh -> wh > 0);
        model.fraction("SoC")
                .map(BigDecimal::doubleValue)
                .or(() -> capacity.flatMap(
                        full -> model.scaled("WHAvail", "WH_SF").map(wh -> wh.doubleValue() / full)))
                .ifPresent(status::soc);
        code(model, "Sta", STORAGE_ERROR).ifPresent(code -> {
            status.storageFault(code == STORAGE_ERROR);
            if (code == STORAGE_WARNING) {
                notes.add("Sta says warning, which does not take the store out of service");
            }
        });
    }
}
