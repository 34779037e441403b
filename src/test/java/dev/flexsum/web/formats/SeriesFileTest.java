package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.SeriesFiles.read;
import static dev.flexsum.web.formats.Uploads.numbers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class SeriesFileTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    private static final String HOURS =
            "time,price [EUR/MWh]\n2026-01-05T00:00Z,10\n2026-01-05T01:00Z,20\n2026-01-05T02:00Z,30\n2026-01-05T03:00Z,40\n";

    /** A way to write prices: a row from its start, and its number within the day, which is also its price. */
    private record Export(String name, int minutes, String header, BiFunction<ZonedDateTime, Integer, String> row) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static String at(String pattern, ZonedDateTime time) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time);
    }

    private static String clockLater(String pattern, ZonedDateTime time, int minutes) {
        return DateTimeFormatter.ofPattern(pattern)
                .format(time.toLocalDateTime().plusMinutes(minutes));
    }

    static Stream<Arguments> exports() {
        String dots = "dd.MM.yyyy HH:mm";
        return Stream.of(
                        new Export(
                                "from and to, one ending before it starts",
                                60,
                                "Datum von;Datum bis;Preis [€/MWh]",
                                (t, n) ->
                                        at(dots, t) + ";" + clockLater(dots, t, n == 1 ? -1380 : 60) + ";" + n + ",00"),
                        new Export(
                                "intervals, with a blank for the skipped hour",
                                60,
                                "MTU (CET/CEST),Price [EUR/MWh]",
                                (t, n) -> (n == 2 && t.getHour() == 3
                                                ? at("dd.MM.yyyy '02:00 -' dd.MM.yyyy '03:00,\n'", t)
                                                : "")
                                        + at(dots, t) + " - " + clockLater(dots, t, 60) + "," + n),
                        new Export(
                                "intervals with zone names",
                                15,
                                "MTU (CET/CEST),Price (EUR/MWh)",
                                (t, n) -> at("dd/MM/yyyy HH:mm:ss (z)", t) + " - "
                                        + at("dd/MM/yyyy HH:mm:ss (z)", t.plusMinutes(15)) + "," + n),
                        new Export(
                                "quarter hours that end by the new clock",
                                15,
                                "Delivery Start (CET);Delivery End (CET);NO1 (EUR/MWh)",
                                (t, n) -> at(dots, t) + ";" + at(dots, t.plusMinutes(15)) + ";" + n),
                        new Export(
                                "a date and two clocks",
                                15,
                                "Datum;Anfang;Ende;Preis [€/MWh]",
                                (t, n) -> at("dd.MM.yyyy;HH:mm;", t) + at("HH:mm;", t.plusMinutes(15)) + n),
                        new Export(
                                "a title with the unit, and ranges of hours",
                                60,
                                "Spot prices in EUR/MWh\n;Hours;SE3",
                                (t, n) -> at("dd-MM-yyyy;HH\u00a0-\u00a0", t) + clockLater("HH;", t, 60) + n),
                        new Export(
                                "hours counted from 1",
                                60,
                                "Date,Hour,Price EUR/MWh",
                                (t, n) -> t.toLocalDate() + "," + (n + 1) + "," + n),
                        new Export(
                                "hours by the clock",
                                60,
                                "Date,Hour,price_eur_mwh",
                                (t, n) -> t.toLocalDate() + "," + t.getHour() + "," + n),
                        new Export(
                                "UTC beside local time",
                                60,
                                "HourDK,HourUTC,Price (EUR/MWh)",
                                (t, n) -> t.toLocalDateTime() + ","
                                        + t.withZoneSameInstant(ZoneId.of("UTC"))
                                                .toLocalDateTime() + "," + n),
                        new Export(
                                "ends only",
                                15,
                                "Interval ending,Price (EUR/MWh)",
                                (t, n) -> at(dots, t.plusMinutes(15)) + "," + n),
                        new Export("no header", 30, "", (t, n) -> t.toOffsetDateTime() + "," + n / 1000.0),
                        new Export(
                                "a unit in words below the header",
                                60,
                                "Date,Auction\n,\"Price (EUR/MWh, EUR/t)\"",
                                (t, n) -> t.toOffsetDateTime() + "," + n),
                        new Export(
                                "UTC after the interval",
                                60,
                                "MTU,Price [EUR/MWh]",
                                (t, n) -> at(dots, t.withZoneSameInstant(ZoneId.of("UTC"))) + " - "
                                        + clockLater(dots, t.withZoneSameInstant(ZoneId.of("UTC")), 60) + " (UTC),"
                                        + n),
                        new Export(
                                "both zone names after the interval",
                                60,
                                "MTU,Price [EUR/MWh]",
                                (t, n) -> at(dots, t) + " - " + clockLater(dots, t, 60) + " (CET/CEST)," + n),
                        new Export("Unix time", 60, "timestamp,Price (EUR/MWh)", (t, n) -> t.toEpochSecond() + "," + n))
                .flatMap(export ->
                        Stream.of("2026-03-29", "2026-10-25").map(day -> Arguments.of(export, LocalDate.parse(day))));
    }

    @ParameterizedTest
    @MethodSource("exports")
    void readsDaysOf23And25HoursInEitherOrder(Export export, LocalDate day) {
        ZonedDateTime midnight = day.atStartOfDay(BERLIN);
        int count = (int) Duration.between(midnight, midnight.plusDays(1)).toMinutes() / export.minutes();
        List<String> rows = new ArrayList<>(IntStream.range(0, count)
                .mapToObj(n -> export.row().apply(midnight.plusMinutes((long) n * export.minutes()), n))
                .toList());
        for (int pass = 0; pass < 2; pass++, Collections.reverse(rows)) {
            JsonNode series = read(export.header() + "\n" + String.join("\n", rows), "zone=Europe/Berlin")
                    .ok();

            assertThat(series.propertyNames()).containsExactly("start", "step", "values");
            assertThat(OffsetDateTime.parse(series.path("start").asString())).isEqualTo(midnight.toOffsetDateTime());
            assertThat(Duration.parse(series.path("step").asString())).hasMinutes(export.minutes());
            assertThat(numbers(series.path("values")))
                    .containsExactly(IntStream.range(0, count)
                            .mapToDouble(n -> n / 1000.0)
                            .toArray());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "Price [ct/kWh], 0.2",
        "Pris (øre/kWh), 0.2",
        "Price (£/MWh), 0.02",
        "Price ($/MWHr), 0.02",
        "Cena (Kč/MWh), 0.02",
        "Ár (Ft/MWh), 0.02",
        "PLD (R$/MWh), 0.02",
        "PTF (TL/MWh), 0.02",
        "Feeder 10 kW, 20",
        "Load [MW], 20000",
        "use_Wh, 0.08",
        "Last [MWh], 80000",
        "Feeder F, 20"
    })
    void convertsToPerKwhOrKw(String header, double expected) {
        String file = "time," + header + "\n2026-01-05T00:00Z,20\n2026-01-05T00:15Z,20\n";

        assertThat(numbers(read(file).ok().path("values"))).containsExactly(expected, expected);
    }

    @ParameterizedTest
    @CsvSource({
        "EUR/MWh, EUR",
        "€/MWh, EUR",
        "c€/kWh, EUR",
        "Euro cent per kWh, EUR",
        "nok/kwh, NOK",
        "GBp/kWh, GBP",
        "$/MWh, $",
        "zł/MWh, z%C5%82",
        "ct/kWh,",
        "per kWh,",
        "kW,"
    })
    void namesTheCurrencyWhereTheFileDoes(String unit, String currency) {
        Answer answer = read(HOURS.replace("EUR/MWh", unit).replace("price", "value"));

        answer.ok();
        assertThat(answer.headers().firstValue("Flexsum-Currency").orElse(null)).isEqualTo(currency);
    }

    @Test
    void asksForTheUnitOfABareCurrencyAndSaysWhenItConvertsNothing() {
        String file = HOURS.replace("EUR/MWh", "EUR");

        assertThat(read(file).problem(400, "invalid-input").path("detail").asString())
                .contains("unit=");
        assertThat(read(file, "unit=EUR/MWh").ok().at("/values/0").asDouble()).isEqualTo(0.01);
        assertThat(read(HOURS.replace("[EUR/MWh]", "")).header("Flexsum-Note")).contains("no unit");
    }

    @Test
    void aGapIsAnErrorThatNamesTheTimeUnlessItLiesOutsideTheWindow() {
        for (String file : List.of(HOURS.replace("2026-01-05T01:00Z,20\n", ""), HOURS.replace(",20\n", ",-\n"))) {
            assertThat(read(file).problem(422, "series-gap").path("detail").asString())
                    .contains("2026-01-05T01:00:00Z");
            assertThat(numbers(read(file, "from=2026-01-05T02:00Z").ok().path("values")))
                    .containsExactly(0.03, 0.04);
        }
        assertThat(read(HOURS, "to=2026-01-05T06:00Z")
                        .problem(422, "series-gap")
                        .path("detail")
                        .asString())
                .contains("T04:00");
        assertThat(read(HOURS, "from=2027-01-01T00:00Z")
                        .problem(422, "series-gap")
                        .path("detail")
                        .asString())
                .contains("run from 2026-01-05");
    }

    @Test
    void aMissingRepeatedHourIsAGap() {
        String file = """
                MTU (CET/CEST),Price [EUR/MWh]
                25.10.2026 02:00 - 25.10.2026 03:00,1
                25.10.2026 03:00 - 25.10.2026 04:00,2
                """;

        assertThat(read(file, "zone=Europe/Paris")
                        .problem(422, "series-gap")
                        .path("detail")
                        .asString())
                .contains("2026-10-25T02:00:00+01:00");
    }

    @Test
    void repeatsLongRowsWhereTheResolutionChanges() {
        JsonNode series = read("""
                from,to,energy (kWh)
                2026-01-05T00:00Z,2026-01-05T01:00Z,4
                2026-01-05T01:00Z,2026-01-05T01:30Z,3
                2026-01-05T01:30Z,2026-01-05T02:00Z,
                Mean,,3.5
                """).ok();

        assertThat(series.path("step").asString()).isEqualTo("PT30M");
        assertThat(numbers(series.path("values"))).containsExactly(4, 4, 6);
    }

    @Test
    void picksOneOfSeveralSeriesInAFile() {
        String file =
                "time,area,a (kW),b (kW)\n2026-01-05T00:00Z,N,1,2\n2026-01-05T00:00Z,S,3,4\n2026-01-05T01:00Z,N,5,6\n2026-01-05T01:00Z,S,7,8\n";

        assertThat(read(file).problem(400, "invalid-parameter").path("detail").asString())
                .contains("column", "'a (kW)', 'b (kW)'");
        assertThat(read(file, "column=b")
                        .problem(400, "invalid-input")
                        .path("detail")
                        .asString())
                .contains("where.");
        assertThat(numbers(read(file, "column=b", "where.area=S").ok().path("values")))
                .containsExactly(4, 8);
    }

    @Test
    void placesAProfileOfOneDayOnTheDayAskedFor() {
        String file = ",May,May\n[kWh],SA,WT\n23:30-23:45,1,2\n23:45-00:00,3,4\n";

        assertThat(read(file, "column=May WT")
                        .problem(400, "invalid-parameter")
                        .path("detail")
                        .asString())
                .contains("from");
        assertThat(numbers(read(file, "column=May WT", "from=2026-05-04T23:30+02:00")
                        .ok()
                        .path("values")))
                .containsExactly(8, 16);
    }

    @Test
    void namesTheLineOfABadTimeOrValue() {
        assertThat(read(HOURS.replace("01-05T03", "01-35T03"))
                        .json()
                        .path("detail")
                        .asString())
                .startsWith("line 5, column time");
        assertThat(read(HOURS.replace("2026-01-05T01:00Z", "soon"))
                        .json()
                        .path("detail")
                        .asString())
                .startsWith("line 3, column time");
        assertThat(read(HOURS.replace(",30", ",3o")).json().path("detail").asString())
                .startsWith("line 4, column price");
        assertThat(read(HOURS.replace(",30", ",30,5")).json().path("detail").asString())
                .contains("line 4", "more cells");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time                   | %s JST         | Asia/Tokyo         | 2026-01-12T15:00Z
            Time                   | %s AEST        | Australia/Sydney   | 2026-01-12T14:00Z
            Time                   | %s CST         | America/Chicago    | 2026-01-13T06:00Z
            Time                   | %s (CET/CEST)  | UTC                | 2026-01-12T23:00Z
            Time (CEST)            | %s             | UTC                | 2026-01-12T22:00Z
            Time (EST)             | %s             | UTC                | 2026-01-13T05:00Z
            Time (JST)             | %s             | Asia/Tokyo         | 2026-01-12T15:00Z
            Time (Asia/Tokyo)      | %s             | UTC                | 2026-01-12T15:00Z
            datetime_beginning_ept | %s             | UTC                | 2026-01-13T05:00Z
            Time (PT60M)           | %s             | UTC                | 2026-01-13T00:00Z
            Time (ET)              | %s             | America/Toronto    | 2026-01-13T05:00Z
            Est. time              | %s             | UTC                | 2026-01-13T00:00Z
            Time,Time Zone         | %s,EST         | UTC                | 2026-01-13T05:00Z
            Time,tz                | %s,Europe/Oslo | UTC                | 2026-01-12T23:00Z
            Time (UTC),Time Zone   | %s,EST         | UTC                | 2026-01-13T00:00Z
            Sluttid                | %s             | UTC                | 2026-01-12T23:00Z
            Eindtijd               | %s             | UTC                | 2026-01-12T23:00Z
            SETTLEMENTDATE         | %s             | Australia/Brisbane | 2026-01-12T13:00Z
            """)
    void heedsWhatTheFileSaysOfItsTimes(String header, String cell, String zone, OffsetDateTime start) {
        assertThat(start(read(twoHours(header, cell), "zone=" + zone))).isAtSameInstantAs(start);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time           | %s JST
            Time           | %s AEST/AEDT
            Time (JST)     | %s
            Hora (PT)      | %s
            Time,Time Zone | %s,JST
            """)
    void refusesAZoneThatItDoesNotKnow(String header, String cell) {
        assertThat(detail(read(twoHours(header, cell), "zone=UTC"))).contains("is not known", "zone=");
    }

    @Test
    void aZoneAfterAnIntervalHoldsForItsStart() {
        assertThat(start(read("Time,kW\n2026-01-13 00:00 - 2026-01-13 01:00 EST,1\n", "zone=UTC")))
                .isAtSameInstantAs(OffsetDateTime.parse("2026-01-13T05:00Z"));
    }

    @Test
    void theCallerMaySayWhichEndATimeMarks() {
        assertThat(start(read(HOURS, "timeMarks=end"))).isEqualTo("2026-01-04T23:00Z");
        assertThat(start(read(HOURS.replace("time", "Sluttid"), "timeMarks=start")))
                .isEqualTo("2026-01-05T00:00Z");
        assertThat(read(HOURS.replace("time", "Sluttid")).header("Flexsum-Note"))
                .contains("timeMarks=start");
    }

    @ParameterizedTest
    @CsvSource({"Load (1000 kW)", "Load in 1000 kW", "Load (kW x 1000)", "Use (thousand kWh)", "Q (kvar)", "S [MVA]"})
    void asksForTheUnitOfAMultipleOrOfPowerThatIsNotReal(String header) {
        String file = HOURS.replace("price [EUR/MWh]", header);

        assertThat(detail(read(file))).contains("unit=");
        assertThat(read(file, "unit=MW").ok().at("/values/0").asDouble()).isEqualTo(10_000);
    }

    @ParameterizedTest
    @CsvSource({"2026-11-01, 25, %02d:00", "2026-11-01, 25, %d", "2026-03-08, 23, %02d:00", "2026-03-08, 23, %d"})
    void readsHoursThatEndByTheOldClock(LocalDate day, int hours, String spelling) {
        ZonedDateTime midnight = day.atStartOfDay(ZoneId.of("America/Chicago"));
        StringBuilder file = new StringBuilder("Delivery Date,Hour Ending,Load (kW)\n");
        for (int n = 0; n < hours; n++) {
            file.append(at("MM/dd/yyyy,", midnight)
                    + spelling.formatted(midnight.plusHours(n).getHour() + 1) + "," + n + "\n");
        }

        assertCounts(read(file.toString(), "zone=America/Chicago", "dates=mdy"), midnight, hours, "PT1H");
    }

    @ParameterizedTest
    @CsvSource({"2026-03-29, 46", "2026-06-01, 48", "2026-10-25, 50"})
    void readsBritishSettlementPeriods(LocalDate day, int periods) {
        StringBuilder file = new StringBuilder("Settlement Date,Settlement Period,Load (kW)\n");
        for (int n = 0; n < periods; n++) {
            file.append(day + "," + (n + 1) + "," + n + "\n");
        }

        assertCounts(
                read(file.toString(), "zone=Europe/London"),
                day.atStartOfDay(ZoneId.of("Europe/London")),
                periods,
                "PT30M");
        assertThat(detail(read(file + day.toString() + ",96,0\n", "zone=Europe/London")))
                .contains("half hours");
    }

    private static void assertCounts(Answer answer, ZonedDateTime start, int count, String step) {
        assertThat(start(answer)).isEqualTo(start.toOffsetDateTime());
        assertThat(answer.json().path("step").asString()).isEqualTo(step);
        assertThat(numbers(answer.json().path("values")))
                .containsExactly(IntStream.range(0, count).asDoubleStream().toArray());
    }

    private static String twoHours(String header, String cell) {
        return header + ",Load (kW)\n" + cell.formatted("2026-01-13 00:00") + ",1\n"
                + cell.formatted("2026-01-13 01:00") + ",2\n";
    }

    private static OffsetDateTime start(Answer answer) {
        return OffsetDateTime.parse(answer.ok().path("start").asString());
    }

    private static String detail(Answer answer) {
        return answer.problem(400, "invalid-input").path("detail").asString();
    }
}
