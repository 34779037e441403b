package dev.flexsum.benchmark;

import static dev.flexsum.benchmark.ServiceBenchmark.row;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lossy batteries over many days of quarter hours. The days differ only by noise, so many of them nearly tie for the peak. */
final class HorizonCases {
    private static final int BATTERIES = 1000;
    private static final int RUNS = 15;
    private static final String FLEET = "/fleets/horizons";

    private HorizonCases() {}

    static void run(RunningJar jar) {
        List<Device> batteries =
                new SyntheticFleet(1, true).devices(BATTERIES, List.of(SyntheticFleet.Kind.BATTERY), 1);
        jar.register(FLEET, batteries);
        jar.medianSeconds(FLEET + "/optimize", run -> peak(run % 50 == 0 ? 14 : 1, run), 150, 1);
        // The two take turns, so that a change in the machine's speed meets both.
        double[] ofOneDay = new double[RUNS];
        double fortnight = RunningJar.median(0, RUNS, run -> {
            ofOneDay[run] = jar.medianSeconds(FLEET + "/optimize", k -> peak(1, RUNS * run + k), 0, 9);
            return jar.seconds(FLEET + "/optimize", peak(14, run));
        });
        double oneDay = RunningJar.median(0, RUNS, run -> ofOneDay[run]);
        row("Peak, 1,000 batteries, one day", oneDay, "");
        row("The same, 14 days", fortnight, "%.0f× as long", fortnight / oneDay);
        jar.client().delete(FLEET);

        jar.register(FLEET, batteries.subList(0, 1));
        row("Cost, one battery, a year", jar.medianSeconds(FLEET + "/optimize", run -> cost(0.2, run), 5, 9), "");
        row("The same at prices around zero", jar.medianSeconds(FLEET + "/optimize", run -> cost(0, run), 5, 9), "");
        jar.client().delete(FLEET);
    }

    private static String peak(int days, int run) {
        return "{%s, \"objective\": {\"type\": \"peak\"}, \"baseLoadKw\": %s}"
                .formatted(horizon(days), series(days, run, town -> town.baseLoadKw(Town.STEPS, BATTERIES)));
    }

    private static String cost(double meanPrice, int run) {
        return "{%s, \"objective\": {\"type\": \"cost\", \"pricePerKwh\": %s}}"
                .formatted(horizon(365), series(365, run, town -> town.prices(Town.STEPS, meanPrice)));
    }

    private static String horizon(int days) {
        return "\"horizon\": {\"start\": \"%s\", \"step\": \"PT15M\", \"steps\": %d}"
                .formatted(Horizon.format(SyntheticFleet.NOON), days * Town.STEPS);
    }

    private static String series(int days, int seed, Function<SyntheticFleet, double[]> day) {
        SyntheticFleet town = new SyntheticFleet(seed, true);
        return Arrays.toString(Stream.generate(() -> day.apply(town))
                .limit(days)
                .flatMapToDouble(Arrays::stream)
                .toArray());
    }
}
