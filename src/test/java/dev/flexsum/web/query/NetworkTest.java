package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.steps;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** One line from a stiff source, whose phases are not coupled, so that each has a closed form. */
class NetworkTest {
    private static final double R = 0.5;
    private static final double X = 0.3;
    private static final double VOLTS = 400 / Math.sqrt(3);
    private static final double AMPERES = 100;
    private static final String ON_A = ", 'bus': 'End', 'phases': 'a'";
    private static final String ROOF = "'id': 'roof', 'type': 'pv', 'ratedKva': 12, 'availableKw': [12, 2]" + ON_A;
    private static final String BATTERY =
            "'id': 'b', 'type': 'battery', 'capacityKwh': 99, 'soc': 0.5, 'maxChargeKw': 12, 'maxDischargeKw': 12, 'ratedKva': 12"
                    + ON_A;
    private static final String BAND = "'network': {'minVoltagePu': 0.95, 'maxVoltagePu': 1.05}";

    private static String lane(String more, String... devices) {
        String fleet = devices.length == 0
                ? Api.newFleet()
                : fleetOf(Arrays.stream(devices)
                        .map(device -> device.replace("[12, 2]", every("PT1H", 12, 2)))
                        .toArray(String[]::new));
        String script = """
                New Circuit.lane basekv=0.4 bus1=grid r1=0 x1=1e-7 r0=0 x0=1e-7
                New Line.cable bus1=grid bus2=end r1=%s x1=%s r0=%s x0=%s c1=0 c0=0 length=1 normamps=%s
                %s
                Set VoltageBases=[0.4]
                CalcVoltageBases
                """.formatted(R, X, R, X, AMPERES, more);
        Api.shared()
                .send("PUT", fleet + "/network", "text/plain", script.getBytes(StandardCharsets.UTF_8))
                .ok();
        return fleet;
    }

    private static double voltagePu(double kw, double kvar) {
        double half = VOLTS * VOLTS / 2 - 1000 * (kw * R + kvar * X);
        return Math.sqrt(half + Math.sqrt(half * half - 1e6 * (kw * kw + kvar * kvar) * (R * R + X * X))) / VOLTS;
    }

    /** The power that gives a voltage, without reactive power. */
    private static double kwAt(double pu) {
        double square = Math.pow(pu * VOLTS, 2);
        double z = R * R + X * X;
        return (Math.sqrt(R * R * square * square - z * square * (square - VOLTS * VOLTS)) - R * square) / z / 1000;
    }

    @Test
    void baselineSaysWhetherItKeepsTheVoltage() {
        String optimize = lane("", ROOF) + "/optimize";
        String query = hours(2) + ", 'objective': {'type': 'cost', 'pricePerKwh': 1}, 'baseline': true";

        for (double margin : new double[] {-0.002, 0.002}) {
            JsonNode answer = post(optimize, query, "'network': {'maxVoltagePu': " + (voltagePu(-12, 0) + margin) + "}")
                    .ok();

            assertThat(numbers(answer.at("/baseline/kw"))).containsExactly(-12, -2);
            assertThat(answer.at("/baseline/keepsLimits").asBoolean()).isEqualTo(margin > 0);
        }
    }

    private static double[] voltagesOfA(JsonNode flow) {
        return numbers(flow.get("nodes")
                .valueStream()
                .filter(node -> node.get("bus").asString().equals("end")
                        && node.get("phase").asString().equals("a"))
                .findFirst()
                .orElseThrow()
                .get("voltagePu"));
    }

    @Test
    void aFlowTakesSetpointsAndElseNaturalSchedulesWithTheirPowerFactors() {
        String fleet = lane("", ROOF, "'id': 'home', 'type': 'site', 'baseLoadKw': 4, 'powerFactor': 0.8" + ON_A);
        JsonNode flow = post(fleet + "/powerflow", hours(2), "'setpoints': [{'id': 'roof', 'kw': [-9, 0], 'kvar': 1}]")
                .ok();
        double amperes = 1000 * Math.hypot(-5, 4) / (voltagePu(-5, 4) * VOLTS);

        assertThat(voltagesOfA(flow)).containsExactly(new double[] {voltagePu(-5, 4), voltagePu(4, 4)}, within(1e-6));
        assertThat(flow.at("/branches/0/loading/0").asDouble()).isCloseTo(amperes / AMPERES, within(1e-6));
        assertThat(flow.at("/lossKw/0").asDouble()).isCloseTo(amperes * amperes * R / 1000, within(1e-4));
        assertThat(flow.at("/sourceKw/0").asDouble()).isCloseTo(amperes * amperes * R / 1000 - 5, within(1e-4));
        assertThat(voltagesOfA(post(fleet + "/powerflow", hours(1)).ok())[0]).isCloseTo(voltagePu(-8, 3), within(1e-6));
    }

