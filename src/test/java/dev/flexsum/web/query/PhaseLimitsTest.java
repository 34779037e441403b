package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.fleet.FaultPlaces;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.StoredNetwork;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Terminal;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DeviceProgram;
import dev.flexsum.testing.Feeders;
import dev.flexsum.testing.RandomHomes;
import dev.flexsum.testing.RandomSets;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Limits on one phase, against closed forms and a general solver. */
class PhaseLimitsTest {
    private static final String MOST = cost("-1");
    private static final String LOAD = "'type': 'load', 'minKw': 0, 'maxKw': 9, 'id': ";
    private static final String ON_B = "'limits': [{'phase': 'b', 'maxImportKw': 2}]";

    @ParameterizedTest
    @CsvSource({"b, 2", "cb, 4", "abc, 6", "ac, 9"})
    void aDeviceCountsWithItsShare(String phases, double mostKw) {
        String fleet =
                fleetOf(LOAD + "'pump', 'site': 'home'", "'id': 'home', 'type': 'site', 'phases': '" + phases + "'");

        assertThat(kw(post(fleet + "/optimize", hours(1), MOST, ON_B).ok())[0]).isCloseTo(mostKw, within(1e-5));
        assertThat(kw(post(fleet + "/optimize", NOON, MOST, ON_B).ok())[0]).isCloseTo(mostKw, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"LATERAL, 4", "unknown, 6"})
    void aDeviceWithoutPhasesHasThoseOfItsBus(String bus, double mostKw) {
        String fleet = fleetOf(LOAD + "'pump', 'bus': '" + bus + "'");
        List<Terminal> ends = List.of(new Terminal(0, new int[] {1, 2}), new Terminal(1, new int[] {1, 2}));
        Feeder feeder = new Feeder(
                List.of(new Bus("head", 230, null), new Bus("lateral", 230, null)),
                List.of(Feeders.source(0, Feeders.admittance(1, 1, 1, 1))),
                List.of(new Branch("spur", Branch.Kind.LINE, ends, new ZMatrixRMaj(4, 4), 2, new double[2])),
                List.of());
        Api.shared()
                .bean(Registry.class)
                .putNetwork(
                        fleet.substring("/fleets/".length()),
                        new StoredNetwork(feeder, List.of()),
                        List.of(),
                        FaultPlaces.BATCH);

        assertThat(kw(post(fleet + "/optimize", hours(1), MOST, ON_B).ok())[0]).isCloseTo(mostKw, within(1e-5));
    }

    @Test
    void theQuerysBaseLoadCountsByAThirdAndTheLimitsOwnInFull() {
        String route = fleetOf(LOAD + "'pump', 'phases': 'b'") + "/optimize";
        String own = "'limits': [{'phase': 'b', 'maxImportKw': 2, 'baseLoadKw': 1.5}]";

        for (String base : List.of("[3, 1.5]", every("PT1H", 3, 1.5))) {
            assertThat(kw(post(route, hours(2), MOST, ON_B, "'baseLoadKw': " + base)
                            .ok()))
                    .containsExactly(new double[] {1, 1.5}, within(1e-5));
        }
        assertThat(kw(post(route, hours(1), MOST, own, "'baseLoadKw': 3").ok())[0])
                .isCloseTo(0.5, within(1e-5));
    }

    @Test
    void worthAndPenaltyArePerKwOnThePhase() {
        String route = fleetOf(LOAD + "'pump'", LOAD + "'other'") + "/optimize";
        String limit = "'limits': [{'phase': 'b', 'maxImportKw': 2, 'select': {'ids': ['pump']}, 'penaltyPerKwh': %s}]";

        JsonNode dear = post(route, hours(1), MOST, limit.formatted(3.5)).ok();
        JsonNode cheap = post(route, hours(1), MOST, limit.formatted(2.5)).ok();

        assertThat(kw(dear)[0]).isCloseTo(15, within(1e-4));
        assertThat(dear.at("/bindingLimits/0/valuePerKw/0").asDouble()).isCloseTo(3, within(1e-3));
        assertThat(cheap.at("/costs/limits").asDouble()).isCloseTo(2.5, within(1e-4));
        assertThat(warnings(cheap)).containsExactly("fleet limit-exceeded");
    }

