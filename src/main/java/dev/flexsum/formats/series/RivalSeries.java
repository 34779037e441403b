package dev.flexsum.formats.series;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Says how to pick one series where a table's rows belong to several. */
final class RivalSeries {
    private static final int MOST_CHOICES = 3;

    private RivalSeries() {}

    /** Two series that take turns leave no overlap to show that they are two. */
    static void checkSame(Row one, Row other, List<Column> identifying) {
        String choices = choices(one, other, identifying);
        if (!choices.isEmpty()) {
            throw Refusal.invalid(
                    Fault.inFile(other.line(), null, "the file holds several series; pick one by giving " + choices));
        }
    }

    /**
     * For two rows that claim the same time.
     *
     * @param known the columns of the times and the values, which pick no series
     */
    static String advice(Table table, RowValue first, RowValue second, List<Column> known) {
        List<Row> rows = new ArrayList<>();
        int[] index = {0};
        table.scan(row -> {
            if (index[0] == first.index() || index[0] == second.index()) {
                rows.add(row);
            }
            return ++index[0] <= Math.max(first.index(), second.index());
        });
        // A value's own unit follows it where the rows were made from another layout, and is no column of the file.
        List<Column> labels = table.columns().stream()
                .filter(column -> !known.contains(column))
                .filter(column -> table.valueColumns().stream().allMatch(values -> column.index() < values.index()))
                .toList();
        String choices = choices(rows.get(0), rows.get(rows.size() - 1), labels);
        return "if the file holds several series, pick one "
                + (choices.isEmpty() ? "with where.HEADER=VALUE" : "by giving " + choices)
                + (choices.isEmpty() || table.valueColumns().isEmpty() ? "" : ", or the start of its label as column");
    }

    private static String choices(Row one, Row other, List<Column> columns) {
        return columns.stream()
                .filter(column -> !text(one, column).equals(text(other, column)))
                .sorted(Comparator.comparing(column -> Numbers.isNumber(one.cell(column.index()))))
                .limit(MOST_CHOICES)
                .map(column -> "where." + column.name() + " as " + Faults.quote(text(one, column)) + " or "
                        + Faults.quote(text(other, column)))
                .collect(Collectors.joining(", or "));
    }

    private static String text(Row row, Column column) {
        return row.cell(column.index()).text();
    }
}
