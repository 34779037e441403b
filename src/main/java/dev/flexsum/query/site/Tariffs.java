package dev.flexsum.query.site;

import dev.flexsum.device.Site;
import dev.flexsum.device.Tariff;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lays a tariff, a site's or the objective's, on the steps of a query. Its series must cover them. */
public final class Tariffs {
    private Tariffs() {}

    /** The bill on a base load plus a point. */
    public static Cost bill(Tariff tariff, double[] baseKw, Horizon window) {
        double[] buy = perKw(tariff.pricePerKwh(), window);
        Series exportPrice = tariff.exportPricePerKwh();
        Series demandWindow = tariff.demandWindow();
        boolean[] counted = null;
        if (demandWindow != null) {
            double[] most = demandWindow.most(window);
            counted = new boolean[most.length];
            for (int t = 0; t < most.length; t++) {
                counted[t] = most[t] > 0;
            }
        }
        return new Cost(
                baseKw,
                buy,
                exportPrice == null ? buy : perKw(exportPrice, window),
                Objects.requireNonNullElse(tariff.demandChargePerKw(), 0.0),
                Objects.requireNonNullElse(tariff.peakSoFarKw(), 0.0),
                counted);
    }

    /** The bill on a site's meter. */
    public static Cost bill(Site site, Horizon window) {
        return bill(site.tariff(), new double[window.steps()], window);
    }

    private static double[] perKw(@Nullable Series price, Horizon window) {
        return price == null ? new double[window.steps()] : Vectors.times(price.mean(window), window.hours());
    }

    /** Where a price changes within a step, which a schedule cannot follow: a warning's words, after the price's name. */
    public static Optional<String> misalignment(@Nullable Series price, Horizon window) {
        if (price == null || !price.splitsSteps(window)) {
            return Optional.empty();
        }
        double[] least = price.least(window);
        double[] most = price.most(window);
        return IntStream.range(0, least.length)
                .filter(t -> least[t] < most[t])
                .mapToObj(t -> "changes within the step from " + Horizon.format(window.timeOf(t))
                        + ", so the value is that of an even draw; a firstStep or a shorter step would follow it")
                .findFirst();
    }
}
