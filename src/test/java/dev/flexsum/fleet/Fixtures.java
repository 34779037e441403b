package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.Load;
import dev.flexsum.device.Placement;
import dev.flexsum.device.value.Series;
import dev.flexsum.settings.Limits;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.TestLimits;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;

/** Small devices, and registries that stand for replicas: each has its own memory, and all share one database. */
final class Fixtures {
    private static final long HEAP_BYTES = 1L << 30;

    private Fixtures() {}

    static Registry replica(Api api) {
        return replica(api, new FleetMemory(HEAP_BYTES));
    }

    static Registry replica(Api api, FleetMemory memory) {
        return new Registry(api.bean(Database.class), memory, api.bean(Limits.class));
    }

    /** One that has the default limits but for one, such as {@code devices-per-fleet}. */
    static Registry replica(Api api, String limit, int most) {
        return new Registry(
                api.bean(Database.class), new FleetMemory(HEAP_BYTES), TestLimits.with(Map.of(limit, most)));
    }

    static String newName() {
        return UUID.randomUUID().toString();
    }

    static Device load(String id, double maxKw) {
        return load(id, Map.of("feeder", "north"), 0, new Series.Constant(maxKw));
    }

    static Device load(String id, Map<String, String> tags, double minKw, Series maxKw) {
        return new Load(id, tags, new Series.Constant(minKw), maxKw, null, null, new Placement(null, null, null));
    }

    /** A load that takes about eight bytes a step. */
    static Device load(String id, double maxKw, int steps) {
        double[] values = new double[steps];
        Arrays.fill(values, maxKw);
        OffsetDateTime start = OffsetDateTime.parse("2026-06-01T00:00:00+02:00");
        return load(id, Map.of(), 0, new Series.Stepped(start, Duration.ofMinutes(15), values));
    }

    static double maxKw(FleetSnapshot fleet, String id) {
        return ((Load) fleet.require(id)).maxKw().values()[0];
    }
}
