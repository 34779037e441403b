package dev.flexsum.query.admission;

import dev.flexsum.device.Battery;
import dev.flexsum.device.Device;
import dev.flexsum.device.Load;
import dev.flexsum.device.PolytopeDevice;
import dev.flexsum.device.Pv;
import dev.flexsum.query.context.QueryParameters;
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
    public static final MemoryNeed SOLVER = new MemoryNeed(true, 4);

    /** Its place in a few lists, a warning perhaps, and the records around its arrays. */
    private static final int OVERHEAD_BYTES = 250;

    public long bytes(QueryParameters parameters, List<Device> devices) {
        long array = Memory.bytesOfArray(parameters.dimension());
        long bytes = devices.size() * (OVERHEAD_BYTES + tables * array);
        for (Device device : devices) {
            if (device instanceof PolytopeDevice polytope) {
                bytes += keepsSets || parameters.instant() ? polytope.b().length * array : 0;
            } else if (parameters.instant()) {
                // The polygon, perhaps a second piece and their hull, and its edges in a sum.
                bytes += (device instanceof Battery ? 4 : 2) * Memory.bytesOfArray(2 * parameters.polygonSides());
            } else if (keepsSets) {
                bytes += (device instanceof Pv || device instanceof Load ? 2 : 5) * array;
            }
        }
        return bytes;
    }
}
