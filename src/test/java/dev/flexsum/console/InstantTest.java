package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;

class InstantTest extends InBrowser {
    private static final String BATTERY = """
            [{"id": "b", "type": "battery", "capacityKwh": 100, "soc": 0.5,
              "maxChargeKw": 10, "maxDischargeKw": 10, "ratedKva": 10}]""";

    @Test
    void theSetsAreOverlaidWithTheCoverageThatTheApiGives() {
        open("instant", "demo");
        page.find("path.tone-homothet");

        assertThat(page.all("path.tone-exact")).hasSize(1);
        assertThat(page.all("path.tone-hull")).hasSize(1);
        assertThat(page.all("path.tone-boxes")).hasSize(5);
        assertThat(page.awaitText("Instant", "100.0%"))
                .contains("Hull of boxes\n" + coverage("hull", 1), "Boxes\n" + coverage("boxes", 1));
        page.awaitText("Capability", "Reactive power (kvar), + drawn from the grid");

        page.control("Stages of boxes").sendKeys(Keys.LEFT);
        page.awaitText("Instant", "Boxes\n" + coverage("boxes", 0));
        page.await("one box", () -> page.all("path.tone-boxes").size() == 1);
        page.tick("Homothet");
        page.await("the homothet to go", () -> page.all("path.tone-homothet").isEmpty());
    }

    @Test
    void aClickIsDispatchedOrRefuted() throws IOException {
        open("instant", register(BATTERY));
        page.find("path.tone-homothet");
        Dimension circle =
                page.await("the circle", () -> page.find("path.tone-exact").getSize());
        int right = circle.getWidth() / 2;
        int down = circle.getHeight() / 2;

        page.clickAt("path.tone-exact", right / 2, 0);
        page.awaitText("Dispatch", "Delivered");
        assertThat(Double.parseDouble(page.valueOf("Target (kW)"))).isBetween(4.8, 5.2);

        page.clickAt("path.tone-exact", right - 3, 3 - down);
        assertThat(page.awaitText("Dispatch", "Impossible")).contains("the dashed red line", "7.07 kW, 7.07 kvar");
        page.await("the cut", () -> page.all("path.tone-limit").size() == 1);

        page.enter("Target (kW)", "-3");
        page.enter("Target (kvar)", "4");
        page.press("Dispatch");
        page.awaitText("Dispatch", "Delivered: −3 kW, 4 kvar");
        String fleet = page.valueOf("Fleet");
        assertThat(page.download("Download setpoints", fleet + "-setpoints.csv"))
                .hasSize(2)
                .first()
                .isEqualTo("id,kw,kvar");
    }

    @Test
    void aSetWithoutReactivePowerCanBeHit() {
        open("instant", register("[{\"id\": \"kiln\", \"type\": \"load\", \"minKw\": 0, \"maxKw\": 10}]"));
        page.await("the last set", () -> !page.all("path.tone-homothet").isEmpty());

        page.clickAt("path.tone-exact", 0, 1);

        assertThat(page.awaitText("Dispatch", "Delivered")).containsPattern("Delivered: [45][.\\d]* kW, 0 kvar");
    }

    @Test
    void theChartTakesAPointFromTheKeyboard() {
        open("instant", register(BATTERY));
        page.find("path.tone-homothet");

        page.control("Stages of boxes").sendKeys(Keys.TAB);
        page.type(Keys.TAB, Keys.TAB, Keys.TAB, Keys.LEFT, Keys.LEFT, Keys.UP, Keys.ENTER);

        page.awaitText("Dispatch", "Delivered: −0.4 kW, 0.2 kvar");
    }

    @Test
    void oneDeviceIsShownStageByStage() {
        open("instant", "demo");
        page.unfold("Devices");
        page.enter("One device’s decomposition", "pv-1");

        assertThat(page.awaitText("Capability", "Coverage to stage 1")).contains("1 device,");
    }

    @Test
    void thePageFollowsTheSystemIntoTheDark() {
        open("instant", "demo");
        page.setScheme("dark");
        String darkPage = page.find("body").getCssValue("background-color");
        page.setScheme("light");

        assertThat(darkPage).isNotEqualTo(page.find("body").getCssValue("background-color"));
    }

    private String coverage(String method, int stages) {
        String query = """
                {"instant": {"at": "2026-06-01T12:00:00+02:00"}, "method": "%s", "boxes": {"stages": %d}}""";
        double ratio = api.post("/fleets/demo/aggregate", query.formatted(method, stages))
                .ok()
                .at("/coverage/ratio")
                .asDouble();
        return String.format(Locale.ROOT, "%.1f%%", 100 * ratio);
    }
}
