package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.table.Dialect.DecimalMark;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's numbers. Most spellings allow one reading. For one like {@code 1,234} the rest of its column
 * decides, then the rest of the file; if neither does, it is an error. That look through the file is made at most once.
 */
public final class Numbers {
    /** A number, and the unit typed beside it. */
    public record Amount(BigDecimal value, @Nullable Measure unit) {}

    private final Table table;
    private final Set<Integer> textColumns;
    private final BitSet showPoint = new BitSet();
    private final BitSet showComma = new BitSet();
    private boolean surveyed;

    /** @param textColumns the columns that say nothing about decimal marks, such as ids */
    public Numbers(Table table, Set<Integer> textColumns) {
        this.table = table;
        this.textColumns = textColumns;
    }

    public static boolean isNumber(Cell cell) {
        return Numeral.parse(cell.text()).isPresent();
    }

    /** A number from a parameter, where a point is always a decimal point. */
    public static Amount ofParameter(String text) throws UnreadableCell {
        Numeral numeral = numeral(text);
        if (numeral.certain().isEmpty() && text.contains(",")) {
            throw new UnreadableCell(Faults.quote(text) + " can be read in two ways; write it without a comma");
        }
        return new Amount(
                numeral.certain().orElseGet(() -> Objects.requireNonNull(numeral.withPoint())), numeral.unit());
    }

    public Amount read(Cell cell, Column column) throws UnreadableCell {
        String text = cell.text();
        Numeral numeral = numeral(text);
        DecimalMark mark = cell.stored() ? DecimalMark.POINT : table.dialect().decimal();
        if (mark == null) {
            Optional<BigDecimal> certain = numeral.certain();
            if (certain.isPresent()) {
                return new Amount(certain.get(), numeral.unit());
            }
            mark = infer(text, column.index());
        }
        BigDecimal value = mark == DecimalMark.POINT ? numeral.withPoint() : numeral.withComma();
        if (value == null) {
            throw new UnreadableCell(
                    Faults.quote(text) + " does not have the decimal mark that the parameter decimal names");
        }
        return new Amount(value, numeral.unit());
    }

    private static Numeral numeral(String text) throws UnreadableCell {
        return Numeral.parse(text).orElseThrow(() -> new UnreadableCell(Faults.quote(text) + " is not a number"));
    }

    private DecimalMark infer(String text, int column) throws UnreadableCell {
        survey();
        boolean columnShows = showPoint.get(column) || showComma.get(column);
        boolean point = columnShows ? showPoint.get(column) : !showPoint.isEmpty();
        boolean comma = columnShows ? showComma.get(column) : !showComma.isEmpty();
        if (point != comma) {
            return point ? DecimalMark.POINT : DecimalMark.COMMA;
        }
        if (!comma && text.contains(".") && table.isCommaSeparated()) {
            table.notes()
                    .addOnce(
                            "point",
                            "the point in numbers such as " + Faults.quote(text)
                                    + " was read as a decimal point; if it sets off thousands, give decimal=comma");
            return DecimalMark.POINT;
        }
        throw new UnreadableCell(Faults.quote(text) + " is ambiguous: its mark may set off decimals or thousands,"
                + " and the file's other numbers do not settle it. Give decimal=comma or decimal=point");
    }

    private void survey() {
        if (surveyed) {
            return;
        }
        surveyed = true;
        table.forEachRow(row -> {
            for (int i = 0; i < row.cells().size(); i++) {
                Cell cell = row.cell(i);
                boolean marked = cell.raw().contains(".") || cell.raw().contains(",");
                if (marked && !cell.stored() && !textColumns.contains(i)) {
                    witness(cell, i);
                }
            }
        });
    }

    private void witness(Cell cell, int column) {
        Numeral.parse(cell.text()).ifPresent(numeral -> {
            if (numeral.withComma() == null) {
                showPoint.set(column);
            } else if (numeral.withPoint() == null) {
                showComma.set(column);
            }
        });
    }
}
