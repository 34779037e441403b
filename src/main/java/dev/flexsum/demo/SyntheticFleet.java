package dev.flexsum.demo;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Made-up households, the same for the same seed, over one summer day from noon to noon. */
public final class SyntheticFleet {
    public static final OffsetDateTime NOON = OffsetDateTime.parse("2026-06-01T12:00:00+02:00");

    /** What a household may own. */
    public enum Kind {
        BATTERY,
        EV,
        PV,
        HEAT_PUMP,
        LOAD,
        TANK,
        CHARGER,
        APPLIANCE;

        String word() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** A quarter batteries, a quarter cars, and an eighth each of the rest. */
    public static final List<Kind> MIXED =
            List.of(Kind.BATTERY, Kind.EV, Kind.PV, Kind.EV, Kind.HEAT_PUMP, Kind.BATTERY, Kind.LOAD, Kind.TANK);

    /** Three chargers with a minimum to each appliance. */
    public static final List<Kind> SWITCHING = List.of(Kind.CHARGER, Kind.CHARGER, Kind.CHARGER, Kind.APPLIANCE);

    private final SplittableRandom random;
    private final boolean lossy;
    private final Map<Kind, Integer> made = new EnumMap<>(Kind.class);

    /** With {@code lossy}, batteries and cars that can discharge are 90 to 98% efficient each way. */
    public SyntheticFleet(long seed, boolean lossy) {
        this.random = new SplittableRandom(seed);
        this.lossy = lossy;
    }

    public static Horizon day(int steps) {
        return new Horizon(NOON, Duration.ofDays(1).dividedBy(steps), steps);
    }

    /** Devices of the given kinds in turn, behind transformers {@code t1…} that alternate between two feeders. */
    public List<Device> devices(int count, List<Kind> kinds, int transformers) {
        List<Device> devices = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int transformer = i / kinds.size() % transformers;
            devices.add(draft(kinds.get(i % kinds.size()))
                    .tag("transformer", "t" + (transformer + 1))
                    .tag("feeder", transformer % 2 == 0 ? "north" : "south")
                    .restore());
        }
        return devices;
    }

    /** The next device of a kind, named like {@code heat-pump-3}. */
    public DeviceDraft draft(Kind kind) {
        return draft(kind, kind.word() + "-" + made.merge(kind, 1, Integer::sum));
    }

    DeviceDraft draft(Kind kind, String id) {
        return switch (kind) {
            case BATTERY -> battery(new DeviceDraft(DeviceType.BATTERY, id));
            case EV -> car(new DeviceDraft(DeviceType.EV, id));
            case PV -> roof(new DeviceDraft(DeviceType.PV, id));
            case HEAT_PUMP -> heatPump(new DeviceDraft(DeviceType.THERMAL, id));
            case LOAD ->
                new DeviceDraft(DeviceType.LOAD, id)
                        .set("minKw", between(0, 0.5))
                        .set("maxKw", between(1, 3));
            case CHARGER -> charger(new DeviceDraft(DeviceType.EV, id));
            case APPLIANCE -> dishwasher(new DeviceDraft(DeviceType.APPLIANCE, id));
            case TANK -> tank(new DeviceDraft(DeviceType.BATTERY, id));
        };
    }

    /** Per kWh: dear in the evening and the morning, cheap at noon and at night. */
    public double[] prices(int steps, double mean) {
        return daily(
                steps,
                hour -> mean
                        + 0.07 * wave(hour - 19.5, 12)
                        + 0.04 * wave(hour - 18, 24)
                        + 0.01 * random.nextGaussian());
    }

    /** The rest of the demand around a number of devices, with its peak in the evening. */
    public double[] baseLoadKw(int steps, int devices) {
        return daily(
                steps,
                hour -> devices
                        * (3 + 2 * wave(hour - 19, 24) + 1.2 * wave(hour - 19, 12) + 0.1 * random.nextGaussian()));
    }

    private DeviceDraft battery(DeviceDraft draft) {
        double kw = between(2.5, 7);
        double soc = between(0.15, 0.85);
        return withLosses(draft)
                .set("capacityKwh", between(5, 16))
                .set("soc", soc)
                .set("minSoc", 0.1)
                .set("finalSoc", soc)
                .set("maxChargeKw", kw)
                .set("maxDischargeKw", between(0.7 * kw, kw))
                .set("ratedKva", rounded(1.1 * kw))
                .set("selfDischargePerHour", random.nextBoolean() ? 0.002 : 0);
    }

