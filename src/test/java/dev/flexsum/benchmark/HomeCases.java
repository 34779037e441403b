package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.demo.SyntheticHomes;
import dev.flexsum.device.Device;
import dev.flexsum.device.Tariff;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.query.site.Sites;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Streets of homes, each with a fuse, a tariff and its owner's costs. The fleet pays a spot price on top. */
final class HomeCases {
    private static final String FLEET = "/fleets/street";
    private static final String OPTIMIZE = FLEET + "/optimize";
    private static final String LIMITED = "The same under one limit of 1 kW a home";
    private static final Horizon DAY = SyntheticFleet.day(Town.STEPS);

    private HomeCases() {}

    static void run(RunningJar jar) {
        besideHighs(jar, 300);
        atScale(jar, 10_000);
    }

    /** Without the limit, HiGHS gets one home at a time. */
    private static void besideHighs(RunningJar jar, int homes) {
        List<Device> street = SyntheticHomes.street(homes, 1);
        jar.register(FLEET, street);
        List<List<Device>> each = Sites.of(street).trees().stream()
                .map(tree -> Arrays.stream(tree.members()).mapToObj(street::get).toList())
                .toList();
        Tariff spot = new Tariff(new Series.Stepped(DAY.start(), DAY.step(), prices(0)), null, null, null, null);
        Peer.compareWithHighs(
                jar,
                ownBills(homes, street),
                OPTIMIZE,
                150,
                call -> query(call, ""),
                peer -> peer.solveEach(each, DAY, home -> home.billed(spot)));
        Peer.compareWithHighs(
                jar,
                LIMITED,
                OPTIMIZE,
                15,
                call -> query(call, limit(homes)),
                peer -> peer.solveEach(
                        List.of(street), DAY, all -> all.billed(spot).under(homes)));
        jar.client().delete(FLEET);
    }

    private static void atScale(RunningJar jar, int homes) {
        List<Device> street = SyntheticHomes.street(homes, 1);
        jar.register(FLEET, street);
        ServiceBenchmark.row(
                ownBills(homes, street),
                RunningJar.median(1, 3, call -> jar.seconds(OPTIMIZE, query(call, ""))),
                "heap %.0f MB",
                jar.peakHeapMb(OPTIMIZE, query(0, "")));
        ServiceBenchmark.row(
                LIMITED,
                jar.seconds(OPTIMIZE, query(0, limit(homes))),
                "heap %.0f MB",
                jar.peakHeapMb(OPTIMIZE, query(0, limit(homes))));
        jar.client().delete(FLEET);
    }

    private static String ownBills(int homes, List<Device> street) {
        return String.format(Locale.ROOT, "Own bills, %,d homes with %,d devices", homes, street.size());
    }

    private static double[] prices(int call) {
        return new SyntheticFleet(call, true).prices(Town.STEPS, 0.1);
    }

    private static String limit(int kw) {
        return "{\"maxImportKw\": " + kw + "}";
    }

    private static String query(int call, String limit) {
        return "{%s, \"objective\": {\"type\": \"cost\", \"pricePerKwh\": %s}, \"limits\": [%s], \"timeLimit\": \"PT5M\"}"
                .formatted(Town.horizon(Town.STEPS), Arrays.toString(prices(call)), limit);
    }
}
