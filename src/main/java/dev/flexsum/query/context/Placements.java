package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Placement;
import dev.flexsum.fleet.FleetSnapshot;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where devices are connected. One without a bus or phases of its own takes each from the nearest site around it that has it. */
public final class Placements {
    private final FleetSnapshot fleet;

    /** @param fleet all of it, since a query may select a device without its site */
    public Placements(FleetSnapshot fleet) {
        this.fleet = fleet;
    }

    /** Null where neither the device nor a site around it has one. */
    public @Nullable String busOf(Device device) {
        return nearest(device, Placement::bus);
    }

    /** Some of the letters {@code abc}, in any order. Null stands for all that the bus has. */
    public @Nullable String phasesOf(Device device) {
        return nearest(device, Placement::phases);
    }

    private @Nullable String nearest(Device device, Function<Placement, @Nullable String> field) {
        String own = field.apply(device.placement());
        String site = device.site();
        return own != null || site == null ? own : nearest(fleet.require(site), field);
    }
}
