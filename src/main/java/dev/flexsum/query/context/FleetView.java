package dev.flexsum.query.context;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.SeriesWindow;
import dev.flexsum.fleet.FleetSnapshot;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one version of a fleet from which a query reads both devices and named series. It is fixed on first use: when the
 * request names a stored series, or else when the query's turn has come.
 */
public final class FleetView {
    private final Supplier<FleetSnapshot> current;
    private final SeriesWindow series;
    private @Nullable FleetSnapshot snapshot;

    /** @param own the query's series, which go before the fleet's */
    public FleetView(Supplier<FleetSnapshot> current, Horizon window, Map<String, Series> own) {
        this.current = current;
        this.series = new SeriesWindow(window, own, name -> snapshot().series().find(name));
    }

    public synchronized FleetSnapshot snapshot() {
        if (snapshot == null) {
            snapshot = current.get();
        }
        return snapshot;
    }

    public SeriesWindow series() {
        return series;
    }
}
