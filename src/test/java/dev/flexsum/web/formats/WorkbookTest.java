package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.imported;
import static dev.flexsum.web.formats.Uploads.send;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class WorkbookTest {

    /** A sheet of notes, then one car on each of the named sheets, with the sheet's position for its id. */
    static byte[] cars(String... sheets) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(file, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "Read me first");
            for (int s = 0; s < sheets.length; s++) {
                Worksheet sheet = book.newWorksheet(sheets[s]);
                List<String> headers = List.of(
                        "id", "type", "arrival", "departure", "energyKwh", "maxChargeKw", "Charge efficiency (%)");
                for (int c = 0; c < headers.size(); c++) {
                    sheet.value(1, 1 + c, headers.get(c));
                }
                sheet.value(2, 1, s + 1);
                sheet.value(2, 2, "ev");
                sheet.value(2, 3, LocalDateTime.parse("2026-05-01T17:20"));
                sheet.value(2, 4, LocalDateTime.parse("2026-05-02T00:00"));
                sheet.range(2, 3, 2, 4).style().format("dd.mm.yyyy hh:mm").set();
                sheet.value(2, 5, 1.234);
                sheet.value(2, 6, "7,4");
                sheet.value(2, 7, 0.93);
                sheet.style(2, 7).format("0%").set();
            }
        }
        return file.toByteArray();
    }

    @Test
    void readsDatesPercentagesAndNumbersAsTheSheetShowsThem() throws IOException {
        assertThat(imported(cars("Cars"), "zone=UTC")).isEqualTo(imported("""
                id,type,arrival,departure,energyKwh,maxChargeKw,chargeEfficiency
                1,ev,2026-05-01T17:20Z,2026-05-02T00:00Z,1.234,7.4,0.93
                """));
    }

    @Test
    void asksWhichOfSeveralTablesIsMeant() throws IOException {
        JsonNode problem = send("/tables", cars("May", "June")).problem(400, "invalid-parameter");

        assertThat(problem.path("detail").asString()).contains("sheet", "'May', 'June'");
        assertThat(imported(cars("May", "June"), "zone=UTC", "sheet=june")
                        .at("/0/id")
                        .asString())
                .isEqualTo("2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<sst><si><t>", "<worksheet><row><c><v>", "no XML"})
    void refusesAWorkbookThatUnpacksToMoreThanItMayHold(String start) throws IOException {
        send("/tables", zip(start + "7".repeat(40 << 20))).problem(413, "workbook-too-large");
    }

    @Test
    void refusesAZipThatIsNoWorkbook() throws IOException {
        assertThat(send("/tables", zip("hello"))
                        .problem(400, "invalid-input")
                        .path("detail")
                        .asString())
                .contains("xlsx");
    }

    static byte[] zip(String part) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(file)) {
            zip.putNextEntry(new ZipEntry("xl/part.xml"));
            zip.write(part.getBytes(UTF_8));
        }
        return file.toByteArray();
    }
}
