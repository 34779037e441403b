package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.series.SeriesOptions.Readings;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Measure.Dimension;
import dev.flexsum.formats.table.Numbers.Amount;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.UnreadableCell;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tells a meter's running total from energy per row, and turns the one into the other. */
final class MeterReadings {
    private static final int ROWS_SURVEYED = 10_000;
    private static final int MOST_NEIGHBOURS = 12;
    /** From midnight to the latest noon of the sun. */
    private static final Duration LONGEST_MORNING = Duration.ofMinutes(14 * 60 + 30);

    private final Table table;
    private final ValueColumn values;

    MeterReadings(Table table, ValueColumn values) {
        this.table = table;
        this.values = values;
    }

    /**
     * Whether the values are a running total. A register that stands still, as that of the other tariff does, is known by
     * its neighbours. Values that only might be one are left as they are, with a note.
     *
     * @param some one of the values, for their unit
     * @param newestFirst whether the file runs backwards in time
     * @param span from the file's earliest row to its latest
     */
    boolean areCumulative(RowValue some, boolean newestFirst, Duration span, @Nullable Readings asked) {
        Measure unit = amount(some).map(Amount::unit).orElse(some.unit());
        boolean energy = isEnergy(unit);
        if (asked == Readings.CUMULATIVE && !energy) {
            throw Parameters.invalid("unit", "must be an energy, such as kWh, for cumulative readings");
        } else if (asked != null || (unit != null && !energy)) {
            return asked == Readings.CUMULATIVE;
        }
        Trend own = new Trend(values.column(), unit, newestFirst);
        List<Trend> neighbours = table.columns().stream()
                .filter(column -> !column.equals(values.column()) && isEnergy(column.unit()))
                .limit(MOST_NEIGHBOURS)
                .map(column -> new Trend(column, column.unit(), newestFirst))
                .toList();
        int[] rows = {0};
        table.scan(row -> {
            see(own, row);
            neighbours.forEach(trend -> see(trend, row));
            return ++rows[0] < ROWS_SURVEYED;
        });
        boolean lasting = span.compareTo(LONGEST_MORNING) > 0;
        boolean byShape = own.isRunningTotal(lasting)
                || (own.barelyMoves() && neighbours.stream().anyMatch(trend -> trend.isRunningTotal(lasting)));
        boolean sure = HeaderWords.CUMULATIVE.in(values.column())
                ? byShape || own.fitsATotal()
                : byShape && !HeaderWords.PER_ROW.in(values.column());
        String header = Faults.quote(values.column().header());
        if (sure && energy) {
            table.notes()
                    .add(header + " was taken as a meter's running total, and the differences of its readings were"
                            + " used; if each is the energy of its row, give readings=interval");
        } else if (sure || byShape || (energy && own.mayBeRunningTotal())) {
            table.notes()
                    .add(header + " hardly ever falls; if it is a meter's running total, give readings=cumulative"
                            + (energy ? "" : " and unit"));
        }
        return sure && energy;
    }

    private static boolean isEnergy(@Nullable Measure unit) {
        return unit != null && unit.dimension() == Dimension.ENERGY;
    }

    private void see(Trend trend, Row row) {
        Cell cell = row.cell(trend.column().index());
        if (!cell.isMissing()) {
            try {
                trend.add(values.numbers().read(cell, trend.column()).value().doubleValue());
            } catch (UnreadableCell e) {
                // A bad value is reported where it is wanted.
            }
        }
    }

    /**
     * The energy of each row. The first or the last row only opens or closes the series. One whose other reading is
     * missing has no value, so that the gap shows.
     *
     * @param atEnds whether a reading was taken at the end of its row, and not at its start
     * @param wanted the rows that must be sound, and the only ones that are given
     */
    List<Reading> differences(List<Reading> readings, boolean atEnds, Predicate<Reading> wanted) {
        List<Reading> differences = new ArrayList<>();
        for (int i = 1; i < readings.size(); i++) {
            Reading before = readings.get(i - 1);
            Reading after = readings.get(i);
            Reading own = atEnds ? after : before;
            if (wanted.test(own)) {
                boolean known = before.endSecond() == after.startSecond() && !before.isMissing() && !after.isMissing();
                RowValue value = known ? difference(before, after) : own.value().with(Cell.EMPTY);
                differences.add(new Reading(own.start(), own.seconds(), value));
            }
        }
        return differences;
    }

    private RowValue difference(Reading before, Reading after) {
        Amount first = required(before);
        Amount second = required(after);
        BigDecimal rise = second.value().subtract(first.value());
        if (rise.signum() < 0 || !Objects.equals(first.unit(), second.unit())) {
            throw values.invalid(
                    after,
                    "the meter's reading goes from "
                            + Faults.quote(before.value().cell().text()) + " to "
                            + Faults.quote(after.value().cell().text())
                            + ", as where it was reset or replaced; ask for the times before or after with from and to,"
                            + " or give readings=interval if it is no running total");
        }
        RowValue value = after.value();
        return new RowValue(value.line(), value.index(), new Cell(rise.toString(), true), second.unit());
    }

    private Amount required(Reading reading) {
        try {
            return values.amount(reading.value());
        } catch (UnreadableCell e) {
            throw values.invalid(reading, e.detail());
        }
    }

    private Optional<Amount> amount(RowValue value) {
        try {
            return Optional.of(values.amount(value));
        } catch (UnreadableCell e) {
            return Optional.empty();
        }
    }
}
