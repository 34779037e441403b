package dev.flexsum.web.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DatabaseKind;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

@ParameterizedClass
@EnumSource(DatabaseKind.class)
class FleetRoutesTest {
    private static final String LOAD = """
            {"type": "load", "minKw": 0, "maxKw": 2}""";

    private final Api api;
    private final String fleet = Api.newFleet();
    private final String devices = fleet + "/devices";
    private final String battery = devices + "/battery-1";

    FleetRoutesTest(DatabaseKind kind) {
        api = kind.api();
        api.post(devices, DeviceExamples.BATCH).ok();
    }

    @Test
    void aBatchAddsAndReplacesAndEveryWriteRaisesTheVersion() {
        JsonNode written = api.post(devices, """
                {"devices": [{"id": "battery-1", "type": "load", "minKw": 0, "maxKw": 1},
                             {"id": "new", "type": "load", "minKw": 0, "maxKw": 1}]}""").ok();
        assertThat(written.toString()).endsWith("\"version\":2,\"created\":1,\"updated\":1}");
        assertThat(api.get(battery).ok().path("type").asString()).isEqualTo("load");

        assertThat(api.delete(devices + "/pv-1").status()).isEqualTo(204);

        JsonNode summary = api.get(fleet).ok();
        assertThat(summary.toString()).endsWith("\"version\":3,\"devices\":6}");
        assertThat(api.get("/fleets").ok().path("fleets")).contains(summary);
    }

    @Test
    void aListedFleetCanBeStoredAgainAsItIs() {
        JsonNode listed = api.get(devices).ok();

        assertThat(api.get(api.register(listed.path("devices")) + "/devices").ok())
                .isEqualTo(listed);
        assertThat(listed.at("/devices/1/arrival").asString()).isEqualTo("2026-06-01T18:00:00+02:00");
    }

    @Test
    void aBatchWithOneFaultStoresNothing() {
        JsonNode before = api.get(devices).ok();

        api.post(devices, """
                {"devices": [{"id": "good", "type": "load", "minKw": 0, "maxKw": 1}, {"id": "bad"}]}""").problem(400, "invalid-input");
        api.patch(devices, """
                {"devices": [{"id": "battery-1", "soc": 0.9}, {"id": "pv-1", "soc": 0.9}]}""").problem(400, "invalid-input");
        Answer missing = api.patch(devices, """
                {"devices": [{"id": "battery-1", "soc": 0.9}, {"id": "nobody", "soc": 0.9}]}""");

        missing.problem(404, "device-not-found");
        assertThat(missing.errors()).containsExactly("/devices/1/id: there is no device 'nobody'");
        assertThat(api.get(devices).ok()).isEqualTo(before);
        assertThat(api.get(fleet).ok().path("version").asInt()).isEqualTo(1);
    }

    @Test
    void aDryRunStoresNothingEvenWhenMisspelt() {
        String other = Api.newFleet();

        assertThat(api.post(other + "/devices?dryRun", DeviceExamples.BATCH)
                        .ok()
                        .path("created")
                        .asInt())
                .isEqualTo(6);
        api.post(other + "/devices?dryrun=true", DeviceExamples.BATCH).problem(400, "invalid-parameter");
        api.post(other + "/devices?dryRun=perhaps", DeviceExamples.BATCH).problem(400, "invalid-parameter");

        api.get(other).problem(404, "fleet-not-found");
    }

    @Test
    void aPatchMergesAndNullUnsets() {
        JsonNode patched = api.patch(battery, """
                {"soc": 0.25, "minSoc": null, "ratedKva": null, "tags": {"feeder": null, "transformer": "t1"}}""").ok();

        assertThat(patched.path("soc").asDouble()).isEqualTo(0.25);
        assertThat(patched.path("capacityKwh").asDouble()).isEqualTo(13.5);
        assertThat(patched.path("minSoc").asDouble(-1)).isZero();
        assertThat(patched.has("ratedKva")).isFalse();
        assertThat(patched.path("tags").toString()).isEqualTo("{\"transformer\":\"t1\"}");
        assertThat(api.get(battery).ok()).isEqualTo(patched);
        assertThat(api.patch(battery, "{\"tags\": null}").ok().path("tags")).isEmpty();
    }

    @Test
    void aPatchIsCheckedTogetherWithWhatItLeaves() {
        assertThat(api.patch(battery, "{\"maxSoc\": 0.05}").errors())
                .containsExactly("/minSoc: must not be above maxSoc, but 0.1 > 0.05");
        assertThat(api.patch(battery, "{\"soc\": null}").errors())
                .containsExactly("/soc: is required for type battery");
        assertThat(api.patch(battery, "{\"type\": \"pv\"}").errors())
                .singleElement()
                .asString()
                .startsWith("/type: is battery");
        assertThat(api.patch(battery, "{\"id\": \"pv-1\"}").errors())
                .singleElement()
                .asString()
                .startsWith("/id: must be left out");
    }

