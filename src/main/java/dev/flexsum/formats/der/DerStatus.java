package dev.flexsum.formats.der;

import dev.flexsum.device.Connection;
import dev.flexsum.device.DeviceType;
import dev.flexsum.formats.Notes;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a device is now. Any report that it is off, faulty or not connected takes it out of service. Only a report of
 * its connection brings it back: good health does not say that it is on the grid.
 */
final class DerStatus {
    /** @param only the one type that it bears on, if not on both */
    private record Outage(String cause, @Nullable DeviceType only) {}

    private record ConnectStatus(String name, boolean connected) {}

    private final List<Outage> outages = new ArrayList<>();
    private final Map<DeviceType, ConnectStatus> connectStatuses = new EnumMap<>(DeviceType.class);
    private boolean onGrid;
    private @Nullable Boolean storageFault;
    private @Nullable Double soc;

    void outage(String cause) {
        outage(cause, null);
    }

    void outage(String cause, @Nullable DeviceType only) {
        outages.add(new Outage(cause, only));
    }

    /** The connection of the whole device. */
    void connection(String name, boolean connected) {
        onGrid |= connected;
        if (!connected) {
            outage(name + " says not connected");
        }
    }

    /** The connection of its generator or of its store. It stands for the other's where that has none. */
    void connection(String name, boolean connected, DeviceType part) {
        connectStatuses.merge(part, new ConnectStatus(name, connected), (one, other) -> one.connected() ? other : one);
    }

    void inverter(String name, InverterState state, Notes notes) {
        String report = name + " says " + state.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        if (state.isOutOfService()) {
            outage(report);
        } else if (state != InverterState.RUNNING) {
            notes.add(report + ", which was taken to pass; its limits stay as they are");
        }
    }

    void storageFault(boolean now) {
        storageFault = now;
    }

    Optional<Boolean> storageFault() {
        return Optional.ofNullable(storageFault);
    }

    void soc(double fraction) {
        soc = fraction;
    }

    Optional<Double> soc() {
        return Optional.ofNullable(soc);
    }

    /**
     * Nothing where the reports leave the connection as it is.
     *
     * @param faultyStore whether the last report on its store, in these documents or earlier ones, was of a fault
     */
    Optional<Connection> connectionOf(DeviceType type, boolean faultyStore, Notes notes) {
        List<String> causes = new ArrayList<>();
        outages.stream()
                .filter(outage -> outage.only() == null || outage.only() == type)
                .forEach(outage -> causes.add(outage.cause()));
        if (faultyStore) {
            causes.add("the last Sta of model 713 says error");
        }
        boolean connected = onGrid;
        for (Map.Entry<DeviceType, ConnectStatus> part : connectStatuses.entrySet()) {
            ConnectStatus status = part.getValue();
            if (part.getKey() != type && (onGrid || connectStatuses.containsKey(type))) {
                notes.add(status.name() + " was not used for the connection of a " + type.word());
            } else if (status.connected()) {
                connected = true;
            } else {
                causes.add(status.name() + " says not connected");
            }
        }
        if (causes.isEmpty()) {
            return connected ? Optional.of(Connection.CONNECTED) : Optional.empty();
        }
        causes.forEach(cause -> notes.addItem("queries leave it out until it reports that it is connected", cause));
        return Optional.of(Connection.DISCONNECTED);
    }
}
