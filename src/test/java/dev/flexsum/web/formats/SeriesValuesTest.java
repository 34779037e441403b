package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.SeriesFiles.assertSeries;
import static dev.flexsum.web.formats.SeriesFiles.each;
import static dev.flexsum.web.formats.SeriesFiles.gap;
import static dev.flexsum.web.formats.SeriesFiles.notes;
import static dev.flexsum.web.formats.SeriesFiles.read;
import static dev.flexsum.web.formats.SeriesFiles.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a file's numbers mean. */
class SeriesValuesTest {
    private static final String START = "2027-02-03T00:00Z";

    private static String quarters(String header, String... rows) {
        return "Time (UTC)," + header + "\n"
                + each(
                        rows.length,
                        n -> LocalDate.of(2027, 2, 3).atStartOfDay().plusMinutes(15L * (n - 1)) + "," + rows[n - 1]
                                + "\n");
    }

    @Test
    void takesTheDifferencesOfARunningTotal() {
        String file = quarters("Day kWh,Night kWh", "8120.25,310", "8120.75,310", "8120.75,310", "8121.00,310");

        assertSeries(read(file, "column=Day"), START, "PT15M", 2, 0, 1);
        assertSeries(read(file, "column=Night"), START, "PT15M", 0, 0, 0);
        assertSeries(read(file, "column=Day", "from=2027-02-03T00:30Z"), "2027-02-03T00:30Z", "PT15M", 1);
        assertThat(notes(read(file, "column=Day"))).contains("running total", "readings=interval");
        assertSeries(read(file, "column=Night", "readings=interval"), START, "PT15M", 1240, 1240, 1240, 1240);
    }

    @Test
    void readsARunningTotalThatRunsBackwardsOrIsTakenAtEachRowsEnd() {
        assertSeries(
                read("Time,Wh\n2027-02-03T02:00Z,7000900\n2027-02-03T01:00Z,7000200\n2027-02-03T00:00Z,7000000\n"),
                START,
                "PT1H",
                0.2,
                0.7);
        assertSeries(
                read(
                        "Day,Hours,kWh\n2027-02-03,00-01,7000\n2027-02-03,01-02,7002\n2027-02-03,02-03,7005\n",
                        "zone=UTC"),
                "2027-02-03T01:00Z",
                "PT1H",
                2,
                3);
    }

    @Test
    void knowsANewMeterByItsHeaderOrItsLongRise() {
        assertSeries(read(quarters("Meter reading (kWh)", "0", "1", "3")), START, "PT15M", 4, 8);
        String[] totals =
                IntStream.range(0, 61).mapToObj(n -> String.valueOf(n + n / 2)).toArray(String[]::new);

        assertSeries(
                read(quarters("kWh", totals)),
                START,
                "PT15M",
                IntStream.range(0, 60).mapToDouble(n -> n % 2 == 0 ? 4 : 8).toArray());
    }

    @Test
    void leavesAShortRiseAsItIsAndNotesADoubt() {
        assertSeries(read(quarters("kWh", "1", "2", "4")), START, "PT15M", 4, 8, 16);
        assertThat(notes(read(quarters("kWh", "1", "2", "4")))).isEmpty();
        String doubtful = quarters("kWh", "200", "201", "203");

        assertThat(notes(read(doubtful))).contains("readings=cumulative");
        assertSeries(read(doubtful, "readings=cumulative"), START, "PT15M", 4, 8);
        assertThat(refusal(read(doubtful.replace("kWh", "kW"), "readings=cumulative")))
                .contains("unit", "energy");
    }

    @ParameterizedTest
    @CsvSource({"PV kWh, 5, 0, 12", "Yield (Wh), 1, 300, 0.06"})
    void aMorningsRampIsNoRunningTotal(String header, int minutes, int first, double kwPerUnit) {
        double[] ramp = IntStream.range(first, first + 80)
                .mapToDouble(n -> Math.rint(800 * Math.sin(Math.PI / 2 * n / (first + 80))) / 8)
                .toArray();
        String rows = each(
                ramp.length,
                n -> OffsetDateTime.parse(START).plusMinutes((n - 1L) * minutes) + "," + ramp[n - 1] + "\n");

        assertSeries(
                read("Time," + header + "\n" + rows),
                START,
                "PT" + minutes + "M",
                DoubleStream.of(ramp).map(value -> value * kwPerUnit).toArray());
    }

