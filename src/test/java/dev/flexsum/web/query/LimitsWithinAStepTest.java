package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.pv;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.RandomSets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Limits that hold for a step's mean, or at each moment. */
class LimitsWithinAStepTest {
    private static final String ALWAYS = "'limitsHold': 'always'";
    private static final String RISING = cost("[0.1, 0.2, 0.3]");
    private static final String FUSE = "'limits': [{'maxImportKw': 11}]";
    private static final int STEPS = 4;
    private static final int MINUTES = 60 * STEPS;

    private static String lateCars() {
        return fleetOf(car("a", "12:30", "15:00", 11, 11), car("b", "12:30", "15:00", 11, 11));
    }

    @Test
    void meanThatHidesADoubleDrawIsWarnedOf() {
        JsonNode answer = post(lateCars() + "/optimize", hours(3), RISING, FUSE).ok();

        assertThat(kw(answer)).containsExactly(new double[] {11, 11, 0}, within(1e-6));
        assertThat(warnings(answer)).containsExactly("fleet limit-holds-on-average");
        assertThat(answer.at("/warnings/0/detail").asString())
                .contains("/limits/0/maxImportKw", "by 11 kW at 2026-06-01T12:30:00+02:00");
    }

    @Test
    void carThatLeavesAsAnotherArrivesIsNoExcess() {
        String fleet = fleetOf(car("a", "12:00", "12:30", 5.5, 11), car("b", "12:30", "13:00", 5.5, 11));

        assertThat(warnings(post(fleet + "/optimize", hours(3), RISING, FUSE).ok()))
                .isEmpty();
    }

    @Test
    void lateCarsCountAtTheirPluggedInPower() {
        JsonNode answer = post(
                        lateCars() + "/optimize",
                        hours(3),
                        RISING,
                        "'limits': [{'maxExportKw': 1}, {'maxImportKw': 11}]",
                        ALWAYS)
                .ok();

        assertThat(kw(answer)).containsExactly(new double[] {5.5, 11, 5.5}, within(1e-6));
        assertThat(warnings(answer)).isEmpty();
        assertThat(answer.at("/bindingLimits/0/limit").asInt()).isEqualTo(1);
        assertThat(numbers(answer.at("/bindingLimits/0/steps"))).containsExactly(0, 1);
    }

    /** A cap of 3.5 kW gives 3.5, 3.5, 3 and 2. */
    @Test
    void pvIsCappedAtTheLimit() {
        String fleet = fleetOf(pv("p", every("PT15M", 5, 4, 3, 2)));
        for (String when : List.of(hours(1), "'instant': {'at': '2026-06-01T12:00:00+02:00', 'holdFor': 'PT1H'}")) {
            JsonNode answer = post(fleet + "/optimize", when, cost("1"), "'limits': [{'maxExportKw': 3.5}]", ALWAYS)
                    .ok();

            assertThat(kw(answer)).containsExactly(new double[] {-3}, within(1e-6));
            assertThat(answer.get("status").asString()).isEqualTo("optimal");
        }
    }

    /** A car that gives while it is plugged in cannot be counted on for the rest of the step. */
    @Test
    void twoWayCarLendsNoRoomInTheStepInWhichItArrives() {
        String fleet = fleetOf(
                car("a", "12:30", "14:00", 0, 11) + ", 'maxDischargeKw': 7, 'spareKwh': 4",
                "'id': 'l', 'type': 'load', 'minKw': 0, 'maxKw': 20");
        JsonNode answer = post(fleet + "/optimize", hours(2), cost("[-1, 0.1]"), FUSE, ALWAYS, "'setpoints': true")
                .ok();

        assertThat(kw(answer.at("/setpoints/0"))).containsExactly(new double[] {0, 0}, within(1e-6));
        assertThat(kw(answer.at("/setpoints/1"))).containsExactly(new double[] {11, 0}, within(1e-6));
    }

