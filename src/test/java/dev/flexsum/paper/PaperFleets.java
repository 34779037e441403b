package dev.flexsum.paper;

import dev.flexsum.aggregate.homothet.VirtualBattery;
import dev.flexsum.decompose.Decomposer;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The devices of the paper's experiments, and home batteries, as sets. */
public final class PaperFleets {
    public static final double NO_POWER_FACTOR_LIMIT = Math.PI / 2;
    public static final DecompositionBudget UNLIMITED = new DecompositionBudget(Integer.MAX_VALUE, Deadline.never());

    private static final OffsetDateTime START = OffsetDateTime.parse("2026-06-01T12:00:00+02:00");
    private static final InverterCircle CIRCLE = new InverterCircle(24);

    private PaperFleets() {}

    /** The paper's X(S, P̄, θ): a rating, the share of it that is available, and the widest phase angle. */
    public static Polygon inverter(double kva, double available, double angle) {
        DeviceDraft pv =
                new DeviceDraft(DeviceType.PV, "pv").set("ratedKva", kva).set("availableKw", kva * available);
        if (angle < NO_POWER_FACTOR_LIMIT) {
            pv.set("minPowerFactor", Math.cos(angle));
        }
        return pv.restore()
                .at(new Horizon(START, Duration.ofMinutes(15), 1), CIRCLE, why -> {})
                .charging();
    }

    /** Inverters A to D. */
    public static List<Polygon> fourInverters() {
        return List.of(
                inverter(1, 0.9, NO_POWER_FACTOR_LIMIT),
                inverter(1, 0.8, 1.37),
                inverter(1, 0.6, 1.37),
                inverter(1, 0.3, NO_POWER_FACTOR_LIMIT));
    }

    /** What {@link #inverter} takes. */
    record Ratings(double kva, double available, double angle) {
        Polygon polygon() {
            return inverter(kva, available, angle);
        }

        Ratings least(Ratings other) {
            return new Ratings(
                    Math.min(kva, other.kva), Math.min(available, other.available), Math.min(angle, other.angle));
        }
    }

    /** The hundred inverters of case 1, 2 or 3 of Example 1. */
    public static List<Polygon> exampleOne(Random random, int number) {
        return exampleOneRatings(random, number).stream().map(Ratings::polygon).toList();
    }

    static List<Ratings> exampleOneRatings(Random random, int number) {
        return many(
                100,
                () -> number == 3
                        ? new Ratings(
                                random.nextDouble(0.75, 1),
                                random.nextDouble(0.75, 1),
                                random.nextDouble(1.27, Math.PI / 2))
                        : new Ratings(1, random.nextDouble(number == 1 ? 0.75 : 0.5, 1), 1.45));
    }

    /** A storage-like load over six half-hour steps. */
    public static StorageSet storageLoad(Random random) {
        DeviceDraft load = new DeviceDraft(DeviceType.BATTERY, "load")
                .set("maxChargeKw", random.nextDouble(3, 4.5))
                .set("maxDischargeKw", 0)
                .set("soc", random.nextDouble(0.2, 0.6))
                .set("capacityKwh", 0.5 / random.nextDouble(0.035, 0.053))
                .set("selfDischargePerHour", 1 - Math.pow(random.nextDouble(0.9, 1), 2));
        return (StorageSet) load.restore().over(new Horizon(START, Duration.ofMinutes(30), 6), why -> {});
    }

    /** A battery of 5 to 16 kWh over a day, which must end as full as it began. */
    public static StorageSet homeBattery(Random random, int steps, boolean lossy) {
        double soc = random.nextDouble(0.15, 0.85);
        double kw = random.nextDouble(2.5, 7);
        DeviceDraft battery = new DeviceDraft(DeviceType.BATTERY, "battery")
                .set("capacityKwh", random.nextDouble(5, 16))
                .set("soc", soc)
                .set("finalSoc", soc)
                .set("minSoc", 0.1)
                .set("maxChargeKw", kw)
                .set("maxDischargeKw", kw * random.nextDouble(0.7, 1))
                .set("selfDischargePerHour", random.nextBoolean() ? 0 : 0.002)
                .set("chargeEfficiency", lossy ? random.nextDouble(0.9, 0.98) : 1)
                .set("dischargeEfficiency", lossy ? random.nextDouble(0.9, 0.98) : 1);
        return (StorageSet)
                battery.restore().over(new Horizon(START, Duration.ofDays(1).dividedBy(steps), steps), why -> {});
    }

    /** What the virtual battery of 30 home batteries earns on a day's prices, as a share of what they can. */
    public static double virtualBatteryShare(int seed, int steps, boolean lossy) {
        Random random = new Random(seed);
        List<StorageSet> fleet = many(30, () -> homeBattery(random, steps, lossy));
        double[] price = new SyntheticFleet(seed, lossy).prices(steps, 0.2);
        double best = fleet.stream()
                .mapToDouble(set -> set.cheapest(price, new double[steps]))
                .sum();
        return VirtualBattery.of(fleet, RandomSets.outlook(SyntheticFleet.day(steps)), Deadline.never())
                        .battery()
                        .cheapest(price, new double[steps])
                / best;
    }

    public static List<Decomposition> decompose(List<? extends FlexSet> sets, DecompositionParameters recipe) {
        return sets.stream()
                .map(set -> Decomposer.decompose(set, recipe, UNLIMITED))
                .toList();
    }

    public static <T> List<T> many(int count, Supplier<T> one) {
        return Stream.generate(one).limit(count).toList();
    }
}
