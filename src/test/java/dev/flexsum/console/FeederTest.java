package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class FeederTest extends InBrowser {
    private static final String TOO_HIGH = "path.buses.tone-volts-8";

    /** Without coordinates. Its far end is overloaded, and under 0.9 per unit. */
    private static final String LANE = """
            New Circuit.lane bus1=substation basekv=0.4 pu=1
            New Linecode.cable nphases=3 r1=0.6 x1=0.08 r0=1.2 x0=0.3 c1=0 c0=0 units=km normamps=50
            New Line.first bus1=substation bus2=fork linecode=cable length=0.1 units=km normamps=400
            New Line.left bus1=fork bus2=bakery linecode=cable length=0.6 units=km
            New Line.right bus1=fork bus2=shed linecode=cable length=0.1 units=km
            New Load.oven bus1=bakery kv=0.4 kw=45 pf=1 vminpu=0.7
            Set voltagebases=[0.4]
            Calcvoltagebases
            """;

    @Test
    void theDemoStreetIsDrawnPlannedAndSharedOutWithoutTyping() throws IOException {
        open("feeder", "demo-street");
        page.find(TOO_HIGH);
        page.control("Time on the map").sendKeys(Keys.PAGE_UP, Keys.PAGE_UP, Keys.PAGE_UP, Keys.PAGE_UP);
        page.await("the night", () -> page.all(TOO_HIGH).isEmpty());

        page.enter("Hours", "25");
        page.awaitText("Voltages", "Voltages and limits are shown without them");

        // The sun's hours are enough, and quicker.
        page.enter("Hours", "2");
        page.press("Plan");
        assertThat(page.awaitText("Voltages", "Doing nothing would break a limit"))
                .containsPattern("Doing nothing \\S+ pu 1\\.1[1-9]\\d pu")
                .containsPattern("Planned \\S+ pu 1\\.100 pu");
        page.find(".map:last-child path.buses");
        assertThat(page.all(".map:first-child " + TOO_HIGH)).hasSize(1);
        assertThat(page.all(".map:last-child " + TOO_HIGH)).isEmpty();

        page.press("Find envelopes");
        page.choose("Site", "home-1");
        assertThat(page.awaitText("Operating envelopes", "May export")).contains("May import\n14 kW");
        assertThat(page.download("Download envelopes", "demo-street-envelopes.csv"))
                .hasSize(1 + 60 * 8);

        page.press("Draw for the time on the map");
        assertThat(page.awaitText("P-Q region", "The feeder leaves"))
                .containsPattern("leaves [1-9]\\d\\.\\d% of the area");
        assertThat(page.find("path.set.tone-exact").getSize().getHeight())
                .isLessThan(page.find("path.set.tone-natural").getSize().getHeight());
    }

    @Test
    void aDroppedFileIsStoredAndDrawnAsATree() throws IOException {
        open("feeder", "demo");
        page.upload("console-lane.dss", LANE.replace("linecode=cable length=0.6", "linecode=rope length=0.6"));
        page.press("Store and draw");
        page.awaitText("Feeder file", "rope");

        page.upload("console-lane.dss", LANE);
        page.press("Store and draw");

        page.awaitText("Voltages", "drawn as a tree");
        page.awaitText("Feeder file", "4 buses, 3 lines");
        assertThat(page.valueOf("Fleet")).isEqualTo("console-lane");
        page.await("the overload", () -> page.all("path.overloaded").size() == 1);
        page.clickAt("path.buses.tone-volts-0", 0, 0);
        assertThat(page.find(".map .readout").getText()).startsWith("bakery\na\n0.8");
        api.get("/fleets/console-lane/devices/Load.oven").ok();

        page.drag(".map .u-over", 100, 60);
        page.press("Reset zoom");

        page.press("Plan");
        page.awaitText("Voltages", "Price (per kWh): enter a number");
        page.press("Try an example.");
        page.press("Plan");
        page.awaitText("Voltages", "Raise the limits named here");
        page.await("the map to stay", () -> page.all("path.overloaded").size() == 1);
        page.enter("Loading (%)", "300");
        page.await(
                "the overload to go",
                () -> page.all("path.overloaded").isEmpty()
                        && !page.all("path.tone-volts-0").isEmpty());
    }
}
