package dev.flexsum.query.context;

import dev.flexsum.aggregate.scenario.StepClock;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceResolver;
import dev.flexsum.device.ModelOptions;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.Selection;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.answer.Warning;
import dev.flexsum.work.Deadline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What every query names: which devices, when, and for how long it may run.
 *
 * @param view the version of the fleet that the query reads, and its named series
 * @param window the horizon, or the one step for which an instant is held
 * @param strict whether to refuse the query rather than leave a device out
 * @param limitsHoldAlways whether limits hold at each moment, and not only for the mean of each step
 * @param warnings those that reading the request gave
 */
public record QueryParameters(
        String fleet,
        FleetView view,
        Horizon window,
        boolean instant,
        Selection selection,
        int polygonSides,
        boolean strict,
        boolean limitsHoldAlways,
        Pricing pricing,
        List<Warning> warnings,
        Deadline deadline) {

    /** The number of axes: kW and kvar, or one per step. */
    public int dimension() {
        return instant ? 2 : window.steps();
    }

    public ModelOptions modelOptions() {
        return new ModelOptions(window, instant, pricing);
    }

    /**
     * A device with its named series filled in, or why it can take no part. A query that ignores prices does without a site's
     * tariff that falls short of it. Any thread may ask.
     */
    public Resolution<Device> resolve(Device device) {
        DeviceResolver resolver = new DeviceResolver(view.series(), instant);
        Resolution<Device> resolved = resolver.resolve(device);
        return resolved.whyNot().isPresent() && pricing == Pricing.NONE && device instanceof Site site
                ? resolver.resolve(site.withoutTariff())
                : resolved;
    }

    /** The real power of a point of the query's space, as an answer shows it. */
    public double[] kw(double[] point) {
        return instant ? PowerRounding.axis(point, 0) : PowerRounding.all(point);
    }

    /** Its reactive power, which only an instant has. */
    public double @Nullable [] kvar(double[] point) {
        return instant ? PowerRounding.axis(point, 1) : null;
    }

    QueryParameters with(Selection other, Pricing otherPricing) {
        return new QueryParameters(
                fleet,
                view,
                window,
                instant,
                other,
                polygonSides,
                strict,
                limitsHoldAlways,
                otherPricing,
                warnings,
                deadline);
    }

    public StepClock clock() {
        return new StepClock(
                window.timeOf(1).minus(window.step()).toLocalTime().toSecondOfDay() / 3600.0, window.hours());
    }
}
