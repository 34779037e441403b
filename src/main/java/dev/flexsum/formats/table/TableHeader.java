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
 * that have data below them and tell the most columns apart. The times or numbered hours of a day count as words. A
 * small table that only introduces a table of times is taken as its titles. A row below the header is left out of the
 * data only if it holds no number or time and shows what else it is, so that a first row of bad data is still reported.
 * A file that opens with data has no header.
 *
 * @param expected how many of the headers the caller expects
 */
record TableHeader(List<Row> above, Row header, List<Row> below, int expected) {

    private static final int MOST_SUBHEADERS = 3;

    private enum Kind {
        DATA,
        /** Words with a name for each value of the next row. */
        HEADER,
        TEXT
    }

    private record Candidate(int index, int expected, boolean words, List<Row> data, long names) {
        static final Comparator<Candidate> ORDER = Comparator.comparingInt(Candidate::expected)
                .thenComparing(Candidate::words)
                .thenComparing(
                        candidate -> candidate.words() && !candidate.data().isEmpty())
                .thenComparingLong(Candidate::names)
                .thenComparingInt(candidate -> -candidate.index());

        static Candidate of(List<Row> head, List<Kind> kinds, int index, boolean acrossDay, Predicate<String> expects) {
            Row row = head.get(index);
            boolean words = acrossDay
                    || (kinds.get(index) != Kind.DATA
                            && !row.cell(0).raw().startsWith("# ")
                            && head.subList(0, index).stream().noneMatch(row::repeats));
            long names = row.filled().map(Cell::text).distinct().count();
            int expected = (int) row.filled().map(Cell::text).filter(expects).count();
            // A title or a row of data may well hold one of the expected words.
            boolean telling = names > 1 && (words || expected > 1);
            List<Row> data = words ? dataBelow(head, kinds, index) : List.of();
            return new Candidate(index, telling ? expected : 0, words, data, words ? names : 0);
        }

        /** Whether this heads only a summary of the table under a later header: one row, or rows without times. */
        boolean introduces(Candidate later) {
            return later.index > index
                    && later.names > 1
                    && later.expected >= expected
                    && later.hasTimes()
                    && !data.isEmpty()
                    && later.data.get(0).line() > data.get(data.size() - 1).line()
                    && (!hasTimes() || (data.size() == 1 && later.data.size() > 1));
        }

        private boolean hasTimes() {
            return data.stream().limit(3).anyMatch(row -> row.timeIndex() >= 0);
        }
    }

    /** A header that need not be searched for. */
    static TableHeader of(List<String> headers) {
        return new TableHeader(
                List.of(), new Row(0, headers.stream().map(Cell::of).toList()), List.of(), 0);
    }

    static Optional<TableHeader> find(List<Row> head, Predicate<String> expects) {
        int acrossDay = IntStream.range(0, head.size())
                .filter(i -> DayColumns.in(head.get(i)).isPresent())
                .findFirst()
                .orElse(-1);
        List<Kind> kinds = kinds(head);
        List<Candidate> candidates = IntStream.range(0, head.size())
                .mapToObj(i -> Candidate.of(head, kinds, i, i == acrossDay, expects))
                .toList();
        return candidates.stream()
                .max(Candidate.ORDER)
                .map(best -> candidates.stream()
                        .filter(best::introduces)
                        .max(Candidate.ORDER)
                        .orElse(best))
                .map(best -> at(best, head));
    }

    private static List<Kind> kinds(List<Row> head) {
        List<Boolean> values = head.stream().map(Row::hasValue).toList();
        return IntStream.range(0, head.size())
                .mapToObj(i -> {
                    boolean heads = i + 1 < head.size()
                            && values.get(i + 1)
                            && head.get(i).isHeaderLike()
                            && head.get(i).filled().count()
                                    >= head.get(i + 1).filled().count();
                    return values.get(i) ? Kind.DATA : heads ? Kind.HEADER : Kind.TEXT;
                })
                .toList();
    }

