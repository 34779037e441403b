package dev.flexsum.query.cache;

import com.github.benmanes.caffeine.cache.Cache;
import dev.flexsum.device.Device;
import dev.flexsum.device.RelaxedLimits;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.settings.CacheSettings;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Makes the devices' sets for an instant, and remembers those of recent queries. A device is immutable, so the same
 * object at the same instant has the same set, and nothing can go stale. Devices are held weakly, or a replaced one
 * would keep its series in the heap.
 */
@Component
public final class PqRegionCache {
    /** Of the decompositions' budget, and on top of it. */
    private static final double SHARE_OF_CACHE = 0.25;

    private static final int BYTES_PER_DEVICE = 112;

    private record Key(String fleet, Horizon window, int polygonSides, int devices) {}

    /**
     * By the devices' indices: the two pieces of each set, which are one object where it is convex, and what it cannot
     * keep, if anything.
     */
    public record Regions(
            List<WeakReference<Device>> devices,
            Polygon[] charging,
            Polygon[] discharging,
            @Nullable RelaxedLimits[] relaxed,
            long bytes) {

        public PqRegion set(int index) {
            return new PqRegion(charging[index], discharging[index]);
        }
    }

    private final Cache<Key, Regions> recent;

    PqRegionCache(CacheSettings settings) {
        recent = ByteBudget.cache(
                (long) (SHARE_OF_CACHE * settings.decompositionBytes()), (key, regions) -> regions.bytes());
    }

    @SuppressWarnings("ReferenceEquality")
    public Regions of(String fleet, List<Device> devices, Horizon window, int polygonSides) {
        Key key = new Key(fleet, window, polygonSides, devices.size());
        Regions known = recent.getIfPresent(key);
        InverterCircle circle = new InverterCircle(polygonSides);
        Polygon[] charging =
                known == null ? new Polygon[devices.size()] : known.charging().clone();
        Polygon[] discharging = known == null
                ? new Polygon[devices.size()]
                : known.discharging().clone();
        @Nullable
        RelaxedLimits[] relaxed = known == null
                ? new RelaxedLimits[devices.size()]
                : known.relaxed().clone();
        List<WeakReference<Device>> held = new ArrayList<>(
                known == null ? Collections.nCopies(devices.size(), new WeakReference<>(null)) : known.devices());
        List<Long> growth = Parallel.chunks(devices.size(), (from, to) -> {
            long bytes = 0;
            for (int i = from; i < to; i++) {
                if (known == null || known.devices().get(i).get() != devices.get(i)) {
                    held.set(i, new WeakReference<>(devices.get(i)));
                    int index = i;
                    relaxed[i] = null;
                    PqRegion set = devices.get(i).at(window, circle, why -> relaxed[index] = why.after(relaxed[index]));
                    charging[i] = set.charging();
                    discharging[i] = set.discharging();
                    bytes += bytesOf(set) - (known == null ? 0 : bytesOf(known.set(i)));
                }
            }
            return bytes;
        });
        long bytes = (known == null ? 0 : known.bytes())
                + growth.stream().mapToLong(part -> part).sum();
        Regions regions = new Regions(held, charging, discharging, relaxed, bytes);
        recent.put(key, regions);
        return regions;
    }

    private static long bytesOf(PqRegion set) {
        return BYTES_PER_DEVICE
                + (set.isConvex() ? 1 : 2)
                        * Memory.bytesOfArray(2 * set.charging().vertexCount());
    }
}
