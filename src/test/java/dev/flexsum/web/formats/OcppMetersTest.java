package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.SitePlans.START;
import static dev.flexsum.web.formats.SitePlans.device;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Replays the profiles of random cars behind random nested sites second by second, against limits that their plan just keeps. */
class OcppMetersTest {
    private static final int STEP = 900;
    private static final int NO_SITE = -1;
    private static final double[] CHARGE_KW = {0, 0, 0.7, 2, 3.1, 4.5, 4.52, 7, 9.3337, 11};
    private static final double[] DISCHARGE_KW = {-1.3, -4.6, -5.5555, -7};
    private static final double[] ROOM_KW = {0, 0, 0.0004, 0.03, 0.1, 2.5, 30};

    private record Car(int site, int arrives, int leaves, double[] kw) {}

    private record Site(int parent, double[] baseKw, double[] importKw, double[] exportKw) {}

    private final Api api = Api.shared();
    private final List<Site> sites = new ArrayList<>();
    private final List<Car> cars = new ArrayList<>();
    private int steps;
    private int idleSteps;
    private boolean exportLimits;
    private String parameters = "";
    private double wattsPerUnit;
    private double leastWatts;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 50));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void chargingNeverPassesAnImportLimitForASecond(int seed) {
        Random random = new Random(seed * 7919L);
        generate(random, false);
        JsonNode answer = send(true, random.nextBoolean() ? "" : "&maxPeriods=" + (1 + random.nextInt(steps)))
                .ok();

        assertThat(answer.path("notes").toString()).doesNotContain("for part of one");
        assertKeepsLimits(answer);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void withDischargeArrivalsAndExportLimitsEveryMeanHoldsAndAllElseIsNoted(int seed) {
        generate(new Random(seed * 7919L), true);

        assertKeepsLimits(send(true, "").ok());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void mergedPeriodsKeepEveryMeanOrAreRefused(int seed) {
        generate(new Random(seed * 7919L), true);
        Answer answer = send(true, "&maxPeriods=" + steps);

        if (answer.status() == 200) {
            assertKeepsLimits(answer.ok());
        } else {
            assertThat(answer.json().path("code").asString()).isIn("site-limit-exceeded", "profile-too-long");
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void carsBehindNoSiteGetWhatTheyWouldInAFleetWithoutSites(int seed) {
        generate(new Random(seed * 7919L), false);
        String most = seed % 2 == 0 ? "" : "&maxPeriods=3";
        JsonNode with = send(true, most).ok().path("profiles");
        JsonNode without = send(false, most).ok().path("profiles");

        assertThat(IntStream.range(0, cars.size()).filter(c -> cars.get(c).site() == NO_SITE))
                .isNotEmpty()
                .allSatisfy(c -> assertThat(with.get(c)).isEqualTo(without.get(c)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noCarFallsShortWhereTheLastStepsHaveRoom(int seed) {
        idleSteps = 4;
        generate(new Random(seed * 7919L), false);
        JsonNode answer = send(true, "").ok();

        assertThat(answer.findValues("shortfallKwh")).isEmpty();
        assertKeepsLimits(answer);
    }

    private void assertKeepsLimits(JsonNode answer) {
        String notes = answer.path("notes").toString();
        double[][] meterWatts = new double[sites.size()][steps * STEP];
        for (int c = 0; c < cars.size(); c++) {
            Car car = cars.get(c);
            JsonNode profile = answer.path("profiles").get(c);
            double[] rates = OcppTest.watts(profile.findPath("chargingSchedule").get(0), wattsPerUnit);
            double[] watts = Arrays.stream(rates)
                    .map(rate -> Math.max(-7000, Math.min(11_000, rate)))
                    .toArray();
            double missedKwh =
                    Arrays.stream(car.kw()).sum() / 4 - Arrays.stream(watts).sum() / 3.6e6;
            assertThat(Arrays.stream(rates).filter(rate -> rate != 0 && Math.abs(rate) < leastWatts - 1e-6))
                    .isEmpty();
            assertThat(profile.path("shortfallKwh").asDouble(0)).isCloseTo(Math.max(0, missedKwh), within(1e-3));
            assertThat(notes.contains("'c" + c + "' by ")).isEqualTo(profile.has("shortfallKwh"));
            for (int s = car.site(); s != NO_SITE; s = sites.get(s).parent()) {
                for (int second = 0; second < watts.length; second++) {
                    meterWatts[s][car.arrives() + second] += watts[second];
                }
            }
        }
        for (int s = 0; s < sites.size(); s++) {
            for (int t = 0; t < steps; t++) {
                double baseWatts = 1000 * baseKwBehind(s, t);
                var meter = Arrays.stream(meterWatts[s], t * STEP, (t + 1) * STEP)
                        .map(watts -> watts + baseWatts)
                        .summaryStatistics();
                double most = 1000 * sites.get(s).importKw()[t];
                double least = exportLimits ? -1000 * sites.get(s).exportKw()[t] : Double.NEGATIVE_INFINITY;
                double slack = exportLimits ? 1 + leastWatts / STEP : 0.02;
                assertThat(meter.getAverage()).isBetween(least - slack, most + slack);
                if (meter.getMax() > most + 1.001) {
                    assertThat(notes).contains("the maxImportKw of 's" + s + "' by");
                }
                if (meter.getMin() < least - 1.001) {
                    assertThat(notes).contains("the maxExportKw of 's" + s + "' by");
                }
            }
        }
    }

    private void generate(Random random, boolean rough) {
        steps = 2 + random.nextInt(10) + idleSteps;
        exportLimits = rough;
        int charger = random.nextInt(3);
        parameters = List.of("unit=A", "minKw=4.14", "unit=W").get(charger);
        wattsPerUnit = charger == 0 ? 690 : 1;
        leastWatts = charger == 2 ? 1 : 4140;
        for (int s = 0, count = 1 + random.nextInt(4); s < count; s++) {
            double[] baseKw = random.doubles(steps, rough ? -8 : 0, 5).toArray();
            sites.add(new Site(random.nextInt(s + 1) - 1, baseKw, new double[steps], new double[steps]));
        }
        for (int c = 0, count = 2 + random.nextInt(7); c < count; c++) {
            int arrives = rough && random.nextBoolean() ? random.nextInt(STEP) : 0;
            int leaves = steps * STEP - (rough && random.nextBoolean() ? random.nextInt(STEP) : 0);
            boolean discharges = rough && random.nextInt(3) == 0;
            double[] kw = new double[steps];
            Arrays.setAll(
                    kw,
                    t -> pick(random, discharges && random.nextBoolean() ? DISCHARGE_KW : CHARGE_KW)
                            * (Math.min(leaves, (t + 1) * STEP) - Math.max(arrives, t * STEP))
                            / STEP);
            Arrays.fill(kw, steps - idleSteps, steps, 0);
            cars.add(new Car(c == 1 ? NO_SITE : random.nextInt(sites.size()), arrives, leaves, kw));
        }
        for (int s = 0; s < sites.size(); s++) {
            for (int t = 0; t < steps; t++) {
                double meterKw = baseKwBehind(s, t);
                for (Car car : cars) {
                    meterKw += isBehind(car.site(), s) ? car.kw()[t] : 0;
                }
                sites.get(s).importKw()[t] =
                        Math.max(0, meterKw + (t < steps - idleSteps ? pick(random, ROOM_KW) : 100));
                sites.get(s).exportKw()[t] = Math.max(0, pick(random, ROOM_KW) - meterKw);
            }
        }
    }

    private double baseKwBehind(int site, int step) {
        return IntStream.range(0, sites.size())
                .filter(s -> isBehind(s, site))
                .mapToDouble(s -> sites.get(s).baseKw()[step])
                .sum();
    }

    private boolean isBehind(int inner, int outer) {
        return inner != NO_SITE && (inner == outer || isBehind(sites.get(inner).parent(), outer));
    }

    private static double pick(Random random, double[] values) {
        return values[random.nextInt(values.length)];
    }

    private Answer send(boolean withSites, String more) {
        List<String> devices = new ArrayList<>();
        List<String> setpoints = new ArrayList<>();
        for (int s = 0; withSites && s < sites.size(); s++) {
            Site site = sites.get(s);
            devices.add(SitePlans.site(
                    "s" + s,
                    "'baseLoadKw': " + series(site.baseKw()) + ", 'maxImportKw': " + series(site.importKw())
                            + (exportLimits ? ", 'maxExportKw': " + series(site.exportKw()) : "")
                            + behind(site.parent())));
        }
        for (int c = 0; c < cars.size(); c++) {
            Car car = cars.get(c);
            Instant start = Instant.parse(START);
            devices.add(device(
                    "ev",
                    "c" + c,
                    "'arrival': '%s', 'departure': '%s', 'energyKwh': 1, 'maxChargeKw': 11, 'maxDischargeKw': 7%s"
                            .formatted(
                                    start.plusSeconds(car.arrives()),
                                    start.plusSeconds(car.leaves()),
                                    behind(withSites ? car.site() : NO_SITE))));
            setpoints.add("{\"id\": \"c%d\", \"kw\": %s}".formatted(c, Arrays.toString(car.kw())));
        }
        return api.post(api.register(devices.toString()) + "/ocpp?version=2.1&" + parameters + more, """
                {"horizon": {"start": "%s", "step": "PT15M", "steps": %d}, "setpoints": %s}""".formatted(
                        START, steps, setpoints));
    }

    private static String behind(int site) {
        return site == NO_SITE ? "" : ", 'site': 's" + site + "'";
    }

    private static String series(double[] values) {
        return "{'start': '%s', 'step': 'PT15M', 'values': %s}".formatted(START, Arrays.toString(values));
    }
}