    /** The rows with values under a header, up to the next header. */
    private static List<Row> dataBelow(List<Row> head, List<Kind> kinds, int index) {
        List<Row> data = new ArrayList<>();
        for (int i = index + 1; i < head.size(); i++) {
            if (kinds.get(i) == Kind.DATA) {
                data.add(head.get(i));
            } else if (kinds.get(i) == Kind.HEADER && !isSubheader(head.subList(index, head.size()), i - index)) {
                break;
            }
        }
        return data;
    }

    private static boolean isSubheader(List<Row> fromHeader, int distance) {
        return distance <= MOST_SUBHEADERS && distance <= subheaders(fromHeader).size();
    }

    private static TableHeader at(Candidate best, List<Row> head) {
        Row row = head.get(best.index());
        boolean onlyTitle = best.names() == 1
                && !best.data().isEmpty()
                && best.data().get(0).filled().count() > Math.max(2, row.cells().size());
        Row first = onlyTitle ? best.data().get(0) : row;
        if (best.expected() == 0 && first.cell(0).isValue() && (onlyTitle || !best.words())) {
            Row none =
                    new Row(first.line() - 1, Collections.nCopies(first.cells().size(), Cell.EMPTY));
            return new TableHeader(onlyTitle ? head.subList(0, head.indexOf(first)) : List.of(), none, List.of(), 0);
        }
        int index = best.expected() == 0 && isUnitsOfRowAbove(head, best.index()) ? best.index() - 1 : best.index();
        return new TableHeader(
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
        for (Row row : fromHeader.subList(1, Math.min(1 + MOST_SUBHEADERS, fromHeader.size()))) {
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
                                .filter(unit -> unit.converts()
                                        || unit.dimension() == Measure.Dimension.MONEY
                                        || unit.isPerPower())
                                .isPresent());
    }

    /** A second header for programs, as in {@code inv_ac_voltage}. */
    private static boolean isCodeNames(Row row) {
        long coded = row.filled().filter(cell -> cell.raw().contains("_")).count();
        return coded >= 3 && coded >= row.filled().count() - 1;
    }

    /** Blank headers at the end are a trailing separator, unless the first row of data fills their columns. */
    int width(List<Row> head) {
        Row first =
                head.stream().filter(row -> row.line() > lastLine()).findFirst().orElse(header);
        int width = header.cells().size();
        while (width > 1
                && header.cell(width - 1).isBlank()
                && first.cell(width - 1).isBlank()) {
            width--;
        }
        return width;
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
        if (!above.isEmpty() && above.get(above.size() - 1).timeIndex() < 0) {
            names = qualify(names, (name, i) -> name.isEmpty() ? name : group(i) + " " + name);
        }
        List<Column> columns = new ArrayList<>();
        for (String name : names) {
            int i = columns.size();
            String caption = below.stream().map(row -> " " + row.cell(i).text()).reduce(name, String::concat);
            columns.add(new Column(i, name.isEmpty() ? String.valueOf(i + 1) : name, unitOf(i), caption.strip()));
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
    static Optional<Measure> unitIn(Cell cell) {
        return Measure.parse(cell.text())
                .or(() -> Measure.within(cell.text()).filter(unit -> cell.text().matches(".*[(\\[].*[)\\]]")));
    }

    /** The units that titles name for the whole table. That of an amount, as in "a 5 MW plant" or "Size (kW): 4", is its own. */
    List<Measure> titleUnits() {
        List<Measure> units = new ArrayList<>();
        for (Row row : above) {
            for (int i = 0; i < row.cells().size(); i++) {
                String text = row.cell(i).text().replaceAll("(?i)\\b\\d+ ?[kmg]?w\\w*", "");
                if (text.equals("W")) {
                    Measure.parse(text).ifPresent(units::add);
                } else if (!Numbers.isNumber(row.cell(i + 1))
                        || Measure.parse(text).isPresent()) {
                    Measure.within(text)
                            .filter(unit -> !text.matches(".*[)\\]]:?\\s*[-\\d.,]+"))
                            .ifPresent(units::add);
                }
            }
        }
        return units;
    }
}
