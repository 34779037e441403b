package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class SeriesDialogTest extends InBrowser {

    @Test
    void picksARepeatedHeaderAndOneOfSeveralSeries() throws IOException {
        open("horizon", register("""
                [{"id": "lamp", "type": "load", "minKw": 0, "maxKw": 1}]"""));
        page.press("File…");
        page.upload("prices.csv", """
                Time,Area,Price (EUR/kWh),Price (EUR/kWh)
                2027-02-03T09:00Z,North,,0.1
                2027-02-03T09:00Z,South,,0.5
                2027-02-03T10:00Z,North,,0.2
                2027-02-03T10:00Z,South,,0.6
                2027-02-03T11:00Z,South,,0.7
                """);
        page.await("the advice", () -> dialogText().contains("where.Area"));
        page.choose("Column of values", "Price (EUR/kWh) (#4)");
        page.unfold("Rows");
        page.enter("Only rows with", "Area=South");
        page.await("the series", () -> dialogText().contains("Use this series"));

        assertThat(dialogText()).contains("3 values");
    }

    private String dialogText() {
        return page.all("dialog[open]").get(0).getText();
    }
}
