package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Measure.Dimension;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The unit of a column's values. The caller's word goes first, then the header, a column of units, a legend below the
 * table and the titles above it.
 */
final class ValueUnit {
    private static final Pattern UNIT_HEADER =
            Pattern.compile("units?|uom|unitofmeasure(?:ment)?|einheit|unit[eéaà]|unidade?|enhe[td]|eenheid");
    private static final String PRICE = "(?:prices?|preise?|prix|precio|preço|prezzo|prijs|pris|lb?mp|prc)";
    private static final Pattern PRICE_LABEL = Pattern.compile("(?iu)(?<!\\p{L})" + PRICE + "$");

    private final Table table;
    private final Column column;
    private final @Nullable Measure given;
    private final @Nullable Measure shared;
    private final @Nullable Column units;
    private String lastSymbol = "";
    private @Nullable Measure lastUnit;

    ValueUnit(Table table, TimeLayout layout, Column column, @Nullable Measure given, List<Row> sample) {
        this.table = table;
        this.column = column;
        this.given = given;
        Measure own = column.unit();
        boolean settled = own != null && own.dimension() != Dimension.MONEY;
        this.units = settled
                ? null
                : ValueColumn.beside(
                                table,
                                column,
                                other -> UNIT_HEADER
                                        .matcher(Column.key(other.header()))
                                        .matches())
                        .orElse(null);
        if (given != null) {
            checkGiven(given, own);
            this.shared = given;
        } else if (own != null && settled) {
            this.shared = asPriceIfOne(own, sample);
        } else {
            this.shared = sample.stream().anyMatch(row -> inRow(row).isPresent()) ? own : stated(own, layout);
        }
    }

    boolean isGiven() {
        return given != null;
    }

    @Nullable
    Measure of(Row row) {
        Optional<Measure> own = inRow(row);
        if (given != null) {
            own.ifPresent(unit -> noteIfOverruled(unit, given));
            return given;
        }
        return own.orElse(shared);
    }

    private Optional<Measure> inRow(Row row) {
        String symbol = units == null ? "" : row.cell(units.index()).text();
        if (!symbol.equals(lastSymbol)) {
            lastSymbol = symbol;
            // In a plain table the column may speak of something else; in a known format it cannot.
            boolean binds = !symbol.isEmpty() && table.valueColumns().contains(column);
            lastUnit = Measure.parse(symbol)
                    .filter(this::fits)
                    .orElse(binds ? new Measure(symbol, Dimension.OTHER, BigDecimal.ONE, 0) : null);
        }
        return Optional.ofNullable(lastUnit);
    }

    /** Under a header that names a currency, only a price will do. */
    private boolean fits(Measure unit) {
        return column.unit() == null ? unit.isOfSeries() : unit.dimension() == Dimension.PRICE;
    }

    private void checkGiven(Measure unit, @Nullable Measure own) {
        if (own == null) {
            return;
        }
        noteIfOverruled(own, unit);
        if ((own.dimension() == Dimension.MONEY || own.dimension() == Dimension.PRICE)
                && unit.dimension() != Dimension.PRICE) {
            throw Parameters.invalid("unit", "must be a price, such as EUR/MWh, for " + Faults.quote(column.header()));
        }
    }

    private void noteIfOverruled(Measure own, Measure unit) {
        if (own.converts() && own.factor().compareTo(unit.factor()) != 0) {
            table.notes()
                    .add("the file says " + own.symbol() + ", but the values were read in " + unit.symbol()
                            + " as asked");
        }
    }

    /**
     * A header may name only what a price is paid for: "Price (MWh)", or a bare "MW" over rows that are labelled as
     * prices. A price per MWh is in whole currency, but one per kWh is as often in cents.
     */
    private Measure asPriceIfOne(Measure unit, List<Row> sample) {
        if (unit.dimension() != Dimension.POWER && unit.dimension() != Dimension.ENERGY) {
            return unit;
        }
        String name = Column.key(column.header()).replaceFirst(Pattern.quote(Column.key(unit.symbol())) + "$", "");
        boolean price = name.isEmpty()
                ? sample.stream()
                        .allMatch(row -> row.filled()
                                .anyMatch(
                                        cell -> PRICE_LABEL.matcher(cell.text()).find()))
                : name.matches(".*" + PRICE);
        if (!price) {
            return unit;
        }
        String says = Faults.quote(column.header()) + " holds prices, "
                + (name.isEmpty() ? "by its rows' labels" : "by its name");
        if (!unit.symbol().matches("(?i)mwh?")) {
            throw Parameters.invalid(
                    "unit", "is needed, as " + says + ", but names no currency; give one such as EUR/kWh or ct/kWh");
        }
        table.notes().add(says + ", so they were read per MWh; if that is wrong, give unit");
        return Measure.parse("currency/MWh").orElseThrow();
    }

    /** From a legend, or else from the titles and the corner above the times, if they agree. */
    private @Nullable Measure stated(@Nullable Measure currency, TimeLayout layout) {
        List<Measure> found = legend();
        if (found.isEmpty()) {
            found = Stream.concat(
                            table.titleUnits().stream(),
                            Stream.ofNullable(layout.main().unit()))
                    .filter(Measure::converts)
                    .toList();
        }
        List<Measure> usable = found.stream().filter(this::fits).distinct().toList();
        if (usable.size() > 1) {
            throw Parameters.invalid(
                    "unit",
                    "is needed, as the file names several: "
                            + usable.stream().map(Measure::symbol).collect(Collectors.joining(", ")));
        }
        usable.forEach(named -> table.notes()
                .add("the values were read in " + named.symbol() + ", which the file names outside their header"));
        return usable.isEmpty() ? currency : usable.get(0);
    }

    /** A line such as "P: PV system power (W)". */
    private List<Measure> legend() {
        List<Measure> found = new ArrayList<>();
        table.scan(row -> {
            if (row.cell(0).text().startsWith(column.header() + ":")) {
                Measure.within(row.cell(0).text()).ifPresent(found::add);
            }
            return found.isEmpty();
        });
        return found;
    }
}
