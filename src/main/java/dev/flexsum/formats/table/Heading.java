package dev.flexsum.formats.table;

import java.util.ArrayList;
import java.util.Collections;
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
 * what else it is, so that a first row of bad data is still reported. A file that opens with data has no header.
 *
 * @param expected how many of the headers the caller expects
 */
record Heading(List<Row> above, Row header, List<Row> below, int expected) {

    private record Candidate(int index, int expected, boolean words, long names) {
        static final Comparator<Candidate> ORDER = Comparator.comparingInt(Candidate::expected)
                .thenComparing(Candidate::words)
                .thenComparingLong(Candidate::names)
                .thenComparingInt(candidate -> -candidate.index());

        static Candidate of(int index, Row row, Predicate<String> expects) {
            boolean words = !row.hasValue() && !row.cell(0).raw().startsWith("# ");
            long names = row.filled().map(Cell::text).distinct().count();
            int expected = (int) row.filled().map(Cell::text).filter(expects).count();
            // A title or a row of data may well hold one of the expected words.
            boolean telling = names > 1 && (words || expected > 1);
            return new Candidate(index, telling ? expected : 0, words, words ? names : 0);
        }
    }

    static Optional<Heading> find(List<Row> head, Predicate<String> expects) {
        return IntStream.range(0, head.size())
                .mapToObj(i -> Candidate.of(i, head.get(i), expects))
                .max(Candidate.ORDER)
                .map(best -> at(best, head));
    }

    private static Heading at(Candidate best, List<Row> head) {
        Row row = head.get(best.index());
        if (best.expected() == 0 && row.cell(0).isValue()) {
            Row none = new Row(row.line() - 1, Collections.nCopies(row.cells().size(), Cell.EMPTY));
            return new Heading(List.of(), none, List.of(), 0);
        }
        int index = best.expected() == 0 && isUnitsOfRowAbove(head, best.index()) ? best.index() - 1 : best.index();
        return new Heading(
                head.subList(0, index), head.get(index), subheaders(head.subList(index, head.size())), best.expected());
    }

    private static boolean isUnitsOfRowAbove(List<Row> head, int index) {
        return index > 0
                && isUnits(head.get(index))
                && !head.get(index - 1).hasValue()
                && head.get(index - 1).filled().count()
                        >= Math.max(2, head.get(index).filled().count() - 1);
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
                        .anyMatch(cell -> unitIn(cell)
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
        List<Measure> named = Stream.concat(
                        below.stream().flatMap(row -> unitIn(row.cell(index)).stream()),
                        Measure.within(header.cell(index).text()).stream())
                .toList();
        return named.stream()
                .filter(unit -> unit.dimension() != Measure.Dimension.MONEY)
                .findFirst()
                .or(() -> named.stream().findFirst())
                .orElse(null);
    }

    /** A cell that is a unit, or has one in brackets. */
    private static Optional<Measure> unitIn(Cell cell) {
        return Measure.parse(cell.text())
                .or(() -> Measure.within(cell.text()).filter(unit -> cell.text().matches(".*[(\\[].*[)\\]]")));
    }

    /** The units that titles name for the whole table; an amount such as "a 5 MW plant" names none. */
    List<Measure> titleUnits() {
        return above.stream()
                .flatMap(Row::filled)
                .flatMap(cell -> Measure.within(cell.text().replaceAll("(?i)\\b\\d+ ?[kmg]?w\\w*", "")).stream())
                .toList();
    }
}
