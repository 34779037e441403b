package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** Changes to devices, read but not yet merged. Null unsets a field, or removes a tag, as in a JSON merge patch. */
public final class Patches {
    private final List<DeviceFields> patches;
    private final Faults faults;
    private final List<Faults> ofEach;
    private final LongConsumer holding;

    /** A device as one patch has changed it, and where that patch's faults go. */
    public record Patched(Device device, Faults faults) {}

    /**
     * @param faults those that refuse the whole document
     * @param ofEach where bad patches are skipped, the faults of each item
     */
    Patches(List<DeviceFields> patches, Faults faults, List<Faults> ofEach, LongConsumer holding) {
        this.patches = patches;
        this.faults = faults;
        this.ofEach = ofEach;
        this.holding = holding;
    }

    /**
     * The changed devices, or a refusal with every fault of the document: as not found, if all that is wrong is that
     * some devices do not exist. Where bad patches are skipped, only a good one takes its device's id from later ones.
     */
    public List<Patched> applyTo(Function<String, Optional<Device>> deviceById) {
        List<Patched> changed = new ArrayList<>(patches.size());
        Map<String, String> pointerById = new HashMap<>();
        int missing = 0;
        for (DeviceFields patch : patches) {
            String id = patch.id().orElseThrow();
            Optional<Device> device = deviceById.apply(id);
            if (device.isEmpty()) {
                patch.faults().at("id").add("there is no device " + Faults.quote(id));
                missing++;
                continue;
            }
            merge(patch, device.get()).ifPresent(merged -> {
                if (skipsBad() && patch.faults().count() == 0 && !namesNoSite(device.get(), merged, deviceById)) {
                    patch.claimId(pointerById);
                }
                if (patch.faults().count() == 0) {
                    changed.add(new Patched(merged, patch.faults()));
                }
            });
        }
        if (!skipsBad() && missing > 0 && missing == faults.count()) {
            throw Refusal.of(Refusal.Kind.NOT_FOUND, "device-not-found", faults.list(), missing);
        }
        faults.refuseIfAny();
        return changed;
    }

    private boolean skipsBad() {
        return !ofEach.isEmpty();
    }

    /** No patch makes a site, so the check of the hierarchy is sure to leave such a one out. */
    private static boolean namesNoSite(Device stored, Device merged, Function<String, Optional<Device>> deviceById) {
        String site = merged.site();
        return site != null
                && !site.equals(stored.site())
                && deviceById.apply(site).filter(Site.class::isInstance).isEmpty();
    }

    /** Once they are applied, the first fault of each patch that was left out. */
    public List<Fault> skipped() {
        return ofEach.stream().flatMap(own -> own.list().stream()).toList();
    }

    /** However small the patch, the whole device is checked again. */
    private Optional<Device> merge(DeviceFields patch, Device device) {
        long bytes = device.bytesOfCheck();
        holding.accept(bytes);
        Optional<Device> merged = patch.mergeInto(device);
        holding.accept(-bytes);
        return merged;
    }
}
