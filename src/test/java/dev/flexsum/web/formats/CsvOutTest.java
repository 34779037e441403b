package dev.flexsum.web.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.fleet.Registry;
import dev.flexsum.formats.sheet.WorkbookExport;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class CsvOutTest {
    private static final String LOAD = "[{\"id\": \"=pump\", \"type\": \"load\", \"minKw\": -1.5, \"maxKw\": 4}]";
    private static final String HOMES = """
            [{"id": "home", "type": "site", "baseLoadKw": 0.5, "pricePerKwh": 0.25},
             {"id": "fuse", "type": "site", "site": "home", "maxImportKw": 3},
             {"id": "pump", "type": "load", "site": "fuse", "minKw": 1, "maxKw": 4},
             {"id": "fan", "type": "load", "minKw": 0, "maxKw": 2}]""";
    private static final String CHEAPEST = """
            {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT1H", "steps": 2},
             "objective": {"type": "cost", "pricePerKwh": [1, -1]}, "setpoints": %s}""";

    private final Api api = Api.shared();

    @Test
    void devicesOfEveryTypeImportAgainUnchanged() {
        String fleet = api.register("""
                [{"id": "disc", "type": "polytope", "a": [[1, 0], [-1, 0], [0, 1], [0, -1]], "b": [1, 1.234, 1e-7, 2]},
                 {"id": "day", "type": "polytope", "a": [[1], [-1]], "b": [3, 0],
                  "horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT1H", "steps": 1}}]""");
        store(fleet, new SyntheticFleet(3, true).devices(40, SyntheticFleet.MIXED, 2));

        assertRoundTrip(fleet);
    }

    @Test
    void awkwardTextImportsAgainUnchangedAndNeverStartsAFormula() {
        List<String> texts = List.of(
                "=1+1",
                "+47",
                "-x",
                "@a",
                "'=b",
                "''",
                "'s-Hertogenbosch",
                " a",
                "a ",
                "NA",
                "-",
                "#1",
                "Total",
                "1,5",
                "a;=b",
                "say \"hi\"",
                "u\u0308",
                "a\u00a0b",
                "kW",
                "id",
                "sep=;",
                "```",
                "日本",
                "🔋",
                "<a>&amp;",
                "_x0041_",
                "007",
                "\uFFFD");
        String fleet = Api.newFleet();
        store(
                fleet,
                texts.stream()
                        .map(text -> new DeviceDraft(DeviceType.LOAD, text)
                                .set("minKw", -1.234)
                                .set("maxKw", 1.001)
                                .tag("t", text)
                                .tag(text, "")
                                .restore())
                        .toList());

        assertThat(assertRoundTrip(fleet)).contains("'=1+1").doesNotContainPattern("(?m)(^|,)\"?([=+@]|-\\D)");
    }

    @Test
    void aLimitGivesOnePageAndItsCursor() {
        Answer page = api.get("/fleets/demo/devices?type=pv&limit=2", "Accept", "text/csv");

        assertThat(page.text().lines()).hasSize(3);
        assertThat(page.header("Flexsum-Next")).isNotEmpty();
    }

    @Test
    void anAnswerIsItsScheduleOrItsSetpoints() {
        String fleet = api.register(LOAD);
        Answer schedule = api.post(fleet + "/optimize", CHEAPEST.formatted(false), "Accept", "text/csv");

        assertThat(schedule.header("Flexsum-Status")).isEqualTo("optimal");
        assertThat(schedule.text().lines())
                .containsExactly(
                        "start,end,kw",
                        "2026-06-01T12:00:00+02:00,2026-06-01T13:00:00+02:00,-1.5",
                        "2026-06-01T13:00:00+02:00,2026-06-01T14:00:00+02:00,4");
        assertThat(Uploads.numbers(Uploads.send("/series", schedule.text()).ok().path("values")))
                .containsExactly(-1.5, 4);
        assertThat(api.post(fleet + "/optimize", CHEAPEST.formatted(true), "Accept", "text/csv")
                        .text()
                        .lines())
                .containsExactly("id,2026-06-01T12:00:00+02:00,2026-06-01T13:00:00+02:00", "'=pump,-1.5,4");
        assertThat(api.post(fleet + "/dispatch", "{\"targetKw\": -1.5}", "Accept", "text/csv")
                        .text()
                        .lines())
                .containsExactly("id,kw,kvar", "'=pump,-1.5,0");
    }

    @Test
    void sitesAddTheirMetersAndBillsToTheRight() {
        String fleet = api.register(HOMES);

        assertThat(csv(fleet + "/optimize", CHEAPEST.formatted(true)))
                .containsExactly(
                        "id,2026-06-01T12:00:00+02:00,2026-06-01T13:00:00+02:00,"
                                + "meterKw 2026-06-01T12:00:00+02:00,meterKw 2026-06-01T13:00:00+02:00,bill",
                        "fan,0,2,,,",
                        "fuse,0,0,1,3,",
                        "home,0.5,0.5,1.5,3.5,1.25",
                        "pump,1,3,,,");
        assertThat(csv(fleet + "/optimize", "{\"objective\": {\"type\": \"cost\"}, \"setpoints\": true}"))
                .containsExactly(
                        "id,kw,kvar,meterKw,bill", "fan,0,0,,", "fuse,0,0,1,", "home,0.5,0,1.5,0.09375", "pump,1,0,,");
        assertThat(csv(fleet + "/dispatch", "{\"targetKw\": 3}"))
                .startsWith("id,kw,kvar,meterKw,bill")
                .hasSize(5);
    }

    @Test
    void onlyTheSetpointsOfAQueryWithSitesHaveMoreColumns() {
        String fleet = api.register(HOMES);

        assertThat(csv(fleet + "/dispatch", "{\"targetKw\": 2, \"select\": {\"ids\": [\"fan\"]}}"))
                .startsWith("id,kw,kvar")
                .hasSize(2);
        assertThat(csv(fleet + "/optimize", CHEAPEST.formatted(false)))
                .containsExactly(
                        "start,end,kw",
                        "2026-06-01T12:00:00+02:00,2026-06-01T13:00:00+02:00,1.5",
                        "2026-06-01T13:00:00+02:00,2026-06-01T14:00:00+02:00,5.5");
    }

    @Test
    void jsonStaysTheDefault() {
        String fleet = api.register(LOAD);

        assertThat(api.get(fleet + "/devices", "Accept", "*/*").header("Content-Type"))
                .startsWith("application/json");
        assertThat(api.get(fleet + "/devices", "Accept", "application/*").header("Content-Type"))
                .startsWith("application/json");
        assertThat(api.post(fleet + "/optimize", CHEAPEST.formatted(false)).header("Content-Type"))
                .startsWith("application/json");
    }

    private List<String> csv(String route, String query) {
        return api.post(route, query, "Accept", "text/csv").text().lines().toList();
    }

    private void store(String fleet, List<Device> devices) {
        api.bean(Registry.class).put(fleet.substring("/fleets/".length()), devices);
    }

    /** Through both formats of the table; gives the CSV. */
    private String assertRoundTrip(String fleet) {
        JsonNode devices = api.get(fleet + "/devices").ok().path("devices");
        String file = api.get(fleet + "/devices", "Accept", "text/csv").text();
        assertThat(Uploads.imported(file)).isEqualTo(devices);
        assertThat(Uploads.imported(api.download(fleet + "/devices", WorkbookExport.MEDIA_TYPE)))
                .isEqualTo(devices);
        return file;
    }
}
