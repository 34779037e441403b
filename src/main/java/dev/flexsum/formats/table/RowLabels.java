package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Picks a series that has no header of its own, but a label in each of its rows, such as a meter's channel. */
final class RowLabels {
    private static final int MOST_LABELS = 40;
    private static final int LONGEST = 300;

    private RowLabels() {}

    /** The rows whose label is a name or starts with it; all rows where the name is a header, or there is none. */
    static Table pick(Table table, @Nullable String name) {
        if (name == null || !table.matching(name, true).isEmpty()) {
            return table;
        }
        Map<String, Column> fitting = new LinkedHashMap<>();
        Map<String, Column> others = new LinkedHashMap<>();
        List<Column> columns = labelColumns(table);
        table.forEachRow(row -> columns.forEach(column -> {
            String label = row.cell(column.index()).cut(LONGEST).text();
            if (!label.isEmpty() && !fitting.containsKey(label) && !others.containsKey(label)) {
                Map<String, Column> labels = Table.starts(name, label) ? fitting : others;
                if (labels.size() < MOST_LABELS) {
                    labels.put(label, column);
                }
            }
        }));
        List<String> found = closest(name, new ArrayList<>(fitting.keySet()));
        Column column = found.size() == 1 ? fitting.get(found.get(0)) : null;
        if (column == null) {
            throw Parameters.invalid(
                    "column",
                    found.isEmpty()
                            ? "no header or row's label starts with " + Faults.quote(name)
                                    + (others.isEmpty()
                                            ? "; leave it out"
                                            : "; the labels are " + quoted(List.copyOf(others.keySet())))
                            : Faults.quote(name) + " fits several rows' labels: " + quoted(found));
        }
        return table.filtered(
                row -> row.cell(column.index()).cut(LONGEST).text().equals(found.get(0)));
    }

    /** Those that hold words in the first rows. */
    private static List<Column> labelColumns(Table table) {
        List<Row> sample = table.firstRows(Grid.HEAD_ROWS);
        return table.columns().stream()
                .filter(column -> !column.header().equals(ConvertedGrid.UNIT))
                .filter(column -> sample.stream()
                        .map(row -> row.cell(column.index()))
                        .anyMatch(cell -> !cell.isMissing() && !cell.isValue()))
                .limit(MOST_LABELS)
                .toList();
    }

    private static List<String> closest(String name, List<String> starting) {
        for (Predicate<String> match : List.<Predicate<String>>of(name::equals, label -> Table.names(name, label))) {
            if (starting.stream().anyMatch(match)) {
                return starting.stream().filter(match).toList();
            }
        }
        return starting;
    }

    private static String quoted(List<String> labels) {
        return labels.stream().map(Faults::quote).collect(Collectors.joining(", "));
    }
}
