package dev.flexsum.demo;

import dev.flexsum.demo.SyntheticFleet.Kind;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Series;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Made-up homes, the same for the same seed, over {@link SyntheticFleet#day}. Each is a site with a fuse, an export
 * limit, one of three tariffs, a base load and PV. Two in three have a battery, half a car, a fifth a heat pump, a
 * quarter a demand charge and a sixth a hybrid inverter, which makes about 3.5 devices a home.
 */
public final class SyntheticHomes {
    private static final Series EVENING = SyntheticFleet.hourly(hour -> hour >= 16 && hour < 22 ? 1 : 0);

    private final SyntheticFleet town;
    private final List<Series> prices;
    private final List<Device> devices = new ArrayList<>();

    private SyntheticHomes(long seed) {
        town = new SyntheticFleet(seed, true);
        prices = DoubleStream.of(0.26, 0.3, 0.34)
                .<Series>mapToObj(
                        mean -> new Series.Stepped(SyntheticFleet.NOON, Duration.ofHours(1), town.prices(24, mean)))
                .toList();
    }

    /** The sites {@code home-1…}, each followed by what is behind it, named like {@code home-1-battery}. */
    public static List<Device> street(int count, long seed) {
        SyntheticHomes street = new SyntheticHomes(seed);
        for (int i = 0; i < count; i++) {
            street.addHome(i);
        }
        return List.copyOf(street.devices);
    }

    /** Day-ahead prices for {@link #onSpotTariff}. */
    public static Series spotPrices(long seed) {
        return new Series.Stepped(
                SyntheticFleet.NOON, Duration.ofHours(1), new SyntheticFleet(seed, true).prices(24, 0.1));
    }

    /** The same devices, with each home paying the named series' price with tax and a grid fee. */
    public static List<Device> onSpotTariff(List<Device> street, String name) {
        Series price = new Series.Named(name, 1.19, 0.18);
        return street.stream()
                .map(device -> device.type() == DeviceType.SITE && device.site() == null
                        ? DeviceDraft.of(device).set("pricePerKwh", price).restore()
                        : device)
                .toList();
    }

    private void addHome(int index) {
        String home = "home-" + (index + 1);
        add(meter(home, index));
        String inverter = index % 6 == 5 ? addHybridInverter(home) : home;
        add(part(Kind.PV, home).behind(inverter));
        if (index % 3 != 1) {
            add(part(Kind.BATTERY, home)
                    .behind(inverter)
                    .set("finalSoc", 0.1)
                    .set("wearPerKwh", town.between(0.02, 0.06))
                    .set("endValuePerKwh", town.between(0.12, 0.2)));
        }
        if (index % 2 == 0) {
            add(part(Kind.EV, home).set("shortfallPerKwh", town.between(0.4, 2)));
        }
        if (index % 5 == 1) {
            add(part(Kind.HEAT_PUMP, home).set("discomfortPerCh", town.between(0.05, 0.5)));
        }
    }

    private DeviceDraft meter(String home, int index) {
        DeviceDraft site = new DeviceDraft(DeviceType.SITE, home)
                .tag("feeder", index / 6 % 2 == 0 ? "north" : "south")
                .set(
                        "baseLoadKw",
                        SyntheticFleet.hourly(
                                hour -> town.between(0.5, 1.5) * (0.6 + 0.3 * SyntheticFleet.wave(hour - 19, 24))))
                .set("maxImportKw", 14)
                .set("maxExportKw", 4.6)
                .set("pricePerKwh", prices.get(index % prices.size()))
                .set("exportPricePerKwh", 0.06);
        return index % 4 == 3
                ? site.set("demandChargePerKw", 0.3).set("peakSoFarKw", 3).set("demandWindow", EVENING)
                : site;
    }

    /** PV and battery share it, and it does not charge from the grid. */
    private String addHybridInverter(String home) {
        String id = home + "-inverter";
        add(new DeviceDraft(DeviceType.SITE, id)
                .behind(home)
                .set("maxImportKw", 0)
                .set("maxExportKw", 4));
        return id;
    }

    private DeviceDraft part(Kind kind, String home) {
        return town.draft(kind, home + "-" + kind.word()).behind(home);
    }

    private void add(DeviceDraft draft) {
        devices.add(draft.restore());
    }
}
