package dev.flexsum.web.formats;

import static dev.flexsum.formats.sheet.WorkbookExport.MEDIA_TYPE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.sheet.DeviceTable;
import dev.flexsum.formats.sheet.WorkbookExport;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** What is special to xlsx. The round trips are with those of CSV. */
class WorkbookOutTest {
    private final Api api = Api.shared();

    @Test
    void numbersAreNumbersAndAllElseIsText() throws IOException {
        String fleet = api.register("""
                [{"id": "007", "type": "load", "minKw": -1.234, "maxKw": 4, "tags": {"note": "=1+1"}}]""");

        List<Cell> cells = rows(fleet + "/devices").get(1).stream()
                .filter(cell -> cell != null && cell.getType() != CellType.EMPTY)
                .toList();

        assertThat(cells).map(Cell::getText).containsExactly("007", "load", "4.0", "-1.234", "'=1+1");
        assertThat(cells)
                .map(Cell::getType)
                .containsExactly(CellType.STRING, CellType.STRING, CellType.NUMBER, CellType.NUMBER, CellType.STRING);
    }

    @Test
    void filtersAndPagesApply() throws IOException {
        String page = "/fleets/demo/devices?type=pv&limit=2";

        assertThat(rows(page)).map(row -> row.getCellText(1)).containsExactly("type", "pv", "pv");
        assertThat(api.get(page, "Accept", MEDIA_TYPE).header("Flexsum-Next")).isNotEmpty();
        assertThat(rows("/fleets/demo/devices?search=nobody")).hasSize(1);
        api.get(Api.newFleet() + "/devices", "Accept", MEDIA_TYPE).problem(404, "fleet-not-found");
    }

    @Test
    void aCellThatIsTooLongIsRefusedEvenInTheLastRow() {
        String fleet = api.register("""
                [{"id": "a", "type": "site"},
                 {"id": "z", "type": "site", "baseLoadKw": {"start": "2026-01-01T00:00:00Z", "step": "PT1H", "values": %s}}]""".formatted(Collections.nCopies(8760, 0.125)));

        Answer answer = api.get(fleet + "/devices", "Accept", MEDIA_TYPE);

        assertThat(answer.problem(413, "export-too-large").path("detail").asString())
                .contains("'z'", "'baseLoadKw'", "32767", "CSV");
        assertThat(api.get(fleet + "/devices", "Accept", "text/csv").text().lines())
                .hasSize(3);
    }

    @Test
    void textThatXmlCannotHoldIsRefusedAndNotDropped() {
        String fleet = api.register("[{\"id\": \"a\\uFFFF\", \"type\": \"site\"}]");

        Answer answer = api.get(fleet + "/devices", "Accept", MEDIA_TYPE);

        assertThat(answer.problem(422, "export-unsupported").path("detail").asString())
                .contains("CSV");
    }

    @Test
    void moreRowsOrColumnsThanASheetHasAreRefused() {
        assertRefused(Collections.nCopies(1_048_576, taggedSite(0)), "1048577 rows");
        assertRefused(
                IntStream.range(0, 16_384).mapToObj(WorkbookOutTest::taggedSite).toList(), "columns");
    }

    private static Device taggedSite(int tag) {
        return new DeviceDraft(DeviceType.SITE, "home").tag("t" + tag, "set").restore();
    }

    private static void assertRefused(List<Device> devices, String cause) {
        assertThatThrownBy(() -> WorkbookExport.of(new DeviceTable(devices, JsonMapper.shared())))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.detail()).contains(cause, "CSV"));
    }

    private List<Row> rows(String path) throws IOException {
        try (ReadableWorkbook workbook =
                new ReadableWorkbook(new ByteArrayInputStream(api.download(path, MEDIA_TYPE)))) {
            return workbook.getFirstSheet().read();
        }
    }
}
