package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a fleet's sites a forest: every field {@code site} names a site, and sites nest neither in a circle nor too deep.
 *
 * <p>The stored fleet is sound, so only the links that a write changes are followed, upward. Nothing records what is
 * behind a site: moving, retyping or deleting one takes a pass over the fleet.
 */
public final class SiteHierarchy {
    /** How many sites may lie one inside the other. */
    static final int MOST_LEVELS = 8;

    /** Enough to follow a site that is left out down through all that can be behind it, and to find nothing more. */
    private static final int MOST_ROUNDS = 2 * MOST_LEVELS + 2;

    private static final String SITE = "site";

    /** What is wrong with a field of one written device, in words that follow the field's name. */
    public record BrokenLink(String field, String detail) {}

    private final FleetSnapshot base;
    private final List<Device> written;
    private final Map<String, Integer> indexById = new HashMap<>();
    private final SortedMap<Integer, BrokenLink> broken = new TreeMap<>();

    private SiteHierarchy(FleetSnapshot base, List<Device> written) {
        this.base = base;
        this.written = written;
        for (int i = 0; i < written.size(); i++) {
            indexById.put(written.get(i).id(), i);
        }
    }

    /**
     * The links that writing these devices, in any order, would break; by the index of the device at fault. A device
     * that is merely behind such a one is not listed.
     */
    static SortedMap<Integer, BrokenLink> brokenBy(List<Device> written, FleetSnapshot base) {
        SiteHierarchy hierarchy = new SiteHierarchy(base, written);
        hierarchy.check();
        return hierarchy.broken;
    }

    /** What is left of some items without those whose device breaks a link, and then in turn without those that needed them. */
    public static <T> List<T> withoutBroken(
            List<T> items, Function<T, Device> deviceOf, FleetSnapshot base, BiConsumer<T, BrokenLink> ifLeftOut) {
        List<T> kept = items;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            List<T> before = kept;
            Map<Integer, BrokenLink> broken =
                    brokenBy(before.stream().map(deviceOf).toList(), base);
            if (broken.isEmpty()) {
                break;
            }
            broken.forEach((index, link) -> ifLeftOut.accept(before.get(index), link));
            kept = IntStream.range(0, before.size())
                    .filter(index -> !broken.containsKey(index))
                    .mapToObj(before::get)
                    .toList();
        }
        return kept;
    }

    /** Whether a device takes another place in the hierarchy than the one that it replaces, if any. Telemetry never does. */
    static boolean relinks(Device device, @Nullable Device replaced) {
        return replaced == null
                ? device.site() != null
                : !Objects.equals(device.site(), replaced.site()) || isSite(device) != isSite(replaced);
    }

    /** Refuses the deletion of a site that has devices behind it. */
    static void requireUnused(Device device, FleetSnapshot fleet) {
        List<Device> behind = isSite(device)
                ? fleet.devices().stream()
                        .filter(other -> device.id().equals(other.site()))
                        .toList()
                : List.of();
        if (!behind.isEmpty()) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    "site-in-use",
                    "the site %s has %s%s behind it; move or delete what is behind it first"
                            .formatted(
                                    Faults.quote(device.id()),
                                    Faults.quote(behind.get(0).id()),
                                    behind.size() > 1 ? " and " + (behind.size() - 1) + " more" : ""));
        }
    }

    private void check() {
        Map<String, Integer> changedSites = new HashMap<>();
        for (int i = 0; i < written.size(); i++) {
            Device device = written.get(i);
            Device replaced = base.device(device.id()).orElse(null);
            if (relinks(device, replaced)) {
                checkLink(i, device);
                if (replaced != null && isSite(replaced)) {
                    changedSites.put(device.id(), i);
                }
            }
        }
        if (!changedSites.isEmpty()) {
            for (Device stored : base.devices()) {
                Device device = stored.site() == null ? null : afterWrite(stored);
                if (device != null && !relinks(device, stored)) {
                    checkKeptLink(device, changedSites);
                }
            }
        }
    }

    private void checkLink(int index, Device device) {
        String id = device.site();
        if (id == null) {
            return;
        }
        Device site = find(id);
        if (site == null) {
            report(
                    index,
                    SITE,
                    "names " + Faults.quote(id)
                            + ", but there is no such site in the fleet or among the devices to be stored");
        } else if (!isSite(site)) {
            report(
                    index,
                    SITE,
                    "names " + Faults.quote(id) + ", which is of type "
                            + site.type().word() + " and not a site");
        } else if (isSite(device)) {
            List<String> path = pathUpFrom(device);
            if (isCircular(path) && path.get(path.size() - 1).equals(device.id())) {
                report(
                        index,
                        SITE,
                        "leads in a circle: " + path.stream().map(Faults::quote).collect(Collectors.joining(" → ")));
            } else if (isTooDeep(path)) {
                report(index, SITE, "nests more than " + MOST_LEVELS + " sites one inside the other");
            }
        }
    }

    /** A device that stays where it is can still lose its site to another type, or be carried too deep with it. */
    private void checkKeptLink(Device device, Map<String, Integer> changedSites) {
        Integer ofSite = changedSites.get(device.site());
        if (ofSite != null && !isSite(written.get(ofSite))) {
            report(ofSite, "type", "must stay site while " + Faults.quote(device.id()) + " is behind it");
        } else if (isSite(device)) {
            List<String> path = pathUpFrom(device);
            if (isTooDeep(path)) {
                path.stream()
                        .filter(changedSites::containsKey)
                        .findFirst()
                        .ifPresent(moved -> report(
                                Objects.requireNonNull(changedSites.get(moved)),
                                SITE,
                                "nests more than " + MOST_LEVELS + " sites one inside the other, down to "
                                        + Faults.quote(device.id())));
            }
        }
    }

    /** The ids of a site and of those around it, up to the outermost, the first that repeats, or one too many. */
    private List<String> pathUpFrom(Device site) {
        List<String> path = new ArrayList<>();
        for (Device at = site; at != null && isSite(at); at = at.site() == null ? null : find(at.site())) {
            path.add(at.id());
            if (path.size() > MOST_LEVELS || isCircular(path)) {
                break;
            }
        }
        return path;
    }

    private static boolean isCircular(List<String> path) {
        return path.indexOf(path.get(path.size() - 1)) < path.size() - 1;
    }

    private static boolean isTooDeep(List<String> path) {
        return path.size() > MOST_LEVELS && !isCircular(path);
    }

    private void report(int index, String field, String detail) {
        broken.putIfAbsent(index, new BrokenLink(field, detail));
    }

    /** The device as it would be after the write. */
    private @Nullable Device find(String id) {
        Integer index = indexById.get(id);
        return index != null ? written.get(index) : base.device(id).orElse(null);
    }

    private Device afterWrite(Device stored) {
        Integer index = indexById.get(stored.id());
        return index != null ? written.get(index) : stored;
    }

    private static boolean isSite(Device device) {
        return device.type() == DeviceType.SITE;
    }
}
