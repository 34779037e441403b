package dev.flexsum.formats.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The top of a table: titles, then the header, then rows of units or of further names.
 *
 * <p>The header is the row with the most names that the caller expects; failing that, the first of the rows of words
 * that tell the most columns apart. A row below it is left out of the data only if it holds no number or time and shows
 * what else it is, so that a first row of bad data is still reported.
 *
 * @param expected how many of the headers the caller expects
 */
record Heading(List<Row> above, Row header, List<Row> below, int expected) {

    static Optional<Heading> find(List<Row> head, Predicate<String> expects) {
        record Candidate(int index, long expected, boolean words, long names) {}
        return IntStream.range(0, head.size())
                .mapToObj(i -> {
                    Row row = head.get(i);
                    boolean words = !row.hasValue() && !row.cell(0).raw().startsWith("# ");
                    long names = row.filled().map(Cell::text).distinct().count();
                    // A title or a row of data may well hold one of the expected words.
                    long expected = words && names > 1
                            ? row.filled().map(Cell::text).filter(expects).count()
                            : 0;
                    return new Candidate(i, expected, words, words ? names : 0);
                })
                .max(Comparator.comparingLong(Candidate::expected)
                        .thenComparing(Candidate::words)
                        .thenComparingLong(Candidate::names)
                        .thenComparingInt(candidate -> -candidate.index()))
                .map(best -> new Heading(
                        head.subList(0, best.index()),
                        head.get(best.index()),
                        subheaders(head.subList(best.index(), head.size())),
                        (int) best.expected()));
    }

    private static List<Row> subheaders(List<Row> fromHeader) {
        boolean repeats = fromHeader.get(0).filled().map(Cell::text).distinct().count()
                < fromHeader.get(0).filled().count();
        List<Row> found = new ArrayList<>();
        for (Row row : fromHeader.subList(1, Math.min(4, fromHeader.size()))) {
            if (row.hasValue() || !(isUnits(row) || isCodeNames(row) || (repeats && found.isEmpty()))) {
                break;
            }
            found.add(row);
        }
        return found;
    }

    private static boolean isUnits(Row row) {
        return row.filled().allMatch(Cell::isMissing)
                || row.filled()
                        .anyMatch(cell -> Measure.parse(cell.text())
                                .filter(unit -> unit.converts() || unit.dimension() == Measure.Dimension.MONEY)
                                .isPresent());
    }

    /** A second header for programs, as in {@code inv_ac_voltage}. */
    private static boolean isCodeNames(Row row) {
        long coded = row.filled().filter(cell -> cell.raw().contains("_")).count();
        return coded >= 3 && coded >= row.filled().count() - 1;
    }

    int lastLine() {
        return below.isEmpty() ? header.line() : below.get(below.size() - 1).line();
    }

    /** Headers that repeat are told apart by the row below or the group above. */
    List<Column> columns(int width) {
        List<String> names =
                IntStream.range(0, width).mapToObj(i -> header.cell(i).text()).toList();
        if (!below.isEmpty()) {
            names = qualify(
                    names, (name, i) -> name + " " + below.get(0).cell(i).text());
        }
        if (!above.isEmpty()) {
            names = qualify(names, (name, i) -> name.isEmpty() ? name : group(i) + " " + name);
        }
        List<Column> columns = new ArrayList<>();
        for (String name : names) {
            int i = columns.size();
            columns.add(new Column(i, name.isEmpty() ? String.valueOf(i + 1) : name, unitOf(i)));
        }
        return columns;
    }

    private static List<String> qualify(List<String> names, BiFunction<String, Integer, String> longer) {
        Map<String, Integer> counts = new HashMap<>();
        names.forEach(name -> counts.merge(name, 1, Integer::sum));
        return IntStream.range(0, names.size())
                .mapToObj(i -> counts.getOrDefault(names.get(i), 0) > 1
                        ? longer.apply(names.get(i), i).strip()
                        : names.get(i))
                .toList();
    }

    /** A merged cell holds its text in its first column. */
    private String group(int index) {
        Row groups = above.get(above.size() - 1);
        int first = Math.min(index, groups.cells().size());
        while (first > 0 && groups.cell(first).isBlank()) {
            first--;
        }
        return groups.filled().limit(2).count() > 1 ? groups.cell(first).text() : "";
    }

    private @Nullable Measure unitOf(int index) {
        return below.stream()
                .flatMap(row -> Measure.parse(row.cell(index).text()).stream())
                .findFirst()
                .or(() -> Measure.within(header.cell(index).text()))
                .orElse(null);
    }

    /** The units that titles or the corner of the table name for all of it. */
    List<Measure> sharedUnits() {
        Stream<Cell> corner = Stream.concat(Stream.of(header), below.stream()).map(row -> row.cell(0));
        return Stream.concat(above.stream().flatMap(Row::filled), corner)
                .flatMap(cell -> Measure.within(cell.text()).stream())
                .filter(unit -> unit.dimension() != Measure.Dimension.OTHER)
                .toList();
    }
}
