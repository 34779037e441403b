package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.Times;
import dev.flexsum.formats.table.UnreadableCell;
import dev.flexsum.json.JsonErrors;
import dev.flexsum.settings.Limits;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** A field's value from text. Series, polytopes and horizons are written as JSON. */
public final class FieldText {
    private final JsonMapper json;
    private final Limits limits;

    public FieldText(JsonMapper json, Limits limits) {
        this.json = json;
        this.limits = limits;
    }

    /** The value of a {@code set.FIELD} parameter. */
    public FieldValue ofParameter(DeviceField field, String given, @Nullable ZoneId zone) {
        String text = given.strip();
        try {
            if (field.kind() == DeviceField.Kind.TIME) {
                return new FieldValue.Time(Times.ofParameter(text, zone));
            }
            return isNumber(field, text)
                    ? number(field, Numbers.ofParameter(text), Optional.empty())
                    : structured(field, text, Optional.empty());
        } catch (UnreadableCell e) {
            throw Parameters.invalid("set." + field.name(), e.detail());
        }
    }

    static boolean isNumber(DeviceField field, String text) {
        return field.kind() == DeviceField.Kind.NUMBER
                || (field.kind() == DeviceField.Kind.SERIES && !text.startsWith("{"));
    }

    static FieldValue number(DeviceField field, Numbers.Amount amount, Optional<Measure> ofColumn)
            throws UnreadableCell {
        Measure unit = Optional.ofNullable(amount.unit())
                .map(typed -> PriceUnits.isPrice(field) ? PriceUnits.ofCell(field, typed, ofColumn) : typed)
                .or(() -> ofColumn)
                .orElse(null);
        if (unit != null && !FieldNames.fits(unit, field)) {
            throw new UnreadableCell(Faults.quote(unit.symbol()) + " is no unit for " + field.name());
        }
        return new Series.Constant(unit == null ? amount.value().doubleValue() : unit.convert(amount.value()));
    }

    FieldValue structured(DeviceField field, String text, Optional<Measure> unit) throws UnreadableCell {
        if (field.kind() == DeviceField.Kind.DEVICE_ID) {
            return new FieldValue.Word(text);
        }
        if (field.kind() != DeviceField.Kind.CHOICE && !text.startsWith("{") && !text.startsWith("[")) {
            throw new UnreadableCell("must be written as JSON, not as " + Faults.quote(text));
        }
        return switch (field.kind()) {
            case SERIES -> converted(parse(text, Series.class), unit);
            case HORIZON -> parse(text, Horizon.class);
            case SERIES_BY_NAME -> parse(text, FieldValue.SeriesByName.class);
            case NUMBERS -> parse(asValues(text), FieldValue.Numbers.class);
            case ROWS -> parse(asValues(text), FieldValue.Rows.class);
            default -> new FieldValue.Word(text.toLowerCase(Locale.ROOT));
        };
    }

    private static Series converted(Series series, Optional<Measure> unit) throws UnreadableCell {
        if (series instanceof Series.Named named
                && named.rescales()
                && unit.filter(own -> own.convert(BigDecimal.ONE) != 1).isPresent()) {
            throw new UnreadableCell("a named series is in the API's own units, so it is unclear whether "
                    + unit.get().symbol() + " applies to its scale and offset; use a column in the field's own unit");
        }
        if (unit.isEmpty() || !(series instanceof Series.Stepped stepped)) {
            return series;
        }
        double[] values = Arrays.stream(stepped.values())
                .map(value -> unit.get().convert(BigDecimal.valueOf(value)))
                .toArray();
        return new Series.Stepped(stepped.start(), stepped.step(), values);
    }

    /** An array as the one member of its record. */
    private String asValues(String text) {
        if (text.chars().filter(c -> c == ',').count() >= limits.polytopeCells()) {
            throw Refusal.tooLarge(
                    "polytope-too-large", "a polytope may have at most " + limits.polytopeCells() + " values");
        }
        return "{\"values\": " + text + "}";
    }

    private <T> T parse(String text, Class<T> type) throws UnreadableCell {
        try {
            return json.readValue(text, type);
        } catch (JacksonException e) {
            Refusal refusal = JsonErrors.refusal(e);
            if (refusal.kind() == Refusal.Kind.TOO_LARGE) {
                throw refusal;
            }
            throw new UnreadableCell(refusal.detail().replace("the body", "the cell"));
        }
    }
}
