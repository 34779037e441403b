package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Durations;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Measure.Dimension;
import dev.flexsum.formats.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of all device types by name, and the headers that mean them. Types that share a name share its unit, and
 * the one that takes a series stands for all.
 */
final class FieldNames {
    static final String ID = "id";
    static final String TYPE = "type";
    static final String SITE = "site";
    static final String BUS = "bus";
    static final String PHASES = "phases";
    static final String POWER_FACTOR = "powerFactor";
    static final String MIN_KW = "minKw";
    static final String TAG = "tags.";

    private static final Map<String, DeviceField> FIELDS = fields();
    static final List<String> ALL =
            Stream.concat(Stream.of(ID, TYPE), FIELDS.keySet().stream()).toList();

    private static final Pattern LOOSE_TAG = Pattern.compile("(?i)tags?[.:_ ]+(.+)");
    private static final Pattern UNIT_SUFFIX = Pattern.compile("(?<!Per)(Kwh|Kw|Kva|Kvar|C)$");
    private static final String DURATION = "duration";
    private static final Pattern DURATION_WITH_UNIT = Pattern.compile("^duration(?:in)?(.+)");
    private static final int LONGEST_HEADER = 300;

    private FieldNames() {}

    private static Map<String, DeviceField> fields() {
        Map<String, DeviceField> fields = new LinkedHashMap<>();
        Arrays.stream(DeviceType.values())
                .flatMap(type -> type.fields().stream())
                .forEach(field -> fields.merge(
                        field.name(), field, (first, next) -> next.kind() == DeviceField.Kind.SERIES ? next : first));
        return fields;
    }

    static boolean isTag(String name) {
        return name.startsWith(TAG) && name.length() > TAG.length();
    }

    /** Whether it is the field {@code site}, or one that only a site has. */
    static boolean isAboutSites(String name) {
        return name.equals(SITE) || isOnlyOf(DeviceType.SITE, name);
    }

    /** Whether it is one of the fields that say how a device loads a network. */
    static boolean isAboutNetworks(String name) {
        return name.equals(BUS) || name.equals(PHASES) || name.equals(POWER_FACTOR);
    }

    /** Whether a type has a field that no other has. */
    static boolean isOnlyOf(DeviceType owner, String name) {
        return Arrays.stream(DeviceType.values())
                .allMatch(type -> type.field(name).isPresent() == (type == owner));
    }

    static Optional<DeviceField> field(String name) {
        return Optional.ofNullable(FIELDS.get(name));
    }

    /**
     * The field that a header names: as the API spells it, or with another unit in place of its own, as {@code Capacity
     * (Wh)} names {@code capacityKwh}.
     *
     * @param stated the column's unit, where a row of units gives one
     */
    static Optional<String> suggestedBy(String header, @Nullable Measure stated) {
        if (isTag(header) || header.length() > LONGEST_HEADER) {
            return Optional.of(header).filter(FieldNames::isTag);
        }
        Matcher tag = LOOSE_TAG.matcher(header);
        if (tag.matches()) {
            return Optional.of(TAG + tag.group(1).toLowerCase(Locale.ROOT));
        }
        if (DURATION_WITH_UNIT.matcher(Column.key(header)).results().anyMatch(FieldNames::endsInUnitOfTime)) {
            return Optional.of(DURATION);
        }
        Optional<Measure> unit = Optional.ofNullable(stated).or(() -> Measure.within(header));
        return ALL.stream()
                .filter(name -> Table.names(name, header))
                .findFirst()
                .or(() -> unit.flatMap(found -> withUnit(header, found)))
                .or(() -> FIELDS.values().stream()
                        .filter(field -> PriceUnits.isPrice(field) && PriceUnits.names(field, header, unit))
                        .map(DeviceField::name)
                        .findFirst());
    }

    private static boolean endsInUnitOfTime(MatchResult header) {
        return Durations.unit(header.group(1)).isPresent();
    }

    private static Optional<String> withUnit(String header, Measure unit) {
        return FIELDS.values().stream()
                .filter(field -> fits(unit, field))
                .map(DeviceField::name)
                .filter(name -> {
                    String stem = UNIT_SUFFIX.matcher(name).replaceFirst("");
                    String key = Column.key(header);
                    return Table.names(stem, header)
                            || key.equals(Column.key(stem + unit.symbol()))
                            || key.equals(Column.key(name + unit.symbol()));
                })
                .findFirst();
    }

    /** Whether a unit converts to a field's own. That of a price must come from {@link PriceUnits}. */
    static boolean fits(Measure unit, DeviceField field) {
        return switch (field.unit()) {
            case KW, KVA, KVAR -> unit.dimension() == Dimension.POWER;
            case KWH -> unit.dimension() == Dimension.ENERGY;
            case FRACTION -> unit.dimension() == Dimension.FRACTION;
            case CELSIUS -> unit.dimension() == Dimension.TEMPERATURE;
            case PER_KWH, PER_KW, PER_CELSIUS_HOUR -> unit.dimension() == Dimension.PRICE;
            case NONE -> field.kind() == DeviceField.Kind.DURATION && unit.dimension() == Dimension.TIME;
        };
    }
}
