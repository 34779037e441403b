package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class HomesTest extends InBrowser {

    @Test
    void theDemoLeadsToAHomeWithoutTyping() {
        open("homes", "demo");
        page.press("See demo-street");
        page.awaitText("Home", "home-1-battery");

        page.choose("Home", "home-6");

        double bill = api.post("/fleets/demo-street/optimize", """
                {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT15M", "steps": 96},
                 "objective": {"type": "cost"}, "select": {"ids": ["home-6"]}}""")
                .ok()
                .at("/costs/bills")
                .asDouble();
        assertThat(page.awaitText("Home", "home-6-battery"))
                .contains(
                        "home-6-pv",
                        "State of charge",
                        "Bill\n" + String.format(Locale.ROOT, "%.2f", bill).replace('-', '−'));
        page.awaitPaint("Home", "pv");
    }

    /** The battery keeps 1 kWh of sun for the second hour, which saves 0.25 less 0.05 and costs 0.04 in wear. */
    @Test
    void aHomeShowsItsMeterFuseBillAndNamedTariff() {
        String fleet = register("""
                [{"id": "annex", "type": "site", "baseLoadKw": 1},
                 {"id": "east", "type": "site", "baseLoadKw": 1, "maxImportKw": 9, "exportPricePerKwh": 0.05,
                  "pricePerKwh": {"name": "spot", "scale": 2, "offset": 0.05}},
                 {"id": "roof", "type": "pv", "site": "east", "ratedKva": 5,
                  "availableKw": {"start": "2021-06-01T12:00:00+02:00", "step": "PT1H", "values": [4, 0]}},
                 {"id": "store", "type": "battery", "site": "east", "capacityKwh": 10, "soc": 0,
                  "maxChargeKw": 5, "maxDischargeKw": 5, "wearPerKwh": 0.04}]""");
        api.put("/fleets/" + fleet + "/series/spot", """
                        {"start": "2021-06-01T12:00:00+02:00", "step": "PT1H", "values": [0.15, 0.1]}""").ok();
        open("homes", fleet);
        page.awaitText("Home", "no tariff");

        page.enter("Find a home", "EA");

        assertThat(page.awaitText("Home", "store (battery)"))
                .contains("Saves\n0.16", "Bill\n−0.10\nowner’s costs: 0.04");
        assertThat(page.readOut("Home", Keys.END)).contains("battery\n−1", "doing nothing\n1", "meter\n0", "fuse\n9");
        assertThat(page.awaitText("Home", "export price\n0.05")).contains("price\n0.25");
    }
}
