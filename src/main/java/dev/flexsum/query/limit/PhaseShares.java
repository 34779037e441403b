package dev.flexsum.query.limit;

import dev.flexsum.device.Device;
import dev.flexsum.device.Placement;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.Topology;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.query.context.Placements;
import dev.flexsum.query.context.QueryContext;
import java.util.Arrays;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** How much of each device's power a limit on one phase counts. A device splits its power evenly over its phases. */
final class PhaseShares {
    private final QueryContext context;
    private final FleetSnapshot fleet;
    private final Placements placements;
    private @Nullable Topology topology;
    private @Nullable LimitWeights weights;

    PhaseShares(QueryContext context) {
        this.context = context;
        this.fleet = context.parameters().view().snapshot();
        this.placements = new Placements(fleet);
    }

    double of(Device device, String phase) {
        String phases = phasesOf(device);
        return phases.contains(phase) ? 1.0 / phases.length() : 0;
    }

    /** For some of the query's devices that are all on one phase. A device weighs the same on each of its own, so all limits share one object. */
    LimitWeights weightsOf(int[] members) {
        if (weights == null) {
            weights = ofAllDevices();
        }
        LimitWeights shared = weights;
        return Arrays.stream(members).allMatch(i -> shared.of(i) == null) ? LimitWeights.ONES : shared;
    }

    private LimitWeights ofAllDevices() {
        int dimension = context.parameters().dimension();
        double[] half = Vectors.filled(dimension, 1.0 / 2);
        double[] third = Vectors.filled(dimension, 1.0 / 3);
        byte[] counts = new byte[context.devices().size()];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = (byte) phasesOf(context.devices().get(i)).length();
        }
        return set -> counts[set] == 1 ? null : counts[set] == 2 ? half : third;
    }

    private String phasesOf(Device device) {
        String stated = placements.phasesOf(device);
        if (stated != null) {
            return stated;
        }
        String bus = placements.busOf(device);
        if (bus == null || fleet.network().isEmpty()) {
            return Placement.ALL_PHASES;
        }
        if (topology == null) {
            topology = new Topology(fleet.network().get());
        }
        OptionalInt known = topology.findBus(bus);
        String ofBus = known.isPresent() ? topology.phasesOf(known.getAsInt()) : "";
        return ofBus.isEmpty() ? Placement.ALL_PHASES : ofBus;
    }
}
