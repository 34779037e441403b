package dev.flexsum.formats.table;

import dev.flexsum.fault.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a table whose columns run across a day into one with a row for each value, one wide row at a time. The other
 * columns go along, so that a row's date and labels stay with its values. Rows without a date take the one in the titles.
 */
final class Unpivot implements ConvertedGrid {
    private static final String VALUE = "value";
    private static final int MOST_LABELS = 30;
    private static final int LONGEST_LABEL = 300;

    private final Table wide;
    private final DayColumns day;
    private final List<Cell> times;
    private final List<Column> labels;
    private final @Nullable Cell titleDate;

    private Unpivot(Table wide, TableHeader heading, DayColumns day) {
        this.wide = wide;
        this.day = day;
        this.times = day.indexes().stream().map(heading.header()::cell).toList();
        this.labels = wide.columns().stream()
                .filter(column -> column.index() < day.indexes().get(0)
                        || column.index() > day.indexes().get(times.size() - 1))
                .limit(MOST_LABELS)
                .toList();
        boolean dated = wide.firstRows(Grid.HEAD_ROWS).stream()
                .flatMap(row ->
                        labels.stream().map(label -> row.cell(label.index()).text()))
                .anyMatch(text -> ParsedTime.looksLike(text) || text.matches("\\d{8}"));
        List<String> dates = heading.above().stream()
                .flatMap(Row::filled)
                .map(Cell::text)
                .filter(text -> ParsedTime.looksLike(text) && !text.contains(":"))
                .distinct()
                .toList();
        this.titleDate = dated || dates.size() != 1 ? null : Cell.of(dates.get(0));
    }

    /** Nothing where the headers are no times of day, or where they are numbers and the rows have times of their own. */
    static Optional<DayColumns> columnsOf(Table table, TableHeader heading) {
        return DayColumns.in(heading.header())
                .filter(day -> !day.numbered()
                        || table.firstRows(Grid.HEAD_ROWS).stream().noneMatch(Unpivot::hasTimeOfDay));
    }

    private static boolean hasTimeOfDay(Row row) {
        String time = row.timeIndex() < 0 ? "" : row.cell(row.timeIndex()).text();
        return ParsedTime.withoutMidnight(time).contains(":");
    }

    static Unpivot of(Table wide, TableHeader heading, DayColumns day) {
        Unpivot upright = new Unpivot(wide, heading, day);
        wide.notes()
                .add("the " + upright.times.size() + " columns from '"
                        + upright.times.get(0).text() + "' on were read as the times of a day"
                        + (upright.titleDate == null ? "" : ", " + upright.titleDate.text() + " by the title"));
        return upright;
    }

    @Override
    public List<String> headers() {
        return Stream.of(
                        labels.stream().map(Column::name),
                        Stream.ofNullable(titleDate).map(date -> "date"),
                        Stream.of(day.numbered() ? "period" : "time", VALUE, UNIT))
                .flatMap(part -> part)
                .toList();
    }

    @Override
    public List<Integer> valueIndexes() {
        return List.of(headers().size() - 2);
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        wide.scan(row -> spread(row, visitor));
    }

    private boolean spread(Row row, Predicate<Row> visitor) {
        wide.overflow(row).ifPresent(fault -> {
            throw Refusal.invalid(fault);
        });
        List<Cell> shared = new ArrayList<>();
        labels.forEach(label -> shared.add(row.cell(label.index()).cut(LONGEST_LABEL)));
        Cell unit = unit(shared);
        Optional.ofNullable(titleDate).ifPresent(shared::add);
        int count = filledCount(row);
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < count; i++) {
            Cell value = row.cell(day.indexes().get(i));
            String time = day.numbered()
                    ? TimesOfDay.number(times.get(i).text()).toString()
                    : times.get(i).text();
            // The second column for the hour that clocks repeat is empty on all other days.
            if (seen.add(time) || !value.isMissing()) {
                List<Cell> cells = new ArrayList<>(shared);
                cells.addAll(List.of(times.get(i), value, unit));
                if (!visitor.test(new Row(row.line(), cells))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Numbered columns must suffice for the longest day, so other days end early. A remark has no values at all. */
    private int filledCount(Row row) {
        int count = times.size();
        while (count > 0 && row.cell(day.indexes().get(count - 1)).isMissing()) {
            count--;
        }
        return count == 0 || day.numbered() ? count : times.size();
    }

    /** The unit that a row's labels name. */
    private static Cell unit(List<Cell> labels) {
        return labels.stream()
                .flatMap(label -> TableHeader.unitIn(label).stream())
                .filter(Measure::isOfSeries)
                .findFirst()
                .map(unit -> Cell.of(unit.symbol()))
                .orElse(Cell.EMPTY);
    }
}
