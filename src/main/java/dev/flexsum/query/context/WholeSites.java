package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.work.Parallel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Widens a selection to whole outermost sites. A selected site selects all that is behind it, and a site that is left out
 * takes all of that along. Nothing records what is behind a site, so it takes a pass over the fleet.
 */
final class WholeSites {
    /** What a site hands down to all that is behind it. */
    private record Standing(String outermost, boolean selected, Resolution<Device> resolved, boolean left) {}

    private final FleetSnapshot fleet;
    private final QueryParameters parameters;
    private final Map<String, Standing> bySite = new ConcurrentHashMap<>();
    private final Map<String, String> outermostBySite = new HashMap<>();
    private final Set<String> wanted;

    /** @param matched the devices that match the selection and belong to a site */
    WholeSites(FleetSnapshot fleet, QueryParameters parameters, List<Device> matched) {
        this.fleet = fleet;
        this.parameters = parameters;
        wanted = matched.stream().map(this::outermost).collect(Collectors.toSet());
    }

    private String outermost(Device device) {
        String site = device.site();
        if (site == null) {
            return device.id();
        }
        String known = outermostBySite.get(site);
        if (known == null) {
            known = outermost(fleet.require(site));
            outermostBySite.put(site, known);
        }
        return known;
    }

    private Standing standing(Device device) {
        Standing known = bySite.get(device.id());
        if (known != null) {
            return known;
        }
        String site = device.site();
        Standing above = site == null ? null : standing(fleet.require(site));
        Resolution<Device> resolved = parameters.resolve(device);
        Standing own = new Standing(
                above == null ? device.id() : above.outermost(),
                parameters.selection().matches(device) || (above != null && above.selected()),
                resolved,
                resolved.whyNot().isPresent() || (above != null && above.left()));
        if (device instanceof Site) {
            bySite.put(device.id(), own);
        }
        return own;
    }

    /**
     * Adds the sites and what is behind them, in any order. One at which nothing that is selected can take part stays out.
     *
     * @return the ids of those that take part without being selected
     */
    Set<String> addTo(List<Device> devices, List<Device> excluded) {
        List<Device> members = fleet.devices().stream()
                .filter(device -> device.belongsToSite() && wanted.contains(outermost(device)))
                .toList();
        List<Standing> all = Parallel.map(members.size(), i -> standing(members.get(i)));
        Set<String> active = all.stream()
                .filter(one -> one.selected() && !one.left())
                .map(Standing::outermost)
                .collect(Collectors.toSet());
        Set<String> held = new HashSet<>();
        for (Standing one : all) {
            if (one.selected() || active.contains(one.outermost())) {
                (one.left() ? excluded : devices).add(one.resolved().value());
                if (!one.selected() && !one.left()) {
                    held.add(one.resolved().value().id());
                }
            }
        }
        return held;
    }
}
