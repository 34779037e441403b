package dev.flexsum.query.admission;

import dev.flexsum.device.Device;
import dev.flexsum.device.ModelOptions;
import dev.flexsum.optimize.Solver;
import dev.flexsum.work.Memory;
import java.util.List;

/**
 * What a query keeps in memory for each device. What depends on more than the devices is reserved where it is made.
 *
 * @param keepsSets whether the sets of a horizon are kept, and not made on demand
 * @param tables how many points per device it holds at once
 */
public record MemoryNeed(boolean keepsSets, int tables) {
    public static final MemoryNeed ONE_PASS = new MemoryNeed(false, 0);
    public static final MemoryNeed SETS = new MemoryNeed(true, 0);
    public static final MemoryNeed SOLVER = new MemoryNeed(true, Solver.TABLES);

    /** Its place in a few lists, a warning perhaps, and the records around its arrays. */
    private static final int OVERHEAD_BYTES = 250;

    /** A reference schedule and a point. These stand in for its tables, as the solver reserves what a site takes. */
    private static final int ARRAYS_AT_SITE = 2;

    private static final int ARRAYS_OF_COST = 4;

    /** The sets at a site are always kept. */
    public long bytesOnHorizon(List<Device> devices, ModelOptions options) {
        int steps = options.horizon().steps();
        long ofWork = 0;
        long ofSets = 0;
        for (Device device : devices) {
            ofWork = Math.max(ofWork, device.bytesOfWork(options.horizon()));
            boolean atSite = device.belongsToSite();
            if (keepsSets || atSite) {
                int more = (atSite ? ARRAYS_AT_SITE - tables : 0)
                        + (options.priced() && device.hasPrices() ? ARRAYS_OF_COST : 0);
                ofSets += device.bytesOfSet(steps) + more * Memory.bytesOfArray(steps);
            }
        }
        int atOnce = Math.min(devices.size(), Runtime.getRuntime().availableProcessors());
        return atOnce * ofWork + ofSets + bytesBesideSets(devices, steps);
    }

    public long bytesAtInstant(List<Device> devices, int polygonSides) {
        return bytesBesideSets(devices, 2)
                + devices.stream()
                        .mapToLong(device -> device.bytesOfPqRegion(polygonSides))
                        .sum();
    }

    private long bytesBesideSets(List<Device> devices, int dimension) {
        return devices.size() * (OVERHEAD_BYTES + tables * Memory.bytesOfArray(dimension));
    }
}