    @Test
    void baseLoadCountsAtItsWorst() {
        String fleet = fleetOf(BATTERY + ", 'soc': 0");
        String base = "'baseLoadKw': " + every("PT30M", 10, 6);

        assertThat(warnings(post(fleet + "/optimize", hours(1), cost("-1"), base, FUSE)
                        .ok()))
                .containsExactly("fleet limit-holds-on-average");
        assertThat(kw(post(fleet + "/optimize", hours(1), cost("-1"), base, FUSE, ALWAYS)
                        .ok()))
                .containsExactly(1);
    }

    @Test
    void limitThatHoldsOnlyOnAverageIsOutOfReach() {
        String fleet = fleetOf(car("a", "12:45", "13:00", 2.5, 11));
        Answer answer = post(fleet + "/optimize", hours(3), RISING, "'limits': [{'maxImportKw': 7}]", ALWAYS);

        answer.problem(422, "limits-unreachable");
        assertThat(answer.errors()).singleElement().asString().contains("/limits/0/maxImportKw", "by 3 kW");
    }

    @Test
    void innerMethodIsRefusedWhereItsScheduleWouldPassTheLimit() {
        String fleet = fleetOf(pv("p", every("PT30M", 5, 1)));
        String boxes = "'method': 'boxes'";

        post(fleet + "/optimize", hours(1), cost("1"), "'limits': [{'maxExportKw': 4}]", ALWAYS, boxes)
                .problem(422, "limits-unsupported");
        assertThat(kw(post(fleet + "/optimize", hours(1), cost("1"), "'limits': [{'maxExportKw': 5}]", ALWAYS, boxes)
                        .ok()))
                .containsExactly(-3);
    }

    /** A device, and its range of power minute by minute. */
    private record Uneven(Device device, double[] lowKw, double[] highKw) {
        static Uneven of(Random random, int index, int kind) {
            String id = "d" + index;
            double[] low = new double[MINUTES];
            double[] high = new double[MINUTES];
            double[] quarters = random.doubles(MINUTES / 15, 0, 7).toArray();
            Series varying = new Series.Stepped(SyntheticFleet.NOON, Duration.ofMinutes(15), quarters);
            DeviceDraft draft;
            if (kind < 2) {
                int arrives = random.nextInt(100);
                int leaves = random.nextInt(140, MINUTES);
                Arrays.fill(low, arrives, leaves, -7 * kind);
                Arrays.fill(high, arrives, leaves, 11);
                draft = new DeviceDraft(DeviceType.EV, id)
                        .set("arrival", new FieldValue.Time(SyntheticFleet.NOON.plusMinutes(arrives)))
                        .set("departure", new FieldValue.Time(SyntheticFleet.NOON.plusMinutes(leaves)))
                        .set("energyKwh", (leaves - arrives) / 60.0 * random.nextDouble(0.5, 2))
                        .set("maxChargeKw", 11)
                        .set("maxDischargeKw", 7 * kind)
                        .set("spareKwh", 5)
                        .set("chargeEfficiency", 0.95);
            } else if (kind == 2) {
                Arrays.setAll(low, m -> -Math.min(5, quarters[m / 15]));
                draft = new DeviceDraft(DeviceType.PV, id).set("ratedKva", 5).set("availableKw", varying);
            } else if (kind == 3) {
                Arrays.setAll(high, m -> quarters[m / 15]);
                draft = new DeviceDraft(DeviceType.LOAD, id).set("minKw", 0).set("maxKw", varying);
            } else {
                Arrays.fill(low, -4);
                Arrays.setAll(high, m -> quarters[m / 15]);
                draft = new DeviceDraft(DeviceType.BATTERY, id)
                        .set("capacityKwh", 10)
                        .set("soc", 0.5)
                        .set("maxChargeKw", varying)
                        .set("maxDischargeKw", 4);
            }
            return new Uneven(draft.restore(), low, high);
        }