    @Test
    void aLateCarCountsAtItsShareOfItsPluggedInPower() {
        String route = fleetOf(car("late", "12:30", "15:00", 12, 12)) + "/optimize";
        String rising = cost("[0.1, 0.2, 0.3]");

        JsonNode onAverage = post(route, hours(3), rising, ON_B).ok();
        JsonNode always =
                post(route, hours(3), rising, ON_B, "'limitsHold': 'always'").ok();

        assertThat(kw(onAverage)).containsExactly(new double[] {6, 6, 0}, within(1e-4));
        assertThat(onAverage.at("/warnings/0/detail").asString()).contains("by 2 kW at 2026-06-01T12:30");
        assertThat(kw(always)).containsExactly(new double[] {3, 6, 3}, within(1e-4));
    }

    @Test
    void sunThatComesAndGoesCountsAtItsShareOfItsPeak() {
        String route = fleetOf(Ask.pv("roof", every("PT30M", 5, 1)) + ", 'phases': 'ab'") + "/optimize";

        JsonNode answer = post(
                        route,
                        hours(1),
                        cost("1"),
                        "'limits': [{'phase': 'b', 'maxExportKw': 2}], 'limitsHold': 'always'")
                .ok();

        assertThat(kw(answer)[0]).isCloseTo(-(4 + 1) / 2.0, within(1e-4));
    }

    @Test
    void whatCannotBeHeldIsRefused() {
        String route = fleetOf(car("car", "12:00", "13:00", 9, 11)) + "/optimize";

        assertThat(post(route, hours(1), MOST, ON_B)
                        .problem(422, "limits-unreachable")
                        .path("detail")
                        .asString())
                .contains("by 1 kW");
        assertThat(post(route, hours(1), MOST, ON_B, "'method': 'boxes'")
                        .problem(422, "limits-unsupported")
                        .at("/errors/0/pointer")
                        .asString())
                .isEqualTo("/limits/0/phase");
        assertThat(post(route, hours(1), MOST, ON_B.replace("'b'", "'ab'")).errors())
                .singleElement()
                .asString()
                .startsWith("/limits/0/phase");
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void randomHomesMeetTheGeneralSolversOptimum(int seed) {
        Random random = new Random(seed);
        List<String> choices = List.of("a", "b", "c", "ab", "ca", "abc");
        List<Device> street = RandomHomes.street(random, 2 + seed % 3).stream()
                .map(device -> DeviceDraft.of(device)
                        .set("phases", new FieldValue.Word(choices.get(random.nextInt(choices.size()))))
                        .restore())
                .toList();
        DoubleFunction<DeviceProgram> program = fuseKw -> {
            DeviceProgram fused = new DeviceProgram(street, RandomSets.hours(RandomHomes.STEPS, 1), true);
            for (String phase : List.of("a", "b", "c")) {
                fused.between(-fuseKw, fuseKw, device -> {
                    String phases = device.placement().phases();
                    return phases.contains(phase) ? 1.0 / phases.length() : 0;
                });
            }
            return fused;
        };
        double fuseKw = 2;
        OptionalDouble least = program.apply(fuseKw).solve();
        while (least.isEmpty()) {
            fuseKw *= 1.5;
            least = program.apply(fuseKw).solve();
        }
        String fuse = "{'maxImportKw': %s, 'maxExportKw': %<s, 'phase': ".formatted(fuseKw);

        JsonNode answer = post(
                        fleetOf(street) + "/optimize",
                        hours(RandomHomes.STEPS),
                        "'objective': {'type': 'cost'}, 'setpoints': true",
                        "'limits': [%s'a'}, %<s'b'}, %<s'c'}]".formatted(fuse))
                .ok();

        double value = answer.get("value").asDouble();
        assertThat(program.apply(fuseKw + 1e-5).replaying(answer).solve()).hasValueCloseTo(value, within(1e-4));
        assertThat(answer.get("bound").asDouble()).isLessThanOrEqualTo(least.getAsDouble() + 1e-5);
        assertThat(value).isCloseTo(least.getAsDouble(), within(2e-4 * (1 + Math.abs(least.getAsDouble()))));
    }
}
