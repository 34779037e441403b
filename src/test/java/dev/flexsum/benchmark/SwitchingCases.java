package dev.flexsum.benchmark;

import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.Tariff;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.DeviceProgram;
import dev.flexsum.testing.SearchCase;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Devices that switch, beside mixed-integer solvers. */
final class SwitchingCases {

    private SwitchingCases() {}

    static void run(RunningJar jar) {
        SyntheticFleet synthetic = new SyntheticFleet(1, true);
        Series price = new Series.Stepped(SyntheticFleet.NOON, Duration.ofMinutes(15), synthetic.prices(96, 0.2));
        List<Device> chargers = synthetic.devices(1000, List.of(SyntheticFleet.Kind.CHARGER), 1);
        beside(
                jar,
                "1,000 chargers with a minimum under one limit",
                new SearchCase(chargers, SyntheticFleet.day(96), new Tariff(price, null, null, null, null), 1500, 0));
        Horizon twoDays = new Horizon(SyntheticFleet.NOON, Duration.ofMinutes(15), 192);
        beside(
                jar,
                "One home with a battery, two cars and an appliance, 192 steps",
                new SearchCase(home(synthetic), twoDays, Tariff.NONE, 1e4, 1e4));
    }

    /** Its sun is part of its base load, and its cars stay into the second day. */
    private static List<Device> home(SyntheticFleet synthetic) {
        Random random = new Random(1);
        double[] baseKw = IntStream.range(0, 192)
                .mapToDouble(t -> random.nextDouble(0.2, 1)
                        - random.nextDouble(3, 6) * Math.max(0, Math.cos((t - 4) * Math.PI / 48)))
                .toArray();
        double[] prices = DoubleStream.concat(
                        Arrays.stream(synthetic.prices(96, 0.3)), Arrays.stream(synthetic.prices(96, 0.28)))
                .toArray();
        DeviceDraft site = new DeviceDraft(DeviceType.SITE, "home")
                .set("baseLoadKw", new Series.Stepped(SyntheticFleet.NOON, Duration.ofMinutes(15), baseKw))
                .set("pricePerKwh", new Series.Stepped(SyntheticFleet.NOON, Duration.ofMinutes(15), prices))
                .set("exportPricePerKwh", 0.08)
                .set("maxImportKw", 14);
        Stream<DeviceDraft> cars = Stream.of(26, 44)
                .map(hours -> synthetic
                        .draft(SyntheticFleet.Kind.CHARGER)
                        .set("departure", new FieldValue.Time(SyntheticFleet.NOON.plusHours(hours))));
        Stream<DeviceDraft> behind = Stream.concat(
                        Stream.of(SyntheticFleet.Kind.BATTERY, SyntheticFleet.Kind.APPLIANCE)
                                .map(synthetic::draft),
                        cars)
                .map(draft -> draft.behind("home"));
        return Stream.concat(Stream.of(site), behind).map(DeviceDraft::restore).toList();
    }

    private static void beside(RunningJar jar, String name, SearchCase problem) {
        String fleet = "/fleets/switching";
        jar.register(fleet, problem.devices());
        JsonNode[] answer = new JsonNode[1];
        double seconds = RunningJar.median(3, 5, run -> {
            long started = System.nanoTime();
            answer[0] = jar.client().post(fleet + "/optimize", problem.query()).ok();
            return (System.nanoTime() - started) / 1e9;
        });
        double value = answer[0].get("value").asDouble();
        ServiceBenchmark.row(
                name,
                seconds,
                "value %.4f, %.3f%% above its bound",
                value,
                100 * (value - answer[0].get("bound").asDouble()) / Math.abs(value));
        jar.client().delete(fleet);
        for (String solver : List.of("HIGHS", "SCIP")) {
            Peer.Run peer = byPeer(solver, problem, 1e-4);
            ServiceBenchmark.row(
                    "The same by " + solver,
                    peer.seconds(),
                    "%s",
                    peer.value().stream()
                            .mapToObj(own -> "value %.4f".formatted(own))
                            .findAny()
                            .orElse("no answer"));
        }
    }

    /** The best value that the peer finds in its time, if any. */
    private static Peer.Run byPeer(String solver, SearchCase problem, double gap) {
        try (DeviceProgram program = problem.program(solver)) {
            MPSolverParameters parameters = new MPSolverParameters();
            parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
            program.solver().setTimeLimit(Peer.TIME_LIMIT.toMillis());
            long started = System.nanoTime();
            boolean found;
            try {
                found = List.of(MPSolver.ResultStatus.OPTIMAL, MPSolver.ResultStatus.FEASIBLE)
                        .contains(program.solver().solve(parameters));
            } catch (IllegalArgumentException outOfTime) {
                // OR-Tools has no status for HiGHS at its time limit, and hands over no solution then.
                found = false;
            }
            return new Peer.Run(
                    (System.nanoTime() - started) / 1e9,
                    found ? OptionalDouble.of(program.solver().objective().value()) : OptionalDouble.empty());
        }
    }

    /** How far the search ends above the mixed-integer optimum of small, random cases. */
    static void misses(RunningJar jar) {
        misses(jar, "One to three lossy batteries", SearchCase::lossyBatteries, 500);
        misses(jar, "One home", SearchCase::home, 500);
        misses(jar, "Depots of 4 to 16 devices", SearchCase::depot, 24);
    }

    private static void misses(RunningJar jar, String name, IntFunction<SearchCase> cases, int count) {
        DoubleStream.Builder shares = DoubleStream.builder();
        int optimal = 0;
        int refused = 0;
        double seconds = 0;
        for (int seed = 0; seed < count; seed++) {
            SearchCase problem = cases.apply(seed);
            OptionalDouble least = byPeer("SCIP", problem, 1e-5).value();
            String fleet = "/fleets/case-" + seed;
            jar.register(fleet, problem.devices());
            long started = System.nanoTime();
            Answer answer = jar.client().post(fleet + "/optimize", problem.query());
            seconds += (System.nanoTime() - started) / 1e9;
            jar.client().delete(fleet);
            if (least.isPresent() && answer.status() == 200) {
                shares.add((answer.ok().get("value").asDouble() - least.getAsDouble())
                        / Math.max(0.01, Math.abs(least.getAsDouble())));
                optimal += answer.ok().get("status").asString().equals("optimal") ? 1 : 0;
            } else if (least.isPresent()) {
                refused++;
            }
        }
        double[] sorted = shares.build().sorted().toArray();
        ServiceBenchmark.row(
                name,
                seconds / count,
                "%d compared, %d refused, %d proved optimal; median miss %.4f%%, worst %.4f%%",
                sorted.length,
                refused,
                optimal,
                100 * sorted[sorted.length / 2],
                100 * sorted[sorted.length - 1]);
    }
}
