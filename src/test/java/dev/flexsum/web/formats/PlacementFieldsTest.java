package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.imported;
import static dev.flexsum.web.formats.Uploads.refused;
import static dev.flexsum.web.formats.Uploads.send;
import static dev.flexsum.web.formats.Uploads.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** A device's bus, phases and power factor, in JSON and in files. */
class PlacementFieldsTest {
    private final Api api = Api.shared();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bus         | 34     | a name in quotes
            bus         | " "    | must not be blank
            phases      | "aa"   | each once
            phases      | "ad"   | letters abc
            phases      | ""     | letters abc
            phases      | 3      | letters abc
            powerFactor | 0      | must be a fraction
            powerFactor | 95     | 0.95 may be meant
            """)
    void aBadValueIsRefusedWithItsCause(String field, String value, String cause) {
        Answer answer =
                api.put(Api.newFleet() + "/devices/home", "{\"type\": \"site\", \"%s\": %s}".formatted(field, value));

        assertThat(answer.status()).isEqualTo(400);
        assertThat(answer.errors())
                .singleElement()
                .asString()
                .startsWith("/" + field)
                .contains(cause);
    }

    @Test
    void anExportImportsAgainToTheSameFleet() {
        String devices = api.register("""
                [{"id": "home", "type": "site", "bus": "007", "phases": "ca", "powerFactor": 0.95},
                 {"id": "pump", "type": "load", "minKw": 0, "maxKw": 1, "bus": "-", "powerFactor": 0.8},
                 {"id": "roof", "type": "pv", "ratedKva": 4, "availableKw": 3, "site": "home", "phases": "a"}]""") + "/devices";

        assertThat(imported(api.get(devices, "Accept", "text/csv").text()))
                .isEqualTo(api.get(devices).ok().path("devices"));
    }

    @Test
    void anExportLacksTheColumnsThatNoDeviceSets() {
        String devices = api.register("[{\"id\": \"home\", \"type\": \"site\", \"bus\": \"1\", \"phases\": \"b\"}]")
                + "/devices";
        api.patch(devices + "/home", "{\"phases\": null}").ok();

        assertThat(api.get(devices, "Accept", "text/csv").text())
                .contains("bus")
                .doesNotContain("phases", "powerFactor");
    }

    @Test
    void looseHeadersAreReadWhereAllTheirValuesFit() {
        JsonNode home = imported("id;type;Bus;Phases;Power factor (%)\nhome;site;1.200;AB;92,5\n")
                .get(0);

        assertThat(home.path("bus").asString()).isEqualTo("1.200");
        assertThat(home.path("phases").asString()).isEqualTo("ab");
        assertThat(home.path("powerFactor").asDouble()).isEqualTo(0.925);
    }

    @Test
    void aDepotsBusesAndTheirNumberOfPhasesAreNotOurs() {
        JsonNode report = send(
                        Api.newFleet() + "/devices", """
                Bus,phases,Power factor,connectionTime,disconnectTime,kWhDelivered
                4711,3,0.99,2026-06-01T18:00:00Z,2026-06-02T06:00:00Z,85
                """, "set.type=ev", "set.id=bus-{line}", "set.maxChargeKw=50")
                .ok();

        assertThat(texts(report.path("ignoredColumns"))).containsExactly("Bus", "phases", "Power factor");
        assertThat(report.path("notes").toString()).contains("column.bus", "column.phases");
    }

    @Test
    void signedReadingsAndRivalColumnsAreIgnored() {
        JsonNode report = send(
                        Api.newFleet() + "/devices",
                        "id,type,Power factor,Bus (from),Bus (to)\na,site,0.9,1,2\nb,site,-0.9,2,3\n")
                .ok();

        assertThat(texts(report.path("ignoredColumns"))).containsExactly("Power factor", "Bus (from)", "Bus (to)");
    }

    @Test
    void aTypoInAColumnOfOursIsAnErrorOfItsRow() {
        assertThat(refused("id,type,phases\none,site,a\ntwo,site,ad\n")).contains("line 3", "letters abc");
        assertThat(refused("id,type,Phases\none,site,3\n", "column.phases=Phases"))
                .contains("line 2", "letters abc");
    }
}
