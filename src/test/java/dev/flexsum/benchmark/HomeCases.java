package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticHomes;
import dev.flexsum.device.Device;
import java.util.List;
import java.util.Locale;

/** Streets of homes, each with a fuse, a tariff and its owner's costs. */
final class HomeCases {
    private HomeCases() {}

    static void run(RunningJar jar) {
        run(jar, 300, 5);
        run(jar, 10_000, 1);
    }

    private static void run(RunningJar jar, int homes, int warmUps) {
        List<Device> street = SyntheticHomes.street(homes, 1);
        String fleet = "/fleets/street";
        jar.register(fleet, street);
        String own =
                "{%s, \"objective\": {\"type\": \"cost\"}, \"timeLimit\": \"PT5M\"".formatted(Town.horizon(Town.STEPS));
        String limited = own + ", \"limits\": [{\"maxImportKw\": " + homes + "}]}";
        String size = String.format(Locale.ROOT, "%,d homes with %,d devices", homes, street.size());
        ServiceBenchmark.row(
                "Own bills, " + size,
                jar.medianSeconds(fleet + "/optimize", own + "}", warmUps, 3),
                "heap %.0f MB",
                jar.peakHeapMb(fleet + "/optimize", own + "}"));
        ServiceBenchmark.row(
                "The same under one limit of 1 kW a home",
                jar.medianSeconds(fleet + "/optimize", limited, warmUps - 1, Math.min(3, warmUps)),
                "heap %.0f MB",
                jar.peakHeapMb(fleet + "/optimize", limited));
        jar.client().delete(fleet);
    }
}
