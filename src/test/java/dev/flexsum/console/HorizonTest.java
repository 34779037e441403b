package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.fleet.Registry;
import dev.flexsum.testing.Metrics;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

class HorizonTest extends InBrowser {
    private static final String SESSIONS = """
            Session ID;Plug-in;Plug-out;Energy kWh
            early;20.01.2021 08:00;20.01.2021 09:00;2,5
            van;21.01.2021 18:00;22.01.2021 07:00;10
            taxi;21.01.2021 20:00;22.01.2021 06:00;4,5
            broken;21.01.2021 21:00;21.01.2021 20:00;3
            """;

    /** Three days of another year, at 300 €/MWh but for 100 from 03:00 to 04:00 on 22 January. */
    private static String prices() {
        DateTimeFormatter format = DateTimeFormatter.ofPattern("dd.MM.yyyy HH:mm");
        LocalDateTime first = LocalDateTime.of(2024, 1, 20, 0, 0);
        return IntStream.range(0, 72)
                .mapToObj(hour ->
                        "%s;999,0;%s".formatted(format.format(first.plusHours(hour)), hour == 51 ? "100,0" : "300,0"))
                .collect(Collectors.joining("\n", "Start;North [€/MWh];South [€/MWh]\n", "\n"));
    }

    @Test
    void sessionsAndAPriceExportBecomeAPlottedScheduleToDownload() throws IOException {
        importSessions();
        page.press("Plan a schedule");
        page.awaitText("Horizon", "the busiest day is 21 Jan 2021");
        page.awaitText("Envelope", "3 devices");

        page.press("Optimise");
        page.awaitText("Schedule", "Price (per kWh): enter a number or several, or load a file.");
        page.press("File…");
        page.upload("prices.csv", prices());
        page.await("the question", () -> page.find(".callout").getText().contains("Choose the"));
        page.choose("Column of values", "South [€/MWh]");
        page.enter("File’s time zone", "Europe/Oslo");
        page.press("Use this series");
        page.press("Optimise");
        page.awaitText("Schedule", "the file does not cover the horizon");
        assertThat(page.awaitText("Horizon", "Use its values")).doesNotContain("Move the horizon");
        page.press("Use its values from 21 Jan 2024");
        page.reload();
        page.press("Optimise");

        // Left alone, both cars charge at once at 10 kW, for 0.30.
        assertThat(page.awaitText("Schedule", "Price (EUR per kWh)"))
                .contains("Saves\n2.90 EUR\n66.7%", "Cost\n1.45 EUR\ndoing nothing: 4.35 EUR")
                .contains("Peak\n20 kW\ndoing nothing: 10 kW", "optimal", "values from 21 Jan 2024", "2 of 3 devices");
        page.awaitPaint("Schedule", "ev");
        assertThat(page.download("Download schedule", "depot-schedule.csv"))
                .hasSize(1 + 96)
                .contains("start,end,kw,baselineKw", "2021-01-22T03:00:00+01:00,2021-01-22T03:15:00+01:00,20,0")
                .contains("2021-01-21T18:00:00+01:00,2021-01-21T18:15:00+01:00,0,10");
        List<String> setpoints = page.download("Download setpoints", "depot-setpoints.csv");
        assertThat(setpoints).hasSize(1 + 2);
        assertThat(setpoints.get(0)).startsWith("id,2021-01-21T12:00");
        assertThat(setpoints.get(2)).startsWith("van,0,").contains(",0,10,10,10,10,0,");
        page.tick("with idle devices");
        assertThat(page.download("Download setpoints", "depot-setpoints.csv")).hasSize(1 + 3);
    }

