package dev.flexsum.testing;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Seeded homes of awkward kinds over twelve hours from noon. Each can keep its limits and its devices' needs. */
public final class RandomHomes {
    public static final int STEPS = 12;

    private final Random random;
    private final List<Device> devices = new ArrayList<>();

    private final boolean switching;

    private RandomHomes(Random random, boolean switching) {
        this.switching = switching;
        this.random = random;
    }

    public static List<Device> street(Random random, int count) {
        return street(random, count, false);
    }

    /** With minimum powers, appliances, and export prices that may lie above those of import. */
    public static List<Device> switchingStreet(Random random, int count) {
        return street(random, count, true);
    }

    private static List<Device> street(Random random, int count, boolean switching) {
        RandomHomes street = new RandomHomes(random, switching);
        IntStream.range(0, count).forEach(i -> street.addHome("home" + i));
        return street.devices;
    }

    public static Series hourly(Random random, double least, double most) {
        return new Series.Stepped(
                SyntheticFleet.NOON,
                Duration.ofHours(1),
                random.doubles(STEPS, least, most).toArray());
    }

    private void addHome(String home) {
        DeviceDraft site = new DeviceDraft(DeviceType.SITE, home)
                .set("baseLoadKw", hourly(random, 0, 1.5))
                .set("pricePerKwh", hourly(random, 0.12, 0.45))
                .set("exportPricePerKwh", random.nextDouble(0, switching ? 0.3 : 0.12));
        maybe(site, "maxImportKw", 8, 12);
        maybe(site, "maxExportKw", 0, 4);
        if (random.nextInt(3) == 0) {
            site.set("demandChargePerKw", random.nextDouble(0.1, 1)).set("demandWindow", hourly(random, -1, 1));
            maybe(site, "peakSoFarKw", 0, 5);
        }
        devices.add(site.restore());
        String inverter = random.nextInt(4) == 0 ? home + "-inverter" : home;
        if (!inverter.equals(home)) {
            devices.add(new DeviceDraft(DeviceType.SITE, inverter)
                    .behind(home)
                    .set("maxImportKw", random.nextInt(2))
                    .set("maxExportKw", 3)
                    .restore());
        }
        sometimes(DeviceType.PV, inverter, this::pv);
        sometimes(DeviceType.BATTERY, inverter, this::battery);
        sometimes(DeviceType.EV, home, this::car);
        sometimes(DeviceType.THERMAL, home, this::heatPump);
        sometimes(DeviceType.LOAD, home, load -> maybe(load.set("minKw", 0.2).set("maxKw", 2), "valuePerKwh", 0, 0.4));
        if (switching) {
            sometimes(DeviceType.APPLIANCE, home, this::appliance);
        }
    }

    private void appliance(DeviceDraft appliance) {
        boolean pauses = random.nextInt(3) == 0;
        OffsetDateTime earliest =
                SyntheticFleet.NOON.plusMinutes(pauses ? 60L * random.nextInt(5) : random.nextInt(-60, 500));
        appliance
                .set(
                        "kw",
                        pauses
                                ? new Series.Constant(1.5)
                                : new FieldValue.Numbers(
                                        random.doubles(3, 0, 2.5).toArray()))
                .set("duration", new FieldValue.Length(Duration.ofMinutes(pauses ? 180 : 3L * random.nextInt(10, 55))))
                .set("earliestStart", new FieldValue.Time(earliest))
                .set("latestEnd", new FieldValue.Time(earliest.plusHours(random.nextInt(4, 9))))
                .set("interruptible", new FieldValue.Flag(pauses));
    }

    private void minimum(DeviceDraft draft, String field, double mostKw) {
        if (switching && random.nextInt(4) > 0) {
            draft.set(field, random.nextDouble(mostKw / 3, mostKw));
        }
    }

    private void sometimes(DeviceType type, String site, Consumer<DeviceDraft> fields) {
        if (random.nextInt(3) > 0) {
            DeviceDraft draft = new DeviceDraft(type, site + "-" + type.word()).behind(site);
            fields.accept(draft);
            devices.add(draft.restore());
        }
    }

    private void pv(DeviceDraft pv) {
        maybe(pv.set("ratedKva", 6).set("availableKw", hourly(random, 0, 7)), "curtailmentPerKwh", 0, 0.03);
    }

    private void battery(DeviceDraft battery) {
        double soc = random.nextDouble(0.2, 0.9);
        battery.set("capacityKwh", random.nextDouble(4, 14))
                .set("soc", soc)
                .set("maxChargeKw", random.nextDouble(2, 5))
                .set("maxDischargeKw", random.nextDouble(2, 5));
        maybe(battery, "finalSoc", 0, soc);
        minimum(battery, "minChargeKw", 2);
        store(battery);
    }

    private void car(DeviceDraft car) {
        OffsetDateTime arrival = SyntheticFleet.NOON.plusMinutes(random.nextInt(-60, 300));
        car.set("arrival", new FieldValue.Time(arrival))
                .set("departure", new FieldValue.Time(arrival.plusMinutes(random.nextInt(360, 600))))
                .set("energyKwh", random.nextDouble(5, 12))
                .set("maxChargeKw", 7.4);
        maybe(car, "shortfallPerKwh", 0.1, 1);
        maybe(car, "maxEnergyKwh", 12, 20);
        minimum(car, "minChargeKw", 3.6);
        if (random.nextInt(3) == 0) {
            car.set("maxDischargeKw", 5).set("spareKwh", 4);
        }
        store(car);
    }

    private void store(DeviceDraft store) {
        maybe(store, "chargeEfficiency", 0.85, 1);
        maybe(store, "dischargeEfficiency", 0.85, 1);
        maybe(store, "wearPerKwh", 0, 0.08);
        maybe(store, "endValuePerKwh", 0, 0.3);
    }

    private void heatPump(DeviceDraft pump) {
        pump.set("mode", new FieldValue.Word("heating"))
                .set("maxKw", 3)
                .set("cop", hourly(random, 2.5, 4))
                .set("resistanceCPerKw", 4)
                .set("capacitanceKwhPerC", random.nextDouble(3, 8))
                .set("temperatureC", random.nextDouble(20, 22))
                .set("minTemperatureC", 20)
                .set("maxTemperatureC", 23)
                .set("ambientC", hourly(random, 0, 10));
        maybe(pump, "discomfortPerCh", 0.02, 0.5);
        minimum(pump, "minKw", 1.2);
    }

    private void maybe(DeviceDraft draft, String field, double least, double most) {
        if (random.nextBoolean()) {
            draft.set(field, random.nextDouble(least, most));
        }
    }
}
