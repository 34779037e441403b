package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.Load;
import dev.flexsum.device.Placement;
import dev.flexsum.device.value.Series;
import dev.flexsum.settings.Limits;
import dev.flexsum.testing.Api;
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
        return new Registry(api.bean(Database.class), new FleetMemory(HEAP_BYTES), api.bean(Limits.class));
    }

    static String newName() {
        return UUID.randomUUID().toString();
    }

    static Device load(String id, double maxKw) {
        return new Load(
                id,
                Map.of("feeder", "north"),
                new Series.Constant(0),
                new Series.Constant(maxKw),
                null,
                null,
                Placement.NONE);
    }

    /** A load that takes about eight bytes a step. */
    static Device load(String id, double maxKw, int steps) {
        double[] values = new double[steps];
        Arrays.fill(values, maxKw);
        OffsetDateTime start = OffsetDateTime.parse("2026-06-01T00:00:00+02:00");
        return new Load(
                id,
                Map.of(),
                new Series.Constant(0),
                new Series.Stepped(start, Duration.ofMinutes(15), values),
                null,
                null,
                Placement.NONE);
    }

    static double maxKw(FleetSnapshot fleet, String id) {
        return ((Load) fleet.require(id)).maxKw().values()[0];
    }
}
