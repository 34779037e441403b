package dev.flexsum.testing;

import static dev.flexsum.demo.SyntheticFleet.NOON;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.Tariff;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;

/** A small, seeded query whose optimum takes a search over modes: a fleet, the fleet's own tariff, and a limit on it. */
public record SearchCase(List<Device> devices, Horizon horizon, Tariff tariff, double maxImportKw, double maxExportKw) {

    private static final double NO_LIMIT_KW = 1e4;

    /** One to three batteries with losses, under a tariff or a limit that couples them, at prices that are often negative. */
    public static SearchCase lossyBatteries(int seed) {
        Random random = new Random(1000L * seed);
        int steps = 6 + random.nextInt(13);
        SyntheticFleet synthetic = new SyntheticFleet(seed, true);
        List<Device> batteries = IntStream.rangeClosed(0, seed % 3)
                .mapToObj(i -> synthetic
                        .draft(SyntheticFleet.Kind.BATTERY)
                        .set("chargeEfficiency", random.nextDouble(0.7, 0.98))
                        .restore())
                .toList();
        double[] price = Arrays.stream(RandomSets.gaussian(random, steps, 0.12))
                .map(noise -> noise - 0.05)
                .toArray();
        double spread = seed % 4 < 2 ? random.nextDouble(0.1) : 0;
        Tariff tariff = new Tariff(
                hourly(price),
                hourly(Arrays.stream(price).map(buy -> buy - spread).toArray()),
                seed % 4 == 1 || seed % 4 == 2 ? random.nextDouble(0.05, 0.5) : 0,
                0.0,
                null);
        return new SearchCase(
                batteries,
                RandomSets.hours(steps, 1),
                tariff,
                seed % 4 == 3 ? 4 : NO_LIMIT_KW,
                seed % 4 == 3 ? 3 : NO_LIMIT_KW);
    }

    /** One home of {@link RandomHomes#switchingStreet}, against its own bill. */
    public static SearchCase home(int seed) {
        return new SearchCase(
                RandomHomes.switchingStreet(new Random(1000L * seed), 1),
                RandomSets.hours(RandomHomes.STEPS, 1),
                Tariff.NONE,
                NO_LIMIT_KW,
                NO_LIMIT_KW);
    }

    /** Chargers with a minimum and appliances, under a limit that leaves a quarter more than their lowest peak. */
    public static SearchCase depot(int seed) {
        SyntheticFleet synthetic = new SyntheticFleet(seed, false);
        List<Device> devices = synthetic.devices(4 + 4 * (seed % 4), SyntheticFleet.SWITCHING, 1);
        Horizon day = SyntheticFleet.day(24);
        double peakKw;
        try (DeviceProgram relaxed = new DeviceProgram("GLOP", devices, day, false).minimisingPeak()) {
            relaxed.solver().solve();
            peakKw = relaxed.solver().objective().value();
        }
        return new SearchCase(
                devices,
                day,
                new Tariff(hourly(synthetic.prices(24, 0.2)), null, null, null, null),
                Math.max(9, 1.25 * peakKw),
                NO_LIMIT_KW);
    }

    private static Series hourly(double[] values) {
        return new Series.Stepped(NOON, Duration.ofHours(1), values);
    }

    /** The body of its {@code optimize}. */
    public String query() {
        String objective = tariff.pricePerKwh() == null
                ? ""
                : ", \"pricePerKwh\": %s, \"exportPricePerKwh\": %s, \"demandChargePerKw\": %s"
                        .formatted(
                                Arrays.toString(tariff.pricePerKwh().values()),
                                Arrays.toString(
                                        Objects.requireNonNullElse(tariff.exportPricePerKwh(), tariff.pricePerKwh())
                                                .values()),
                                Objects.requireNonNullElse(tariff.demandChargePerKw(), 0.0));
        String limits = maxImportKw == NO_LIMIT_KW
                ? ""
                : "{\"maxImportKw\": %s, \"maxExportKw\": %s}".formatted(maxImportKw, maxExportKw);
        return """
{"horizon": {"start": "%s", "step": "%s", "steps": %d}, "objective": {"type": "cost"%s}, "limits": [%s], "setpoints": true}""".formatted(Horizon.format(horizon.start()), horizon.step(), horizon.steps(), objective, limits);
    }

    /** The same query for a general solver. */
    public DeviceProgram program(String solverName) {
        return new DeviceProgram(solverName, devices, horizon, true)
                .billed(tariff)
                .under(maxImportKw)
                .above(-maxExportKw);
    }
}
