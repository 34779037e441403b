package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.imported;
import static dev.flexsum.web.formats.Uploads.refused;
import static dev.flexsum.web.formats.Uploads.send;
import static dev.flexsum.web.formats.Uploads.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class DeviceFileTest {
    private static final String HEADER = "id,type,capacityKwh,soc,maxChargeKw,maxDischargeKw,finalSoc\n";
    private static final String ROWS = "Süd-1,battery,1234.5,0.55,5,4.6,\nb2,battery,9.6,0.2,3.3,3.3,0.5\n";
    private static final String CLEAN = HEADER + ROWS;
    private static final String CAR = "id,type,energyKwh,maxChargeKw,arrival,departure\nc,ev,10,11,\"%s\",\"%s\"\n";

    static Stream<Named<byte[]>> asPeopleSaveIt() {
        String semicolons = CLEAN.replace(',', ';').replace('.', ',');
        return Stream.of(
                saved("byte-order mark", "\uFEFF" + CLEAN),
                Named.of("UTF-16 with tabs", CLEAN.replace(',', '\t').getBytes(Charset.forName("x-UTF-16LE-BOM"))),
                Named.of("UTF-16 without a mark", CLEAN.getBytes(Charset.forName("UTF-16BE"))),
                Named.of("Windows-1252", semicolons.replace("\n", "\r\n").getBytes(Charset.forName("windows-1252"))),
                saved("decomposed accents", CLEAN.replace("ü", "u\u0308")),
                saved("old Mac line ends", CLEAN.replace('\n', '\r')),
                saved("a separator hint", "sep=;\n" + semicolons),
                saved("thousands points", semicolons.replace("1234,5", "1.234,5")),
                saved("thousands spaces", semicolons.replace("1234,5", "1\u00a0234,5")),
                saved("thousands commas", CLEAN.replace("1234.5", "\"1,234.5\"")),
                saved(
                        "percent, NA and units in cells",
                        CLEAN.replace("0.55", "55%").replace("4.6,", "4600 W,NA")),
                saved("spaces", CLEAN.replace(",", " , ")),
                saved("capitals", HEADER.toUpperCase(Locale.ROOT) + ROWS.replace("battery", "Battery")),
                saved(
                        "titles, blanks and totals",
                        "Our fleet, May\n# Exported: 2026-05-01\n\n" + CLEAN.replace("\nb2", "\n,,,\nb2")
                                + "Total,,1244.1,,8.3,7.9,\n"),
                saved("trailing separators", CLEAN.replace("\n", ",\n")),
                saved("units in headers", """
                        ID,Type,Capacity (MWh),SoC [%],max_charge_W,Max Discharge kW,Final SOC %
                        Süd-1,battery,1.2345,55,5000,4.6,
                        b2,battery,0.0096,20,3300,3.3,50
                        """),
                saved("a row of units and one of code names", """
                        id,type,capacity,soc,max charge,max discharge,finalSoc
                        Units,,Wh,%,kW,kW,%
                        [0],dev_type,e_cap,e_soc,p_in,p_out,e_end
                        Süd-1,battery,1234500,55,5,4.6,-
                        b2,battery,9600,20,3.3,3.3,50
                        """));
    }

    private static Named<byte[]> saved(String name, String text) {
        return Named.of(name, text.getBytes(UTF_8));
    }

    @Test
    void readsACleanFile() {
        JsonNode device = imported(CLEAN).get(0);

        assertThat(device.path("id").asString()).isEqualTo("Süd-1");
        assertThat(device.path("capacityKwh").asDouble()).isEqualTo(1234.5);
        assertThat(device.path("soc").asDouble()).isEqualTo(0.55);
        assertThat(device.has("finalSoc")).isFalse();
    }

    @ParameterizedTest
    @MethodSource("asPeopleSaveIt")
    void givesTheSameDevicesAsTheCleanFile(byte[] file) {
        assertThat(imported(file)).isEqualTo(imported(CLEAN));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,234 | 2     | decimal=comma | 1.234
            1,234 | 2     | decimal=point | 1234
            1,234 | 2,5   | dryRun=false  | 1.234
            1,234 | 2.5   | dryRun=false  | 1234
            1.234 | 0,125 | dryRun=false  | 1234
            """)
    void settlesAnAmbiguousNumberByParameterOrByItsNeighbours(
            String number, String other, String parameter, double kw) {
        JsonNode load = imported("id;type;maxKw;minKw\na;load;" + number + ";0\nb;load;9;" + other + "\n", parameter)
                .get(0);

        assertThat(load.path("maxKw").asDouble()).isEqualTo(kw);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "id;type;minKw;maxKw\n1,5;load;0;1,234",
                "id;type;minKw;maxKw\na;load;0;1.234",
                "id,type,minKw,maxKw\na,load,0,\"1,234\""
            })
    void refusesANumberThatNothingSettles(String file) {
        assertThat(refused(file)).contains("line 2, column maxKw", "ambiguous", "decimal=");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-14T17:05:00+01:00",
                "2026-03-14 16:05Z",
                "2026-03-14 17:05",
                "2026/03/14 17:05:00",
                "14.03.2026 17:05",
                "14.3.26 17.05",
                "14/03/2026 17:05",
                "3/14/2026 5:05 PM",
                "14 Mar 2026 17:05",
                "March 14, 2026 5:05 pm",
                "Sat, 14 Mar 2026 16:05:00 GMT",
                "14-Mar-26 17:05",
                "2026-03-14T21:35:00.000+0530",
                "14.03.2026 17:05 (CET)",
                "20260314T160500Z",
                "202603141705",
                "1773504300",
                "1773504300000",
                "46095.711805556"
            })
    void readsTheUsualSpellingsOfATime(String arrival) {
        JsonNode car = imported(CAR.formatted(arrival, "2026-03-15T07:00Z"), "zone=Europe/Oslo")
                .get(0);

        assertThat(instant(car, "arrival")).isEqualTo("2026-03-14T16:05:00Z");
    }

    @Test
    void takesTheOrderOfDayAndMonthFromAnyDateOrAsksForIt() {
        String open = CAR.formatted("03/04/2026 10:00", "03/04/2026 12:00");

        assertThat(refused(open, "zone=UTC")).contains("line 2, column arrival", "dates=dmy");
        assertThat(refused(open, "dates=mdy")).contains("zone=");
        assertThat(instant(imported(open, "zone=UTC", "dates=dmy").get(0), "arrival"))
                .isEqualTo("2026-04-03T10:00:00Z");
        assertThat(instant(
                        imported(open + "d,ev,1,1,2026-03-01 10:00,03/25/2026 10:00", "zone=UTC")
                                .get(0),
                        "arrival"))
                .isEqualTo("2026-03-04T10:00:00Z");
    }

    @Test
    void promisesOnlyTheSurePartOfAStayAcrossAClockChange() {
        JsonNode car = imported(CAR.formatted("2026-10-25 02:30", "2026-10-25 08:00"), "zone=Europe/Oslo")
                .get(0);

        assertThat(instant(car, "arrival")).isEqualTo("2026-10-25T01:30:00Z");
        assertThat(refused(CAR.formatted("2026-03-29 02:30", "2026-03-29 08:00"), "zone=Europe/Oslo"))
                .contains("does not exist");
    }

    @Test
    void mapsOtherPeoplesColumnsAndListsTheRowsThatItSkips() {
        String devices = Api.newFleet() + "/devices";
        JsonNode answer = send(
                        devices,
                        """
                Site,type,Day,In,Out,Energy_Wh,Fee
                P1,fast,2026-05-01,08:00,2026-05-01 12:00,7500,2
                P2,slow,2026-05-01,09:00,NA,1000,1
                P3,slow,2026-05-01,09:00,2026-05-01 10:00,1000,1
                """,
                        "set.id=s{line}",
                        "set.type=ev",
                        "set.maxChargeKw=7,4",
                        "column.arrival=Day",
                        "column.arrival=in",
                        "column.departure=Out",
                        "column.energyKwh=energy wh",
                        "column.tags.site=Site",
                        "zone=UTC",
                        "onError=skip",
                        "where.Site=P1",
                        "where.Site=P2")
                .ok();
        JsonNode car = Api.shared().get(devices + "/s2").ok();

        assertThat(answer.path("created").asInt()).isEqualTo(1);
        assertThat(answer.at("/skipped/0/line").asInt()).isEqualTo(3);
        assertThat(texts(answer.path("ignoredColumns"))).containsExactly("Fee");
        assertThat(texts(answer.path("notes"))).contains("rows of type 'fast' were read as ev");
        assertThat(car.path("energyKwh").asDouble()).isEqualTo(7.5);
        assertThat(car.path("maxChargeKw").asDouble()).isEqualTo(7.4);
        assertThat(car.at("/tags/site").asString()).isEqualTo("P1");
        assertThat(instant(car, "arrival")).isEqualTo("2026-05-01T08:00:00Z");
    }

    @Test
    void reportsEveryBadRowWithTheFilesOutlineAndStoresNothing() {
        String fleet = Api.newFleet();
        JsonNode problem = send(
                        fleet + "/devices",
                        HEADER + "x,battery,big,full,some,some,\n" + ROWS
                                + "b2,battery,1,1,1,1,\nb3,battery,1,80,1,1,\nb4,battery,1,5,0.5,1,1,0.5\n")
                .problem(400, "invalid-input");

        assertThat(problem.path("errors")
                        .valueStream()
                        .map(error ->
                                error.path("line") + " " + error.path("column").asString()))
                .containsExactly("2 capacityKwh", "2 soc", "2 maxChargeKw", "2 maxDischargeKw", "5 id", "6 soc", "7 8");
        assertThat(problem.at("/errors/5/detail").asString()).contains("0.8 may be meant");
        assertThat(problem.at("/file/sample/1/cells/0").asString()).isEqualTo("Süd-1");
        assertThat(Api.shared().get(fleet).status()).isEqualTo(404);
    }

    @Test
    void namesWhatIsWrongWithTheFileOrTheParameters() {
        assertThat(refused("")).contains("empty");
        assertThat(refused(HEADER)).contains("no row");
        assertThat(refused(CLEAN + "\"b9,battery\nb10")).contains("line 4", "quote");
        assertThat(refused(CLEAN.replace("capacityKwh", "capacityKwh (Ah)"))).contains("Ah", "unit.capacityKwh");
        assertThat(refused(CLEAN.replace("finalSoc", "SOC"))).contains("column.soc");
        assertThat(refused(CLEAN, "column.sock=soc")).contains("did you mean 'soc'");
        assertThat(refused(CLEAN, "column.soc=Level")).contains("no header is 'Level'", "'maxChargeKw'");
        assertThat(refused(CLEAN, "unit.soc=kW")).contains("unit.soc");
        assertThat(refused(CLEAN, "dryrun=true")).contains("dryRun");
        assertThat(refused(CLEAN.replace("battery", "tank"), "onError=skip")).contains("line 2", "must be one of");
    }

    @Test
    void asksForTheEncodingOfTextThatIsNotWestern() {
        for (Map.Entry<String, String> id : Map.of("windows-1250", "Białystok", "windows-1251", "Подстанция")
                .entrySet()) {
            byte[] file = CLEAN.replace("Süd-1", id.getValue()).getBytes(Charset.forName(id.getKey()));

            assertThat(send("/tables", file)
                            .problem(400, "invalid-input")
                            .path("detail")
                            .asString())
                    .contains("line 2", "encoding=");
            assertThat(imported(file, "encoding=" + id.getKey()).findValuesAsString("id"))
                    .contains(id.getValue());
        }
    }

    @Test
    void aDryRunOfAFormTellsHowItWouldBeRead() {
        String fleet = Api.newFleet();
        Answer answer =
                Uploads.form(fleet + "/devices?dryRun", Map.of("column.id", "Name"), CLEAN.replace("id,", "Name,"));

        assertThat(answer.ok().path("created").asInt()).isEqualTo(2);
        assertThat(texts(answer.json().at("/file/columns/id"))).containsExactly("Name");
        assertThat(Api.shared().get(fleet).status()).isEqualTo(404);
    }

    @Test
    void showsHeadersBeforeAnyMappingIsChosen() {
        JsonNode outline =
                send("/tables", "Report\nName;Capacity [Wh]\nx;12,5\n").ok();

        assertThat(texts(outline.at("/file/headers"))).containsExactly("Name", "Capacity [Wh]");
        assertThat(outline.at("/file/columns").propertyNames()).containsExactly("capacityKwh");
        assertThat(outline.at("/file/sample/0/line").asInt()).isEqualTo(3);
    }

    @Test
    void asksWhetherAShortYearComesFirst() {
        String file = CAR.formatted("26-06-13 18:00", "26-06-13 20:00");

        assertThat(refused(file, "zone=UTC")).contains("ambiguous", "dates=ymd");
        assertThat(instant(imported(file, "zone=UTC", "dates=ymd").get(0), "arrival"))
                .isEqualTo("2026-06-13T18:00:00Z");
        assertThat(instant(imported(file, "zone=UTC", "dates=dmy").get(0), "arrival"))
                .isEqualTo("2013-06-26T18:00:00Z");
        assertThat(notes(file.replace('-', '/'), "zone=UTC")).contains("dates=ymd");
    }

    @Test
    void takesEachRowsZoneFromAColumnOfZones() {
        String file =
                "id,type,energyKwh,maxChargeKw,arrival,departure,Time Zone\nc,ev,1,11,2026-01-13 08:00,2026-01-13 10:00,PST\n";

        assertThat(instant(imported(file, "zone=UTC").get(0), "arrival")).isEqualTo("2026-01-13T16:00:00Z");
        assertThat(refused(file.replace("PST", "JST"), "zone=UTC")).contains("line 2", "JST");
    }

    @Test
    void notesAPointThatMaySetOffThousandsAndAnotherKindOfPower() {
        assertThat(notes("id,type,Capacity (Wh),soc,maxChargeKw,maxDischargeKw\nb,battery,13.500,1,5,5\n"))
                .contains("'13.500'", "decimal=comma");
        assertThat(notes("id,type,minKw,max (kvar)\na,load,0,5\n")).contains("kvar", "another kind of power");
    }

    private static String notes(String file, String... parameters) {
        return send(Api.newFleet() + "/devices", file, parameters)
                .ok()
                .path("notes")
                .toString();
    }

    private static Instant instant(JsonNode device, String field) {
        return OffsetDateTime.parse(device.path(field).asString()).toInstant();
    }
}
