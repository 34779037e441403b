package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.value.Unit;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Measure.Dimension;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The units of tariffs and owners' costs. The currency and what it buys may stand apart, as in "Price per MWh (ct)", so
 * each is looked for by itself. A unit that fits its field is a {@link Dimension#PRICE}, whatever the price is per.
 */
final class PriceUnits {
    /** What the money buys. Of several the last counts, as in {@code pricePerKwh (EUR/MWh)}. */
    private static final Pattern PER =
            Pattern.compile("(?i:(?:per|pro|/)[ _]*|(?<!\\p{L})(?=[kmg]))(?i:([kmg]?) ?(whr?|w|va))(?!\\p{Ll})");

    private static final Pattern PER_DEGREE_HOUR = Pattern.compile("(?i)[^/]+/(?:°?c|k)[/·* ]?h");
    private static final Pattern UNSUPPORTED = Pattern.compile(
            "(?i)(?<![\\d\\p{L}])(?:1[,.' ]?000|100|thousands?|millions?|tsd|mio|[ktm](?:€|\\$|£|eur|usd|gbp))(?![\\d\\p{L}])|°f|%");
    private static final Pattern UNIT_WORDS =
            Pattern.compile("(?:in|euro?|usd|gbp|chf|[nsd][oek]k|aud|ct|cents?|pence|[pc]|per|[kmg]?wh?)*");

    private PriceUnits() {}

    static boolean isPrice(DeviceField field) {
        return field.unit() == Unit.PER_KWH || field.unit() == Unit.PER_KW || field.unit() == Unit.PER_CELSIUS_HOUR;
    }

    /**
     * Whether a header is a price's name with a unit in place of its own, as "Export price (ct/kWh)" is. "Shortfall (kWh)"
     * is an energy, and no price.
     *
     * @param unit the one found in the header or in a row of units
     */
    static boolean names(DeviceField field, String header, Optional<Measure> unit) {
        String stem = Column.key(field.name().replaceFirst("Per.*", ""));
        String key = Column.key(header.replaceFirst("(?s)[(\\[].*", ""));
        if (!key.startsWith(stem)
                || !UNIT_WORDS.matcher(key.substring(stem.length())).matches()) {
            return false;
        }
        String spelled =
                Measure.abbreviated(header + " " + unit.map(Measure::symbol).orElse(""));
        return unit.filter(found -> found.dimension() == Dimension.PRICE).isPresent()
                || PER.matcher(spelled).results().anyMatch(per -> per.start() < per.start(1));
    }

    static Optional<Measure> ofColumn(DeviceField field, Column column) {
        return within(field, column.caption())
                .or(() -> Optional.ofNullable(column.unit())
                        .filter(unit -> unit.dimension() != Dimension.MONEY)
                        .map(unit -> ofCell(field, unit, Optional.empty())));
    }

    static Optional<Measure> ofParameter(DeviceField field, String symbol) {
        return within(field, "(" + symbol + ")")
                .or(() -> Measure.parse(symbol).map(unit -> ofCell(field, unit, Optional.empty())));
    }

    /** A currency alone, as in "30 ct", buys what its column says. */
    static Measure ofCell(DeviceField field, Measure typed, Optional<Measure> ofColumn) {
        String per = typed.dimension() == Dimension.MONEY
                ? ofColumn.map(unit -> unit.symbol().replaceFirst("[^/]*", "")).orElse("")
                : "";
        return within(field, "(" + typed.symbol() + per + ")").orElseGet(() -> {
            if (typed.dimension() == Dimension.MONEY
                    || (field.unit() == Unit.PER_CELSIUS_HOUR
                            && PER_DEGREE_HOUR.matcher(typed.symbol()).matches())) {
                return new Measure(typed.symbol(), Dimension.PRICE, BigDecimal.ONE, 0);
            }
            return field.unit() == Unit.PER_KWH ? typed : misfit(typed.symbol());
        });
    }

    /** Nothing where the text speaks neither of cents nor of what the money buys. */
    static Optional<Measure> within(DeviceField field, String spelled) {
        String text = Measure.abbreviated(spelled);
        Optional<MatchResult> per = PER.matcher(text).results().reduce((earlier, later) -> later);
        Optional<MatchResult> unsupported = UNSUPPORTED.matcher(text).results().findFirst();
        boolean cents = Measure.namesCents(text);
        if (unsupported.isPresent()) {
            return Optional.of(misfit(unsupported.get().group()));
        } else if (per.isEmpty()) {
            return cents
                    ? Optional.of(new Measure("ct", Dimension.PRICE, new BigDecimal("0.01"), 0))
                    : Optional.empty();
        }
        String prefix = per.get().group(1).toLowerCase(Locale.ROOT);
        boolean ofEnergy = per.get().group(2).toLowerCase(Locale.ROOT).startsWith("wh");
        String symbol = (cents ? "ct/" : "currency/")
                + (prefix.equals("k") ? "k" : prefix.toUpperCase(Locale.ROOT))
                + (ofEnergy ? "Wh" : "W");
        int exponent = (cents ? -2 : 0) - Measure.exponent(prefix);
        return Optional.of(
                field.unit() == (ofEnergy ? Unit.PER_KWH : Unit.PER_KW)
                        ? new Measure(symbol, Dimension.PRICE, BigDecimal.ONE.scaleByPowerOfTen(exponent), 0)
                        : misfit(symbol));
    }

    private static Measure misfit(String symbol) {
        return new Measure(symbol, Dimension.OTHER, BigDecimal.ONE, 0);
    }
}
