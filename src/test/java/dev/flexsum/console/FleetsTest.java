package dev.flexsum.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

class FleetsTest extends InBrowser {
    @Test
    void devicesArePagedSearchedAndFiltered() {
        open("fleets", "demo");
        assertThat(page.awaitText("Devices", "Page 1")).contains("battery-24").doesNotContain("ev-10");

        page.press("Next");
        assertThat(page.awaitText("Devices", "Page 2")).contains("ev-10").doesNotContain("battery-24");
        page.press("Previous");
        page.awaitText("Devices", "battery-24");

        page.enter("Search", "PUMP-1");
        assertThat(page.awaitText("Devices", "heat-pump-12")).doesNotContain("battery-24", "heat-pump-2");
        page.choose("Type", "pv");
        page.awaitText("Devices", "No device matches");
    }

    @Test
    void namesStayTextOnThePageAndInACopiedCommand() throws IOException, InterruptedException {
        String id = "<img src=x> it's $(echo a)/b?#";
        Map<String, Object> device =
                Map.of("id", id, "type", "load", "minKw", 1, "maxKw", 2, "tags", Map.of("<b>", "<i>"));
        open("fleets", register(List.of(device)));
        assertThat(page.awaitText("Devices", id)).contains("<b>=<i>");
        assertThat(page.all("main img, main i")).isEmpty();

        assumeTrue(Chromium.onPath("curl").isPresent(), "curl is not on the PATH");
        page.press("Instant");
        page.unfold("Devices");
        page.enter("One device’s decomposition", id);
        page.await("the device's query", () -> page.curlOf("Capability").contains("/decompose"));
        Process shell = new ProcessBuilder("sh", "-c", page.curlOf("Capability").replace("curl ", "curl -s ")).start();

        assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8))
                .contains("\"method\":\"exact\"", "\"stage\":0")
                .doesNotContain("\"status\"");
        assertThat(shell.waitFor()).isZero();
    }

    @Test
    void aDroppedFileIsMappedWithUnitsAndTags() {
        open("import", "demo");
        page.script("""
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([arguments[1]], "mapped roofs.csv"));
                arguments[0].dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
                """, page.find(".drop"), "Model,Rating,Street\nA,5000,Elm\nB,8000,Oak\n");
        page.choose("Value of type", "pv");
        page.choose("Column of id", "Model");
        page.choose("Column of ratedKva", "Rating");
        page.choose("Unit of ratedKva", "VA");
        page.awaitText("3. Dry run", "The file has no column for availableKw");
        page.enter("Value of availableKw", "3");
        page.enter("New tag", "street");
        page.type(Keys.ENTER);
        page.choose("Column of tags.street", "Street");
        page.press("Import 2 devices");
        page.awaitText("3. Dry run", "Imported 2 devices into mapped-roofs");

        JsonNode stored = api.get("/fleets/mapped-roofs/devices/B").ok();
        assertThat(stored.get("ratedKva").asDouble()).isEqualTo(8);
        assertThat(stored.at("/tags/street").asString()).isEqualTo("Oak");
    }

    @Test
    void theColumnsOfAppliancesAreFoundOnceTheirTypeIsChosen() {
        open("import", "demo");
        page.script("""
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([arguments[1]], "washers.csv"));
                arguments[0].dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
                """, page.find(".drop"), """
                id,kW,Duration,earliestStart,latestEnd,Interruptible
                washer,"[2000, 250]",90,2026-06-01T18:00Z,2026-06-02T06:00Z,yes
                """);
        page.choose("Value of type", "appliance");
        page.awaitText("3. Dry run", "has no unit");
        assertThat(page.find("[aria-label='Column of duration']").getDomProperty("value"))
                .isEqualTo("Duration");
        page.choose("Unit of duration", "min");
        page.choose("Unit of kw", "W");
        page.press("Import 1 device");
        page.awaitText("3. Dry run", "Imported 1 device into washers");

        open("fleets", "washers");
        assertThat(page.awaitText("Devices", "PT1H30M")).contains("[2, 0.25]");
    }
}
