package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.query.site.Tariffs;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** What a schedule costs those who own its devices: the sites' bills, and the devices' own costs. */
public record OwnersCosts(double bills, double devices) {
    /** From each device's point, by its index. Only for a query that heeds prices. */
    public static OwnersCosts of(QueryContext context, IntFunction<double[]> points) {
        List<FlexSet> sets = context.sets().onDemand();
        return Parallel.chunks(context.devices().size(), (from, to) -> {
                    double bills = 0;
                    double devices = 0;
                    for (int i = from; i < to; i++) {
                        Device device = context.devices().get(i);
                        if (device instanceof Site site && site.hasPrices()) {
                            bills += bill(site, context.participants().sites().meter(i, points), context.parameters());
                        } else if (device.hasPrices()) {
                            devices += sets.get(i)
                                    .cost(Arrays.copyOf(
                                            points.apply(i),
                                            context.parameters().window().steps()));
                        }
                    }
                    return new OwnersCosts(bills, devices);
                })
                .stream()
                .reduce((a, b) -> new OwnersCosts(a.bills + b.bills, a.devices + b.devices))
                .orElseThrow();
    }

    static double bill(Site site, double[] meter, QueryParameters parameters) {
        return Tariffs.bill(site, parameters.window()).value(meter);
    }

    public double total() {
        return bills + devices;
    }
}
