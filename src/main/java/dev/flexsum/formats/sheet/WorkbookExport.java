package dev.flexsum.formats.sheet;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.table.Cell;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes a table of devices as an xlsx workbook, row by row. A cell is a number or text, and never a formula. */
public final class WorkbookExport {
    public static final String MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private static final int MOST_ROWS = 1_048_576;
    private static final int MOST_COLUMNS = 16_384;
    private static final int MOST_CHARACTERS = 32_767;

    private final List<List<Cell>> rows;

    private WorkbookExport(List<List<Cell>> rows) {
        this.rows = rows;
    }

    /** Refuses a table that the format cannot hold. That takes a pass over all cells, since a write cannot be undone. */
    public static WorkbookExport of(DeviceTable table) {
        List<List<Cell>> rows = table.rows();
        List<Cell> header = rows.get(0);
        if (rows.size() > MOST_ROWS) {
            throw tooLarge("with their header the devices need " + rows.size() + " rows", MOST_ROWS);
        } else if (header.size() > MOST_COLUMNS) {
            throw tooLarge("the devices' fields and tags need " + header.size() + " columns", MOST_COLUMNS);
        }
        rows.forEach(row -> check(row, header));
        return new WorkbookExport(rows);
    }

    public void write(OutputStream out) throws IOException {
        // Not closed after a failure: that would end the archive, and half a fleet would look like a whole one.
        Workbook workbook = new Workbook(out, "flexsum", null);
        Worksheet sheet = workbook.newWorksheet("Devices");
        sheet.freezePane(1, 1);
        for (int r = 0; r < rows.size(); r++) {
            List<Cell> row = rows.get(r);
            for (int c = 0; c < row.size(); c++) {
                Cell cell = row.get(c);
                if (cell.stored()) {
                    sheet.value(r, c, Double.valueOf(cell.raw()));
                } else if (!cell.raw().isEmpty()) {
                    // Shared strings would all be held until the end, here and by an import.
                    sheet.inlineString(r, c, cell.raw());
                }
            }
            sheet.flush();
        }
        workbook.finish();
    }

    private static void check(List<Cell> row, List<Cell> header) {
        for (int c = 0; c < row.size(); c++) {
            String text = row.get(c).raw();
            if (text.length() > MOST_CHARACTERS) {
                throw tooLarge(place(row, header.get(c)) + " has " + text.length() + " characters", MOST_CHARACTERS);
            } else if (text.indexOf(0xFFFE) >= 0 || text.indexOf(0xFFFF) >= 0) {
                throw Refusal.unanswerable(
                        "export-unsupported",
                        place(row, header.get(c))
                                + " has U+FFFE or U+FFFF, which xlsx cannot hold; ask for CSV instead");
            }
        }
    }

    private static String place(List<Cell> row, Cell header) {
        return "the cell of " + Faults.quote(row.get(0).text()) + " under " + Faults.quote(header.text());
    }

    private static Refusal tooLarge(String need, int most) {
        return Refusal.tooLarge("export-too-large", need + ", but xlsx allows " + most + "; ask for CSV instead");
    }
}
