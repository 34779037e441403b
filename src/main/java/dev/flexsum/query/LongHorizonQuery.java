package dev.flexsum.query;

import dev.flexsum.device.Device;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.Site;
import dev.flexsum.device.Store;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.method.Method;
import java.util.Comparator;
import java.util.List;

/**
 * The cheapest plan at one price for each step, over more steps than other queries may have. Each device and each outermost site
 * is solved alone. Those whose work is not linear in the steps are refused before any solving.
 *
 * @param query has a linear objective and no limits
 * @param usualSteps the limit for other queries
 */
public record LongHorizonQuery(OptimizeQuery query, int usualSteps) implements Query<OptimizeAnswer> {
    // What is solved as one banded programme. Past any of these, a site takes a system that is dense in the steps.
    private static final int MOST_STORES_IN_SITE = 12;
    private static final int MOST_SITES_IN_SITE = 4;
    private static final int MOST_DEVICES_IN_SITE = 50;

    // The heap of a banded programme, for each step.
    private static final long BYTES_PER_DEVICE = 200;
    private static final long BYTES_PER_STORE = 600;

    /** Less than any machine takes for one step of a store. */
    private static final double LEAST_SECONDS_PER_STEP = 1e-8;

    /** The refusal of a query that has too many steps for a cause, in words that follow "the limit is 1344". */
    public static Refusal tooManySteps(int steps, int usualSteps, String cause) {
        Fault fault = Fault.at("/horizon/steps", "the limit is %d, not %d, %s".formatted(usualSteps, steps, cause));
        return Refusal.of(Refusal.Kind.TOO_LARGE, "query-too-large", fault);
    }

    @Override
    public String route() {
        return query.route();
    }

    @Override
    public Method method() {
        return query.method();
    }

    @Override
    public MemoryNeed memoryNeed() {
        return query.memoryNeed();
    }

    @Override
    public Pricing pricing() {
        return query.pricing();
    }

    @Override
    public OptimizeAnswer answer(QueryContext context) {
        List<Device> devices = context.devices();
        for (Device device : devices) {
            device.whyNotLinearInSteps(context.parameters().modelOptions()).ifPresent(why -> {
                throw tooManySteps(context, "as %s %s".formatted(Faults.quote(device.id()), why));
            });
        }
        List<List<Device>> sites = context.participants().sites().trees().stream()
                .map(tree -> tree.<Device>pick(devices))
                .toList();
        sites.forEach(site -> checkBanded(context, site));
        checkMemory(context, sites);
        checkTime(context);
        return query.answer(context);
    }

    private void checkBanded(QueryContext context, List<Device> site) {
        site.stream().filter(Device::maySwitch).findFirst().ifPresent(device -> {
            throw tooManySteps(context, "as %s switches and is behind a site".formatted(Faults.quote(device.id())));
        });
        checkCount(context, site, Store.class, MOST_STORES_IN_SITE, "stores");
        checkCount(context, site, Site.class, MOST_SITES_IN_SITE, "sites");
        checkCount(context, site, Device.class, MOST_DEVICES_IN_SITE, "devices");
    }

    private void checkCount(QueryContext context, List<Device> site, Class<?> kind, int most, String word) {
        long count = count(site, kind);
        if (count > most) {
            throw tooManySteps(
                    context,
                    "where a site joins more than %d %s; the one with %s joins %d"
                            .formatted(most, word, Faults.quote(site.get(0).id()), count));
        }
    }

    /** A programme is counted only once it has been written, so room for those that can be written at once is set aside here. */
    private static void checkMemory(QueryContext context, List<List<Device>> sites) {
        long bytesPerStep = sites.stream()
                .map(site -> BYTES_PER_DEVICE * site.size()
                        + BYTES_PER_STORE * (count(site, Store.class) + count(site, Site.class) + 1))
                .sorted(Comparator.reverseOrder())
                .limit(Runtime.getRuntime().availableProcessors())
                .reduce(0L, Long::sum);
        long bytes = bytesPerStep * context.parameters().dimension();
        context.memory().reserve(bytes);
        context.memory().release(bytes);
    }

    private static long count(List<Device> devices, Class<?> kind) {
        return devices.stream().filter(kind::isInstance).count();
    }

    private static void checkTime(QueryContext context) {
        long stores = count(context.devices(), Store.class);
        int steps = context.parameters().dimension();
        double leastSeconds =
                LEAST_SECONDS_PER_STEP * stores * steps / Runtime.getRuntime().availableProcessors();
        if (leastSeconds > Math.max(1, context.deadline().limit().toSeconds())) {
            throw Refusal.unanswerable(
                    "time-limit-reached",
                    "/timeLimit",
                    "%d stores over %d steps take longer than %s; allow more time, or ask for fewer devices or steps"
                            .formatted(stores, steps, context.deadline().limit()));
        }
    }

    private Refusal tooManySteps(QueryContext context, String cause) {
        return tooManySteps(context.parameters().dimension(), usualSteps, cause);
    }
}
