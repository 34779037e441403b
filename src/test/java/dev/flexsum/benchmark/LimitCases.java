package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small fleets whose limits are the hard part, in a small heap. */
final class LimitCases {
    private static final int FEEDER_LENGTH = 200;

    private LimitCases() {}

    static void run(RunningJar jar) {
        Town street = new Town(100);
        jar.register(street.fleet, street.devices);
        ServiceBenchmark.row(
                "Peak, 100 devices",
                jar.medianSeconds(street.optimize(), street.peak(), 20, 9),
                "ties are broken jointly");
        depot(jar);
        radialFeeder(jar);
    }

    private static void depot(RunningJar jar) {
        SyntheticFleet synthetic = new SyntheticFleet(1, false);
        jar.register("/fleets/depot", synthetic.devices(1000, List.of(SyntheticFleet.Kind.EV), 1));
        String cheapest = cost(synthetic, "[{\"maxImportKw\": 1800}]");
        for (String hold : List.of("mean", "always")) {
            String query = "{\"limitsHold\": \"" + hold + "\", " + cheapest.substring(1);
            ServiceBenchmark.row(
                    "Cost under one limit, 1,000 cars",
                    jar.medianSeconds("/fleets/depot/optimize", query, 3, 5),
                    "limitsHold %s",
                    hold);
        }
    }

    /** Limit k covers the batteries from k to the end, and allows each 2 kW, so that all bind together. */
    private static void radialFeeder(RunningJar jar) {
        SyntheticFleet synthetic = new SyntheticFleet(1, true);
        List<Device> batteries = synthetic.devices(FEEDER_LENGTH, List.of(SyntheticFleet.Kind.BATTERY), 1);
        jar.register("/fleets/feeder", batteries);
        String query = cost(
                synthetic,
                IntStream.range(0, FEEDER_LENGTH)
                        .mapToObj(k -> "{\"select\": {\"ids\": [%s]}, \"maxImportKw\": %2$d, \"maxExportKw\": %2$d}"
                                .formatted(
                                        batteries.stream()
                                                .skip(k)
                                                .map(battery -> '"' + battery.id() + '"')
                                                .collect(Collectors.joining(", ")),
                                        2 * (FEEDER_LENGTH - k)))
                        .toList()
                        .toString());
        ServiceBenchmark.row(
                "Cost under a chain of 200 nested limits, 200 batteries",
                jar.medianSeconds("/fleets/feeder/optimize", query, 0, 3),
                "heap %.0f MB",
                jar.peakHeapMb("/fleets/feeder/optimize", query));
    }

    private static String cost(SyntheticFleet synthetic, String limits) {
        return "{%s, \"objective\": {\"type\": \"cost\", \"pricePerKwh\": %s}, \"timeLimit\": \"PT5M\", \"limits\": %s}"
                .formatted(Town.horizon(Town.STEPS), Arrays.toString(synthetic.prices(Town.STEPS, 0.2)), limits);
    }
}
