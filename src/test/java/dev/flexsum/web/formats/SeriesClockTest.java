package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.SeriesFiles.assertSeries;
import static dev.flexsum.web.formats.SeriesFiles.each;
import static dev.flexsum.web.formats.SeriesFiles.gap;
import static dev.flexsum.web.formats.SeriesFiles.notes;
import static dev.flexsum.web.formats.SeriesFiles.read;
import static dev.flexsum.web.formats.SeriesFiles.refusal;
import static dev.flexsum.web.formats.SeriesFiles.upTo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a file keeps its times, and what they mark. */
class SeriesClockTest {
    private static final String BERLIN = "zone=Europe/Berlin";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2027-02-03 Kl. %02d-%02d",
                "2027-02-03 %02d - %02d",
                "03.02.2027 %d-%d Uhr",
                "2027-02-03 %02d:00-%02d:00",
                "2027-02-03T%02d:00-%02d:00",
                "2027-02-03 %02d:00–%02d:00",
                "2027-02-03;%02d - %02d",
                "2027-02-03;%dh-%dh",
                "2027-02-03;kl. %02d-%02d"
            })
    void readsRangesOfHoursAtAnyTimeOfDay(String spelling) {
        for (int first : new int[] {0, 7, 21}) {
            String file = (spelling.contains(";") ? "Day;" : "") + "Time;kW\n"
                    + each(3, n -> spelling.formatted(first + n - 1, (first + n) % 24) + ";" + n + "\n");

            assertSeries(read(file, BERLIN), "2027-02-03T%02d:00+01:00".formatted(first), "PT1H", 1, 2, 3);
        }
    }

    @Test
    void anOffsetIsNoRange() {
        assertSeries(
                read("Time,kW\n2026-11-01 00:00-04:00,1\n2026-11-01 01:00-04:00,2\n2026-11-01 01:00-05:00,3\n"),
                "2026-11-01T04:00Z",
                "PT1H",
                1,
                2,
                3);
        assertSeries(
                read("Time,kW\n2027-02-03 07:00-08:00,1\n2027-02-03 08:00-08:00,2\n"),
                "2027-02-03T15:00Z",
                "PT1H",
                1,
                2);
    }

    @Test
    void aFileThatOpensOneShortStepAfterMidnightGivesEnds() {
        String file = "Day,Clock,kW\n2027-02-03,00:30,1\n2027-02-03,01:00,2\n";

        assertSeries(read(file, BERLIN), "2027-02-03T00:00+01:00", "PT30M", 1, 2);
        assertThat(notes(read(file, BERLIN))).contains("timeMarks=start");
        assertSeries(read(file, BERLIN, "timeMarks=start"), "2027-02-03T00:30+01:00", "PT30M", 1, 2);
        assertSeries(read(file.replace("Clock", "Start"), BERLIN), "2027-02-03T00:30+01:00", "PT30M", 1, 2);
    }

    @Test
    void timesWithOffsetsStayStartsWheneverTheyOpen() {
        Answer answer = read("Time,kW\n2027-02-03T00:15Z,1\n2027-02-03T00:30Z,2\n");

        assertSeries(answer, "2027-02-03T00:15Z", "PT15M", 1, 2);
        assertThat(notes(answer)).contains("timeMarks=end");
    }

    @Test
    void hoursFromOneOClockStayStartsWithANote() {
        Answer answer = read("Time,kW\n2027-02-03 01:00,1\n2027-02-03 02:00,2\n", BERLIN);

        assertSeries(answer, "2027-02-03T01:00+01:00", "PT1H", 1, 2);
        assertThat(notes(answer)).contains("timeMarks=end");
    }

    @Test
    void aMidnightThatFollowsItsDateEndsThatDay() {
        String file =
                "Day,Clock,kW\n" + each(48, n -> "2027-02-0%d,%02d:00,%d\n".formatted(3 + (n - 1) / 24, n % 24, n));

        assertSeries(read(file, BERLIN), "2027-02-03T00:00+01:00", "PT1H", upTo(48));
    }

    @ParameterizedTest
    @ValueSource(strings = {"20270203:%02d00", "20270203_%02d00", "20270203%02d", "20270203%02d00"})
    void readsCompactTimes(String spelling) {
        String file = "time,kW\n" + each(2, n -> spelling.formatted(8 + n) + "," + n + "\n");

        assertSeries(read(file, "zone=UTC"), "2027-02-03T09:00Z", "PT1H", 1, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Year,Month,Day,Hour,Minute           | 2027,2,3,9,0          | 2027,2,3,9,30         | PT30M
            Day,Month,Year,Time                  | 3,Feb,2027,09:00      | 3,Feb,2027,09:30      | PT30M
            Year,Month,Day,Hour                  | 2027.0,2.0,3.0,9.0    | 2027.0,2.0,3.0,10.0   | PT1H
            Jahr,Monat,Tag,Stunde                | 2027,02,03,9          | 2027,02,03,10         | PT1H
            Date,Hour Ending                     | 2027-02-03 00:00,10   | 2027-02-03 00:00,11   | PT1H
            Date,Hour Ending,Delivery Interval   | 2027-02-03,10,1       | 2027-02-03,10,2       | PT30M
            Fecha,Periodo                        | 2027-02-03,H10Q1      | 2027-02-03,H10Q2      | PT15M
            USAGE_DATE,REVISION_DATE,START_TIME  | 2027-02-03,2027-02-04 06:10:00,09:00 | 2027-02-03,2027-02-04 06:10:00,09:15 | PT15M
            """)
    void joinsATimeFromSeveralColumns(String header, String first, String second, String step) {
        assertSeries(
                read(header + ",kW\n" + first + ",1\n" + second + ",2\n", "zone=UTC"), "2027-02-03T09:00Z", step, 1, 2);
    }

    @Test
    void takesNumberedColumnsAsYearMonthDayAndHour() {
        String file = "PRICES;\n" + each(24, n -> "2027;02;03;" + n + ";0;" + n + ";\n") + "*\n";

        assertSeries(
                read(file, BERLIN, "time=#1", "time=#2", "time=#3", "time=#4", "column=#6"),
                "2027-02-03T00:00+01:00",
                "PT1H",
                upTo(24));
    }

    @Test
    void aTypicalYearIsPutInTheYearOfFromAndKeepsStandardTime() {
        String file = "Month,Day,Hour,Output (kW)\n" + each(24, n -> "7,9," + (n - 1) + "," + n + "\n");
        Answer answer = read(file, "zone=America/Denver", "from=2027-07-09T12:00", "to=2027-07-09T14:00");

        assertSeries(answer, "2027-07-09T11:00-07:00", "PT1H", 12, 13);
        assertThat(notes(answer)).contains("standard time");
        assertThat(refusal(read(file, "zone=America/Denver"))).contains("from", "year");
    }

    @ParameterizedTest
    @CsvSource({"2026-03-29, 92, +01:00", "2026-06-10, 96, +02:00", "2026-10-25, 100, +02:00"})
    void theCountOfADaysPeriodsGivesTheirLength(String day, int count, String offset) {
        String file = "Date;Period;kW\n" + each(count, n -> day + ";" + n + ";" + n + "\n");

        assertSeries(read(file, BERLIN), day + "T00:00" + offset, "PT15M", upTo(count));
    }

    @Test
    void asksForTheLengthOfPeriodsThatFillNoDay() {
        String file = "Date;Period;kW\n" + each(30, n -> "2027-02-03;" + n + ";" + n + "\n");

        assertThat(refusal(read(file, BERLIN))).contains("step=");
        assertSeries(read(file, BERLIN, "step=PT15M"), "2027-02-03T00:00+01:00", "PT15M", upTo(30));
        assertThat(refusal(read(file, BERLIN, "step=PT7M"))).contains("step", "part of a day");
    }

    @Test
    void aLongDayWith24HoursLacksTheRepeatedOne() {
        assertThat(gap(read("Date,Hour,kW\n" + each(24, n -> "2026-10-25," + n + ",1\n"), BERLIN)))
                .contains("T02:00:00+01:00");
    }

    @Test
    void aRowAcrossAClockChangeHasItsTrueLength() {
        assertSeries(
                read("From,To,kWh\n2026-10-25 01:00,2026-10-25 03:00,9\n2026-10-25 03:00,2026-10-25 04:00,5\n", BERLIN),
                "2026-10-25T01:00+02:00",
                "PT1H",
                3,
                3,
                3,
                5);
        assertSeries(
                read("From,To,kWh\n2026-10-25 02:00,2026-10-25 04:00,9\n2026-10-25 04:00,2026-10-25 05:00,5\n", BERLIN),
                "2026-10-25T02:00+02:00",
                "PT1H",
                3,
                3,
                3,
                5);
        assertSeries(
                read("Time,kWh\n2026-10-24 21:00,6\n2026-10-25 00:00,4\n2026-10-25 03:00,9\n", BERLIN),
                "2026-10-24T21:00+02:00",
                "PT1H",
                2,
                2,
                2,
                1,
                1,
                1,
                1,
                3,
                3,
                3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Time        | %02d:00
            Time        | %02d:00-%02d:00
            Hour ending | %2$02d:00
            Hour        | %d
            Hour        | %2$d
            """)
    void aDailyPatternFollowsTheClockOnTheDaysThatItChanges(String header, String spelling) {
        String file = header + ",kW\n" + each(24, n -> spelling.formatted(n - 1, n) + "," + n + "\n");

        assertSeries(
                read(file, BERLIN, "from=2026-10-25T00:00", "to=2026-10-25T04:00"),
                "2026-10-25T00:00+02:00",
                "PT1H",
                1,
                2,
                3,
                3,
                4);
        assertSeries(
                read(file, BERLIN, "from=2026-03-29T00:00", "to=2026-03-29T05:00"),
                "2026-03-29T00:00+01:00",
                "PT1H",
                1,
                2,
                4,
                5);
    }

    @Test
    void averagesRowsAtOddTimesIntoTheirStep() {
        String file =
                "Time,kW\n2027-02-03 09:00:00,10\n2027-02-03 09:05:00,20\n2027-02-03 09:08:45,40\n2027-02-03 09:10:00,50\n";

        assertSeries(read(file, "zone=UTC"), "2027-02-03T09:00Z", "PT5M", 10, 25, 50);
        assertSeries(read(file, "zone=UTC", "timeMarks=end"), "2027-02-03T08:55Z", "PT5M", 10, 20, 42.5);
        assertThat(notes(read(file, "zone=UTC"))).contains("line 4", "09:08:45");
    }

    @Test
    void heedsOrNotesAZoneInLowerCaseOrBelowTheHeader() {
        String rows = ",kW\n2027-02-03 09:00,1\n2027-02-03 10:00,2\n";

        assertSeries(read("Time (pst)" + rows, "zone=UTC"), "2027-02-03T09:00-08:00", "PT1H", 1, 2);
        assertSeries(read("Time,Load\nUTC" + rows, BERLIN), "2027-02-03T09:00Z", "PT1H", 1, 2);
        assertSeries(read("Time (est)" + rows, "zone=UTC"), "2027-02-03T09:00Z", "PT1H", 1, 2);
        assertThat(notes(read("Time (est)" + rows, "zone=UTC"))).contains("'est'", "zone");
    }
}
