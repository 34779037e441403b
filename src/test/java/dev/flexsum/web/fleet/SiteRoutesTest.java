package dev.flexsum.web.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** No write may leave a device behind something that is no site, or sites in a circle or nested too deep. */
class SiteRoutesTest {
    private final Api api = Api.shared();
    private final String devices = Api.newFleet() + "/devices";

    private static String site(String id) {
        return "{\"id\": \"" + id + "\", \"type\": \"site\"}";
    }

    private static String load(String id) {
        return "{\"id\": \"" + id + "\", \"type\": \"load\", \"minKw\": 0, \"maxKw\": 1}";
    }

    private static String behind(String site, String device) {
        return "{\"site\": \"" + site + "\", " + device.substring(1);
    }

    private static String batch(String... entries) {
        return Arrays.stream(entries).collect(Collectors.joining(", ", "{\"devices\": [", "]}"));
    }

    /** The sites {@code a1} to {@code aN}, each inside the one before. */
    private static String nested(String prefix, int levels) {
        return IntStream.rangeClosed(1, levels)
                .mapToObj(k -> k == 1 ? site(prefix + k) : behind(prefix + (k - 1), site(prefix + k)))
                .collect(Collectors.joining(", "));
    }

    private static List<String> refused(Answer answer) {
        answer.problem(400, "invalid-input");
        return answer.errors();
    }

    @Test
    void devicesMayComeBeforeTheirSitesOrAfterThem() {
        api.post(devices, batch(behind("inverter", load("a")), behind("home", site("inverter")), site("home")))
                .ok();

        assertThat(api.put(devices + "/b", behind("home", load("b")))
                        .ok()
                        .path("site")
                        .asString())
                .isEqualTo("home");
    }

    @Test
    void aSiteMustExistAndBeOne() {
        String bad = batch(load("a"), behind("a", load("b")), behind("nowhere", site("c")), behind("c", load("d")));
        for (String route : List.of(devices, devices + "?dryRun")) {
            assertThat(refused(api.post(route, bad)))
                    .satisfiesExactly(
                            error -> assertThat(error)
                                    .isEqualTo("/devices/1/site: names 'a', which is of type load and not a site"),
                            error -> assertThat(error)
                                    .startsWith("/devices/2/site: names 'nowhere', but there is no such site"));
        }
        api.get(devices).problem(404, "fleet-not-found");
    }

    @Test
    void everyRouteNamesTheFieldInItsOwnBody() {
        api.post(devices, batch(load("a"), load("b"))).ok();
        String patches = batch("{\"id\": \"a\", \"maxKw\": 2}", "{\"id\": \"b\", \"site\": \"x\"}");

        assertThat(refused(api.put(devices + "/c", behind("x", load("c")))).get(0))
                .startsWith("/site: names 'x'");
        assertThat(refused(api.patch(devices + "/a", "{\"site\": \"x\"}")).get(0))
                .startsWith("/site: names 'x'");
        assertThat(refused(api.patch(devices, patches)).get(0)).startsWith("/devices/1/site: names 'x'");
        assertThat(refused(api.patch(devices + "/a", "{\"site\": \"\"}")).get(0))
                .startsWith("/site: must not be empty");
        assertThat(refused(api.patch(devices + "/a", "{\"site\": 7}")).get(0)).startsWith("/site: must be text");
    }

    @Test
    void sitesMayNotFormACircle() {
        api.post(devices, batch(nested("a", 3))).ok();

        assertThat(refused(api.patch(devices + "/a1", "{\"site\": \"a3\"}")))
                .containsExactly("/site: leads in a circle: 'a1' → 'a3' → 'a2' → 'a1'");
        assertThat(refused(api.post(devices, batch(behind("self", site("self")), behind("self", site("inner"))))))
                .containsExactly("/devices/0/site: leads in a circle: 'self' → 'self'");
        api.post(devices, batch(behind("a2", site("a1")), site("a2"))).ok();
    }

    @Test
    void sitesNestEightDeepWhetherTheyAreAddedOrMoved() {
        api.post(devices, batch(nested("a", 8), behind("a8", load("deepest")), nested("b", 3)))
                .ok();

        assertThat(refused(api.put(devices + "/a9", behind("a8", site("a9")))))
                .containsExactly("/site: nests more than 8 sites one inside the other");
        assertThat(refused(api.put(devices + "/deepest", behind("a8", site("deepest")))))
                .hasSize(1);
        assertThat(refused(api.patch(devices + "/b1", "{\"site\": \"a6\"}")))
                .containsExactly("/site: nests more than 8 sites one inside the other, down to 'b3'");
        api.patch(devices + "/b1", "{\"site\": \"a5\"}").ok();
    }

    @Test
    void aSiteInUseKeepsItsTypeAndCannotBeDeleted() {
        api.post(devices, batch(site("home"), behind("home", load("a")), behind("home", load("b"))))
                .ok();

        assertThat(refused(api.put(devices + "/home", load("home"))))
                .containsExactly("/type: must stay site while 'a' is behind it");
        assertThat(api.delete(devices + "/home")
                        .problem(409, "site-in-use")
                        .path("detail")
                        .asString())
                .contains("'a' and 1 more");

        api.delete(devices + "/a");
        api.patch(devices + "/b", "{\"site\": null}").ok();
        assertThat(api.delete(devices + "/home").status()).isEqualTo(204);
    }

    @Test
    void oneWriteMayEmptyASiteAndChangeItsType() {
        api.post(devices, batch(site("home"), behind("home", load("a")))).ok();

        api.post(devices, batch(load("home"), load("a"))).ok();
    }

    @Test
    void aFuseUnderTheBaseLoadAndOddPricesAreStoredButANegativeWearIsNot() {
        api.put(devices + "/home", """
                {"type": "site", "baseLoadKw": 5, "maxImportKw": 3, "pricePerKwh": -0.1, "exportPricePerKwh": 0.2}""").ok();

        assertThat(refused(api.put(devices + "/b", """
                {"type": "battery", "capacityKwh": 5, "soc": 0, "maxChargeKw": 1, "maxDischargeKw": 1, "wearPerKwh": -0.1}""")))
                .singleElement()
                .asString()
                .startsWith("/wearPerKwh: must not be negative");
    }
}
