package dev.flexsum.formats.der;

import dev.flexsum.device.Connection;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.sheet.FieldText;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Makes a PV inverter or a battery of a nameplate, or updates one. What the documents do not speak of stays as it is. */
public final class Registration {
    private static final String TAG = "tags.";
    private static final String CONNECTION = "connection";

    private final DerDocuments documents;
    private final Nameplate plate;
    private final Notes notes;
    private final Map<String, List<String>> fixed;
    private final FieldText fieldText;

    /** @param fixed the {@code set.FIELD} parameters, for what no nameplate says */
    public Registration(DerDocuments documents, Map<String, List<String>> fixed, FieldText fieldText) {
        this.documents = documents;
        this.plate = documents.plate();
        this.notes = documents.notes();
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
        noteOtherType(type);
        Optional<Device> earlier = stored.filter(device -> device.type() == type);
        DeviceDraft draft = earlier.map(DeviceDraft::of).orElseGet(() -> new DeviceDraft(type, id));
        stored.ifPresent(device -> device.tags().forEach(draft::tag));
        stored.ifPresent(draft::placeAs);
        if (type == DeviceType.PV && earlier.isEmpty() && !fixed.containsKey("availableKw")) {
            draft.set("availableKw", 0);
            notes.add(
                    "a nameplate says nothing of the sun, so availableKw is 0 until set.availableKw or a PATCH gives it");
        }
        StoredNameplate kept = new StoredNameplate(earlier);
        if (plate.hasLimits()) {
            kept.registerEditedLimits();
            kept.giveWayTo(plate, type);
        }
        fixed.forEach((name, values) -> fix(draft, kept, name, Parameters.only("set." + name, values)));
        kept.plate().update(plate, notes);
        if (plate.hasLimits()) {
            applyLimits(draft, kept);
        }
        applyStore(draft);
        applyConnection(draft, kept, earlier);
        kept.writeTo(draft);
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
        documents.otherKind().ifPresent(kind -> {
            throw undecided("the documents say that it is " + kind);
        });
        if (documents.declaredType().equals(Optional.of(DeviceType.PV)) && plate.showsStorage()) {
            throw undecided("the documents call it photovoltaic, but give it storage ratings");
        }
        if (documents.declaredType().isEmpty() && !plate.showsStorage()) {
            notes.add("it has no storage ratings, so it was taken for a pv inverter; set.type says otherwise");
        }
        return documents.declaredType().orElse(plate.showsStorage() ? DeviceType.BATTERY : DeviceType.PV);
    }

    private void noteOtherType(DeviceType type) {
        documents
                .declaredType()
                .filter(declared -> declared != type)
                .map(declared -> "a " + declared.word())
                .or(documents::otherKind)
                .ifPresent(kind ->
                        notes.add("the documents say that it is " + kind + ", but it was taken for a " + type.word()));
    }

    static boolean hasInverter(DeviceType type) {
        return type == DeviceType.PV || type == DeviceType.BATTERY;
    }

    private static Refusal undecided(String cause) {
        return Refusal.unanswerable("type-undecided", cause + "; give set.type=pv or set.type=battery");
    }

    private void fix(DeviceDraft draft, StoredNameplate kept, String name, String text) {
        if (name.startsWith(TAG)) {
            draft.tag(name.substring(TAG.length()), text);
        } else if (!name.equals("type")) {
            DeviceField field = draft.type()
                    .field(name)
                    .orElseThrow(() -> Parameters.invalid(
                            "set." + name,
                            "names no field of type " + draft.type().word()));
            FieldValue value = fieldText.ofParameter(field, text, null);
            draft.set(field, value);
            if (plate.hasLimits() && RatingFit.FIELDS.containsKey(name) && value instanceof Series limit) {
                limit.fault(field.range()).ifPresent(fault -> {
                    throw Refusal.invalid("/" + name, fault);
                });
                kept.registered().put(name, limit);
            }
        }
    }

    private void applyLimits(DeviceDraft draft, StoredNameplate kept) {
        Map<String, Series> limits = new RatingFit(kept.plate(), draft.type(), kept.registered(), notes).keptLimits();
        RatingFit.FIELDS.keySet().stream()
                .flatMap(name -> draft.type().field(name).stream())
                .filter(field -> limits.containsKey(field.name()) || !field.required())
                .forEach(field -> draft.set(field, limits.get(field.name())));
    }

    private void applyStore(DeviceDraft draft) {
        Optional<Double> soc = documents.status().soc();
        if (draft.type() == DeviceType.BATTERY) {
            soc.ifPresent(fraction -> draft.set("soc", fraction));
            if (soc.isPresent() && fixed.containsKey("soc")) {
                notes.add("set.soc was not used, as the documents give the state of charge");
            }
        } else if (soc.isPresent()
                || documents.status().storageFault().isPresent()
                || Arrays.stream(Rating.values())
                        .anyMatch(rating ->
                                rating.isOfStorage() && plate.get(rating).orElse(0.0) > 0)) {
            notes.add("a pv inverter has no store, so what the documents say of storage was not used");
        }
    }

    /** A store's fault comes in a model of its own, so it is kept until that model, or the owner, says that it is over. */
    private void applyConnection(DeviceDraft draft, StoredNameplate kept, Optional<Device> earlier) {
        boolean wasOut = !fixed.containsKey(CONNECTION)
                && StoredNameplate.value(earlier, CONNECTION).equals(Optional.of(word(Connection.DISCONNECTED)));
        kept.storageFault(draft.type() == DeviceType.BATTERY
                && documents.status().storageFault().orElse(wasOut && kept.storageFault()));
        Optional<Connection> now = documents.status().connectionOf(draft.type(), kept.storageFault(), notes);
        now.ifPresent(connection -> draft.set(CONNECTION, word(connection)));
        if (wasOut && now.isEmpty()) {
            notes.add("it stays disconnected until a connection status, or set.connection=connected, says otherwise");
        }
    }

    private static FieldValue word(Connection connection) {
        return new FieldValue.Word(connection.name().toLowerCase(Locale.ROOT));
    }
}
