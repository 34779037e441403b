package dev.flexsum.formats.series;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Measure.Dimension;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Unreadable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The column of values, and the way from its unit to a price per kWh or a power in kW. */
final class ValueColumn {
    private static final Set<String> UNIT_HEADERS = Set.of("unit", "units", "einheit", "uom");

    private final Table table;
    private final Column column;
    private final Numbers numbers;
    private final @Nullable Measure unit;
    private final boolean unitGiven;

    ValueColumn(Table table, TimeLayout layout, SeriesOptions options) {
        this.table = table;
        List<Row> sample = table.firstRows(50);
        this.column = options.column() == null ? only(layout, sample) : table.column("column", options.column(), true);
        this.numbers =
                new Numbers(table, layout.columns().stream().map(Column::index).collect(Collectors.toSet()));
        this.unit = unit(options.unit(), layout, sample);
        this.unitGiven = options.unit() != null;
    }

    private Column only(TimeLayout layout, List<Row> sample) {
        List<Column> others = table.columns().stream()
                .filter(other -> !layout.columns().contains(other))
                .toList();
        List<Column> numeric = others.size() == 1 ? others : TimeLayout.holding(others, sample, Numbers::isNumber);
        if (numeric.size() != 1) {
            throw Parameters.invalid(
                    "column",
                    "must name the header of the values, one of "
                            + Table.headers(numeric.isEmpty() ? table.columns() : numeric));
        }
        return numeric.get(0);
    }

    private @Nullable Measure unit(@Nullable Measure given, TimeLayout layout, List<Row> sample) {
        Measure own = column.unit();
        if (given == null) {
            return own != null && own.dimension() != Dimension.MONEY ? own : stated(own, layout, sample);
        }
        if (own != null && own.converts() && own.factor().compareTo(given.factor()) != 0) {
            table.notes()
                    .add("the file says " + own.symbol() + ", but the values were read in " + given.symbol()
                            + " as asked");
        }
        boolean price = own != null && (own.dimension() == Dimension.MONEY || own.dimension() == Dimension.PRICE);
        if (price && given.dimension() != Dimension.PRICE) {
            throw Parameters.invalid("unit", "must be a price, such as EUR/MWh, for " + Faults.quote(column.header()));
        }
        return given;
    }

    /** From the titles, the corner above the times or a column of units, if they agree. */
    private @Nullable Measure stated(@Nullable Measure currency, TimeLayout layout, List<Row> sample) {
        List<Measure> found = new ArrayList<>(table.titleUnits());
        Optional.ofNullable(layout.main().unit()).ifPresent(found::add);
        for (Column other : table.columns()) {
            if (UNIT_HEADERS.contains(Column.key(other.header()))) {
                sample.forEach(
                        row -> Measure.parse(row.cell(other.index()).text()).ifPresent(found::add));
            }
        }
        List<Measure> usable = found.stream()
                .filter(named -> named.dimension() == Dimension.PRICE
                        || (currency == null
                                && (named.dimension() == Dimension.POWER || named.dimension() == Dimension.ENERGY)))
                .distinct()
                .toList();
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

    Column column() {
        return column;
    }

    Cell cell(Row row) {
        return row.cell(column.index());
    }

    /** An energy becomes the mean power over its row. */
    double value(Reading reading) {
        try {
            Numbers.Amount amount = numbers.read(reading.value(), column);
            Measure measure = Optional.ofNullable(amount.unit())
                    .filter(own -> own.converts() || unit == null)
                    .orElse(unit);
            if (measure == null) {
                table.notes()
                        .addOnce(
                                "unit", "the file names no unit, so the values are as it has them; unit converts them");
                return amount.value().doubleValue();
            } else if (!measure.converts()) {
                throw new Unreadable(
                        Faults.quote(measure.symbol())
                                + " does not say how to reach a price per kWh or a power in kW. Give the unit, as in unit=EUR/MWh");
            } else if (!unitGiven && (measure.isReactive() || measure.isApparent())) {
                throw new Unreadable(Faults.quote(measure.symbol())
                        + " is not real power, as a series in kW is. To read it all the same, give unit="
                        + measure.symbol());
            }
            double value = measure.convert(amount.value());
            return measure.dimension() == Dimension.ENERGY ? value * (3600.0 / reading.seconds()) : value;
        } catch (Unreadable e) {
            throw Refusal.invalid(Fault.inFile(reading.line(), column.header(), e.detail()));
        }
    }
}
