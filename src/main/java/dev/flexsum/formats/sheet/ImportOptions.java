package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Durations;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Table;
import dev.flexsum.json.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How the caller wants a table read as devices. The maps are by field: a device's own, {@code id}, {@code type} or
 * {@code tags.NAME}.
 *
 * @param columns the headers to read; several are joined by a space, and none keeps a like-named column from being read
 * @param fixed the value for rows that lack their own
 */
public record ImportOptions(
        Map<String, List<String>> columns, Map<String, String> fixed, Map<String, Measure> units, boolean skipBadRows) {

    private enum OnError {
        REJECT,
        SKIP
    }

    public static ImportOptions from(Parameters parameters) {
        Map<String, List<String>> columns = new LinkedHashMap<>();
        Map<String, String> fixed = new LinkedHashMap<>();
        Map<String, Measure> units = new LinkedHashMap<>();
        parameters
                .under("column.")
                .forEach((field, headers) -> columns.put(
                        known("column.", field),
                        headers.stream().filter(header -> !header.isEmpty()).toList()));
        parameters
                .under("set.")
                .forEach((field, values) -> fixed.put(known("set.", field), Parameters.only("set." + field, values)));
        parameters
                .under("unit.")
                .forEach((field, symbols) ->
                        units.put(known("unit.", field), unit(field, Parameters.only("unit." + field, symbols))));
        boolean skip = parameters.choice("onError", OnError.class).orElse(OnError.REJECT) == OnError.SKIP;
        return new ImportOptions(columns, fixed, units, skip);
    }

    /** The type of the rows that lack their own, if one is given and known. */
    Optional<DeviceType> fixedType() {
        return Optional.ofNullable(fixed.get(FieldNames.TYPE)).flatMap(RowTypes::named);
    }

    /** Whether a text is a header that these options or a field's name would pick. A title may well say "Site" or "Duration", and a row of units "kW". */
    public boolean expects(String header) {
        return FieldNames.suggestedBy(header, null)
                        .filter(field -> !FieldNames.isAboutSites(field) && !FieldNames.isAboutNetworks(field))
                        .filter(field -> !FieldNames.isOnlyOf(DeviceType.APPLIANCE, field))
                        .isPresent()
                || columns.values().stream().flatMap(List::stream).anyMatch(name -> Table.names(name, header));
    }

    private static String known(String prefix, String field) {
        if (!FieldNames.ALL.contains(field) && !FieldNames.isTag(field)) {
            throw Parameters.invalid(
                    prefix + field, "names no field or tags.NAME; " + Spelling.hint(field, FieldNames.ALL));
        }
        return field;
    }

    private static Measure unit(String field, String symbol) {
        return FieldNames.field(field)
                .flatMap(own -> parse(own, symbol).filter(unit -> FieldNames.fits(unit, own)))
                .orElseThrow(
                        () -> Parameters.invalid("unit." + field, Faults.quote(symbol) + " is no unit for " + field));
    }

    private static Optional<Measure> parse(DeviceField field, String symbol) {
        if (field.kind() == DeviceField.Kind.DURATION) {
            return Durations.unit(symbol);
        }
        return PriceUnits.isPrice(field) ? PriceUnits.ofParameter(field, symbol) : Measure.parse(symbol);
    }
}
