package dev.flexsum.formats.der;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import dev.flexsum.formats.Notes;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * A device's field {@code nameplate}. Its limits are the tightest of three things, which are kept here so that any one
 * can be loosened again: its ratings, its settings, and what its owner registered.
 */
final class StoredNameplate {
    private static final String FIELD = "nameplate";
    private static final String REGISTERED = "registered.";
    private static final String STORAGE_FAULT = "storageFault";

    private final Optional<Device> device;
    private final Nameplate plate;
    private final Map<String, Series> registered = new HashMap<>();
    private boolean storageFault;

    /** @param device empty for one that is new */
    StoredNameplate(Optional<Device> device) {
        Map<String, Series> entries = value(device, FIELD)
                .map(value -> ((FieldValue.SeriesByName) value).values())
                .orElse(Map.of());
        this.device = device;
        this.plate = Nameplate.of(entries);
        this.storageFault = entries.containsKey(STORAGE_FAULT);
        RatingFit.FIELDS
                .keySet()
                .forEach(name -> registered.compute(name, (key, none) -> entries.get(REGISTERED + name)));
    }

    static Optional<FieldValue> value(Optional<Device> device, String name) {
        return device.flatMap(found -> found.valueOf(name));
    }

    Nameplate plate() {
        return plate;
    }

    /** The owner's own limits, by field. */
    Map<String, Series> registered() {
        return registered;
    }

    /** A limit that is not what this nameplate made it was written by another route, and so is the owner's. */
    void registerEditedLimits() {
        device.ifPresent(found -> {
            Map<String, Series> fitted = new RatingFit(plate, found.type(), registered, new Notes()).limits();
            for (String name : RatingFit.FIELDS.keySet()) {
                Series stored = (Series) value(device, name).orElse(null);
                if (!Objects.equals(stored, fitted.get(name))) {
                    registered.compute(name, (key, old) -> stored);
                }
            }
        });
    }

    /**
     * A registered limit gives way to its own setting, and to ratings and settings that come together. A series does not:
     * it says when the device may run, which no nameplate knows.
     */
    void giveWayTo(Nameplate newer, DeviceType type) {
        if (newer.isWhole()) {
            new RatingFit(newer, type, registered, new Notes())
                    .statedFields()
                    .forEach(name -> registered.computeIfPresent(
                            name, (key, limit) -> limit instanceof Series.Constant ? null : limit));
        }
        RatingFit.FIELDS.forEach((name, own) -> newer.setting(own).ifPresent(setting -> {
            if (registered.get(name) instanceof Series.Constant limit
                    && own.tighter(limit.values()[0], setting) != setting) {
                registered.put(name, new Series.Constant(setting));
            }
        }));
    }

    boolean storageFault() {
        return storageFault;
    }

    void storageFault(boolean now) {
        storageFault = now;
    }

    void writeTo(DeviceDraft draft) {
        Map<String, Series> entries = plate.entries();
        registered.forEach((name, limit) -> entries.put(REGISTERED + name, limit));
        if (storageFault) {
            entries.put(STORAGE_FAULT, new Series.Constant(1));
        }
        DeviceField field = draft.type().field(FIELD).orElseThrow();
        draft.set(field, entries.isEmpty() ? null : new FieldValue.SeriesByName(entries));
    }
}