    private DeviceDraft car(DeviceDraft draft) {
        OffsetDateTime arrival = NOON.plusMinutes(random.nextInt(-60, 660));
        int minutes = random.nextInt(120, 960);
        double kw = new double[] {3.7, 7.4, 11}[random.nextInt(3)];
        draft.set("arrival", new FieldValue.Time(arrival))
                .set("departure", new FieldValue.Time(arrival.plusMinutes(minutes)))
                .set("maxChargeKw", kw)
                .set("energyKwh", Math.min(45, rounded(kw * (minutes / 60.0 - 1) * between(0.1, 0.7))));
        return random.nextInt(5) == 0
                ? withLosses(draft).set("maxDischargeKw", kw).set("spareKwh", 8)
                : draft;
    }

    /** A car on three phases, which cannot go under 6 A. */
    private DeviceDraft charger(DeviceDraft draft) {
        OffsetDateTime arrival = NOON.plusMinutes(15L * random.nextInt(40));
        return draft.set("arrival", new FieldValue.Time(arrival))
                .set("departure", new FieldValue.Time(arrival.plusMinutes(15L * random.nextInt(24, 56))))
                .set("maxChargeKw", 11)
                .set("minChargeKw", 4.14)
                .set("energyKwh", between(8, 35));
    }

    /** It heats, washes and dries. */
    private DeviceDraft dishwasher(DeviceDraft draft) {
        OffsetDateTime earliest = NOON.plusMinutes(15L * random.nextInt(48));
        return draft.set("kw", new FieldValue.Numbers(new double[] {between(1.8, 2.2), 0.2, between(1, 2)}))
                .set("duration", new FieldValue.Length(Duration.ofMinutes(135)))
                .set("earliestStart", new FieldValue.Time(earliest))
                .set("latestEnd", new FieldValue.Time(earliest.plusHours(random.nextInt(4, 12))));
    }

    private DeviceDraft roof(DeviceDraft draft) {
        double kva = between(3, 12);
        double peakKw = kva * between(0.3, 1.1);
        draft.set("ratedKva", kva).set("availableKw", hourly(hour -> peakKw * Math.max(0, wave(hour - 13, 24))));
        return random.nextInt(5) < 3 ? draft.set("minPowerFactor", between(0.2, 0.9)) : draft;
    }

    private DeviceDraft heatPump(DeviceDraft draft) {
        boolean cooling = random.nextBoolean();
        return draft.set("mode", new FieldValue.Word(cooling ? "cooling" : "heating"))
                .set("maxKw", between(4.5, 6))
                .set("cop", between(2.5, 3.5))
                .set("resistanceCPerKw", between(2, 3))
                .set("capacitanceKwhPerC", between(1.5, 8))
                .set("temperatureC", between(20.5, 22.5))
                .set("minTemperatureC", 20)
                .set("maxTemperatureC", 23)
                .set("ambientC", hourly(hour -> (cooling ? 30 : 4) + 4 * wave(hour - 15, 24)));
    }

    /** Hot water: drawn from all day, and half full for the morning. */
    private DeviceDraft tank(DeviceDraft draft) {
        return draft.set("capacityKwh", 12)
                .set("soc", between(0.3, 0.9))
                .set("maxChargeKw", 3)
                .set("maxDischargeKw", 0)
                .set("selfDischargePerHour", 0.01)
                .set("usageKw", hourly(hour -> between(0, 1.2)))
                .set("minSoc", hourly(hour -> hour == 30 ? 0.5 : 0.1));
    }

    private DeviceDraft withLosses(DeviceDraft draft) {
        return lossy
                ? draft.set("chargeEfficiency", between(0.9, 0.98)).set("dischargeEfficiency", between(0.9, 0.98))
                : draft;
    }

    static Series hourly(DoubleUnaryOperator atHour) {
        return new Series.Stepped(NOON, Duration.ofHours(1), daily(24, atHour));
    }

    /** The hours run from 12 to 36. */
    private static double[] daily(int steps, DoubleUnaryOperator atHour) {
        return IntStream.range(0, steps)
                .mapToDouble(t -> rounded(atHour.applyAsDouble(12 + 24.0 * t / steps)))
                .toArray();
    }

    static double wave(double hoursFromCrest, double periodHours) {
        return Math.cos(2 * Math.PI * hoursFromCrest / periodHours);
    }

    double between(double low, double high) {
        return rounded(random.nextDouble(low, high));
    }

    private static double rounded(double value) {
        return Math.round(value * 1e4) / 1e4;
    }
}