    @Test
    void aFlowNeedsNoDevicesAndScalesTheBackgroundOverMoreStepsThanAPlanMayHave() {
        String fleet = lane("New Load.shop bus1=end.1 phases=1 kv=0.23 kw=2 pf=1 vminpu=0.5");

        assertThat(voltagesOfA(post(fleet + "/powerflow", steps(1440, "PT1M"), "'network': {'loadScale': 3}")
                        .ok()))
                .hasSize(1440)
                .containsOnly(new double[] {voltagePu(6, 0)}, within(1e-6));
    }

    @Test
    void aCollapseSaysWhereAndWhen() {
        JsonNode problem = post(
                        lane("", BATTERY) + "/powerflow", hours(3), "'setpoints': [{'id': 'b', 'kw': [0, 40, 50]}]")
                .problem(422, "flow-not-converged");

        assertThat(problem.get("detail").asString()).contains("end", "13:00");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'bus': 'nowhere'              | device-not-on-network | nowhere
            'phases': 'a'                 | device-not-on-network | has no bus
            'bus': 'spur', 'phases': 'b'  | device-not-on-network | only a
            'bus': 'far'                  | network-island        | far
            """)
    void aDeviceOutsideTheQueryMustBeOnTheNetworkToo(String placement, String code, String cause) {
        String fleet = lane(
                "New Line.spur bus1=end.1 bus2=spur.1 phases=1\nNew Line.cut bus1=near bus2=far",
                BATTERY,
                "'id': 'odd', 'type': 'load', 'minKw': 1, 'maxKw': 1, " + placement);

        assertThat(post(fleet + "/optimize", hours(1), cost("1"), BAND, "'select': {'ids': ['b']}")
                        .problem(422, code)
                        .get("detail")
                        .asString())
                .contains(cause);
    }

    @Test
    void pvIsCurtailedToTheVoltageLimitWhichIsNamedWithItsWorth() {
        JsonNode answer =
                post(lane("", ROOF) + "/optimize", hours(2), cost("0.2"), BAND).ok();
        double kwPerPu = (kwAt(1.0499) - kwAt(1.0501)) / 2e-4;

        assertThat(answer.get("status").asString()).isEqualTo("optimal");
        assertThat(kw(answer)[0]).isBetween(kwAt(1.05002), kwAt(1.0499));
        assertThat(kw(answer)[1]).isEqualTo(-2);
        assertThat(answer.at("/network/maxVoltagePu/0").asDouble())
                .isCloseTo(voltagePu(kw(answer)[0], 0), within(1e-6));
        assertThat(answer.at("/network/binding")).hasSize(1);
        assertThat(answer.at("/network/binding/0").toString())
                .contains("\"limit\":\"maxVoltagePu\",\"bus\":\"end\",\"phase\":\"a\",\"steps\":[0]");
        assertThat(answer.at("/network/binding/0/totalValuePerPu").asDouble())
                .isCloseTo(0.2 * kwPerPu, withinPercentage(1));
    }

    @Test
    void whereCurtailingIsFreeItStillGoesNoFurtherThanTheLimitNeeds() {
        JsonNode answer = post(lane("", ROOF) + "/optimize", hours(2), cost("[0, 1]"), BAND)
                .ok();

        assertThat(kw(answer)[0]).isBetween(kwAt(1.05002), kwAt(1.0499));
    }

    @Test
    void aCarWaitsForACablesRatingBesideADeviceOutsideTheQuery() {
        String fleet = lane(
                "",
                car("car", "12:00", "15:00", 6, 7) + ON_A,
                "'id': 'pump', 'type': 'load', 'minKw': 1, 'maxKw': 2" + ON_A);
        JsonNode answer = post(
                        fleet + "/optimize",
                        hours(3),
                        cost("[1, 2, 3]"),
                        "'network': {'maxLoading': 0.2}, 'select': {'ids': ['car']}")
                .ok();
        double mostKw = 20 * (Math.sqrt(VOLTS * VOLTS - Math.pow(20 * X, 2)) - 20 * R) / 1000 - 1;

        assertThat(kw(answer)).containsExactly(new double[] {mostKw, 6 - mostKw, 0}, within(2e-3));
        assertThat(answer.at("/network/binding/0/branch").asString()).isEqualTo("Line.cable");
    }

    @Test
    void aPlanThatWouldCollapseTheFeederIsBroughtWithinItsLimits() {
        String heater = "'id': 'h', 'type': 'load', 'minKw': 0, 'maxKw': 500" + ON_A;

        assertThat(kw(post(lane("", heater) + "/optimize", hours(1), cost("-1"), BAND)
                        .ok())[0])
                .isBetween(kwAt(0.9501), kwAt(0.94998));
    }

    @Test
    void reactivePowerLetsPvExportAsMuchAsItsPowerFactorAllows() {
        String fleet = lane("", ROOF + ", 'minPowerFactor': 0.8");
        String[] query = {hours(2), cost("1"), "'setpoints': true, 'network': {'maxVoltagePu': 1.05, 'reactive': true}"
        };
        JsonNode answer = post(fleet + "/optimize", query).ok();
        double[] kvar = numbers(answer.at("/setpoints/0/kvar"));
        InverterCircle circle = new InverterCircle(24);
        InverterCircle.Rating rating =
                new InverterCircle.Rating(12, 0.75, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
        double mostKw = IntStream.range(0, 12_000)
                .mapToDouble(watts -> -watts / 1000.0)
                .filter(kw -> voltagePu(kw, circle.mostKvar(kw, rating)) <= 1.05)
                .min()
                .orElseThrow();

        assertThat(kw(answer)[0]).isCloseTo(mostKw, within(0.02)).isLessThan(1.5 * kwAt(1.05));
        assertThat(kvar[0]).isBetween(0.0, circle.mostKvar(kw(answer)[0], rating) + 1e-6);
        assertThat(kvar[1]).isZero();
        assertThat(numbers(answer.get("kvar"))).containsExactly(kvar);
        assertThat(voltagePu(kw(answer)[0], kvar[0])).isLessThan(1.0501);
        assertThat(Api.shared()
                        .post(fleet + "/optimize", body(query), "Accept", "text/csv")
                        .text()
                        .lines())
                .allSatisfy(line -> assertThat(line.split(",", -1)).hasSize(5))
                .first()
                .asString()
                .contains(",kvar 2026-06-01T13:00");
    }

    @Test
    void limitsOutOfReachAreNamedWithTheirPlaceAndTime() {
        Answer answer =
                post(lane("", car("car", "13:00", "14:00", 7, 7) + ON_A) + "/optimize", hours(2), cost("1"), BAND);

        answer.problem(422, "limits-unreachable");
        assertThat(answer.errors())
                .singleElement()
                .asString()
                .contains("/network/minVoltagePu", "end", "phase a", "13:00", Faults.number(voltagePu(7, 0)));
    }

    @Test
    void aCarThatArrivesWithinAStepIsWarnedOf() {
        String fleet = lane("", car("car", "12:30", "15:00", 3.5, 7) + ON_A);
        JsonNode answer =
                post(fleet + "/optimize", hours(3), cost("[1, 2, 3]"), BAND).ok();

        assertThat(kw(answer)).containsExactly(3.5, 0, 0);
        assertThat(warnings(answer)).containsExactly("fleet limit-holds-on-average");
        assertThat(answer.at("/warnings/0/detail").asString()).contains("12:30", Faults.number(voltagePu(7, 0)));
        assertThat(post(fleet + "/optimize", hours(3), cost("[3, 2, 1]"), BAND, "'limitsHold': 'always'")
                        .ok()
                        .get("warnings"))
                .isEmpty();
    }

    @Test
    void anInverterFromTheFileKeepsItsLimitsOnKvar() {
        String fleet = Api.newFleet();
        byte[] script = """
        New Circuit.lane basekv=0.4 bus1=grid
        New PVSystem.capped bus1=grid kv=0.4 kva=10 pmpp=8 kvarMax=2 kvarMaxAbs=3
        New PVSystem.asleep bus1=grid kv=0.4 kva=10 pmpp=8 %PminNoVars=10
        """.getBytes(StandardCharsets.UTF_8);
        Api.shared()
                .send("PUT", fleet + "/network?loads=devices", "text/plain", script)
                .ok();
        JsonNode envelope = post(fleet + "/aggregate", NOON).ok().get("envelope");

        assertThat(envelope.at("/minKvar/0").asDouble()).isEqualTo(-2);
        assertThat(envelope.at("/maxKvar/0").asDouble()).isEqualTo(3);
    }

    @Test
    void aDenseMeshAndAnEndlessPathAreRefused() {
        Random random = new Random(1);
        String mesh = IntStream.range(1, 4000)
                .mapToObj(k -> "New Line.l%d bus1=n%d bus2=n%d".formatted(k, k % 1000, random.nextInt(1000)))
                .collect(Collectors.joining("\n", "New Circuit.mesh bus1=n0\n", ""));
        String path = Api.newFleet() + "/network";

        Api.shared()
                .send("PUT", path, "text/plain", mesh.getBytes(StandardCharsets.UTF_8))
                .problem(413, "network-too-large");
        assertThat(Api.shared()
                        .send(
                                "PUT",
                                path,
                                "text/plain",
                                ("New Circuit.c\n" + "cd a\n".repeat(300)).getBytes(StandardCharsets.UTF_8))
                        .text())
                .contains("longer than 500");
    }

    @Test
    void aLimitThatCanOnlyJustBeKeptIsKept() {
        JsonNode answer = post(lane("", ROOF) + "/optimize", hours(1), cost("1"), "'network': {'maxVoltagePu': 1}")
                .ok();

        assertThat(kw(answer)[0]).isCloseTo(0, within(0.005));
    }

    @Test
    void aTargetThatOnlyTheNetworkForbidsGetsTheNearestPointAndNoCut() {
        String fleet = lane("", BATTERY);
        JsonNode blocked =
                post(fleet + "/dispatch", hours(1), BAND, "'targetKw': 10").ok();

        assertThat(blocked.get("status").asString()).isEqualTo("undecided");
        assertThat(kw(blocked)[0]).isCloseTo(kwAt(0.95), within(0.01));
        assertThat(blocked.at("/network/binding/0/limit").asString()).isEqualTo("minVoltagePu");
        assertThat(post(fleet + "/dispatch", hours(1), BAND, "'targetKw': 13")
                        .ok()
                        .at("/cut/b")
                        .asDouble())
                .isCloseTo(12, within(1e-6));
    }

    @Test
    void theRegionIsSecureAllOverAndHoldsNearlyAllThatIs() {
        String fleet = lane("", BATTERY);
        List<double[]> vertices = post(fleet + "/aggregate", NOON, BAND)
                .ok()
                .at("/polytopes/0/vertices")
                .valueStream()
                .map(Ask::numbers)
                .toList();
        Polygon region = Polygon.ofBoundary(
                vertices.stream().flatMapToDouble(Arrays::stream).toArray(), vertices.size());
        InverterCircle circle = new InverterCircle(24);
        InverterCircle.Rating rating = new InverterCircle.Rating(12, Double.POSITIVE_INFINITY, 12, 12);
        double secureArea = 0;
        for (int cell = 0; cell < 240 * 240; cell++) {
            double[] point = {Math.floorDiv(cell, 240) / 10.0 - 11.95, cell % 240 / 10.0 - 11.95};
            double[] inside = new double[2];
            region.nearest(point, inside, null);
            assertThat(Math.abs(voltagePu(inside[0], inside[1]) - 1)).isLessThan(0.0501);
            secureArea += Math.abs(point[1]) <= circle.mostKvar(point[0], rating)
                            && Math.abs(voltagePu(point[0], point[1]) - 1) <= 0.05
                    ? 0.01
                    : 0;
        }

        assertThat(region.area()).isGreaterThan(0.9 * secureArea);
        for (double[] vertex : vertices) {
            JsonNode answer = post(
                            fleet + "/dispatch", NOON, BAND, "'targetKw': " + vertex[0], "'targetKvar': " + vertex[1])
                    .ok();
            assertThat(answer.get("status").asString()).isEqualTo("delivered");
        }
    }

    @Test
    void theRegionOfAFleetWithoutInvertersIsASegment() {
        JsonNode region = post(
                        lane("", "'id': 'h', 'type': 'load', 'minKw': 1, 'maxKw': 9" + ON_A) + "/aggregate", NOON, BAND)
                .ok();

        assertThat(region.at("/polytopes/0/vertices")
                        .valueStream()
                        .mapToDouble(vertex -> vertex.get(0).asDouble())
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {1, kwAt(0.95)}, within(0.02));
    }

    @Test
    void whatCannotKeepANetworksLimitsIsRefused() {
        String fleet = lane("", car("car", "12:30", "15:00", 6, 7) + ON_A);

        post(fleetOf(BATTERY) + "/optimize", hours(1), cost("1"), BAND).problem(422, "no-network");
        post(fleet + "/optimize", hours(1), cost("1"), BAND, "'method': 'hull'").problem(422, "limits-unsupported");
        post(fleet + "/aggregate", hours(1), BAND).problem(422, "limits-unsupported");
        post(fleet + "/optimize", hours(3), cost("[1, 2, 3]"), BAND, "'limitsHold': 'always'")
                .problem(422, "limits-unsupported");
        assertThat(post(
                                fleet + "/powerflow",
                                "'network': {'maxVoltagePu': 253, 'loadScale': -1}, 'setpoints': [{'kw': 1}]")
                        .errors())
                .extracting(error -> error.substring(0, error.indexOf(':')))
                .containsExactlyInAnyOrder("/network/maxVoltagePu", "/network/loadScale", "/setpoints/0/id");
    }
}
