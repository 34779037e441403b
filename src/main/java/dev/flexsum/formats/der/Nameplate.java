package dev.flexsum.formats.der;

import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a device is built for and what it is set to, kept apart so that a later setting can replace an earlier one. */
final class Nameplate {
    static final String MODES_SUPPORTED = "modesSupported";
    static final String MODES_ENABLED = "modesEnabled";

    private static final String RATING = "rating.";
    private static final String SETTING = "setting.";

    private final Map<Rating, Double> rated = new EnumMap<>(Rating.class);
    private final Map<Rating, Double> set = new EnumMap<>(Rating.class);
    private final Map<String, Long> modes = new TreeMap<>();
    private boolean settingsRead;
    private boolean settingsCovered;

    /** Reads what {@link #entries} gave, and passes over any other entry. */
    static Nameplate of(Map<String, Series> entries) {
        Nameplate plate = new Nameplate();
        for (Rating rating : Rating.values()) {
            number(entries, RATING + rating.word()).ifPresent(value -> plate.rated.put(rating, value));
            number(entries, SETTING + rating.word()).ifPresent(value -> plate.set.put(rating, value));
        }
        for (String bitmap : List.of(MODES_SUPPORTED, MODES_ENABLED)) {
            number(entries, bitmap).ifPresent(bits -> plate.putModes(bitmap, bits.longValue()));
        }
        return plate;
    }

    private static Optional<Double> number(Map<String, Series> entries, String name) {
        return Optional.ofNullable(entries.get(name))
                .filter(series -> !(series instanceof Series.Named))
                .map(series -> series.values()[0]);
    }

    Map<String, Series> entries() {
        Map<String, Series> entries = new HashMap<>();
        rated.forEach((rating, value) -> entries.put(RATING + rating.word(), new Series.Constant(value)));
        set.forEach((rating, value) -> entries.put(SETTING + rating.word(), new Series.Constant(value)));
        modes.forEach((bitmap, bits) -> entries.put(bitmap, new Series.Constant(bits.doubleValue())));
        return entries;
    }

    /**
     * Takes a rating or a setting.
     *
     * @param value in the document's unit
     */
    void put(Rating rating, boolean setting, BigDecimal value, Faults at) {
        double ours = value.scaleByPowerOfTen(rating.exponent()).doubleValue();
        if (ours < 0 || (rating.isFactor() && ours > 1)) {
            at.add((rating.isFactor() ? "must be a power factor from 0 to 1" : "must not be negative") + ", not "
                    + Faults.number(value.doubleValue()));
        } else {
            (setting ? set : rated).merge(rating, ours, rating::tighter);
        }
    }

    void putModes(String bitmap, long bits) {
        modes.put(bitmap, bits & ControlMode.DEFINED_BITS);
    }

    void markSettingsRead() {
        settingsRead = true;
    }

    /** For a document that is the place of both ratings and settings, whether or not it states any setting. */
    void markSettingsCovered() {
        settingsCovered = true;
    }

    /** Fills in what a standard says that a rating or a setting defaults to. */
    void defaultTo(Rating missing, Rating source) {
        Stream.of(rated, set)
                .filter(values -> values.containsKey(source))
                .forEach(values -> values.putIfAbsent(missing, values.get(source)));
    }

    /**
     * Each value replaces its earlier one. Ratings and settings that come together replace all that were known, except
     * for the store's size and health, which SunSpec has in a model of their own.
     */
    void update(Nameplate newer, Notes notes) {
        if (newer.settingsRead && newer.rated.containsKey(Rating.OUTPUT_KW)) {
            rated.keySet().retainAll(List.of(Rating.CAPACITY_KWH, Rating.STATE_OF_HEALTH));
            set.clear();
            modes.remove(MODES_ENABLED);
        }
        rated.putAll(newer.rated);
        set.putAll(newer.set);
        modes.putAll(newer.modes);
        settingsCovered = newer.isWhole();
        set.forEach((rating, value) -> {
            boolean holds = get(rating).equals(Optional.of(value));
            if (newer.set.containsKey(rating) && !holds) {
                notes.addItem("settings beyond their rating were not used", rating.word());
            } else if (!newer.set.containsKey(rating) && holds && newer.hasLimits()) {
                notes.addItem(
                        "settings from earlier documents still hold, until they are sent again",
                        rating.word() + " " + Faults.number(value));
            }
        });
    }

    /** The tighter of the rating and the setting. */
    Optional<Double> get(Rating rating) {
        return Stream.of(rated, set)
                .flatMap(values -> Stream.ofNullable(values.get(rating)))
                .reduce(rating::tighter);
    }

    Optional<Double> rated(Rating rating) {
        return Optional.ofNullable(rated.get(rating));
    }

    Optional<Double> setting(Rating rating) {
        return Optional.ofNullable(set.get(rating));
    }

    boolean hasLimits() {
        return !rated.isEmpty() || !set.isEmpty();
    }

    /** Whether ratings and settings came together, so that they go before what the owner registered. */
    boolean isWhole() {
        return (settingsRead || settingsCovered) && !rated.isEmpty();
    }

    boolean showsStorage() {
        return get(Rating.CAPACITY_KWH).orElse(0.0) > 0 || get(Rating.CHARGE_KW).orElse(0.0) > 0;
    }

    /** Why the device would not follow a control in this mode, if its documents give a reason. */
    Optional<String> whyRuledOut(ControlMode mode) {
        return modes.entrySet().stream()
                .filter(bitmap -> !mode.isIn(bitmap.getValue()))
                .map(bitmap -> mode.ruledOutBy(bitmap.getKey()))
                .findFirst();
    }
}