    @Test
    void chartsShareTheirCursorAndTheirZoom() {
        open("horizon", "demo");
        page.press("Try an example.");
        page.press("Optimise");
        page.awaitPaint("Schedule", "battery");

        // From midnight on, so that the middle is then somewhere before six.
        page.drag(Page.labelled("Schedule") + " .u-over", 300, 0);

        List<WebElement> times = page.all(Page.labelled("Schedule") + " .readout strong");
        assertThat(times).hasSize(2);
        assertThat(times.get(0).getText())
                .matches("2 Jun 2026 0[3-5]:..")
                .isEqualTo(times.get(1).getText());
        assertThat(page.all(Page.labelled("Schedule") + " figure button:not([hidden])"))
                .hasSize(2);
        page.press("Reset zoom");
        page.await(
                "the whole day", () -> page.all("figure button:not([hidden])").isEmpty());
    }

    @Test
    void nothingOfTheFormIsHiddenOnALaptop() {
        open("horizon", "demo");
        page.awaitText("Envelope", "devices");
        String covered = """
                return [...document.querySelectorAll("[aria-label=Horizon] :is(input, select, button, summary)")]
                  .filter((control) => control.checkVisibility())
                  .map((control) => [control, control.getBoundingClientRect()])
                  .filter(([, box]) => box.bottom < innerHeight || arguments[0])
                  .filter(([control, box]) => document.elementFromPoint(box.left + 9, box.top + 9) !== control)
                  .map(([control]) => control.outerText || control.id);
                """;

        assertThat(page.all("details.fold[open]")).isEmpty();
        assertThat(page.script(covered, true)).isEqualTo(List.of());
        page.script("document.querySelectorAll('details.fold').forEach((fold) => (fold.open = true))");
        assertThat(page.script(covered, false)).isEqualTo(List.of());
    }

    @Test
    void homesArePlannedOnTheirOwnTariffsWithOrWithoutAPrice() {
        open("horizon", "demo-street");
        page.awaitText("Envelope", "devices");

        page.press("Optimise");
        assertThat(page.awaitText("Schedule", "Energy drawn"))
                .contains("optimal")
                .doesNotContain("Price (per kWh)");
        page.awaitPaint("Schedule", "site");
        page.press("Show its power and state");
        page.awaitText("One device", "Power (kW)");

        page.press("Try an example.");
        page.press("Optimise");
        assertThat(page.awaitText("Schedule", "Price (per kWh)"))
                .contains("optimal", "on top of the sites’ own tariffs", "The feeder’s limits were not checked");
    }

    @Test
    void theSuggestedHorizonFollowsNamedSeries() {
        String fleet = register("""
                [{"id": "home", "type": "site", "maxImportKw": {"name": "fuse"}, "pricePerKwh": {"name": "missing"}},
                 {"id": "roof", "type": "pv", "site": "home", "ratedKva": 5, "availableKw": {"name": "sun"}}]""");
        api.put("/fleets/" + fleet + "/series/fuse", "14").ok();
        api.put("/fleets/" + fleet + "/series/sun", """
                        {"start": "2021-01-21T12:00:00Z", "step": "PT1H", "values": [3, 2, 1]}""").ok();
        open("horizon", fleet);

        page.awaitText("Horizon", "21 Jan 2021");
        page.awaitText("Envelope", "2 devices");
    }

    private void importSessions() throws IOException {
        open("import", "demo");
        page.upload("depot.csv", SESSIONS);
        assertThat(page.awaitText("3. Dry run", "Choose the file’s time zone"))
                .contains("The file has no column for maxChargeKw")
                .doesNotContain("line 2", "zone=", "set.");
        page.enter("File’s time zone", "Europe/Oslo");
        page.enter("Value of maxChargeKw", "10");
        page.awaitText("3. Dry run", "line 5, column Plug-out");
        page.tick("Leave out rows with errors");
        page.reload();
        page.upload("depot.csv", SESSIONS);
        page.awaitText("3. Dry run", "Left out\n1");
        api.get("/fleets/depot").problem(404, "fleet-not-found");
        page.press("Import 3 devices");
    }

