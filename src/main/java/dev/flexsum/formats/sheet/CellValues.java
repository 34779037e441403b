package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.FieldValue;
import dev.flexsum.device.Horizon;
import dev.flexsum.device.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.Stamp;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Times;
import dev.flexsum.formats.table.Unreadable;
import dev.flexsum.json.JsonErrors;
import dev.flexsum.settings.Limits;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** Turns the text of a cell or a parameter into a field's value. Series, polytopes and horizons are written as JSON. */
final class CellValues {
    private final Table table;
    private final Mapping mapping;
    private final JsonMapper json;
    private final Limits limits;
    private final Numbers numbers;
    private final Times times;

    CellValues(Table table, Mapping mapping, JsonMapper json, Limits limits) {
        this.table = table;
        this.mapping = mapping;
        this.json = json;
        this.limits = limits;
        List<Column> text = columnsOf(name -> FieldNames.field(name).isEmpty());
        this.numbers = new Numbers(table, text.stream().map(Column::index).collect(Collectors.toSet()));
        this.times = new Times(
                table,
                columnsOf(name -> FieldNames.field(name)
                        .filter(field -> field.kind() == DeviceField.Kind.TIME)
                        .isPresent()));
    }

    private List<Column> columnsOf(Predicate<String> fields) {
        return mapping.fields().stream()
                .filter(fields)
                .flatMap(name -> mapping.columns(name).stream())
                .toList();
    }

    FieldValue ofCell(DeviceField field, Cell cell, int line) throws Unreadable {
        Column column = mapping.columns(field.name()).get(0);
        if (field.kind() == DeviceField.Kind.TIME) {
            return new FieldValue.Time(time(field, cell.text(), column, line));
        }
        Optional<Measure> unit = mapping.unit(field);
        return isNumber(field, cell.text())
                ? number(field, numbers.read(cell, column), unit)
                : structured(field, cell.text(), unit);
    }

    FieldValue ofParameter(DeviceField field, String text) throws Unreadable {
        if (field.kind() == DeviceField.Kind.TIME) {
            return new FieldValue.Time(Times.ofParameter(text, table.dialect().zone()));
        }
        return isNumber(field, text)
                ? number(field, Numbers.ofParameter(text), Optional.empty())
                : structured(field, text, Optional.empty());
    }

    private static boolean isNumber(DeviceField field, String text) {
        return field.kind() == DeviceField.Kind.NUMBER
                || (field.kind() == DeviceField.Kind.SERIES && !text.startsWith("{"));
    }

    private static FieldValue number(DeviceField field, Numbers.Amount amount, Optional<Measure> ofColumn)
            throws Unreadable {
        Measure unit = amount.unit() == null ? ofColumn.orElse(null) : amount.unit();
        if (unit != null && !FieldNames.fits(unit, field)) {
            throw new Unreadable(Faults.quote(unit.symbol()) + " is no unit for " + field.name());
        }
        return new Series.Constant(unit == null ? amount.value().doubleValue() : unit.convert(amount.value()));
    }

    private FieldValue structured(DeviceField field, String text, Optional<Measure> unit) throws Unreadable {
        return switch (field.kind()) {
            case SERIES -> converted(parse(text, Series.class), unit);
            case HORIZON -> parse(text, Horizon.class);
            case NUMBERS -> new FieldValue.Numbers(parse(withinPolytopeLimit(text), double[].class));
            case ROWS -> new FieldValue.Rows(parse(withinPolytopeLimit(text), double[][].class));
            default -> new FieldValue.Word(text.toLowerCase(Locale.ROOT));
        };
    }

    private static Series converted(Series series, Optional<Measure> unit) {
        if (unit.isEmpty() || !(series instanceof Series.Stepped stepped)) {
            return series;
        }
        double[] values = Arrays.stream(stepped.values())
                .map(value -> unit.get().convert(BigDecimal.valueOf(value)))
                .toArray();
        return new Series.Stepped(stepped.start(), stepped.step(), values);
    }

    private String withinPolytopeLimit(String text) {
        if (text.chars().filter(c -> c == ',').count() >= limits.polytopeCells()) {
            throw Refusal.tooLarge(
                    "polytope-too-large", "a polytope may have at most " + limits.polytopeCells() + " values");
        }
        return text;
    }

    private <T> T parse(String text, Class<T> type) throws Unreadable {
        try {
            return json.readValue(text, type);
        } catch (JacksonException e) {
            Refusal refusal = JsonErrors.refusal(e);
            if (refusal.kind() == Refusal.Kind.TOO_LARGE) {
                throw refusal;
            }
            throw new Unreadable(refusal.detail().replace("the body", "the cell"));
        }
    }

    /** In the hour that clocks repeat, the reading that shortens the stay is the one that is sure to hold. */
    private OffsetDateTime time(DeviceField field, String text, Column column, int line) throws Unreadable {
        Stamp stamp = times.read(text);
        if (stamp.dateOnly()) {
            throw new Unreadable(Faults.quote(text) + " has no time of day; if another column has it, give column."
                    + field.name() + " twice, first for the date and then for the time");
        }
        ZoneId zone = times.zoneOf(stamp, column);
        List<ZoneOffset> offsets = stamp.offsets(zone);
        if (offsets.isEmpty()) {
            throw new Unreadable(Faults.quote(text) + " does not exist in " + zone + ", where clocks skip that hour");
        }
        if (offsets.size() > 1) {
            table.notes()
                    .addOnce(
                            "repeated hour",
                            "line " + line + ", and any like it, has a time in the hour that clocks"
                                    + " repeat; an arrival was taken as the later moment and a departure as the earlier");
        }
        return stamp.local().atOffset(offsets.get(field.name().equals("arrival") ? offsets.size() - 1 : 0));
    }
}
