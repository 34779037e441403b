package dev.flexsum.query.network;

import dev.flexsum.device.Device;
import dev.flexsum.device.SubSteps;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.PortShare;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.work.Parallel;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds where a schedule that keeps a feeder's limits for the mean of each step passes them for part of one. It runs a flow at
 * each moment at which a device's {@link SubSteps} or the conditions change.
 */
final class MomentaryFlows {
    /** For a warning, the flows times the feeder's nodes. Beyond that, moments are sampled evenly. */
    private static final long MOST_WORK = 2_000_000;

    private static final int BYTES_PER_CHANGE = 64;

    /** A device whose power may change within a step, and its schedule. */
    record Member(Device device, PortShare share, Supplier<double[]> kw) {}

    private record Change(PortShare share, double kw) {}

    private record Breach(int quantity, double value, double excess, OffsetDateTime at) {}

    private final QueryContext context;
    private final Horizon window;
    private final SecureNetwork network;
    private final NetworkOptions options;

    /** By step and microsecond: how the members' power changes then, starting from their mean. */
    private final List<NavigableMap<Long, List<Change>>> changes;

    MomentaryFlows(QueryContext context, SecureNetwork network, NetworkOptions options, Stream<Member> members) {
        this.context = context;
        this.network = network;
        this.options = options;
        window = context.parameters().window();
        changes = Stream.<NavigableMap<Long, List<Change>>>generate(TreeMap::new)
                .limit(window.steps())
                .toList();
        members.forEach(this::add);
        for (int t = 0; t < window.steps(); t++) {
            long length = Horizon.micros(window.lengthOf(t));
            for (long at = 0;
                    at < length && options.endOfConditionsAt(window, t, 0) < length;
                    at = options.endOfConditionsAt(window, t, at)) {
                changes.get(t).putIfAbsent(at, List.of());
            }
        }
    }

    private void add(Member member) {
        context.deadline().checkOverdue();
        double[] kw = member.kw().get();
        IntFunction<Optional<SubSteps>> subSteps = member.device().subStepsAlong(window, kw);
        for (int t = 0; t < window.steps(); t++) {
            NavigableMap<Long, List<Change>> ofStep = changes.get(t);
            double meanKw = kw[t];
            subSteps.apply(t).ifPresent(parts -> {
                context.memory().reserve((long) BYTES_PER_CHANGE * parts.count());
                parts.forEachChange(
                        meanKw,
                        (at, byKw) -> ofStep.computeIfAbsent(at, key -> new ArrayList<>())
                                .add(new Change(member.share(), byKw)));
            });
        }
    }

    /** Whether nothing changes within any step. */
    boolean isSteady() {
        return changes.stream().allMatch(Map::isEmpty);
    }

    /**
     * The worst excess, if there is any.
     *
     * @param means by step, the schedule's mean power at the ports
     * @param thorough whether every moment is solved, however many there are
     */
    Optional<Fault> find(IntFunction<PortPower> means, boolean thorough) {
        long work = changes.stream().mapToLong(Map::size).sum()
                * network.series().flow().topology().nodes().size();
        long stride = thorough ? 1 : 1 + work / MOST_WORK;
        List<Breach> breaches = Parallel.map(
                        window.steps(),
                        t -> changes.get(t).isEmpty() ? Optional.<Breach>empty() : worstIn(t, means.apply(t), stride))
                .stream()
                .flatMap(Optional::stream)
                .toList();
        return breaches.stream().max(Comparator.comparingDouble(Breach::excess)).map(worst -> {
            String what = worst.quantity() < 0
                    ? "the power flow does not converge"
                    : network.quantities().describe(worst.quantity()) + " is " + Faults.number(worst.value());
            return Fault.at(
                    "/network",
                    "its limits hold for the mean of each step, but %s at %s%s"
                            .formatted(
                                    what,
                                    Horizon.format(worst.at()),
                                    breaches.size() > 1
                                            ? ", and they are passed within " + breaches.size() + " steps in all"
                                            : ""));
        });
    }

    private Optional<Breach> worstIn(int step, PortPower power, long stride) {
        Breach worst = null;
        FlowState state = null;
        long count = step;
        for (Map.Entry<Long, List<Change>> moment : changes.get(step).entrySet()) {
            moment.getValue().forEach(change -> change.share().addTo(power, change.kw(), 0));
            if (count++ % stride == 0) {
                context.deadline().checkOverdue();
                OffsetDateTime at = window.timeOf(step).plus(moment.getKey(), ChronoUnit.MICROS);
                state = network.series()
                        .flow()
                        .solve(options.conditionsAt(window, step, moment.getKey()), power.kw(), power.kvar(), state);
                if (!state.converged()) {
                    return Optional.of(new Breach(-1, 0, Double.POSITIVE_INFINITY, at));
                }
                double[] values = state.values();
                for (int quantity = 0; quantity < values.length; quantity++) {
                    double excess = network.excess(quantity, values[quantity]);
                    if (excess > (worst == null ? OperatingLimits.PROMISED : worst.excess())) {
                        worst = new Breach(quantity, values[quantity], excess, at);
                    }
                }
            }
        }
        return Optional.ofNullable(worst);
    }
}