    @Test
    void aScheduleIsShownAgainstBaseLoadAndLimitsAndForOneDevice() {
        String fleet = register("""
                [{"id": "b", "type": "battery", "capacityKwh": 24, "soc": 0.5, "maxChargeKw": 5, "maxDischargeKw": 5}]""");
        open("horizon", fleet);
        page.choose("Aim", "Lowest peak");
        page.unfold("Base load");
        page.enter("Base load (kW)", "2 6");
        page.unfold("Grid limits");
        page.press("Add a limit");
        page.enter("Most import (kW)", "3");
        page.press("Optimise");
        page.awaitText("Schedule", "Raise the limits named here");

        page.enter("Most import (kW)", "5");
        page.reload();
        page.press("Optimise");
        // Full after twelve hours, it takes 2 kW off the last twelve.
        assertThat(page.awaitText("Schedule", "Time (Europe/Berlin)"))
                .contains("Peak lower by\n2 kW", "Peak\n4 kW\ndoing nothing: 6 kW", "Doing nothing would break a limit")
                .containsPattern("Energy drawn\\n8[34][.\\d]* kWh\\ndoing nothing: 96 kWh");
        assertThat(page.readOut("Schedule", Keys.END))
                .contains("base load\n6", "battery\n−2", "doing nothing\n6", "net\n4", "import limit\n5");

        page.press("Show its power and state");
        page.awaitText("One device", "State of charge");
        page.enter("Base load (kW)", "0,5");
        page.awaitText("Schedule", "The form has changed");
        page.press("Optimise");
        page.awaitText("Schedule", "“0,5” is not a number");
    }

    @Test
    void warningsNameTheirDeviceAndAreSaidInWords() {
        String fleet = register("""
                [{"id": "late", "type": "ev", "energyKwh": 50, "maxChargeKw": 5,
                  "arrival": "2021-01-21T18:00:00+01:00", "departure": "2021-01-21T19:00:00+01:00"}]""");
        open("horizon", fleet);
        page.press("Try an example");
        page.press("Optimise");
        page.awaitText("Schedule", "1 warning: limit-relaxed");
        page.unfold("1 warning");

        assertThat(page.awaitText("Warnings", "late")).contains("45 kWh short");

        start("2021-01-21T18:30");
        page.press("Optimise");
        page.awaitText("Schedule", "Cars that are plugged in already are taken to have received nothing yet");

        start("2021-03-01T12:00");
        page.press("Optimise");
        assertThat(page.awaitText("Schedule", "No device can draw or give power"))
                .doesNotContain("optimal", "Saves");
    }

    private void start(String wallTime) {
        page.script("arguments[0].value = arguments[1]", page.control("Start"), wallTime);
    }

    /** Left alone, the solver would close the gap to its tolerance, as this fleet has no losses. */
    @Test
    void cancellingStopsTheSolver() {
        String fleet = "console-large";
        api.bean(Registry.class).put(fleet, new SyntheticFleet(1, false).devices(40_000, SyntheticFleet.MIXED, 4));
        open("horizon", fleet);
        page.awaitText("Envelope", "40,000 devices");
        Metrics before = Metrics.of(api);
        page.choose("Step", "5 min");
        page.choose("Aim", "Lowest peak");
        page.unfold("time limit");
        page.enter("Time limit (s)", "600");
        page.press("Optimise");
        page.await(
                "the seconds to count", () -> page.find(".progress").getText().matches("(?s).*\\d s.*"));
        page.await("the solver to start", () -> queriesRunning() == 1);
        page.choose("Aim", "Lowest cost");
        page.awaitText("Schedule", "The form has changed");

        page.press("Cancel");

        page.awaitText("Schedule", "Cancelled");
        page.await("the solver to stop", () -> queriesRunning() == 0);
        boolean gaveAGap = growth(before, "flexsum_solver_gap_count") > 0;
        assertThat(gaveAGap ? growth(before, "flexsum_solver_gap_sum") : Double.POSITIVE_INFINITY)
                .as("the gap at which the solver stopped")
                .isGreaterThan(1e-4);
        api.delete("/fleets/" + fleet);
    }

    private double queriesRunning() {
        return Metrics.of(api).sum("flexsum_queries_running");
    }

    private double growth(Metrics before, String metric) {
        return Metrics.of(api).sum(metric) - before.sum(metric);
    }
}
