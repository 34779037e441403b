package dev.flexsum.formats.series;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Measure.Dimension;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.Numbers.Amount;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.UnreadableCell;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The column of values, and the way from its cells to a price per kWh or a power in kW. */
final class ValueColumn {
    private static final Pattern LENGTH =
            Pattern.compile("(?i)(?:PT)?(\\d{1,4}) ?(?:(m|mins?|minutes?)|h|hrs?|hours?)");
    private static final int LONGEST_NUMBER = 100;

    private final Table table;
    private final Column column;
    private final Numbers numbers;
    private final ValueUnit unit;
    private final @Nullable Column lengths;
    private final Set<Measure> used = new HashSet<>();

    ValueColumn(Table table, TimeLayout layout, SeriesOptions options) {
        this.table = table;
        List<Row> sample = table.firstRows(50);
        String name = options.column();
        boolean labelsRows = name != null && !table.valueColumns().isEmpty() && !namesValues(name);
        this.column = name == null || labelsRows ? only(layout, sample) : table.column("column", name, true);
        this.numbers =
                new Numbers(table, layout.columns().stream().map(Column::index).collect(Collectors.toSet()));
        this.unit = new ValueUnit(table, layout, column, options.unit(), sample);
        List<Column> spans = TimeLayout.holding(
                table.columns(), sample, cell -> LENGTH.matcher(cell.text()).matches());
        this.lengths = beside(table, column, other -> spans.contains(other) && HeaderWords.LENGTH.in(other))
                .orElse(null);
    }

    private boolean namesValues(String name) {
        return !table.matching(name, true).isEmpty();
    }

    private Column only(TimeLayout layout, List<Row> sample) {
        List<Column> others = table.valueColumns().isEmpty()
                ? table.columns().stream()
                        .filter(other -> !layout.columns().contains(other))
                        .toList()
                : table.valueColumns();
        List<Column> numeric = others.size() == 1 ? others : TimeLayout.holding(others, sample, Numbers::isNumber);
        if (numeric.size() != 1) {
            throw Parameters.invalid(
                    "column",
                    "must name the header of the values, one of "
                            + Table.headers(numeric.isEmpty() ? table.columns() : numeric));
        }
        return numeric.get(0);
    }

    /** The column of some kind that speaks of a column's values: the next to its right, or else the last to its left. */
    static Optional<Column> beside(Table table, Column values, Predicate<Column> kind) {
        return table.columns().stream()
                .filter(kind)
                .reduce((left, right) -> left.index() > values.index() ? left : right);
    }

    Column column() {
        return column;
    }

    Numbers numbers() {
        return numbers;
    }

    RowValue in(Row row, int index) {
        return new RowValue(row.line(), index, row.cell(column.index()).cut(LONGEST_NUMBER), unit.of(row));
    }

    /** Whether a row is there only for another column, which has a finer step. */
    boolean skips(Row row) {
        return lengths != null
                && row.cell(lengths.index()).isMissing()
                && row.cell(column.index()).isMissing();
    }

    /** How long a row says that its value holds, as in "15min"; 0 if it does not. */
    long seconds(Row row) {
        Matcher length =
                LENGTH.matcher(lengths == null ? "" : row.cell(lengths.index()).text());
        return length.matches() ? Long.parseLong(length.group(1)) * (length.group(2) == null ? 3600 : 60) : 0;
    }

    /** A unit in the cell itself goes first. A currency there is part of a price, and rules out a power or an energy. */
    Amount amount(RowValue value) throws UnreadableCell {
        Amount amount = numbers.read(value.cell(), column);
        Measure own = amount.unit();
        Measure other = value.unit();
        boolean yields = own == null
                || (other != null
                        && !own.converts()
                        && (own.dimension() != Dimension.MONEY || other.dimension() == Dimension.PRICE));
        return yields ? new Amount(amount.value(), other) : amount;
    }

    /** An energy becomes the mean power over its row, and the parts of a step are weighed by their lengths. */
    double value(Reading reading) {
        if (!reading.parts().isEmpty()) {
            return reading.parts().stream()
                            .mapToDouble(part -> value(part) * part.seconds())
                            .sum()
                    / reading.seconds();
        }
        try {
            Amount amount = amount(reading.value());
            Measure measure = amount.unit();
            if (measure == null) {
                table.notes()
                        .addOnce(
                                "unit", "the file names no unit, so the values are as it has them; unit converts them");
                return amount.value().doubleValue();
            } else if (!measure.converts()) {
                throw new UnreadableCell(
                        Faults.quote(measure.symbol())
                                + " does not say how to reach a price per kWh or a power in kW. Give the unit, as in unit=EUR/MWh");
            } else if (!unit.isGiven() && (measure.isReactive() || measure.isApparent())) {
                throw new UnreadableCell(Faults.quote(measure.symbol())
                        + " is not real power, as a series in kW is. To read it all the same, give unit="
                        + measure.symbol());
            }
            used.add(measure);
            double value = measure.convert(amount.value());
            return measure.dimension() == Dimension.ENERGY ? value * (3600.0 / reading.seconds()) : value;
        } catch (UnreadableCell e) {
            throw invalid(reading, e.detail());
        }
    }

    /** The currency of the values that were read, if all name the same. */
    Optional<String> currency() {
        List<Optional<String>> named =
                used.stream().map(Measure::currency).distinct().toList();
        return named.size() == 1 ? named.get(0) : Optional.empty();
    }

    Refusal invalid(Reading reading, String detail) {
        return Refusal.invalid(Fault.inFile(reading.line(), column.header(), detail));
    }
}