        /** Finds each hour's steady level by bisection. */
        double[] byMinute(double[] kw) {
            double[] minutes = new double[MINUTES];
            for (int t = 0; t < STEPS; t++) {
                double level = 0;
                for (double move = 16; move > 1e-12; move /= 2) {
                    for (int m = 60 * t; m < 60 * t + 60; m++) {
                        minutes[m] = Vectors.clamp(level, lowKw[m], highKw[m]);
                    }
                    level += Arrays.stream(minutes, 60 * t, 60 * t + 60).sum() < 60 * kw[t] ? move : -move;
                }
            }
            return minutes;
        }
    }

    private static double[] replay(List<Uneven> devices, JsonNode answer) {
        double[] total = new double[MINUTES];
        for (int i = 0; i < devices.size(); i++) {
            Vectors.addScaled(
                    total, 1, devices.get(i).byMinute(kw(answer.get("setpoints").get(i))));
        }
        return total;
    }

    @Test
    void replayByTheMinuteKeepsTheLimitsUnlessTheAnswerWarns() {
        int warned = 0;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            List<Uneven> devices = IntStream.range(0, 6)
                    .mapToObj(i -> Uneven.of(random, i, random.nextInt(5)))
                    .toList();
            String fleet = fleetOf(devices.stream().map(Uneven::device).toList()) + "/optimize";
            String query = String.join(
                    ", ",
                    hours(STEPS),
                    seed % 3 == 0
                            ? "'objective': {'type': 'track', 'targetKw': [20, -20, 20, 0]}"
                            : cost(Arrays.toString(
                                    random.doubles(STEPS, -0.1, 0.4).toArray())),
                    "'limits': [{'maxImportKw': 13, 'maxExportKw': 4}], 'setpoints': true");

            assertThat(Arrays.stream(replay(devices, post(fleet, query, ALWAYS).ok()))
                            .boxed())
                    .as("seed %d", seed)
                    .allMatch(kw -> kw >= -4 - 1e-6 && kw <= 13 + 1e-6);

            JsonNode onAverage = post(fleet, query).ok();
            boolean passed = Arrays.stream(replay(devices, onAverage)).anyMatch(kw -> kw < -4 - 1e-6 || kw > 13 + 1e-6);
            assertThat(warnings(onAverage).contains("fleet limit-holds-on-average"))
                    .as("seed %d", seed)
                    .isEqualTo(passed);
            warned += passed ? 1 : 0;
        }
        assertThat(warned).isBetween(10, 59);
    }

    @Test
    void depotMeetsTheGeneralSolversOptimumAtPluggedInPower() {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            List<Uneven> cars =
                    IntStream.range(0, 8).mapToObj(i -> Uneven.of(random, i, 0)).toList();
            List<Device> devices = cars.stream().map(Uneven::device).toList();
            double[] price = random.doubles(STEPS, 0.1, 0.4).toArray();
            GridLimit fuse = new GridLimit(
                    0,
                    IntStream.range(0, 8).toArray(),
                    i -> IntStream.range(0, STEPS)
                            .mapToDouble(t -> 60
                                    * 11
                                    / Math.max(
                                            11,
                                            Arrays.stream(cars.get(i).highKw(), 60 * t, 60 * t + 60)
                                                    .sum()))
                            .toArray(),
                    new double[STEPS],
                    new double[] {17, 17, 17, 17});
            double best = GeneralProgram.optimum(
                            RandomSets.over(devices, RandomSets.hours(STEPS, 1)),
                            new Cost(new double[STEPS], price, price, 0),
                            List.of(fuse))
                    .orElseThrow();

            JsonNode answer = post(
                            fleetOf(devices) + "/optimize",
                            hours(STEPS),
                            cost(Arrays.toString(price)),
                            "'limits': [{'maxImportKw': 17}]",
                            ALWAYS)
                    .ok();

            assertThat(answer.get("value").asDouble()).as("seed %d", seed).isCloseTo(best, within(1e-4 * best));
            assertThat(answer.get("status").asString()).isEqualTo("optimal");
        }
    }
}
