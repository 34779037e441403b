package dev.flexsum.query;

import dev.flexsum.device.Device;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.Site;
import dev.flexsum.device.Store;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.optimize.Solver;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.method.Method;
import java.util.List;

/**
 * An optimum over more steps than other queries may have. It is answered where the work is linear in the steps: for devices that
 * are solved alone, and for a few stores that are solved together in a banded programme. The rest is refused before any solving.
 *
 * @param usualSteps the limit for the rest
 */
public record LongHorizonQuery(OptimizeQuery query, int usualSteps) implements Query<OptimizeAnswer> {
    // What one banded programme holds. A site or a limit can count there twice.
    private static final int MOST_JOINED_STORES = 12;
    private static final int MOST_JOINING_LIMITS = 4;

    // The heap of a banded programme, for each step.
    private static final long BYTES_PER_DEVICE = 200;
    private static final long BYTES_PER_STORE = 600;

    /** Less than any machine takes for one step of a store. */
    private static final double LEAST_SECONDS_PER_STEP = 1e-8;

    /** The refusal of a query that has too many steps for a cause, in words that follow "the limit is 1344". */
    public static Refusal tooManySteps(int steps, int usualSteps, String cause) {
        Fault fault = Fault.at("/horizon/steps", "the limit is %d, not %d, %s".formatted(usualSteps, steps, cause));
        return new Refusal(Refusal.Kind.TOO_LARGE, "query-too-large", fault.describe(), List.of(fault));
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
        if (Solver.isOnePass(query.objective(), query.stated())) {
            context.participants()
                    .sites()
                    .trees()
                    .forEach(tree -> checkJoined(context, tree.pick(devices), 0, "a site"));
        } else {
            checkJoined(context, devices, query.stated().size(), "the objective or a limit");
        }
        checkTime(context);
        return query.answer(context);
    }

    /** The memory is only set aside here, since a programme's size is known too late: when it has been written. */
    private void checkJoined(QueryContext context, List<Device> joined, int limits, String joint) {
        joined.stream().filter(Device::maySwitch).findFirst().ifPresent(device -> {
            throw tooManySteps(
                    context,
                    "where %s joins a device that switches, such as %s".formatted(joint, Faults.quote(device.id())));
        });
        long stores = joined.stream().filter(Store.class::isInstance).count();
        long meters = limits + joined.stream().filter(Site.class::isInstance).count();
        if (stores > MOST_JOINED_STORES) {
            throw tooManySteps(
                    context,
                    "where %s joins more than %d stores; here it joins %d"
                            .formatted(joint, MOST_JOINED_STORES, stores));
        } else if (meters > MOST_JOINING_LIMITS) {
            throw tooManySteps(
                    context,
                    "where more than %d sites and limits are solved together; here there are %d"
                            .formatted(MOST_JOINING_LIMITS, meters));
        }
        long bytes = context.parameters().dimension()
                * (BYTES_PER_DEVICE * joined.size() + BYTES_PER_STORE * (stores + meters + 1));
        context.memory().reserve(bytes);
        context.memory().release(bytes);
    }

    private static void checkTime(QueryContext context) {
        long stores = context.devices().stream().filter(Store.class::isInstance).count();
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
