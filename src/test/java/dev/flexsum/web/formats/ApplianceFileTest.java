package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.Uploads.imported;
import static dev.flexsum.web.formats.Uploads.numbers;
import static dev.flexsum.web.formats.Uploads.refused;
import static dev.flexsum.web.formats.Uploads.send;
import static dev.flexsum.web.formats.Uploads.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Appliances and minimum powers in tables, and the columns of other files that only look like theirs. */
class ApplianceFileTest {
    private static final String FROM = "2026-06-01T18:00Z";
    private static final String UNTIL = "2026-06-05T06:00Z";
    private static final String ROOM = "maxKw,cop,resistanceCPerKw,capacitanceKwhPerC,temperatureC,minTemperatureC,"
            + "maxTemperatureC,ambientC,mode";
    private static final String HEAT_PUMP = "3,3.5,5,8,21,20,23,9,heating";

    private final Api api = Api.shared();

    @ParameterizedTest
    @ValueSource(strings = {TableController.CSV, TableController.XLSX})
    void anExportImportsToTheSameFleet(String type) {
        String fleet = api.register("""
                [{"id": "home", "type": "site", "baseLoadKw": 0.3},
                 {"id": "washer", "type": "appliance", "site": "home", "kw": [2, 0.25, 1e-7], "duration": "PT1H30M0.5S",
                  "earliestStart": "2026-10-25T02:30:00+02:00", "latestEnd": "2026-10-25T08:00:00+01:00",
                  "startedAt": "2026-10-25T02:45:00+02:00", "interruptible": false},
                 {"id": "pool", "type": "appliance", "kw": 1.125, "duration": "P2D", "interruptible": true,
                  "earliestStart": "2026-06-01T00:00:00Z", "latestEnd": "2026-06-08T00:00:00Z"},
                 {"id": "kiln", "type": "appliance", "kw": [5], "duration": "PT1S",
                  "earliestStart": "2026-06-01T00:00:00Z", "latestEnd": "2026-06-08T00:00:00Z"},
                 {"id": "car", "type": "ev", "arrival": "2026-06-01T00:00:00Z", "departure": "2026-06-02T00:00:00Z",
                  "energyKwh": 9, "minChargeKw": 4.14, "maxChargeKw": 11},
                 {"id": "cell", "type": "battery", "capacityKwh": 9, "soc": 0.5, "minChargeKw": 0.5, "maxChargeKw": 5,
                  "maxDischargeKw": 5},
                 {"id": "fan", "type": "load", "minKw": 0.1, "maxKw": 1},
                 {"id": "pump", "type": "thermal", "mode": "heating", "minKw": 3, "maxKw": 3, "cop": 3, "ambientC": 9,
                  "resistanceCPerKw": 5, "capacitanceKwhPerC": 8, "temperatureC": 21, "minTemperatureC": 20,
                  "maxTemperatureC": 23}]""");

        assertThat(imported(api.download(fleet + "/devices", type)))
                .isEqualTo(api.get(fleet + "/devices").ok().path("devices"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            duration            | PT2H30M      | PT2H30M
            duration            | p1dt2h       | PT26H
            duration            | 2:30         | PT2H30M
            duration            | 26:00:15     | PT26H15S
            duration            | 2:30 h       | PT2H30M
            duration            | 90 min       | PT1H30M
            duration            | 90m          | PT1H30M
            duration            | 1.5 h        | PT1H30M
            duration            | 1,5 Hours    | PT1H30M
            duration            | 1 h 30 min   | PT1H30M
            duration            | 1h30         | PT1H30M
            duration            | 1 day, 2 hrs | PT26H
            Duration (min)      | 90           | PT1H30M
            Duration (min)      | 2 h          | PT2H
            Duration (min)      | 1 500        | PT25H
            Duration [h]        | 1,3333333    | PT1H20M
            Duration [h]        | 2:30         | PT2H30M
            duration_s          | 5400         | PT1H30M
            Duration(s)         | 5400         | PT1H30M
            Duration (hour(s))  | 2            | PT2H
            durationMinutes     | 45           | PT45M
            Duration in hours   | 2            | PT2H
            Duration (hh:mm:ss) | 2:30         | PT2H30M
            Duration (mm:ss)    | 2:30         | PT2M30S
            """)
    void readsDurationsAsPeopleTypeThem(String header, String cell, String expected) {
        assertThat(imported(washer("kw;" + header, "2;" + cell))
                        .at("/0/duration")
                        .asString())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            duration            | 90                         | '90' has no unit; write it as in '90 min' or '1.5 h', or give unit.duration
            Duration (hh:mm:ss) | 90                         | has no unit
            Duration (15 min)   | 6                          | has no unit
            Duration (ms)       | 90                         | has no unit
            Duration (min)      | 2:30                       | is ambiguous
            duration            | 1,500 h                    | is ambiguous
            duration            | 2:75                       | is not a duration
            duration            | 2:30 PM                    | is not a duration
            duration            | 30 min 1 h                 | is not a duration
            duration            | -5 min                     | is not a duration
            duration            | 2 kW                       | is not a duration
            duration            | P1M                        | is not a duration
            duration            | 1.2.3 h                    | is not a number
            duration            | 0 min                      | duration must be from PT1S
            duration            | 99999999999999999999999 d  | duration must be from PT1S
            duration            | 5 d                        | latestEnd must leave room
            """)
    void neverGuessesADuration(String header, String cell, String detail) {
        assertThat(refused(washer("kw;" + header, "2;" + cell))).contains("line 2", detail);
    }

    @Test
    void parametersAndARowOfUnitsGiveUnitsAndValues() {
        Answer overruled = send(Api.newFleet() + "/devices", washer("kw;Duration (h)", "2;30"), "unit.duration=min");
        JsonNode set = imported(washer("x", "y"), "set.duration=1:15", "set.kw=[1, 2]", "set.interruptible=yes");
        JsonNode underUnits = imported(washer("kw;duration", "2000;45").replaceFirst("\n", "\n;;;;W;min\n"));

        assertThat(notes(overruled)).anyMatch(note -> note.contains("read in min as asked"));
        assertThat(imported(washer("kw;Runs", "2;30"), "column.duration=Runs", "unit.duration=min")
                        .at("/0/duration")
                        .asString())
                .isEqualTo("PT30M");
        assertThat(set).isEqualTo(imported(washer("kw;duration;interruptible", "[1,2];PT75M;true")));
        assertThat(underUnits).isEqualTo(imported(washer("kw;duration", "2;PT45M")));
        assertThat(refused(washer("kw", "2"), "set.duration=90")).contains("set.duration", "has no unit");
        assertThat(refused(washer("kw", "2"), "unit.duration=kW")).contains("no unit for duration");
        assertThat(refused(washer("kw", "2"), "unit.kw=min")).contains("no unit for kw");
    }

    @ParameterizedTest
    @CsvSource({"TRUE, true", "Yes, true", "1, true", "false, false", "NO, false", "0, false"})
    void readsFlags(String cell, String expected) {
        assertThat(imported(washer("kw;duration;Interruptible", "2;1 h;" + cell))
                        .at("/0/interruptible")
                        .toString())
                .isEqualTo(expected);
    }

    @Test
    void convertsOnePowerOrOneForEachPhase() {
        assertThat(imported(washer("duration;kW", "1 h;1800 W")).at("/0/kw").asDouble())
                .isEqualTo(1.8);
        assertThat(numbers(imported(washer("duration;Power (W)", "1 h;[2000, 135.5]"), "column.kw=Power")
                        .at("/0/kw")))
                .containsExactly(2, 0.1355);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [2,5, 0,3] | no    | seems to have decimal commas
            [2, NaN]   | no    | is not an array of numbers
            [1e999]    | no    | is not an array of numbers
            [[2]]      | no    | is not an array of numbers
            [2] 3      | no    | is not an array of numbers
            []         | no    | kw must have from 1 to
            [-2]       | no    | kw
            2 kWh      | no    | 'kWh' is no unit for kw
            2          | maybe | must be true or false
            """)
    void refusesBadPowersAndFlags(String kw, String flag, String detail) {
        assertThat(refused(washer("duration;kw;interruptible", "1 h;" + kw + ";" + flag), "unit.kw=W"))
                .contains("line 2", detail);
    }

    @ParameterizedTest
    @CsvSource({
        "h:mm, 2.5, PT2H30M",
        "h:mm AM/PM, 2.5, PT2H30M",
        "[h]:mm, 2.5, PT2H30M",
        "[h]:mm, 26, PT26H",
        "[h]:mm:ss, 24, PT24H",
        "[h]:mm:ss, 48, PT48H",
        "[mm], 1.5, PT1H30M",
        "0.0, 2160, PT1H30M"
    })
    void readsAWorkbooksDurationsAndBooleans(String format, double hours, String expected) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(file, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("Appliances");
            List<String> headers =
                    List.of("id", "type", "earliestStart", "latestEnd", "kw", "Duration (min)", "interruptible");
            List<String> texts = List.of("washer", "appliance", FROM, UNTIL, "2");
            for (int c = 0; c < headers.size(); c++) {
                sheet.value(0, c, headers.get(c));
            }
            for (int c = 0; c < texts.size(); c++) {
                sheet.value(1, c, texts.get(c));
            }
            sheet.value(1, 5, hours / 24);
            sheet.style(1, 5).format(format).set();
            sheet.value(1, 6, true);
        }

        assertThat(imported(file.toByteArray()))
                .isEqualTo(imported(washer("kw;duration;interruptible", "2;" + expected + ";true")));
    }

    @Test
    void aWindowInTheRepeatedHourIsTheShorterOne() {
        String devices = Api.newFleet() + "/devices";
        Answer answer = send(devices, """
                id,kW,Duration,Earliest start,Latest end
                a,2,1 h,2026-10-25 02:30,2026-10-25 08:00
                b,2,1 h,2026-10-24 20:00,2026-10-25 02:30
                """, "zone=Europe/Oslo", "set.type=appliance");
        JsonNode stored = api.get(devices).ok().path("devices");

        assertThat(stored.at("/0/earliestStart").asString()).isEqualTo("2026-10-25T02:30:00+01:00");
        assertThat(stored.at("/1/latestEnd").asString()).isEqualTo("2026-10-25T02:30:00+02:00");
        assertThat(notes(answer)).singleElement().asString().contains("earliestStart");
    }

    @ParameterizedTest
    @ValueSource(strings = {"type", "Kind"})
    void aSessionsDurationAndPowerStayIgnored(String typeHeader) {
        String file = "id," + typeHeader + ",arrival,departure,energyKwh,maxChargeKw%s\n"
                + "c,ev,13/06/2026 08:00,13/06/2026 12:00,5,11%s\n";
        String extended =
                file.formatted(",Duration,Duration (min),kW (A),Started at", ",4:00:00,240,16,06/13/2026 08:01");
        Answer answer = send(Api.newFleet() + "/devices", extended, "set.type=ev", "zone=UTC");

        assertThat(texts(answer.ok().path("ignoredColumns")))
                .contains("Duration", "Duration (min)", "kW (A)", "Started at");
        assertThat(notes(answer)).isEmpty();
        assertThat(imported(extended, "set.type=ev", "zone=UTC"))
                .isEqualTo(imported(file.formatted("", ""), "set.type=ev", "zone=UTC"));
        assertThat(send("/tables", extended).ok().at("/file/columns").propertyNames())
                .doesNotContain("duration", "kw", "startedAt");
    }

    @Test
    void aSummaryWithSuchWordsIsNotTakenForTheHeader() {
        JsonNode outline = send("/tables", """
                Started at,Duration,kW
                Session,Plug in,Plug out,Energy,Garage
                1,2026-06-01 08:00,2026-06-01 12:00,5,A
                """).ok();

        assertThat(outline.at("/file/headers/0").asString()).isEqualTo("Session");
    }

    @Test
    void aListOfLoadsMayCallSomeOfThemAppliances() {
        JsonNode loads = imported("id,Type,Min kW,Max kW,Duration\nfridge,Appliance,0,0.2,long\n", "set.type=load");

        assertThat(loads.at("/0/type").asString()).isEqualTo("load");
        assertThat(imported(washer("kw;duration", "2;1 h"), "set.type=load")
                        .at("/0/type")
                        .asString())
                .isEqualTo("appliance");
    }

    @Test
    void onlyTheFieldsOwnSpellingMakesAThermalDeviceSwitch() {
        String file = "id,%s," + ROOM + "\npump,1.2," + HEAT_PUMP + "\n";
        Answer loose = send(Api.newFleet() + "/devices", file.formatted("Min kW"), "set.type=thermal");

        assertThat(texts(loose.ok().path("ignoredColumns"))).containsExactly("Min kW");
        assertThat(notes(loose)).singleElement().asString().contains("'Min kW'", "column.minKw");
        assertThat(List.of(
                        imported(file.formatted("minKw"), "set.type=thermal"),
                        imported(file.formatted("Min kW"), "set.type=thermal", "column.minKw=Min kW"),
                        imported(file.formatted("x"), "set.type=thermal", "set.minKw=1.2")))
                .allMatch(devices -> devices.at("/0/minKw").asDouble() == 1.2);
    }

    @Test
    void aMinimumThatIsMeantForLoadsLeavesThermalDevicesAlone() {
        String file = "id,type,%s," + ROOM + "\nfan,load,0.5,1\npump,thermal,9," + HEAT_PUMP + "\n";

        assertThat(List.of(imported(file.formatted("Min kW")), imported(file.formatted("x"), "set.minKw=0.5")))
                .allMatch(devices -> devices.at("/0/minKw").asDouble() == 0.5)
                .noneMatch(devices -> devices.get(1).has("minKw"));
    }

    @Test
    void readsAChargersMinimumInAnyUnit() {
        String file = "id,type,arrival,departure,energyKwh,maxChargeKw,Min charge (W)\nc,ev,%s,%s,5,11,%s\n";

        assertThat(imported(file.formatted(FROM, UNTIL, 4140))
                        .at("/0/minChargeKw")
                        .asDouble())
                .isEqualTo(4.14);
        assertThat(refused(file.formatted(FROM, UNTIL, 22000))).contains("minChargeKw must not be above maxChargeKw");
    }

    private static String washer(String headers, String cells) {
        return "id;type;earliestStart;latestEnd;%s\nwasher;appliance;%s;%s;%s\n".formatted(headers, FROM, UNTIL, cells);
    }
}
