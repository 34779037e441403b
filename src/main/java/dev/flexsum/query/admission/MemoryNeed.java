package dev.flexsum.query.admission;

import dev.flexsum.device.Device;
import dev.flexsum.work.Memory;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * What a query keeps in memory for each device. What depends on more than the devices is reserved where it is made.
 *
 * @param keepsSets whether the sets of a horizon are kept, and not made on demand
 * @param tables how many points per device it holds at once
 */
public record MemoryNeed(boolean keepsSets, int tables) {
    public static final MemoryNeed ONE_PASS = new MemoryNeed(false, 0);
    public static final MemoryNeed SETS = new MemoryNeed(true, 0);
    public static final MemoryNeed SOLVER = new MemoryNeed(true, 4);

    /** Its place in a few lists, a warning perhaps, and the records around its arrays. */
    private static final int OVERHEAD_BYTES = 250;

    public long bytesOnHorizon(List<Device> devices, int steps) {
        return bytes(devices, steps, device -> keepsSets ? device.bytesOfSet(steps) : 0);
    }

    public long bytesAtInstant(List<Device> devices, int polygonSides) {
        return bytes(devices, 2, device -> device.bytesOfPqRegion(polygonSides));
    }

    private long bytes(List<Device> devices, int dimension, ToLongFunction<Device> ofSet) {
        return devices.size() * (OVERHEAD_BYTES + tables * Memory.bytesOfArray(dimension))
                + devices.stream().mapToLong(ofSet).sum();
    }
}
