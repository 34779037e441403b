package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flexsum.fleet.FaultPlaces;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.StoredNetwork;
import dev.flexsum.network.Feeder;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Feeders;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The route of envelopes, on one resistive line whose phases do not feel each other. */
class EnvelopesTest {
    private static final double OHMS = 0.5;

    /** What one phase can give before the line's end is at 1.1 per unit. */
    private static final double ROOM_KW = 1.1 * 0.1 * Feeders.VOLTS * Feeders.VOLTS / OHMS / 1000;

    private static final String ON_A = "'bus': 'b1', 'phases': 'a', ";
    private static final String HOME = ON_A + "'type': 'site', 'id': 'home'";
    private static final String EXPORT = "'sides': 'export'";

    private static String routeOf(String... devices) {
        String fleet = fleetOf(devices);
        Feeder feeder = new Feeder(
                Feeders.buses(2),
                List.of(Feeders.source(0, Feeders.admittance(1e-7, 0, 1e-7, 0))),
                List.of(Feeders.line("cable", 0, 1, Feeders.admittance(OHMS, 0, OHMS, 0), 100)),
                List.of());
        Api.shared()
                .bean(Registry.class)
                .putNetwork(
                        fleet.substring("/fleets/".length()),
                        new StoredNetwork(feeder, List.of()),
                        List.of(),
                        FaultPlaces.BATCH);
        return fleet + "/envelopes";
    }

    private static double firstExportKw(JsonNode answer) {
        return answer.at("/envelopes/0/maxExportKw/0").asDouble();
    }

    @Test
    void onlyOutermostSitesGetOneAndTheOtherSideIsAllTheirBaseLoad() {
        String route = routeOf(
                HOME + ", 'maxImportKw': 3, 'baseLoadKw': " + every("PT1H", 1, 4, -2),
                "'type': 'site', 'id': 'flat', 'site': 'home', 'baseLoadKw': 0.5",
                Ask.pv("roof", "5") + ", 'site': 'flat'");

        JsonNode answer = post(route, hours(3), EXPORT).ok();

        assertThat(answer.get("envelopes").findValuesAsString("id")).containsExactly("home");
        assertThat(numbers(answer.at("/envelopes/0/maxImportKw"))).containsExactly(1.5, 3, 0);
        assertThat(firstExportKw(answer)).isCloseTo(ROOM_KW, withinPercentage(0.2));
    }

    @Test
    void aSitesOwnLimitGoesBeforeMaxKw() {
        JsonNode answer = post(routeOf(HOME + ", 'maxExportKw': " + every("PT30M", 6, 5, 0, 9)), hours(2), "'maxKw': 2")
                .ok();

        assertThat(numbers(answer.at("/envelopes/0/maxImportKw"))).containsExactly(2, 2);
        assertThat(numbers(answer.at("/envelopes/0/maxExportKw"))).containsExactly(5, 0);
    }

    @Test
    void whatGetsNoEnvelopeCountsAtItsNaturalSchedule() {
        String route =
                routeOf(HOME, ON_A + Ask.pv("lone", "4"), ON_A + "'type': 'site', 'id': 'shop', 'baseLoadKw': 1");

        assertThat(firstExportKw(post(route, hours(1), EXPORT).ok()))
                .isCloseTo((ROOM_KW - 4) / 2, withinPercentage(0.2));
        assertThat(firstExportKw(post(route, hours(1), EXPORT, "'select': {'ids': ['home']}")
                        .ok()))
                .isCloseTo(ROOM_KW - 4 + 1, withinPercentage(0.2));
    }

    @Test
    void aBaseLoadsPowerFactorTakesPartOfTheCablesRating() {
        String route = routeOf(HOME + ", 'baseLoadKw': 4, 'powerFactor': 0.8");

        JsonNode answer =
                post(route, hours(1), EXPORT, "'network': {'maxLoading': 0.25}").ok();

        assertThat(firstExportKw(answer))
                .isCloseTo(Math.sqrt(5.75 * 5.75 - 3 * 3) + OHMS * 25 * 25 / 1000, withinPercentage(0.2));
    }

    @Test
    void aSinglePhaseRoofBehindAThreePhaseMeterCountsOnItsPhase() {
        String route = routeOf(
                "'type': 'site', 'id': 'farm', 'bus': 'b1', 'maxExportKw': 100",
                "'type': 'pv', 'id': 'barn', 'site': 'farm', 'phases': 'c', 'ratedKva': 30, 'availableKw': "
                        + every("PT1H", 30, 0));

        assertThat(numbers(post(route, hours(2), EXPORT).ok().at("/envelopes/0/maxExportKw")))
                .satisfies(kw -> assertThat(kw[0]).isCloseTo(ROOM_KW, withinPercentage(0.2)))
                .satisfies(kw -> assertThat(kw[1]).isCloseTo(3 * ROOM_KW, withinPercentage(0.2)));
    }

    @Test
    void theEarliestStepWithoutSafeEnvelopesIsNamed() {
        JsonNode problem = post(
                        routeOf(HOME),
                        hours(12),
                        "'network': {'sourceVoltagePu': [1, 1, 1.12, 1, 1, 1, 1, 1, 1, 1, 1.2, 1]}")
                .problem(422, "limits-unreachable");

        assertThat(problem.at("/errors/0/pointer").asString()).isEqualTo("/network/maxVoltagePu");
        assertThat(problem.get("detail").asString())
                .contains("2026-06-01T14:00:00+02:00", "bus 'b1' on phase a", "1.12");
    }

    @Test
    void aFleetNeedsASiteAndANetwork() {
        post(routeOf(ON_A + Ask.pv("lone", "4")), hours(1)).problem(422, "no-devices");
        post(fleetOf(HOME) + "/envelopes", hours(1)).problem(422, "no-network");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'fairness': 'most'            | /fairness
            'sides': 'up'                 | /sides
            'maxKw': -1                   | /maxKw
            'network': {'reactive': true} | /network/reactive
            """)
    void aBadFieldIsNamed(String member, String pointer) {
        assertThat(post(routeOf(HOME), hours(1), member).errors())
                .singleElement()
                .asString()
                .startsWith(pointer + ":");
    }

    @Test
    void itComesAsCsvAndAsAStream() {
        String route = routeOf(HOME.replace("'home'", "'=home'"));
        String query = body(hours(2), "'maxKw': 2");

        assertThat(Api.shared().post(route, query, "Accept", "text/csv").text().lines())
                .hasSize(3)
                .startsWith(
                        "id,start,end,maxImportKw,maxExportKw",
                        "'=home,2026-06-01T12:00:00+02:00,2026-06-01T13:00:00+02:00,2,2");
        assertThat(Api.shared()
                        .post(route, query, "Accept", "application/x-ndjson")
                        .text())
                .contains("\"iteration\":2", "\"answer\"");
    }
}
