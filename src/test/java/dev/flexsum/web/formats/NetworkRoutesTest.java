package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.numbers;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.PandapowerNet;
import dev.flexsum.testing.Zip;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class NetworkRoutesTest {
    private static final String WIRES = """
            New Circuit.lane basekv=0.4 bus1=busbar
            New Line.main bus1=busbar bus2=corner r1=0.3 x1=0.08 r0=1.2 x0=0.09 length=0.2 units=km normamps=200
            """;
    private static final String CUSTOMERS = """
            New Loadshape.day npts=2 interval=6 mult=[0.5 1]
            New Load.house bus1=corner.2 phases=1 kv=0.23 kw=4 pf=0.8 daily=day
            New Load.pump bus1=corner.1.2 phases=1 conn=delta kv=0.4 kw=3 pf=1
            New Load.shop bus1=corner kv=0.4 kw=6 kvar=-1
            New PVSystem.roof bus1=corner.3 phases=1 kv=0.23 kva=5 pmpp=4
            Set VoltageBases=[0.4]
            CalcVoltageBases
            """;

    private final Api api = Api.shared();
    private final String fleet = Api.newFleet();

    private Answer put(String query, String type, byte[] body) {
        return api.send("PUT", fleet + "/network" + query, type, body);
    }

    private Answer put(String query, String script) {
        return put(query, "text/plain", script.getBytes(UTF_8));
    }

    private static String detail(Answer answer, int status, String code) {
        return answer.problem(status, code).path("detail").asString();
    }

    @Test
    void aNetworkIsStoredShownAndDeleted() {
        JsonNode written = put("", WIRES + CUSTOMERS).ok();
        JsonNode shown = api.get(fleet + "/network").ok();

        assertThat(written.toString())
                .contains("\"version\":1,\"buses\":2,\"lines\":1,\"transformers\":0,\"loads\":3,\"generators\":1");
        assertThat(shown.path("notes")).isEqualTo(written.path("notes"));
        assertThat(shown.at("/topology/buses/1/baseVolts").asDouble()).isCloseTo(230.94, within(0.01));
        assertThat(shown.at("/topology/branches/0").toString())
                .contains(
                        "\"kind\":\"line\",\"buses\":[\"busbar\",\"corner\"],\"phases\":\"abc\",\"ratedAmperes\":200");
        assertThat(shown.at("/topology/loads").findValuesAsString("phases")).containsExactly("b", "ab", "abc", "c");

        assertThat(put("?loads=drop", WIRES + CUSTOMERS).ok().path("loads").asInt())
                .isZero();
        assertThat(api.delete(fleet + "/network").status()).isEqualTo(204);
        api.get(fleet + "/network").problem(404, "network-not-found");
        api.delete(fleet + "/network").problem(404, "network-not-found");
        assertThat(api.get(fleet).ok().path("version").asInt()).isEqualTo(3);
    }

    @Test
    void customersBecomeDevicesUnlessThatWouldMisstateThem() {
        JsonNode written = put("?loads=devices&start=2026-06-01T15:00:00+02:00", WIRES + CUSTOMERS)
                .ok();

        JsonNode devices = api.get(fleet + "/devices").ok().path("devices");
        assertThat(devices.findValuesAsString("type")).containsExactly("site", "pv");
        JsonNode house = devices.get(0);
        assertThat(house.toString()).contains("\"bus\":\"corner\",\"phases\":\"b\"");
        assertThat(house.path("powerFactor").asDouble()).isCloseTo(0.8, within(1e-9));
        assertThat(house.at("/baseLoadKw/start").asString()).isEqualTo("2026-06-01T00:00:00+02:00");
        assertThat(numbers(house.at("/baseLoadKw/values"))).containsExactly(2, 4, 2, 4);
        assertThat(written.path("loads").asInt()).isEqualTo(2);
        assertThat(written.path("notes").toString())
                .containsIgnoringCase("between phases: load.pump")
                .containsIgnoringCase("lagging power factor: load.shop");
    }

    @Test
    void aFlowIsTheSameWithTheLoadsAsDevices() {
        byte[] net = PandapowerNet.of(0.4, 0.4)
                .add("line", "from_bus: 0, to_bus: 1, length_km: 0.3, r_ohm_per_km: 0.3, x_ohm_per_km: 0.1")
                .add("asymmetric_load", "bus: 1, p_a_mw: 0.009, q_a_mvar: 0.003, p_c_mw: 0.002, q_c_mvar: -0.001")
                .add("sgen", "bus: 1, p_mw: 0.006, type: 'PV'")
                .add("sgen", "bus: 1, p_mw: 0.003")
                .add("storage", "bus: 1, p_mw: 0.002")
                .bytes();
        put("", "application/json", net).ok();
        double[] asBackground = volts();

        assertThat(put("?loads=devices", "application/zip", Zip.of(Map.of("net.json", net, "LICENSE", new byte[1])))
                        .ok()
                        .path("created")
                        .asInt())
                .isEqualTo(3);

        assertThat(volts()).hasSize(6).containsExactly(asBackground, within(1e-4));
    }

    private double[] volts() {
        return api.post(fleet + "/powerflow", "{}")
                .ok()
                .path("nodes")
                .valueStream()
                .mapToDouble(node -> node.at("/volts/0").asDouble())
                .toArray();
    }

    @Test
    void severalFilesComeAsAnArchiveOrAsAForm() {
        Map<String, byte[]> files = new HashMap<>();
        files.put("lane/run.dss", (WIRES + "Redirect parts/customers.dss").getBytes(UTF_8));
        files.put("lane/parts/customers.dss", CUSTOMERS.getBytes(UTF_8));
        StringBuilder form = new StringBuilder();
        files.forEach((name, file) -> form.append("--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"")
                .append(name + "\"\r\n\r\n" + new String(file, UTF_8) + "\r\n"));
        form.append("--cut\r\nContent-Disposition: form-data; name=\"master\"\r\n\r\nlane/run.dss\r\n--cut--\r\n");
        files.put("__MACOSX/lane/._run.dss", new byte[] {0, 5});

        assertThat(put("", "application/zip", Zip.of(files)).ok().path("loads").asInt())
                .isEqualTo(3);
        assertThat(put("", "multipart/form-data; boundary=cut", form.toString().getBytes(UTF_8))
                        .ok()
                        .path("loads")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void aNoteNamesTheBusesOnAnIsland() {
        JsonNode written = put(
                        "",
                        "application/json",
                        PandapowerNet.of(10, 10).add("load", "bus: 1, p_mw: 1").bytes())
                .ok();

        assertThat(written.at("/notes/0").asString())
                .startsWith("no source reaches")
                .endsWith(": 1");
        assertThat(api.get(fleet + "/network")
                        .ok()
                        .at("/topology/buses/1/islanded")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aBadUploadIsRefusedAndStoresNothing() {
        byte[] zip = Zip.of(Map.of("master.dss", WIRES.getBytes(UTF_8)));
        double[] buses = new double[16_667];
        Arrays.fill(buses, 10);

        assertThat(detail(put("", ""), 400, "invalid-input")).contains("empty");
        assertThat(detail(put("", "{\"devices\": []}"), 400, "invalid-input")).contains("no pandapower network");
        assertThat(detail(put("", "{\"bus\": \n{"), 400, "invalid-input")).startsWith("line 2");
        assertThat(detail(put("", "application/zip", Arrays.copyOf(zip, 60)), 400, "invalid-input"))
                .contains("damaged");
        assertThat(detail(put("", "application/json", WIRES.getBytes(UTF_8)), 400, "invalid-input"))
                .contains("not valid JSON");
        assertThat(detail(put("?loads=all", WIRES), 400, "invalid-parameter")).contains("keep or drop or devices");
        assertThat(detail(put("?start=noon", WIRES), 400, "invalid-parameter")).contains("with an offset");
        assertThat(detail(put("?load=drop", WIRES), 400, "invalid-parameter")).contains("loads, master, start");
        assertThat(detail(put("", "application/json", PandapowerNet.of(buses).bytes()), 413, "network-too-large"))
                .contains("50,000 nodes");
        api.get(fleet).problem(404, "fleet-not-found");
    }
}
