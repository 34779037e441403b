package dev.flexsum.query.network;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.network.flow.MonitoredQuantities;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.problem.NetworkSolution.Constraint;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.query.answer.NetworkState.BindingNetworkLimit;
import dev.flexsum.query.answer.PowerRounding;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Names the constraints of a solution by their buses and branches: those that bind in a schedule, or that the closest one breaks. */
final class NetworkReport {
    private static final int MOST_LISTED = 100;

    private final SecureNetwork network;
    private final MonitoredQuantities quantities;

    /** The constraints on each side of each quantity, in the order of their steps. */
    private final Collection<List<Constraint>> sides;

    NetworkReport(SecureNetwork network, @Nullable NetworkSolution solution) {
        this.network = network;
        quantities = network.quantities();
        List<Constraint> constraints = solution == null ? List.of() : solution.constraints();
        sides = constraints.stream()
                .collect(Collectors.groupingBy(
                        each -> 2 * each.quantity() + Math.max(0, each.sign()), TreeMap::new, Collectors.toList()))
                .values();
    }

    List<BindingNetworkLimit> binding() {
        return sides.stream().map(this::binding).toList();
    }

    private BindingNetworkLimit binding(List<Constraint> side) {
        int quantity = side.get(0).quantity();
        Map<Integer, Double> byStep = new TreeMap<>();
        side.forEach(each -> byStep.merge(each.step(), each.price(), Double::sum));
        double[] prices = byStep.values().stream().mapToDouble(price -> price).toArray();
        return new BindingNetworkLimit(
                limitOf(side.get(0)),
                quantities.isVoltage(quantity) ? quantities.nameOf(quantity) : null,
                quantities.isVoltage(quantity) ? null : quantities.nameOf(quantity),
                quantities.phaseOf(quantity),
                byStep.keySet().stream().mapToInt(t -> t).toArray(),
                PowerRounding.all(prices),
                PowerRounding.one(Arrays.stream(prices).sum()));
    }

    /** The worst first. */
    List<Fault> broken() {
        return sides.stream()
                .sorted(Comparator.comparingDouble(
                        side -> -side.stream().mapToDouble(this::excess).sum()))
                .limit(MOST_LISTED)
                .map(this::broken)
                .toList();
    }

    private Fault broken(List<Constraint> side) {
        Constraint worst = Collections.max(side, Comparator.comparingDouble(this::excess));
        long steps = side.stream().map(Constraint::step).distinct().count();
        return Fault.at(
                "/network/" + limitOf(worst),
                "in the closest schedule, %s is %s %s%s"
                        .formatted(
                                quantities.describe(worst.quantity()),
                                Faults.number(worst.value()),
                                network.series().when().apply(worst.step()),
                                steps > 1 ? ", and is past its limit in " + steps + " steps in all" : ""));
    }

    private double excess(Constraint constraint) {
        return network.excess(constraint.quantity(), constraint.value());
    }

    private String limitOf(Constraint constraint) {
        return OperatingLimits.nameOf(quantities.isVoltage(constraint.quantity()), constraint.sign());
    }
}
