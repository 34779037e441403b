package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.imported;
import static dev.flexsum.web.formats.Uploads.refused;
import static dev.flexsum.web.formats.Uploads.send;
import static dev.flexsum.web.formats.Uploads.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.demo.SyntheticHomes;
import dev.flexsum.formats.sheet.WorkbookExport;
import dev.flexsum.testing.Api;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Sites, owners' costs and names of series in files of devices. */
class SiteFileTest {
    private static final String SESSIONS = """
            Site,Depot North
            Site,Price per kWh (%),connectionTime,disconnectTime,kWhDelivered
            Depot North,3,2026-06-01T18:00:00Z,2026-06-02T06:00:00Z,8.5
            """;
    private static final String[] AS_CARS = {"set.type=ev", "set.id=car-{line}", "set.maxChargeKw=7"};
    private static final String HOME = "id,type\nhome,site\n";

    private final Api api = Api.shared();
    private final String devices = Api.newFleet() + "/devices";

    private List<String> ids() {
        return api.get(devices).ok().findValuesAsString("id");
    }

    @Test
    void aBareNameOfASeriesIsToldHowToBeWritten() {
        assertThat(refused("id,type,pricePerKwh\nhome,site,spot\n")).contains("line 2", "{\"name\": \"spot\"}");
        assertThat(refused("id,type\nhome,site\n", "set.pricePerKwh=day-ahead"))
                .contains("set.pricePerKwh", "{\"name\": \"day-ahead\"}");
    }

    @Test
    void anExportImportsAgainToTheSameFleet() {
        String fleet = api.register(api.bean(JsonMapper.class)
                .writeValueAsString(SyntheticHomes.onSpotTariff(SyntheticHomes.street(12, 1), "spot")));
        api.post(fleet + "/devices", """
                {"devices": [
                  {"id": "-", "type": "site", "demandWindow": {"name": "peak"}, "baseLoadKw": {"name": "h0", "scale": 3.5}},
                  {"id": "=A1 ", "type": "site", "site": "-"},
                  {"id": "007", "type": "site", "site": "=A1 "},
                  {"id": "pump", "type": "load", "site": "007", "minKw": 0, "maxKw": 1, "valuePerKwh": -0.125},
                  {"id": "roof", "type": "pv", "ratedKva": 4, "availableKw": {"name": "sun"}, "curtailmentPerKwh": 0.08}]}""").ok();

        String csv = api.get(fleet + "/devices", "Accept", "text/csv").text();

        assertThat(imported(csv)).isEqualTo(api.get(fleet + "/devices").ok().path("devices"));
        assertThat(imported(api.download(fleet + "/devices", WorkbookExport.MEDIA_TYPE)))
                .isEqualTo(imported(csv));
        assertThat(refused(api.get(fleet + "/devices?type=pv", "Accept", "text/csv")
                        .text()))
                .contains("no such site");
    }

    @Test
    void aWorkbookGivesSitesNamesAndPrices() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(file, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("Homes");
            List<String> headers = List.of("ID", "Type", "Site", "Base load (W)", "Price (ct/kWh)");
            headers.forEach(header -> sheet.value(0, headers.indexOf(header), header));
            sheet.value(1, 0, "flat");
            sheet.value(1, 1, "Site");
            sheet.value(1, 2, 1001);
            sheet.value(1, 3, "{\"name\": \"h0\"}");
            sheet.value(2, 0, 1001);
            sheet.value(2, 1, "Site");
            sheet.value(2, 3, 400);
            sheet.value(2, 4, 31.5);
        }

        JsonNode read = imported(file.toByteArray());

