package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.SeriesFiles.assertSeries;
import static dev.flexsum.web.formats.SeriesFiles.each;
import static dev.flexsum.web.formats.SeriesFiles.gap;
import static dev.flexsum.web.formats.SeriesFiles.read;
import static dev.flexsum.web.formats.SeriesFiles.refusal;
import static dev.flexsum.web.formats.SeriesFiles.upTo;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that share their file, or that run across the day. */
class SeriesLayoutTest {
    private static final String MADRID = "zone=Europe/Madrid";

    private static String block(String direction, int day, int first) {
        return "Readings for 2027-02-0%d (24 hours)\n%s time,Energy %s (kW)\n".formatted(day, direction, direction)
                + each(
                        96,
                        n -> LocalDateTime.of(2027, 2, day, 0, 0).plusMinutes(15L * (n - 1)) + "Z," + (first + n)
                                + "\n")
                + "\n";
    }

    @Test
    void gathersOneTableFromBlocksThatTakeTurns() {
        String file = block("in", 3, 500) + block("out", 3, 0) + block("in", 4, 500) + block("out", 4, 96);

        assertSeries(read(file, "column=Energy out"), "2027-02-03T00:00Z", "PT15M", upTo(192));
        assertSeries(
                read(file, "column=Energy in", "from=2027-02-03T23:45Z", "to=2027-02-04T00:15Z"),
                "2027-02-03T23:45Z",
                "PT15M",
                596,
                501);
        assertThat(refusal(read(file))).contains("column", "'Energy in (kW)'", "'Energy out (kW)'");
        assertThat(refusal(read(file, "column=Energy"))).contains("only one of the file's tables");
    }

    @Test
    void aSummaryAboveTheTableGivesOnlyItsUnit() {
        String file = """
                Meter;Kind;First day;Unit;Step
                77;Load curve;03/02/2027;W;
                Stamp;Value
                2027-02-03T09:00Z;250
                2027-02-03T10:00Z;750
                """;

        assertSeries(read(file), "2027-02-03T09:00Z", "PT1H", 0.25, 0.75);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "When,What\nTime (UTC),Load [kW]\n",
                "When,What\nTime (UTC),kW\n",
                "First day,02/03/2027\nLast day,02/04/2027\n,\nTime (UTC),kW\n"
            })
    void findsTheHeaderBelowGroupsAndDates(String top) {
        assertSeries(read(top + "2027-02-03 09:00,1\n2027-02-03 10:00,2\n"), "2027-02-03T09:00Z", "PT1H", 1, 2);
    }

    @Test
    void aRepeatedHeaderLosesNoRow() {
        String header = "Time,Load\nUTC,kW\n";
        String file = header + "2027-02-03 09:00,1\n" + header + "2027-02-03 10:00,2\n2027-02-03 11:00,3\n";

        assertSeries(read(file), "2027-02-03T09:00Z", "PT1H", 1, 2, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%02d:00-%02d:00", "%02d:00", "%2$02d:00", "%d", "%2$d", "HE%2$02d", "%d-%d"})
    void readsADayPerRow(String label) {
        String file = "Day" + each(24, n -> ";" + label.formatted(n - 1, n)) + ";Total\n"
                + "2027-02-03" + each(24, n -> ";" + n) + ";300\n"
                + "2027-02-04" + each(24, n -> ";" + (24 + n)) + ";876\n";

        assertSeries(read(file, MADRID, "unit=kW"), "2027-02-03T00:00+01:00", "PT1H", upTo(48));
        assertSeries(read(file, MADRID, "time=Day"), "2027-02-03T00:00+01:00", "PT1H", upTo(48));
    }

    @Test
    void aDayPerRowKeepsSpareColumnsForTheLongDay() {
        String counted = "Day" + each(25, n -> "," + n) + "\n2026-10-24" + each(24, n -> "," + n) + ",\n2026-10-25"
                + each(25, n -> "," + (24 + n)) + "\n";
        String onClock = "Day,1,2,3A,3B" + each(21, n -> "," + (n + 3)) + "\n2026-03-29,1,2,,"
                + each(21, n -> "," + (n + 2)) + "\n";

        assertSeries(read(counted, MADRID), "2026-10-24T00:00+02:00", "PT1H", upTo(49));
        assertSeries(read(onClock, MADRID), "2026-03-29T00:00+01:00", "PT1H", upTo(23));
    }

    @ParameterizedTest
    @CsvSource({"29/03/2026, 23, 2026-03-29T00:00+01:00", "25/10/2026, 25, 2026-10-25T00:00+02:00"})
    void readsALabelledRowOnTheDateOfTheTitle(String date, int hours, String start) {
        String top = "Market;Issued 20/01/2026 - 13:05;;" + date + ";Results (EUR/MWh)\n\n";
        String hourly = top + each(hours, n -> ";" + n) + ";\nPrice north (EUR/MWh)"
                + each(hours, n -> ";" + n + "000,0") + ";\nVolume (kWh)" + each(hours, n -> ";" + n) + ";\n";
        String quarterly = top + each(4 * hours, n -> ";H" + (n + 3) / 4 + "Q" + ((n - 1) % 4 + 1)) + "\nPower (kW)"
                + each(4 * hours, n -> ";" + n) + "\n";

        assertSeries(read(hourly, MADRID, "column=Price"), start, "PT1H", upTo(hours));
        assertSeries(read(hourly, MADRID, "column=Volume"), start, "PT1H", upTo(hours));
        assertSeries(read(quarterly, MADRID), start, "PT15M", upTo(4 * hours));
        assertThat(refusal(read(hourly, MADRID))).contains("where.#1", "'Volume (kWh)'");
        assertSeries(read(hourly, MADRID, "where.#1=Volume (kWh)"), start, "PT1H", upTo(hours));
        assertThat(refusal(read(hourly, MADRID, "column=Cost"))).contains("label", "'Price north (EUR/MWh)'");
    }

    @Test
    void aColumnForEachDayIsDatedByItsHeader() {
        String file = "Hours;15.02.2027;16.02.2027\n00 - 01;1;2\n01 - 02;3;4\n";

        assertSeries(read(file, MADRID, "column=16.02.2027"), "2027-02-16T00:00+01:00", "PT1H", 2, 4);
        assertThat(gap(read(file, MADRID, "column=16.02.2027", "from=2027-02-15T00:00")))
                .contains("2027-02-15");
    }

    @Test
    void numberedColumnsBesideTimesAreNoHours() {
        String file = "Time,1,2,3\n2027-02-03T09:00Z,5,6,7\n2027-02-03T10:00Z,8,9,4\n";

        assertSeries(read(file, "column=2"), "2027-02-03T09:00Z", "PT1H", 6, 9);
        assertSeries(read(file, "column=#2", "time=#1"), "2027-02-03T09:00Z", "PT1H", 5, 8);
        assertThat(refusal(read(file))).contains("column", "'1', '2', '3'");
    }

    @Test
    void aWideTableIsHeldToTheLengthOfASeries() {
        String file = "Day" + each(1440, n -> "," + LocalTime.MIN.plusMinutes(n - 1)) + "\n"
                + each(90, n -> LocalDate.of(2027, 1, 1).plusDays(n) + ",1".repeat(1440) + "\n");

        read(file, "zone=UTC").problem(413, "series-too-long");
        assertSeries(
                read(file, "zone=UTC", "from=2027-02-03T09:00", "to=2027-02-03T09:02"),
                "2027-02-03T09:00Z",
                "PT1M",
                1,
                1);
    }
}
