package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class MarketTest extends InBrowser {

    @Test
    void theDemoBidsAndOffersWithoutTyping() {
        open("market", "demo");
        page.press("Find bids");
        assertThat(page.awaitText("Reserve", "Gains")).contains("optimal", "Price (per kWh) is an example");
        page.awaitPaint("Reserve", "net");

        page.press("Price the shift");
        page.awaitText("Offer", "For each kWh shifted");
        page.await("the curve", () -> page.all("circle.reached").size() == 5);
    }

    /** A kiln that earns 0.10 more than it pays for each kWh runs flat out, and so can only be called up. */
    @Test
    void theBandAndTheCurveAreThoseOfAClosedForm() throws IOException {
        String fleet = register("""
                [{"id": "kiln", "type": "load", "minKw": 0, "maxKw": 10, "valuePerKwh": 0.3}]""");
        open("market", fleet);
        page.enter("Price (per kWh)", "0.2");
        page.press("Find bids");

        assertThat(page.awaitText("Reserve", "Gains")).contains("Gains\n7.20", "Mean bid up\n10 kW\ndown: 0 kW");
        assertThat(page.readOut("Reserve", Keys.HOME)).contains("up\n0 to 10", "down\n10 to 10", "plan\n10");
        assertThat(page.download("Download bids", fleet + "-bids.csv"))
                .hasSize(1 + 96)
                .contains("start,end,kw,upKw,downKw");

        page.enter("For (hours)", "30");
        page.press("Price the shift");
        page.awaitText("Offer", "fits in the horizon");
        page.enter("For (hours)", "2");
        page.press("Price the shift");
        assertThat(page.awaitText("Points", "10 kW")).contains("4 kW met 0.80 0.10", "10 kW met 2.00 0.10");
        page.press("4 kW");
        page.awaitText("Offer", "shifted by 4 kW");
    }
}