        assertThat(read.at("/0/baseLoadKw").asDouble()).isEqualTo(0.4);
        assertThat(read.at("/0/pricePerKwh").asDouble()).isEqualTo(0.315);
        assertThat(read.at("/1/site").asString()).isEqualTo("1001");
        assertThat(read.at("/1/baseLoadKw/name").asString()).isEqualTo("h0");
    }

    @Test
    void aBrokenLinkIsRefusedWithItsLineAndColumn() {
        String file = "id,type,Site\nhome,site,\nflat,site,nowhere\n";

        assertThat(refused(file)).startsWith("line 3, column Site: site names 'nowhere'");
        assertThat(refused(file, "dryRun")).startsWith("line 3, column Site");
        assertThat(refused("id,type,site\na,site,b\nb,site,a\n", "onError=skip"))
                .contains("line 2", "circle");
    }

    @Test
    void skippingASiteSkipsWhatIsBehindIt() {
        String file = """
                id,type,site,maxImportKw,minKw,maxKw
                pump,load,inverter,,0,1
                inverter,site,bad-home,3,,
                bad-home,site,,-1,,
                home,site,,14,,
                fan,load,home,,0,1
                """;

        JsonNode tried = send(devices, file, "onError=skip", "dryRun").ok();
        api.get(devices).problem(404, "fleet-not-found");
        JsonNode stored = send(devices, file, "onError=skip").ok();

        assertThat(stored.path("skipped").findValuesAsString("line")).containsExactly("2", "3", "4");
        assertThat(stored.path("skipped").findValuesAsString("column")).containsExactly("site", "site", "maxImportKw");
        assertThat(tried.path("skipped")).isEqualTo(stored.path("skipped"));
        assertThat(tried.path("created").asInt()).isEqualTo(2);
        assertThat(ids()).containsExactly("fan", "home");
    }

    @Test
    void whatIsBehindASkippedRowStaysIfTheFleetHasThatSite() {
        send(devices, HOME).ok();

        send(devices, "id,type,site,maxImportKw,minKw,maxKw\nhome,site,,-1,,\nfan,load,home,,0,1\n", "onError=skip")
                .ok();

        assertThat(ids()).containsExactly("fan", "home");
    }

    @Test
    void somebodyElsesColumnsForSitesAndPricesAreIgnored() {
        JsonNode first = send(devices, SESSIONS, AS_CARS).ok();
        send(devices, "id,type,site,pricePerKwh,minKw,maxKw\nfan,load,Berlin,dear,0,1\n")
                .ok();
        send(devices, HOME).ok();
        JsonNode besideSites = send(devices, SESSIONS, AS_CARS).ok();

        for (JsonNode answer : List.of(first, besideSites)) {
            assertThat(texts(answer.path("ignoredColumns"))).containsExactly("Site", "Price per kWh (%)");
            assertThat(texts(answer.path("notes"))).anyMatch(note -> note.contains("column.site"));
        }
        assertThat(api.get(devices).ok().findValues("site")).isEmpty();
    }

    @Test
    void anEnergyOrAPowerIsNotTakenForACostOfTheSameName() {
        String file = """
                id,type,minKw,maxKw,Value (kWh),Shortfall kWh,Curtailment (MW),site
                fan,load,0,1,12,3,0.1,Berlin
                """;

        assertThat(texts(send(devices, file).ok().path("ignoredColumns")))
                .containsExactly("Value (kWh)", "Shortfall kWh", "Curtailment (MW)", "site");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pricePerKwh       | per kWh | 30
            pricePerKwh       | ct/kWh  | 0.3
            pricePerKwh       | per MWh | 0.03
            demandChargePerKw | per kW  | 30
            demandChargePerKw | ct/kW   | 0.3
            demandChargePerKw | per MW  | 0.03
            """)
    void aParameterGivesAPricesUnit(String field, String unit, double expected) {
        JsonNode read = imported("id,type," + field + "\nhome,site,30\n", "unit." + field + "=" + unit);

        assertThat(read.get(0).path(field).asDouble()).isEqualTo(expected);
    }

    @Test
    void theColumnIsReadWhereTheFleetOrTheCallerShowsThatItIsMeant() {
        assertThat(refused(SESSIONS, "set.type=ev", "set.id=a", "set.maxChargeKw=7", "column.site=#1"))
                .contains("names 'Depot North'");
        send(devices, "Site\nDepot North\n", "set.type=site", "column.id=Site").ok();

        send(devices, SESSIONS, AS_CARS).ok();

        assertThat(api.get(devices + "/car-3").ok().path("site").asString()).isEqualTo("Depot North");
        send(devices, "id,type,site,minKw,maxKw\nfan,load,Berlin,0,1\n").problem(400, "invalid-input");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pricePerKwh                      |         | 0.3         | pricePerKwh       | 0.3
            pricePerKwh (EUR/MWh)            |         | 300         | pricePerKwh       | 0.3
            pricePerKwh (ct)                 |         | 30          | pricePerKwh       | 0.3
            pricePerKwh                      | ct      | 30          | pricePerKwh       | 0.3
            pricePerKwh                      | EUR/MWh | 300         | pricePerKwh       | 0.3
            pricePerMwh                      |         | 300         | pricePerKwh       | 0.3
            price_eur_mwh                    |         | 300         | pricePerKwh       | 0.3
            price_ct_kwh                     |         | 30          | pricePerKwh       | 0.3
            Price                            | p/kWh   | 30          | pricePerKwh       | 0.3
            Price [GBp/kWh]                  |         | 30          | pricePerKwh       | 0.3
            Price [GBP/kWh]                  |         | 0.3         | pricePerKwh       | 0.3
            Price (EUR per megawatt-hour)    |         | 300         | pricePerKwh       | 0.3
            Price per MWh                    |         | €300        | pricePerKwh       | 0.3
            pricePerKwh                      |         | 30 ct       | pricePerKwh       | 0.3
            pricePerKwh (ct)                 |         | 0.3 €       | pricePerKwh       | 0.3
            pricePerKwh (ct)                 |         | 300 EUR/MWh | pricePerKwh       | 0.3
            Export price (c/kWh)             |         | -8          | exportPricePerKwh | -0.08
            demandChargePerKw                |         | 12          | demandChargePerKw | 12
            demandChargePerKw (p.a.)         |         | 12          | demandChargePerKw | 12
            demandChargePerKw (ct)           |         | 1200        | demandChargePerKw | 12
            Demand charge (EUR/MW/month)     |         | 12000       | demandChargePerKw | 12
            Demand charge per MW             |         | 12000       | demandChargePerKw | 12
            Demand charge                    | EUR/kW  | 12          | demandChargePerKw | 12
            Demand Charge (Ct/K W)           |         | 1200        | demandChargePerKw | 12
            Demand charge ($/kW)             |         | 12          | demandChargePerKw | 12
            """)
    void aPriceIsReadInItsUnit(String header, String unitRow, String cell, String field, double expected) {
        String units = unitRow == null ? "" : ",," + unitRow + "\n";

        JsonNode site = imported("id,type," + header + "\n" + units + "home,site," + cell + "\n")
                .get(0);

        assertThat(site.path(field).asDouble()).isEqualTo(expected);
    }

    @Test
    void ownersCostsAreReadInTheirUnits() {
        String room =
                "set.mode=heating set.maxKw=3 set.cop=3 set.resistanceCPerKw=5 set.capacitanceKwhPerC=8 set.temperatureC=21"
                        + " set.minTemperatureC=19 set.maxTemperatureC=23 set.ambientC=1";
        for (String column :
                List.of("discomfortPerCh (ct/°C/h)\na,thermal,20", "discomfortPerCh (EUR/°C/h)\na,thermal,0.2")) {
            assertThat(imported("id,type," + column, room.split(" ", -1))
                            .at("/0/discomfortPerCh")
                            .asDouble())
                    .isEqualTo(0.2);
        }
        assertThat(imported("id,type,minKw,maxKw,valuePerKwh\na,load,0,1,250\n", "unit.valuePerKwh=EUR/MWh")
                        .at("/0/valuePerKwh")
                        .asDouble())
                .isEqualTo(0.25);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pricePerKwh (EUR/kW)        | 1                                    | no unit for pricePerKwh
            pricePerKwh (%)             | 1                                    | no unit for pricePerKwh
            pricePerKwh                 | 1 W                                  | no unit for pricePerKwh
            demandChargePerKw (ct/kWh)  | 1                                    | no unit for demandChargePerKw
            demandChargePerKw (kEUR/MW) | 1                                    | no unit for demandChargePerKw
            Price (ct/kWh)              | "{""name"": ""spot"", ""offset"": 18}" | scale and offset
            """)
    void aPriceInADoubtfulUnitIsRefused(String header, String cell, String detail) {
        assertThat(refused("id,type," + header + "\nhome,site," + cell + "\n")).contains(detail);
    }

    @Test
    void aNameplateKeepsADevicesSiteAndNames() {
        send(devices, HOME).ok();
        api.put(devices + "/b", """
                {"type": "battery", "site": "home", "capacityKwh": 10, "soc": 0.5, "maxChargeKw": {"name": "window"}, "maxDischargeKw": 5}""").ok();
        String route = devices + "/b/ieee2030.5";
        String rated = Documents.sep("DERCapability", "rtgMaxW=5e3 rtgMaxChargeRateW=5e3");
        String derated = Documents.sep("DERSettings", "setMaxChargeRateW=2e3");

        JsonNode kept = send(route, rated).ok().path("device");

        assertThat(kept.at("/maxChargeKw/name").asString()).isEqualTo("window");
        assertThat(send(route, derated).problem(422, "rating-unsupported").toString())
                .contains("'window'", "set.maxChargeKw");
        assertThat(Documents.fields(send(route, derated, "set.maxChargeKw=4"), "maxChargeKw"))
                .containsExactly(2.0);
        assertThat(send(route, rated, "set.type=pv").ok().at("/device/site").asString())
                .isEqualTo("home");
        assertThat(send(route, rated, "set.site=nowhere").errors())
                .singleElement()
                .asString()
                .startsWith("/site: names");
        assertThat(send(devices + "/home/ieee2030.5", rated, "set.type=pv").errors())
                .singleElement()
                .asString()
                .startsWith("/type: must stay site");
    }
}