    @Test
    void anEtagGuardsOneDeviceOnly() {
        String first = api.get(battery).header("ETag");
        api.patch(devices + "/pv-1", "{\"ratedKva\": 7}").ok();
        assertThat(api.get(battery, "If-None-Match", first).status()).isEqualTo(304);

        String second = api.patch(battery, "{\"soc\": 0.3}", "If-Match", first).header("ETag");

        api.patch(battery, "{\"soc\": 0.9}", "If-Match", first).problem(412, "precondition-failed");
        api.put(battery, LOAD, "If-Match", first).problem(412, "precondition-failed");
        api.put(battery, LOAD, "If-None-Match", "*").problem(412, "precondition-failed");
        api.put(devices + "/absent", LOAD, "If-Match", "*").problem(412, "precondition-failed");
        api.delete(battery, "If-Match", "W/" + second).problem(412, "precondition-failed");
        assertThat(api.get(battery).header("ETag")).isEqualTo(second);
        assertThat(api.delete(battery, "If-Match", first + ", " + second).status())
                .isEqualTo(204);
    }

    @Test
    void anEtagDoesNotOutliveItsFleet() {
        String old = api.get(battery).header("ETag");
        assertThat(api.delete(fleet).status()).isEqualTo(204);
        api.post(devices, DeviceExamples.BATCH).ok();

        api.patch(battery, "{\"soc\": 0.3}", "If-Match", old).problem(412, "precondition-failed");
    }

    @Test
    void anyPrintableIdWorksInAPath() {
        for (String id : List.of(
                "a/b",
                "a//b",
                "/",
                "50%",
                "%2F",
                "%00",
                "a;b=c",
                "a\\b",
                "...",
                "../x",
                "a/../b",
                "a/./b",
                "a.json",
                "a b+c",
                " ",
                "?#&",
                "Zähler ☀ 🔋",
                "decompose",
                "{x}",
                "🔋".repeat(200))) {
            String path = devices + "/"
                    + URLEncoder.encode(id, StandardCharsets.UTF_8).replace("+", "%20");

            assertThat(api.put(path, LOAD).status()).as(id).isEqualTo(201);
            assertThat(api.put(path, LOAD).status()).as(id).isEqualTo(200);
            assertThat(api.get(path).ok().path("id").asString()).isEqualTo(id);
            assertThat(api.delete(path).status()).as(id).isEqualTo(204);
        }
        assertThat(api.get(fleet).ok().path("devices").asInt()).isEqualTo(6);
    }

    @Test
    void pagesFollowEachOtherWhileTheFleetChanges() {
        JsonNode page = api.get(devices + "?limit=2").ok();
        List<String> seen = new ArrayList<>(ids(page));
        api.delete(devices + "/ev-1");
        while (page.has("next")) {
            page = api.get(devices + "?limit=2&cursor=" + page.path("next").asString())
                    .ok();
            assertThat(ids(page)).hasSize(2);
            seen.addAll(ids(page));
        }

        assertThat(seen).containsExactly("battery-1", "ev-1", "heat-pump-1", "load-1", "plant-1", "pv-1");
    }

    @Test
    void theListFiltersByIdAndType() {
        assertThat(ids(api.get(devices + "?search=V-").ok())).containsExactly("ev-1", "pv-1");
        assertThat(ids(api.get(devices + "?search=V-&type=pv").ok())).containsExactly("pv-1");
        for (String query : List.of("type=kettle", "limit=0", "limit=10001", "limit=many", "cursor=*")) {
            api.get(devices + "?" + query).problem(400, "invalid-parameter");
        }
    }

    @Test
    void whatDoesNotExistIsNotFound() {
        String nowhere = Api.newFleet();
        for (Answer answer : List.of(
                api.get(nowhere + "/devices"),
                api.delete(nowhere),
                api.delete(nowhere + "/devices/a"),
                api.patch(nowhere + "/devices", Map.of("devices", List.of())),
                api.get("/fleets/not%20a%20name"))) {
            answer.problem(404, "fleet-not-found");
        }
        for (Answer answer :
                List.of(api.get(devices + "/a"), api.patch(devices + "/a", "{}"), api.delete(devices + "/a"))) {
            answer.problem(404, "device-not-found");
        }
        api.post("/fleets/not%20a%20name/devices", DeviceExamples.BATCH).problem(400, "invalid-fleet-name");
    }

    private static List<String> ids(JsonNode page) {
        return page.path("devices")
                .valueStream()
                .map(device -> device.path("id").asString())
                .toList();
    }
}