    @Test
    void aSteadyLoadIsNoRunningTotal() {
        String rising = quarters("Load kWh", "1000", "1001", "1002");
        String beside = quarters("Drawn kWh,Total kWh", "12,50012", "12,50024", "13,50037");

        assertSeries(read(rising), START, "PT15M", 4000, 4004, 4008);
        assertThat(notes(read(rising))).contains("readings=cumulative");
        assertSeries(read(beside, "column=Drawn"), START, "PT15M", 48, 48, 52);
        assertSeries(read(quarters("Meter reading (kWh)", "0.5", "0.5")), START, "PT15M", 2, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Price (p)", "Price (GBp)", "price_pence"})
    void penceAloneNeedAUnit(String header) {
        String file = quarters(header, "30", "20");

        assertThat(refusal(read(file))).contains("unit=");
        assertSeries(read(file, "unit=p/kWh"), START, "PT15M", 0.3, 0.2);
    }

    @Test
    void aSlowRiseIsAMeterInKwhButMayBeARegionsLoadInMwh() {
        String file = quarters("kWh", "900", "902", "903", "906");

        assertSeries(read(file), START, "PT15M", 8, 4, 12);
        assertSeries(read(file.replace("kWh", "MWh")), START, "PT15M", 3_600_000, 3_608_000, 3_612_000, 3_624_000);
    }

    @Test
    void aMeterThatIsResetOrSkipsAReadingGivesNoValueThere() {
        String reset = quarters("kWh", "9000", "9001", "9003", "9004", "0", "1");

        assertThat(refusal(read(reset))).contains("line 6", "reset");
        assertSeries(read(reset, "to=2027-02-03T00:45Z"), START, "PT15M", 4, 8, 4);
        assertThat(gap(read(quarters("kWh", "9000", "9001", "", "9004", "9005"))))
                .contains("T00:15");
    }

    @Test
    void aPriceIsNoPowerWhateverItsHeader() {
        assertSeries(read(quarters("ITEM,MW", "LMP_CONG_PRC,42", "LMP_CONG_PRC,-7")), START, "PT15M", 0.042, -0.007);
        assertSeries(read(quarters("Spot price (MWh)", "42", "-7")), START, "PT15M", 0.042, -0.007);
        assertSeries(read(quarters("ITEM,MW", "FORECAST,42", "FORECAST,7")), START, "PT15M", 42_000, 7000);
        assertThat(refusal(read(quarters("Price (kWh)", "42", "7")))).contains("unit", "ct/kWh");
    }

    @ParameterizedTest
    @CsvSource({
        "Rate (GBp/kWh), 0.3",
        "Rate (GBP/kWh), 30",
        "Rate (GBX/kWh), 0.3",
        "Rate in GBp per kWh, 0.3",
        "Price per kWh (p), 0.3",
        "Price per kWh in pence, 0.3",
        "Price (USc/kWh), 0.3",
        "Tarif (Rp./kWh), 0.3",
        "Energy Wh (A), 0.12",
        "Energy kWh (C), 120",
        "Power W (B), 0.03",
        "Use (real energy in kilowatt-hours), 120"
    })
    void tellsCentsFromWholeCurrencyAndAPhaseFromAUnit(String header, double expected) {
        assertSeries(read(quarters(header, "30", "30")), START, "PT15M", expected, expected);
    }

    @Test
    void eachRowMayNameItsUnitAndItsLength() {
        String file = quarters(
                "Use,Units,Interval,Use,Units,Interval",
                "3,kWh,30min,1000,Wh,15min",
                "-,-,-,2,kWh,15min",
                "1,kWh,30min,500,Wh,15min",
                "-,-,-,500,Wh,15min");

        assertSeries(read(file, "column=#2"), START, "PT30M", 6, 2);
        assertSeries(read(file, "column=#5"), START, "PT15M", 4, 8, 2, 2);
        assertThat(refusal(read(file, "column=Use"))).contains("several headers", "#5");
        assertThat(refusal(read(file, "column=#9"))).contains("#1 to #7");
    }

    @Test
    void aCostIsNotInTheUnitOfTheUsageBesideIt() {
        assertThat(refusal(read(quarters("Usage,Units,Cost", "1,kWh,$0.20", "2,kWh,$0.40"), "column=Cost")))
                .contains("'$'", "unit=");
    }

    @Test
    void takesTheUnitFromALegendAndNotFromAnAmountInTheTitles() {
        String file = "Latitude:\t48.1\nLongitude:\t11.5\nElevation:\t520\nPeak power (kWp):\t3.0\n"
                + quarters("P,T", "900,4", "700,5");

        assertSeries(read(file + "\nP: output (W)\n", "column=P"), START, "PT15M", 0.9, 0.7);
        assertThat(notes(read(file, "column=P"))).contains("no unit");
    }
}
