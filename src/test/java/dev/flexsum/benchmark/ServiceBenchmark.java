package dev.flexsum.benchmark;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.testing.RandomSets;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import tools.jackson.databind.JsonNode;

/**
 * Prints the tables of {@code docs/performance.md}. It needs {@code target/flexsum.jar}. Arguments choose among the
 * parts {@code peers scale horizons instant homes feeders markets switching misses limits million kernels}; by default all run.
 */
public final class ServiceBenchmark {
    private static final int CITY = 100_000;

    private ServiceBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        Predicate<String> wanted =
                part -> arguments.length == 0 || List.of(arguments).contains(part);
        System.out.printf(
                "%d cores, Java %s%n%n| Case | Time | Notes |%n| --- | --- | --- |%n",
                Runtime.getRuntime().availableProcessors(), Runtime.version());
        try (RunningJar jar = new RunningJar("2g")) {
            if (wanted.test("peers")) {
                besidePeers(jar);
            }
            if (wanted.test("scale")) {
                atScale(jar);
            }
            if (wanted.test("horizons")) {
                HorizonCases.run(jar);
            }
            if (wanted.test("instant")) {
                instants(jar);
                batteryBoxes(jar);
            }
            if (wanted.test("homes")) {
                HomeCases.run(jar);
            }
            if (wanted.test("feeders")) {
                FeederCases.run(jar);
            }
            if (wanted.test("markets")) {
                MarketCases.run(jar);
            }
            if (wanted.test("switching")) {
                SwitchingCases.run(jar);
            }
            if (wanted.test("misses")) {
                SwitchingCases.misses(jar);
            }
        }
        if (wanted.test("limits")) {
            try (RunningJar jar = new RunningJar("512m")) {
                LimitCases.run(jar);
            }
        }
        if (wanted.test("million")) {
            million();
        }
        if (wanted.test("kernels")) {
            new Runner(new OptionsBuilder().include(Kernels.class.getName()).build()).run();
        }
    }

    private static void besidePeers(RunningJar jar) {
        Town town = new Town(1000);
        jar.register(town.fleet, town.devices);
        double[] buy = Vectors.scaled(24.0 / Town.STEPS, town.price);
        besidePeers(jar, town, "Cost", Town::cost, new Cost(town.baseKw, buy, buy, 0), 1500);
        besidePeers(jar, town, "Peak", Town::peak, new Peak(town.baseKw), 100);
        jar.client().delete(town.fleet);
    }

    private static void besidePeers(
            RunningJar jar, Town town, String name, Function<Town, String> ask, Objective objective, int warmUps) {
        double seconds = jar.medianSeconds(town.optimize(), day -> ask.apply(town.onDay(day)), warmUps, 51);
        String query = ask.apply(town);
        double value =
                jar.client().post(town.optimize(), query).ok().get("value").asDouble();
        List<FlexSet> sets = RandomSets.over(town.devices, SyntheticFleet.day(Town.STEPS));
        for (Peer peer : Peer.values()) {
            Peer.Run run = peer.solve(sets, objective);
            if (run.value().isPresent()) {
                row(
                        name + ", 1,000 devices: " + peer,
                        run.seconds(),
                        "%.0f× ours; our value is %+.1e of its",
                        run.seconds() / seconds,
                        value / run.value().getAsDouble() - 1);
            } else {
                row(name + ", 1,000 devices: " + peer, run.seconds(), "no answer");
            }
        }
        row(name + ", 1,000 devices: flexsum", seconds, "heap %.0f MB", jar.peakHeapMb(town.optimize(), query));
    }

    private static void atScale(RunningJar jar) {
        double idleMb = jar.liveHeapMb();
        row("Idle service", 0, "heap %.0f MB", idleMb);
        Town small = new Town(CITY / 10);
        jar.register(small.fleet, small.devices);
        List<double[]> before = objectives(jar, small, 9, idleMb, List.of());
        String limited = small.costUnderLimits(jar.client());
        row(
                "Cost under 200 nested limits, 10,000 devices",
                jar.medianSeconds(small.optimize(), limited, 1, 3),
                "%d bind; heap %.0f MB",
                jar.client().post(small.optimize(), limited).ok().get("bindingLimits").findValues("limit").stream()
                        .distinct()
                        .count(),
                jar.peakHeapMb(small.optimize(), limited));
        jar.client().delete(small.fleet);

        Town city = new Town(CITY);
        row("Register 100,000 devices", jar.register(city.fleet, city.devices), "in batches of 10,000");
        objectives(jar, city, 5, idleMb, before);
        negativePrices(jar, city);
        String setpoints = city.cost("\"setpoints\": true");
        row(
                "Cost with setpoints, 100,000 devices",
                jar.medianSeconds(city.optimize(), setpoints, 1, 3),
                "heap %.0f MB",
                jar.peakHeapMb(city.optimize(), setpoints));
        telemetry(jar, city);
        String csv =
                jar.client().get(city.fleet + "/devices", "Accept", "text/csv").text();
        jar.client().delete(city.fleet);
        importCsv(jar, csv);
    }

    /** Returns the seconds and the heap above idle of each objective. */
    private static List<double[]> objectives(
            RunningJar jar, Town town, int runs, double idleMb, List<double[]> ofTenth) {
        List<double[]> measured = new ArrayList<>();
        for (Map.Entry<String, Function<Town, String>> query : List.<Map.Entry<String, Function<Town, String>>>of(
                Map.entry("Cost", Town::cost), Map.entry("Peak", Town::peak), Map.entry("Track", Town::track))) {
            double seconds =
                    jar.medianSeconds(town.optimize(), day -> query.getValue().apply(town.onDay(day)), runs / 2, runs);
            double heapMb = jar.peakHeapMb(town.optimize(), query.getValue().apply(town));
            String growth = "";
            if (!ofTenth.isEmpty()) {
                double[] tenth = ofTenth.get(measured.size());
                growth = String.format(
                        Locale.ROOT,
                        "; %.1f× the time and %.1f× the memory of a tenth",
                        seconds / tenth[0],
                        (heapMb - idleMb) / tenth[1]);
            }
            row(
                    String.format(Locale.ROOT, "%s, %,d devices", query.getKey(), town.devices.size()),
                    seconds,
                    "heap %.0f MB%s",
                    heapMb,
                    growth);
            measured.add(new double[] {seconds, heapMb - idleMb});
        }
        return measured;
    }

    /** About half of such a day's prices are negative. */
    private static void negativePrices(RunningJar jar, Town city) {
        double usual = jar.medianSeconds(city.optimize(), day -> city.onDay(day).cost(), 2, 7);
        double negative =
                jar.medianSeconds(city.optimize(), day -> city.onDay(day, 0).cost(), 2, 7);
        row("Cost at prices around zero, 100,000 devices", negative, "%.1f× a usual day", negative / usual);
    }

    private static void telemetry(RunningJar jar, Town city) {
        List<Device> batteries = city.devices.stream()
                .filter(device -> device.id().startsWith("battery"))
                .toList();
        Random random = new Random(1);
        List<String> batches = Stream.generate(() -> patch(batteries, 1000, "soc", random))
                .limit(150)
                .toList();
        AtomicBoolean writing = new AtomicBoolean(true);
        CompletableFuture<Long> queries = CompletableFuture.supplyAsync(
                () -> DoubleStream.generate(() -> jar.seconds(city.optimize(), city.cost()))
                        .takeWhile(seconds -> writing.get())
                        .count());
        batches.subList(0, 50)
                .forEach(batch ->
                        jar.client().patch(city.fleet + "/devices", batch).ok());
        long started = System.nanoTime();
        batches.subList(50, 150)
                .forEach(batch ->
                        jar.client().patch(city.fleet + "/devices", batch).ok());
        double seconds = (System.nanoTime() - started) / 1e9;
        writing.set(false);
        row(
                "Telemetry: 100 batches of 1,000 into 100,000 devices",
                seconds,
                "%,.0f devices a second, beside %d cost queries",
                100_000 / seconds,
                queries.join());
    }

    private static void importCsv(RunningJar jar, String csv) {
        byte[] file = csv.getBytes(StandardCharsets.UTF_8);
        long started = System.nanoTime();
        JsonNode answer = jar.client()
                .send("POST", "/fleets/imported/devices", "text/csv", file)
                .ok();
        row(
                "Import the same fleet from CSV",
                (System.nanoTime() - started) / 1e9,
                "%,d devices in %d MB",
                answer.get("created").asInt(),
                file.length >> 20);
        jar.client().delete("/fleets/imported");
    }

    private static String patch(List<Device> devices, int count, String field, Random random) {
        return random.ints(0, devices.size())
                .distinct()
                .limit(count)
                .mapToObj(i -> "{\"id\": \"%s\", \"%s\": %s}"
                        .formatted(devices.get(i).id(), field, random.nextDouble(0.2, 0.9)))
                .collect(Collectors.joining(", ", "{\"devices\": [", "]}"));
    }

    /** Each run asks of another moment, so no set is remembered from the last. */
    private static void instants(RunningJar jar) {
        List<Device> inverters = new SyntheticFleet(2, false).devices(CITY, List.of(SyntheticFleet.Kind.PV), 1);
        String fleet = "/fleets/inverters";
        jar.register(fleet, inverters);
        IntFunction<String> moment =
                run -> "\"instant\": {\"at\": \"" + Horizon.format(SyntheticFleet.NOON.plusSeconds(run)) + "\"}";
        row(
                "Instant, 100,000 inverters: exact sum",
                RunningJar.median(8, 9, run -> jar.seconds(fleet + "/aggregate", "{" + moment.apply(run) + "}")),
                "");
        row(
                "Instant, 100,000 inverters: dispatch with setpoints",
                RunningJar.median(
                        5,
                        9,
                        run -> jar.seconds(
                                fleet + "/dispatch",
                                "{" + moment.apply(100 + run) + ", \"targetKw\": -300000, \"targetKvar\": 200000}")),
                "");
        String boxes = "{" + moment.apply(1000) + ", \"method\": \"boxes\"}";
        row("Instant, 100,000 inverters: stage-1 boxes, cold", jar.seconds(fleet + "/aggregate", boxes), "");
        Random random = new Random(2);
        row(
                "The same after 100 of them change",
                RunningJar.median(20, 21, run -> {
                    jar.client()
                            .patch(fleet + "/devices", patch(inverters, 100, "availableKw", random))
                            .ok();
                    return jar.seconds(fleet + "/aggregate", boxes);
                }),
                "");
        jar.client().delete(fleet);
    }

    private static void batteryBoxes(RunningJar jar) {
        List<Device> batteries = new SyntheticFleet(3, true).devices(100, List.of(SyntheticFleet.Kind.BATTERY), 1);
        jar.register("/fleets/batteries", batteries);
        for (int steps : new int[] {24, 96}) {
            double seconds = RunningJar.median(
                    69,
                    31,
                    run -> jar.seconds(
                            "/fleets/batteries/devices/" + batteries.get(run).id() + "/decompose",
                            "{" + Town.horizon(steps) + "}"));
            row("Stage-1 boxes of one battery, " + steps + " steps", seconds, "a new battery each time");
        }
    }

    private static void million() throws Exception {
        Town country = new Town(10 * CITY);
        try (RunningJar jar = new RunningJar("8g", "--flexsum.capacity.query-memory=6800MB")) {
            row("Register 1,000,000 devices", jar.register(country.fleet, country.devices), "8 GB heap");
            row(
                    "Cost, 1,000,000 devices",
                    jar.medianSeconds(
                            country.optimize(), day -> country.onDay(day).cost(), 1, 3),
                    "heap %.0f MB",
                    jar.peakHeapMb(country.optimize(), country.cost()));
            row(
                    "Peak, 1,000,000 devices",
                    jar.medianSeconds(
                            country.optimize(), day -> country.onDay(day).peak(), 0, 3),
                    "heap %.0f MB",
                    jar.peakHeapMb(country.optimize(), country.peak()));
        }
    }

    @FormatMethod
    static void row(String name, double seconds, @FormatString String notes, Object... values) {
        String time = seconds == 0
                ? ""
                : seconds < 1
                        ? String.format(Locale.ROOT, "%.3g ms", 1000 * seconds)
                        : String.format(Locale.ROOT, "%.3g s", seconds);
        System.out.println("| " + name + " | " + time + " | " + String.format(Locale.ROOT, notes, values) + " |");
    }
}
