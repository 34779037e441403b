package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.pv;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Devices and queries that use series by name. */
class NamedSeriesTest {
    private static final String SUN = "{'name': 'sun'}";
    private static final String PUMP = "'id': 'pump', 'type': 'load', 'minKw': 0, 'maxKw': 1";

    private static void store(String fleet, String name, String series) {
        Api.shared().put(fleet + "/series/" + name, series.replace('\'', '"')).ok();
    }

    private static JsonNode cheapest(String fleet, int hours) {
        return post(fleet + "/optimize", hours(hours), cost("1")).ok();
    }

    private static double[] cheapestWith(String fleet, String horizon, String series) {
        return kw(post(fleet + "/optimize", horizon, cost("1"), "'series': {" + series + "}")
                .ok());
    }

    private static String whyExcluded(JsonNode answer, String id) {
        assertThat(warnings(answer)).containsExactly(id + " device-excluded");
        return answer.at("/warnings/0/detail").asString();
    }

    @Test
    void eachDeviceScalesAndOffsetsTheSeriesAndIsClippedAfterwards() {
        String fleet = fleetOf(pv("a", SUN), pv("b", "{'name': 'sun', 'scale': 2, 'offset': 1}"));
        store(fleet, "sun", every("PT30M", 1, 3, 0, 0));

        assertThat(kw(cheapest(fleet, 2))).containsExactly(-2 - (3 + 5) / 2.0, -1);
    }

    @Test
    void noCacheOutlivesAReplacedSeries() {
        String fleet = fleetOf(pv("a", SUN));
        for (double sun : new double[] {1, 4, 2}) {
            store(fleet, "sun", every("PT1H", sun));

            for (String space : new String[] {NOON, hours(1)}) {
                JsonNode answer =
                        post(fleet + "/aggregate", space, "'method': 'boxes'").ok();
                assertThat(answer.at("/envelope/minKw/0").asDouble()).isEqualTo(-sun);
            }
        }
    }

    @Test
    void theSeriesOfAQueryGoBeforeTheStoredOnesAndAreNotKept() {
        String fleet = fleetOf(pv("a", SUN));
        store(fleet, "sun", every("PT1H", 2, 4));
        String shortFirstStep =
                "'horizon': {'start': '2026-06-01T12:40:00+02:00', 'step': 'PT1H', 'steps': 2, 'firstStep': 'PT20M'}";

        assertThat(cheapestWith(fleet, hours(2), "'sun': 3")).containsExactly(-3, -3);
        assertThat(cheapestWith(fleet, hours(2), "'sun': " + every("PT1H", 1, 5)))
                .containsExactly(-1, -5);
        assertThat(cheapestWith(fleet, shortFirstStep, "'sun': [5, 1]")).containsExactly(-5, -1);
        assertThat(cheapestWith(fleet, hours(2), "'sun': {'name': 'sun', 'scale': 0.5}"))
                .containsExactly(-1, -2);
        assertThat(kw(cheapest(fleet, 2))).containsExactly(-2, -4);
    }

    @Test
    void theFieldsOfAQueryTakeNames() {
        String fleet = fleetOf(PUMP);
        store(fleet, "spot", every("PT30M", 1, 3, 6, 6));

        JsonNode planned = post(
                        fleet + "/optimize",
                        hours(2),
                        cost("{'name': 'spot', 'offset': -3}"),
                        "'limits': [{'maxImportKw': {'name': 'fuse'}}]",
                        "'series': {'fuse': 0.5}")
                .ok();
        JsonNode followed = post(fleet + "/dispatch", hours(2), "'targetKw': {'name': 'spot', 'scale': 0.125}")
                .ok();

        assertThat(kw(planned)).containsExactly(new double[] {0.5, 0}, within(1e-3));
        assertThat(warnings(planned)).containsExactly("fleet series-not-aligned");
        assertThat(kw(followed)).containsExactly(new double[] {0.25, 0.75}, within(1e-3));
    }

    @Test
    void aDeviceWhoseSeriesIsMissingShortOrOutOfRangeIsLeftOut() {
        String fleet = fleetOf(PUMP, pv("a", "{'name': 'sun', 'offset': -1}"));
        assertThat(whyExcluded(cheapest(fleet, 2), "a"))
                .isEqualTo("availableKw names the series 'sun', which neither the fleet nor the query has");
        post(fleet + "/devices/a/decompose", hours(2)).problem(422, "device-excluded");
        post(fleet + "/aggregate", hours(2), "'strict': true").problem(422, "devices-excluded");

        store(fleet, "sun", every("PT1H", 3, 2, 0));

        assertThat(whyExcluded(cheapest(fleet, 4), "a")).contains("3 × PT1H", "does not cover 4 × PT1H");
        assertThat(whyExcluded(cheapest(fleet, 3), "a"))
                .contains("scaled value at 2026-06-01T14:00:00+02:00 must not be negative, not -1");
        assertThat(kw(cheapest(fleet, 2))).containsExactly(-2, -1);
        post(fleet + "/devices/a/decompose", hours(2)).ok();
    }

