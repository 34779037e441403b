package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Durations;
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
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** A field's value from text. Series, phases, polytopes and horizons are written as JSON. */
public final class FieldText {
    private static final Set<String> YES = Set.of("true", "yes", "y", "1", "wahr", "ja");
    private static final Set<String> NO = Set.of("false", "no", "n", "0", "falsch", "nein");
    private static final Pattern BARE_NAME = Pattern.compile("(?=[A-Za-z])" + Series.Named.NAME_PATTERN);
    private static final Pattern TIGHT_COMMA = Pattern.compile("\\d,\\d");
    private static final String PHASES_ADVICE = "write the phases as JSON, as in [2, 0.3, 1.8]";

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
            } else if (field.kind() == DeviceField.Kind.DURATION) {
                return new FieldValue.Length(Durations.read(
                        Cell.of(text),
                        null,
                        number -> Numbers.ofParameter(number).value(),
                        ""));
            }
            refuseBareName(field, text);
            return isNumber(field, text)
                    ? number(field, Numbers.ofParameter(text), Optional.empty())
                    : structured(field, text, Optional.empty());
        } catch (UnreadableCell e) {
            throw Parameters.invalid("set." + field.name(), e.detail());
        }
    }

    /** A word is never taken for a series' name, since a typo would then leave the device out of every query. */
    static void refuseBareName(DeviceField field, String text) throws UnreadableCell {
        if (field.kind() == DeviceField.Kind.SERIES && BARE_NAME.matcher(text).matches()) {
            throw new UnreadableCell(
                    Faults.quote(text) + " is not a number; to name a series, write {\"name\": \"" + text + "\"}");
        }
    }

    static boolean isNumber(DeviceField field, String text) {
        return field.kind() == DeviceField.Kind.NUMBER
                || (field.kind() == DeviceField.Kind.PHASES && !text.startsWith("["))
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
        if (field.kind() == DeviceField.Kind.DEVICE_ID || field.kind() == DeviceField.Kind.NAME) {
            return new FieldValue.Word(text);
        } else if (field.kind() == DeviceField.Kind.PHASE_LETTERS) {
            return new FieldValue.Word(text.toLowerCase(Locale.ROOT));
        } else if (field.kind() == DeviceField.Kind.FLAG) {
            return flag(text);
        }
        if (field.kind() != DeviceField.Kind.CHOICE && !text.startsWith("{") && !text.startsWith("[")) {
            throw new UnreadableCell("must be written as JSON, not as " + Faults.quote(text));
        }
        return switch (field.kind()) {
            case SERIES -> converted(parse(text, Series.class), unit);
            case PHASES -> phases(text, unit);
            case HORIZON -> parse(text, Horizon.class);
            case SERIES_BY_NAME -> parse(text, FieldValue.SeriesByName.class);
            case NUMBERS -> parse(asValues(text), FieldValue.Numbers.class);
            case ROWS -> parse(asValues(text), FieldValue.Rows.class);
            default -> new FieldValue.Word(text.toLowerCase(Locale.ROOT));
        };
    }

    private static FieldValue flag(String text) throws UnreadableCell {
        String word = text.toLowerCase(Locale.ROOT);
        if (!YES.contains(word) && !NO.contains(word)) {
            throw new UnreadableCell(Faults.quote(text) + " must be true or false, yes or no, or 1 or 0");
        }
        return new FieldValue.Flag(YES.contains(word));
    }

    private FieldValue phases(String text, Optional<Measure> unit) throws UnreadableCell {
        if (text.contains(", ")
                && !text.contains(".")
                && TIGHT_COMMA.matcher(text).find()) {
            throw new UnreadableCell(Faults.quote(text) + " seems to have decimal commas; " + PHASES_ADVICE);
        }
        double[] kw;
        try {
            kw = json.readValue(text, double[].class);
        } catch (JacksonException e) {
            throw new UnreadableCell(Faults.quote(text) + " is not an array of numbers; " + PHASES_ADVICE);
        }
        return new FieldValue.Numbers(converted(kw, unit));
    }

    private static double[] converted(double[] values, Optional<Measure> unit) {
        return Arrays.stream(values)
                .map(value -> unit.isPresent() && Double.isFinite(value)
                        ? unit.get().convert(BigDecimal.valueOf(value))
                        : value)
                .toArray();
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
        return new Series.Stepped(stepped.start(), stepped.step(), converted(stepped.values(), unit));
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
