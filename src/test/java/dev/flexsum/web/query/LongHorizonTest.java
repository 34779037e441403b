package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.steps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.settings.Limits;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.TestLimits;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** The limit on steps follows the work that a query asks for. */
class LongHorizonTest {
    private static final int YEAR = 35_040;
    private static final String A_YEAR = steps(YEAR, "PT15M");
    private static final String LOSSY = BATTERY + ", 'soc': 0, 'chargeEfficiency': 0.9, 'dischargeEfficiency': 0.8";

    /** Each day ends with the battery empty, so a year is worth 365 days. */
    @Test
    void lossyBatteryPlansAYearWithNegativePrices() {
        String optimize = fleetOf(LOSSY) + "/optimize";
        double[] hourly = IntStream.range(0, YEAR / 4)
                .mapToDouble(hour -> hour % 24 < 8 ? -0.01 * (1 + hour % 24 % 3) : 0.3 - 0.01 * (hour % 24))
                .toArray();
        String prices = cost(every("PT1H", hourly));
        double ofDay =
                post(optimize, steps(96, "PT15M"), prices).ok().get("value").asDouble();

        JsonNode answer = post(optimize, A_YEAR, prices, "'setpoints': true").ok();

        assertThat(answer.get("status").asString()).isEqualTo("optimal");
        assertThat(answer.get("value").asDouble()).isCloseTo(365 * ofDay, within(1e-6));
        double[] kwh = Arrays.stream(numbers(answer.at("/setpoints/0/kw")))
                .map(kw -> 0.25 * (kw > 0 ? 0.9 * kw : kw / 0.8))
                .toArray();
        Arrays.parallelPrefix(kwh, Double::sum);
        assertThat(Arrays.stream(kwh).min().orElseThrow()).isCloseTo(0, within(1e-6));
        assertThat(Arrays.stream(kwh).max().orElseThrow()).isCloseTo(10, within(1e-6));
        assertThat(Api.shared()
                        .post(optimize, body(A_YEAR, prices), "Accept", "text/csv")
                        .text()
                        .lines())
                .hasSize(1 + YEAR);
    }

    /** The battery takes the 2 kW that the roof has over in one hour, and covers the next hour with them. */
    @Test
    void homePlansTwelveWeeksBehindItsMeter() {
        double[] baseKw =
                IntStream.range(0, 2016).mapToDouble(t -> t % 2 == 0 ? -2 : 3).toArray();
        String fleet = fleetOf(
                "'id': 'home', 'type': 'site', 'pricePerKwh': 0.3, 'exportPricePerKwh': 0.1, 'baseLoadKw': "
                        + every("PT1H", baseKw),
                BATTERY + ", 'soc': 0, 'site': 'home'");

        JsonNode answer = post(fleet + "/optimize", steps(2016, "PT1H"), "'objective': {'type': 'cost'}")
                .ok();

        assertThat(kw(answer)).hasSize(2016);
        assertThat(answer.get("value").asDouble()).isCloseTo(1008 * 0.3, within(0.05));
    }

    static Stream<Arguments> moreThanLinear() {
        String one = fleetOf(LOSSY);
        String heavyHouse = fleetOf("""
                'id': 'h', 'type': 'thermal', 'mode': 'heating', 'maxKw': 5, 'cop': 3, 'resistanceCPerKw': 3, 'capacitanceKwhPerC': 500,
                'temperatureC': 21, 'minTemperatureC': 20, 'maxTemperatureC': 23, 'ambientC': 5, 'discomfortPerCh': 1""");
        return Stream.of(
                Arguments.of(one + "/aggregate", "'method': 'vertices'", "not 35040"),
                Arguments.of(one + "/optimize", cost("1") + ", 'method': 'boxes'", "with method boxes"),
                Arguments.of(one + "/optimize", cost("1") + ", 'network': {}", "with a network"),
                Arguments.of(one + "/optimize", cost("1") + ", 'limitsHold': 'always'", "with limitsHold always"),
                Arguments.of(one + "/optimize", cost("1") + ", 'limits': [{'maxImportKw': 3}]", "with limits"),
                Arguments.of(one + "/optimize", "'objective': {'type': 'quadratic', 'q': [[1]]}", "a matrix q"),
                Arguments.of(one + "/optimize", "'objective': {'type': 'track', 'targetKw': 1}", "one price per step"),
                Arguments.of(homeWith(1, LOSSY), "'objective': {'type': 'peak'}", "one price per step"),
                Arguments.of(
                        homeWith(1, LOSSY),
                        "'objective': {'type': 'cost', 'demandChargePerKw': 1}",
                        "one price per step"),
                Arguments.of(homeWith(13, LOSSY), cost("1"), "more than 12 stores; the one with 'b0' joins 13"),
                Arguments.of(homeWith(4, "'id': 'b', 'type': 'site'"), cost("1"), "more than 4 sites"),
                Arguments.of(homeWith(1, LOSSY + ", 'minChargeKw': 1"), cost("1"), "'b0' switches"),
                Arguments.of(heavyHouse + "/optimize", cost("1"), "'h' has discomfortPerCh"));
    }

    /** The route that optimizes a home with so many copies of a device. */
    private static String homeWith(int copies, String device) {
        Stream<String> behind =
                IntStream.range(0, copies).mapToObj(i -> device.replace("'b'", "'b" + i + "'") + ", 'site': 'home'");
        return fleetOf(Stream.concat(Stream.of("'id': 'home', 'type': 'site', 'maxImportKw': 9"), behind)
                        .toArray(String[]::new))
                + "/optimize";
    }

    @ParameterizedTest
    @MethodSource("moreThanLinear")
    void moreThanLinearWorkIsRefusedWithItsCause(String path, String members, String cause) {
        Answer answer = post(path, A_YEAR, members);

        answer.problem(413, "query-too-large");
        assertThat(answer.errors()).singleElement().asString().contains("/horizon/steps: the limit is 1344", cause);
    }

    @Test
    void siteWithManyDevicesIsRefused() {
        String home = homeWith(50, "'id': 'b', 'type': 'load', 'minKw': 0, 'maxKw': 1");

        Answer answer = post(home, steps(1345, "PT15M"), cost("1"));

        answer.problem(413, "query-too-large");
        assertThat(answer.errors()).singleElement().asString().contains("more than 50 devices");
    }

    @Test
    void noHorizonIsLongerThanASeries() {
        Answer answer = post(fleetOf(LOSSY) + "/optimize", steps(110_001, "PT15M"), cost("1"));

        answer.problem(413, "query-too-large");
        assertThat(answer.errors()).containsExactly("/horizon/steps: the limit is 110000, not 110001");
    }

    @Test
    void limitThatIsSetHoldsForLinearWorkToo() {
        Limits set = TestLimits.SMALL;

        assertThat(set.steps()).isEqualTo(3);
        assertThat(set.linearSteps()).isEqualTo(3);
    }
}
