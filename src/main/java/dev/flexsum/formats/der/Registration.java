package dev.flexsum.formats.der;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.FieldValue;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.sheet.FieldText;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Makes a PV inverter or a battery of a nameplate, or updates one. What the documents do not speak of stays as it is. */
public final class Registration {
    private static final String TAG = "tags.";

    private final Nameplate plate;
    private final Map<String, List<String>> fixed;
    private final FieldText fieldText;

    /** @param fixed the {@code set.FIELD} parameters, for what no nameplate says */
    public Registration(Nameplate plate, Map<String, List<String>> fixed, FieldText fieldText) {
        this.plate = plate;
        this.fixed = fixed;
        this.fieldText = fieldText;
    }

    public Device applyTo(String id, Optional<Device> stored) {
        if (stored.isEmpty() && !plate.hasLimits()) {
            throw new Refusal(
                    Refusal.Kind.NOT_FOUND,
                    "device-not-found",
                    "there is no device " + Faults.quote(id) + ", and the documents have no ratings to make one of");
        }
        DeviceType type = type(stored);
        Optional<Device> earlier = stored.filter(device -> device.type() == type);
        DeviceDraft draft = earlier.map(DeviceDraft::of).orElseGet(() -> new DeviceDraft(type, id));
        stored.ifPresent(device -> device.tags().forEach(draft::tag));
        if (type == DeviceType.PV && earlier.isEmpty() && !fixed.containsKey("availableKw")) {
            draft.set("availableKw", 0);
            plate.notes()
                    .add(
                            "a nameplate says nothing of the sun, so availableKw is 0 until set.availableKw or a PATCH gives it");
        }
        fixed.forEach((name, values) -> fix(draft, name, Parameters.only("set." + name, values)));
        new RatingFit(plate, draft, earlier).apply();
        applyStatus(draft);
        Faults faults = new Faults();
        Optional<Device> device = draft.build((field, detail) -> faults.add(Fault.at(
                "/" + field,
                detail
                        + (detail.startsWith("is required")
                                ? ", and the documents do not say; give set." + field
                                : ""))));
        faults.refuseIfAny();
        return device.orElseThrow();
    }

    private DeviceType type(Optional<Device> stored) {
        if (fixed.containsKey("type")) {
            String word = Parameters.only("set.type", fixed.get("type"));
            return DeviceType.named(word)
                    .filter(Registration::hasInverter)
                    .orElseThrow(
                            () -> Parameters.invalid("set.type", "must be pv or battery, not " + Faults.quote(word)));
        }
        if (stored.isPresent()) {
            return Optional.of(stored.get().type())
                    .filter(Registration::hasInverter)
                    .orElseThrow(() -> undecided("the stored device is of type "
                            + stored.get().type().word()));
        }
        plate.otherKind().ifPresent(kind -> {
            throw undecided("the documents say that it is " + kind);
        });
        if (plate.declaredType().equals(Optional.of(DeviceType.PV)) && plate.showsStorage()) {
            throw undecided("the documents call it photovoltaic, but give it storage ratings");
        }
        if (plate.declaredType().isEmpty() && !plate.showsStorage()) {
            plate.notes().add("it has no storage ratings, so it was taken for a pv inverter; set.type says otherwise");
        }
        return plate.declaredType().orElse(plate.showsStorage() ? DeviceType.BATTERY : DeviceType.PV);
    }

    static boolean hasInverter(DeviceType type) {
        return type == DeviceType.PV || type == DeviceType.BATTERY;
    }

    private static Refusal undecided(String cause) {
        return Refusal.unanswerable("type-undecided", cause + "; give set.type=pv or set.type=battery");
    }

    private void fix(DeviceDraft draft, String name, String text) {
        if (name.startsWith(TAG)) {
            draft.tag(name.substring(TAG.length()), text);
        } else if (!name.equals("type")) {
            DeviceField field = draft.type()
                    .field(name)
                    .orElseThrow(() -> Parameters.invalid(
                            "set." + name,
                            "names no field of type " + draft.type().word()));
            draft.set(field, fieldText.ofParameter(field, text, null));
        }
    }

    private void applyStatus(DeviceDraft draft) {
        if (draft.type() == DeviceType.BATTERY) {
            plate.soc().ifPresent(soc -> draft.set("soc", soc));
        } else if (plate.showsStorage() || plate.soc().isPresent()) {
            plate.notes().add("a pv inverter has no store, so what the documents say of storage was not used");
        }
        plate.connected().ifPresent(connected -> {
            draft.set("connection", new FieldValue.Word(connected ? "connected" : "disconnected"));
            if (!connected) {
                plate.notes()
                        .add(
                                "it reports that it is off, faulty or not connected, so queries leave it out until it reports otherwise");
            }
        });
    }
}
