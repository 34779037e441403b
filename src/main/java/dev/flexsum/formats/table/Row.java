package dev.flexsum.formats.table;

import java.util.List;
import java.util.stream.Collectors;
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
                : Cell.of(parts.stream().map(Cell::text).collect(Collectors.joining(" ")));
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

    long characters() {
        return cells.stream().mapToLong(cell -> cell.raw().length() + 1).sum();
    }
}
