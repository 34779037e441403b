package dev.flexsum.formats.table;

import dev.flexsum.fault.Refusal;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook. Cells formatted as dates or percentages are spelled so; a formula gives its saved result. */
record SheetGrid(Sheet sheet, boolean from1904) implements Grid {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|general");
    private static final Pattern ELAPSED = Pattern.compile("(?i)\\[(?:h+|m+|s+)]");
    private static final int SECONDS_A_DAY = 86_400;
    private static final int DAYS_1900_TO_1904 = 1462;
    private static final int LAST_SERIAL = 2_958_465;

    /** Runs a step of the workbook library, which answers a damaged file with exceptions of many kinds. */
    static <T> T guarded(Callable<T> step) {
        try {
            return step.call();
        } catch (Exception e) {
            throw damaged();
        }
    }

    static Refusal damaged() {
        return Refusal.invalid(
                "", "the file is a zip archive but no readable xlsx workbook; save it again as xlsx or CSV");
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        try (Stream<org.dhatim.fastexcel.reader.Row> stream = guarded(sheet::openStream)) {
            Iterator<org.dhatim.fastexcel.reader.Row> rows = stream.iterator();
            while (guarded(rows::hasNext)) {
                Row row = guarded(() -> convert(rows.next()));
                if (!row.isBlank() && !visitor.test(row)) {
                    return;
                }
            }
        }
    }

    private Row convert(org.dhatim.fastexcel.reader.Row row) {
        List<Cell> cells = new ArrayList<>();
        row.forEach(cell -> cells.add(convert(cell)));
        return new Row(row.getRowNum(), cells);
    }

    private Cell convert(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
        if (cell == null) {
            return Cell.EMPTY;
        }
        if (cell.getValue() instanceof BigDecimal number && Double.isFinite(number.doubleValue())) {
            double value = number.doubleValue();
            String format = cell.getDataFormatString();
            Cell spelled = spell(value, Objects.requireNonNullElse(cell.getDataFormatId(), 0), format);
            boolean inDays = !spelled.stored()
                    || (format != null && ELAPSED.matcher(format).find());
            return inDays
                    ? new Cell(spelled.raw(), spelled.stored(), Duration.ofSeconds(Math.round(value * SECONDS_A_DAY)))
                    : spelled;
        }
        String text = Objects.toString(cell.getValue(), Objects.toString(cell.getRawValue(), ""));
        boolean neverComputed = text.isEmpty() && cell.getType() == CellType.FORMULA && cell.getRawValue() == null;
        return Cell.of(neverComputed ? "=" + cell.getFormula() : text);
    }

    private Cell spell(double value, int formatId, @Nullable String format) {
        String code = format == null
                ? ""
                : LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
        boolean builtInTime = (formatId >= 14 && formatId <= 22) || (formatId >= 45 && formatId <= 47);
        if ((builtInTime || code.matches(".*[ydhs].*")) && value >= 0 && value < LAST_SERIAL) {
            LocalDateTime time = ParsedTime.ofSerial(value + (from1904 ? DAYS_1900_TO_1904 : 0));
            if (value <= 1) {
                return Cell.of(value == 1 ? "24:00" : time.toLocalTime().toString());
            }
            boolean dateOnly = value == Math.rint(value) && formatId != 22 && !code.contains("h");
            return Cell.of(dateOnly ? time.toLocalDate().toString() : time.toString());
        }
        boolean percent = formatId == 9 || formatId == 10 || code.contains("%");
        BigDecimal number =
                BigDecimal.valueOf(value).movePointRight(percent ? 2 : 0).stripTrailingZeros();
        return new Cell(
                (Math.abs(number.scale()) > 30 ? number.toString() : number.toPlainString()) + (percent ? "%" : ""),
                true);
    }
}
