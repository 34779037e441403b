package dev.flexsum.query;

import com.github.benmanes.caffeine.cache.Cache;
import dev.flexsum.device.Device;
import dev.flexsum.device.Horizon;
import dev.flexsum.geometry.InverterCircle;
import dev.flexsum.geometry.PlaneSet;
import dev.flexsum.settings.CacheSettings;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Makes the devices' sets for an instant, and remembers those of recent queries. A device is immutable, so the same
 * object at the same instant has the same set, and nothing can go stale.
 */
@Component
final class RecentPlanes {
    /** Of the decompositions' budget, and on top of it. */
    private static final double SHARE_OF_CACHE = 0.25;

    private static final int BYTES_PER_DEVICE = 80;

    private record Key(String fleet, Horizon window, int polygonSides, int devices) {}

    /** By the devices' indices; {@code relaxed} says why a state limit had to move, where one had to. */
    record Planes(
            List<Device> devices,
            List<PlaneSet> sets,
            @Nullable String[] relaxed,
            long bytes) {}

    private final Cache<Key, Planes> recent;

    RecentPlanes(CacheSettings settings) {
        recent = ByteBudget.cache(
                (long) (SHARE_OF_CACHE * settings.decompositionBytes()), (key, planes) -> planes.bytes());
    }

    @SuppressWarnings("ReferenceEquality")
    Planes of(List<Device> devices, Scope scope) {
        Key key = new Key(scope.fleet(), scope.window(), scope.polygonSides(), devices.size());
        Planes known = recent.getIfPresent(key);
        InverterCircle circle = new InverterCircle(scope.polygonSides());
        PlaneSet[] sets = new PlaneSet[devices.size()];
        @Nullable String[] relaxed = new String[devices.size()];
        List<Long> growth = Parallel.chunks(sets.length, (from, to) -> {
            long bytes = 0;
            for (int i = from; i < to; i++) {
                if (known != null && known.devices().get(i) == devices.get(i)) {
                    sets[i] = known.sets().get(i);
                    relaxed[i] = known.relaxed()[i];
                } else {
                    int index = i;
                    sets[i] = devices.get(i).at(scope.window(), circle, why -> relaxed[index] = why);
                    bytes += bytesOf(sets[i])
                            - (known == null ? 0 : bytesOf(known.sets().get(i)));
                }
            }
            return bytes;
        });
        long bytes = (known == null ? 0 : known.bytes())
                + growth.stream().mapToLong(part -> part).sum();
        Planes planes = new Planes(devices, Arrays.asList(sets), relaxed, bytes);
        recent.put(key, planes);
        return planes;
    }

    private static long bytesOf(PlaneSet set) {
        return BYTES_PER_DEVICE
                + (set.isConvex() ? 1 : 2)
                        * Memory.bytesOfArray(2 * set.charging().vertexCount());
    }
}
