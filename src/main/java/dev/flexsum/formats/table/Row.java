package dev.flexsum.formats.table;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One row. Its line is where it starts in a text file, or its number in a sheet; from 1. */
public record Row(int line, List<Cell> cells) {

    /** A row that ends early is blank from there on. */
    public Cell cell(int index) {
        return index < cells.size() ? cells.get(index) : Cell.EMPTY;
    }

    /** Several columns read as one, such as a date and a time of day; missing if any of them is. */
    public Cell cell(List<Column> columns) {
        if (columns.size() == 1) {
            return cell(columns.get(0).index());
        }
        List<Cell> parts = columns.stream().map(column -> cell(column.index())).toList();
        return parts.stream().anyMatch(Cell::isMissing)
                ? Cell.EMPTY
                : Cell.of(parts.stream().map(Cell::text).reduce(Times::join).orElse(""));
    }

    public Stream<Cell> filled() {
        return cells.stream().filter(cell -> !cell.isBlank());
    }

    boolean isBlank() {
        for (Cell cell : cells) {
            if (!cell.isBlank()) {
                return false;
            }
        }
        return true;
    }

    boolean hasValue() {
        return cells.stream().anyMatch(Cell::isValue);
    }

    /** Whether it holds several names and nothing that data would: no number, time or mark for a missing value. */
    boolean isHeaderLike() {
        return startsWithText()
                && filled().noneMatch(cell -> cell.isValue() || cell.isMissing())
                && filled().map(Cell::text).distinct().limit(2).count() == 2;
    }

    /** Whether it is a line of text, or a name with its value. */
    boolean isTitleLike() {
        return startsWithText() && filled().limit(3).count() < 3;
    }

    private boolean startsWithText() {
        return filled().findFirst()
                .filter(cell -> !cell.startsWithDigit() && !cell.text().startsWith("#") && !cell.isValue())
                .isPresent();
    }

    /** The index of the first date or time of day, or -1. */
    int timeIndex() {
        return IntStream.range(0, cells.size())
                .filter(i -> ParsedTime.looksLike(cell(i).text()) || TimesOfDay.isClock(cell(i).text()))
                .findFirst()
                .orElse(-1);
    }

    /** Whether another row says the same, however it is padded. */
    boolean repeats(Row other) {
        Iterator<Cell> own = filled().iterator();
        Iterator<Cell> others = other.filled().iterator();
        while (own.hasNext() && others.hasNext()) {
            if (!own.next().text().equals(others.next().text())) {
                return false;
            }
        }
        return own.hasNext() == others.hasNext();
    }

    long characters() {
        return cells.stream().mapToLong(cell -> cell.raw().length() + 1).sum();
    }
}
