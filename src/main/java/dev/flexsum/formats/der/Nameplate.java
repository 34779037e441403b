package dev.flexsum.formats.der;

import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one or more documents say of a device: what it is built for, what it is set to, and how it is now. */
public final class Nameplate {
    private final Map<Rating, Double> rated = new EnumMap<>(Rating.class);
    private final Map<Rating, Double> set = new EnumMap<>(Rating.class);
    private final Notes notes = new Notes();
    private boolean settingsRead;
    private @Nullable DeviceType declaredType;
    private @Nullable String otherKind;
    private @Nullable Double soc;
    private @Nullable Boolean connected;

    public Notes notes() {
        return notes;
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

    /** Fills in what a standard says that a rating or a setting defaults to. */
    void defaultTo(Rating missing, Rating source) {
        Stream.of(rated, set)
                .filter(values -> values.containsKey(source))
                .forEach(values -> values.putIfAbsent(missing, values.get(source)));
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

    /** Whether both ratings and settings were read, so that nothing known earlier can be tighter. */
    boolean isWhole() {
        return settingsRead && !rated.isEmpty();
    }

    boolean showsStorage() {
        return get(Rating.CAPACITY_KWH).orElse(0.0) > 0 || get(Rating.CHARGE_KW).orElse(0.0) > 0;
    }

    void markSettingsRead() {
        settingsRead = true;
    }

    void declare(DeviceType type) {
        declaredType = type;
    }

    /** Notes that the documents call it something that is neither of our types, in words that follow "it is". */
    void declareOther(String kind) {
        otherKind = kind;
    }

    Optional<DeviceType> declaredType() {
        return Optional.ofNullable(declaredType);
    }

    Optional<String> otherKind() {
        return Optional.ofNullable(otherKind);
    }

    void soc(double fraction) {
        soc = fraction;
    }

    Optional<Double> soc() {
        return Optional.ofNullable(soc);
    }

    void connected(boolean now) {
        connected = now;
    }

    Optional<Boolean> connected() {
        return Optional.ofNullable(connected);
    }
}
