package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.post;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BadQueriesTest {
    private static final String FLEET = fleetOf("'id': 'l', 'type': 'load', 'minKw': 0, 'maxKw': 1");
    private static final String PEAK = "'objective': {'type': 'peak'}";

    private static Arguments bad(String route, int status, String pointer, String cause, String... members) {
        return Arguments.of(route, body(members), status, pointer, cause);
    }

    static Stream<Arguments> badQueries() {
        return Stream.of(
                bad("aggregate", 400, "/instant", "not both", NOON, hours(2)),
                bad("aggregate", 400, "/instant/at", "offset", "'instant': {'at': '2026-06-01T12:00:00'}"),
                bad("aggregate", 400, "/instant/holdFor", "PT1S", "'instant': {'holdFor': 'PT0S'}"),
                bad("aggregate", 400, "/horizon", "at least", hours(0)),
                bad("aggregate", 413, "/horizon/steps", "limit is", hours(1_000_000)),
                bad("aggregate", 400, "/polygonSides", "even", "'polygonSides': 7"),
                bad("aggregate", 400, "/method", "one of", "'method': 'best'"),
                bad("aggregate", 422, "/method", "use vertices", hours(2), "'method': 'exact'"),
                bad("aggregate", 400, "/vertexCount", "only to method vertices", "'vertexCount': 4"),
                bad("aggregate", 400, "/directions", "on a horizon", "'method': 'homothet'", "'directions': [1]"),
                bad("optimize", 400, "/directions", "homothet", hours(2), PEAK, "'directions': [[1, 2]]"),
                bad("aggregate", 413, "/vertexCount", "limit is", hours(2), "'vertexCount': 99999999"),
                bad("aggregate", 422, "/coverage", "at most 8", hours(9), "'coverage': true"),
                bad("aggregate", 400, "/boxes/minVolumeRatio", "0.05 may be meant", "'boxes': {'minVolumeRatio': 5}"),
                bad("aggregate", 400, "/timeLimit", "positive", "'timeLimit': '-PT1S'"),
                bad("optimize", 400, "/objective", "required"),
                bad("optimize", 400, "/limitsHold", "one of mean, always", PEAK, "'limitsHold': 'mostly'"),
                bad("optimize", 400, "/objective/type", "one of", "'objective': {'type': 'profit'}"),
                bad(
                        "optimize",
                        400,
                        "/objective/targetKw",
                        "type track",
                        "'objective': {'type': 'peak', 'targetKw': 1}"),
                bad("optimize", 400, "/objective/pricePerKwh", "infinit", cost("1e999")),
                bad("optimize", 422, "/objective/pricePerKwh", "has 3 values", hours(2), cost("[1, 2, 3]")),
                bad("optimize", 400, "/objective/c", "kW and kvar", "'objective': {'type': 'quadratic', 'c': [1]}"),
                bad(
                        "optimize",
                        400,
                        "/objective/q/1",
                        "needs 2",
                        "'objective': {'type': 'quadratic', 'c': [1, 1], 'q': [[1, 0], [1]]}"),
                bad(
                        "optimize",
                        400,
                        "/objective/q",
                        "semidefinite",
                        "'objective': {'type': 'quadratic', 'c': [1, 1], 'q': [[1, 0], [0, -1]]}"),
                bad("optimize", 400, "/limits/0", "needs maxImportKw", PEAK, "'limits': [{}]"),
                bad("optimize", 400, "/limits/0/maxExportKw", "unsigned", PEAK, "'limits': [{'maxExportKw': -5}]"),
                bad(
                        "optimize",
                        400,
                        "/limits/0/baseLoadKw",
                        "only with select",
                        PEAK,
                        "'limits': [{'maxExportKw': 5, 'baseLoadKw': 1}]"),
                bad("optimize", 422, "/trace/0", "not among", PEAK, "'trace': ['x']"),
                bad("dispatch", 400, "/targetKw", "required"),
                bad("dispatch", 400, "/targetKvar", "only to an instant", hours(2), "'targetKw': 1, 'targetKvar': 1"));
    }

    @ParameterizedTest
    @MethodSource("badQueries")
    void namesTheFieldAndTheCause(String route, String body, int status, String pointer, String cause) {
        Answer answer = Api.shared().post(FLEET + "/" + route, body);

        assertThat(answer.status()).as(answer.text()).isEqualTo(status);
        assertThat(answer.errors()).singleElement().asString().contains(pointer, cause);
    }

    @Test
    void allFaultsAreToldAtOnce() {
        Answer answer = post(FLEET + "/optimize", "'polygonSides': 3, 'tolerance': -1, 'objective': {'type': 'track'}");

        assertThat(answer.errors()).hasSize(3);
    }
}
