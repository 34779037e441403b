package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SiteHierarchyTest {
    private static final int IDS = 14;

    /** Links lean toward the next id, so that chains grow to the limit. */
    @Test
    void followingOnlyTheChangedLinksAgreesWithFollowingAll() {
        Random random = new Random(5);
        Map<String, Device> stored = new HashMap<>();
        int tooDeep = 0;
        for (int write = 0; write < 20_000; write++) {
            List<Device> batch = random.ints(0, IDS)
                    .distinct()
                    .limit(random.nextInt(1, 4))
                    .mapToObj(id -> device(id, random))
                    .toList();
            Map<String, Device> after = new HashMap<>(stored);
            batch.forEach(device -> after.put(device.id(), device));

            Map<Integer, SiteHierarchy.BrokenLink> broken = SiteHierarchy.brokenBy(batch, snapshot(stored));

            assertThat(broken.isEmpty()).isEqualTo(after.values().stream().allMatch(device -> isSound(device, after)));
            tooDeep += broken.toString().contains("down to") ? 1 : 0;
            stored = broken.isEmpty() ? after : stored;
        }
        assertThat(tooDeep).isPositive();
    }

    private static Device device(int id, Random random) {
        DeviceDraft draft = random.nextInt(10) > 0
                ? new DeviceDraft(DeviceType.SITE, "d" + id)
                : DeviceDraft.of(Fixtures.load("d" + id, 1));
        int site = random.nextInt(5) > 0 ? id + 1 : random.nextInt(IDS + 1);
        return (random.nextInt(12) > 0 ? draft.behind("d" + site) : draft).restore();
    }

    private static boolean isSound(Device device, Map<String, Device> fleet) {
        int levels = device.type() == DeviceType.SITE ? 1 : 0;
        for (Device at = device; at.site() != null; ) {
            at = fleet.get(at.site());
            if (at == null || at.type() != DeviceType.SITE || ++levels > SiteHierarchy.MOST_LEVELS) {
                return false;
            }
        }
        return true;
    }

    private static FleetSnapshot snapshot(Map<String, Device> devices) {
        FleetRow row = new FleetRow("any", true, 1, 0, devices.size(), 0, 0, 0, 0, 0, 0);
        List<StoredDevice> stored = devices.values().stream()
                .map(device -> new StoredDevice(device, 1, 1, 0))
                .toList();
        return FleetSnapshot.empty(row).with(row, stored, Set.of(), FleetSeries.NONE, null);
    }
}