    @Test
    void aDeviceIsLeftOutWhileItsSeriesCrossesItsPartner() {
        String fleet = fleetOf(PUMP, BATTERY + ", 'soc': 0.5, 'minSoc': {'name': 'reserve'}, 'maxSoc': 0.8");
        store(fleet, "reserve", every("PT1H", 0.2, 0.9));

        assertThat(whyExcluded(cheapest(fleet, 2), "b")).contains("minSoc must not be above maxSoc, but 0.9 > 0.8");
        assertThat(warnings(cheapest(fleet, 1))).isEmpty();
    }

    @Test
    void aNamedStateLimitBindsAtTheEndOfTheHorizonAsAnyOtherDoes() {
        String reserve = every("PT1H", 0.1, 0.4);
        String named = fleetOf(BATTERY + ", 'soc': 0.5, 'minSoc': {'name': 'reserve'}");
        store(named, "reserve", reserve);

        assertThat(kw(cheapest(named, 1)))
                .containsExactly(-1)
                .containsExactly(kw(cheapest(fleetOf(BATTERY + ", 'soc': 0.5, 'minSoc': " + reserve), 1)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'baseLoadKw': {'name': 'absent'}                   | 422 | /baseLoadKw: names the series 'absent', which neither
            'baseLoadKw': {'name': 'short'}                    | 422 | /baseLoadKw: names the series 'short', but that has 1 × PT1H
            'limits': [{'maxImportKw': {'name': 'negative'}}]  | 422 | /limits/0/maxImportKw: names the series 'negative', whose value must not be negative
            'baseLoadKw': {'name': 'a'}, 'series': {'a': {'name': 'b'}, 'b': 1} | 422 | /baseLoadKw: names the series 'a', for which the query names 'b'
            'series': {'a': [1]}                               | 422 | /series/a: has 1 values
            'series': {'a/b': 1}                               | 400 | /series/a~1b: its name must have
            'series': {'a': 1e10}                              | 400 | /series/a: must be at most
            'series': {'a': null}                              | 400 | /series/a:
            'series': []                                       | 400 | /series:
            'baseLoadKw': {'scale': 2}                         | 400 | /baseLoadKw/name: is required
            'baseLoadKw': {'name': ''}                         | 400 | /baseLoadKw/name: must have 1 to 100
            'baseLoadKw': {'name': 'a', 'scale': 1e300}        | 400 | /baseLoadKw/scale: must be at most
            'baseLoadKw': {'name': 'a', 'ofset': 1}            | 400 | /baseLoadKw/ofset: is not a known field
            'baseLoadKw': {'name': 'a', 'values': [1]}         | 400 | /baseLoadKw/name: belongs to a series that is given by name
            """)
    void aBadNameInAQueryIsRefusedWithItsPlace(String member, int status, String error) {
        String fleet = fleetOf(PUMP);
        store(fleet, "short", every("PT1H", 1));
        store(fleet, "negative", "-1");

        Answer answer = post(fleet + "/optimize", hours(2), cost("1"), member);

        answer.problem(status, status == 400 ? "invalid-input" : "series-does-not-cover");
        assertThat(answer.errors()).singleElement().asString().startsWith(error);
    }

    @Test
    void invertersGetControlsWithinTheirNamedSeries() {
        String fleet = fleetOf(pv("a", SUN));
        String plan = hours(1) + ", 'setpoints': [{'id': 'a', 'kw': [-3]}]";
        for (String route : new String[] {"/der-controls", "/devices/a/der-controls"}) {
            Api.shared().delete(fleet + "/series/sun");
            assertThat(post(fleet + route, plan)
                            .problem(422, "setpoint-out-of-reach")
                            .toString())
                    .contains("'sun'");
            store(fleet, "sun", "2");
            assertThat(post(fleet + route, plan)
                            .problem(422, "setpoint-out-of-reach")
                            .toString())
                    .contains("at most 2 kW");
            store(fleet, "sun", "4");
            assertThat(post(fleet + route, plan).text()).contains("<value>3000</value>");
        }
    }
}
