package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.query.site.Tariffs;
import java.util.List;
import java.util.Optional;

/** What can be said of a query's sites before anything is solved. */
final class SiteWarnings {
    private SiteWarnings() {}

    static void add(Participants participants, QueryParameters parameters, Warnings warnings) {
        List<Device> devices = participants.devices();
        for (Device left : participants.excluded()) {
            participants
                    .sitesAround(left)
                    .filter(i -> ((Site) devices.get(i)).hasLimits())
                    .findFirst()
                    .ifPresent(i -> warnings.addOfLimit(
                            left.id(),
                            "limit-ignores-device",
                            "the query leaves this device out, so the limits of its site %s may not hold"
                                    .formatted(Faults.quote(devices.get(i).id()))));
        }
        if (parameters.pricing() != Pricing.NONE) {
            participants
                    .siteIndices()
                    .mapToObj(i -> misalignment((Site) devices.get(i), parameters.window()))
                    .flatMap(Optional::stream)
                    .findFirst()
                    .ifPresent(why -> warnings.add(null, "series-not-aligned", why));
        }
    }

    private static Optional<String> misalignment(Site site, Horizon window) {
        return Tariffs.misalignment(site.tariff().pricePerKwh(), window)
                .or(() -> Tariffs.misalignment(site.tariff().exportPricePerKwh(), window))
                .map(why -> "a price of " + Faults.quote(site.id()) + ", and perhaps of other sites, " + why);
    }
}
