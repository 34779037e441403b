package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.market.Direction;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.PortShare;
import dev.flexsum.network.flow.TimeSeriesFlow;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A feeder under a plan and its activations. The inverters keep the kvar of the cheapest secure schedule throughout, so a call
 * changes nothing but real power.
 */
final class ReserveNetwork {
    /** Per unit. The rest of what is promised covers the error of interpolating between fractions of a call. */
    private static final double ALLOWED = OperatingLimits.PROMISED / 2;

    private static final int HALVINGS = 12;
    private static final double ROUNDING_KVAR = 1e-9;

    private final SecureNetwork stated;
    private final double[] @Nullable [] kvar;
    private final TimeSeriesFlow series;

    /** @param kvar by set and step; null for a set that has none */
    ReserveNetwork(SecureNetwork stated, double[] @Nullable [] kvar) {
        this.stated = stated;
        this.kvar = kvar;
        TimeSeriesFlow given = stated.series();
        double[] idle = new double[given.steps()];
        List<PortPower> fixed = IntStream.range(0, given.steps())
                .mapToObj(t -> stated.powerAt(t, i -> idle, kvar))
                .toList();
        series = new TimeSeriesFlow(given.flow(), given.conditions(), fixed, given.shares(), given.when());
    }

    /** The part of a device's set in which its inverter can give its kvar. It holds the schedule for which those were chosen. */
    FlexSet besideKvar(FlexSet device, int set, double[] kw) {
        double[] own = kvar[set];
        if (own == null) {
            return device;
        }
        Box window = Box.open(kw.length);
        for (int t = 0; t < kw.length; t++) {
            if (own[t] != 0) {
                Box line = Box.open(2);
                line.lower()[1] = own[t] - ROUNDING_KVAR;
                line.upper()[1] = own[t] + ROUNDING_KVAR;
                Box range = stated.inverters()
                        .capability()
                        .of(set, t)
                        .pieceAt(kw[t])
                        .within(line)
                        .map(FlexSet::bounds)
                        .orElse(Box.point(new double[] {kw[t]}));
                window.lower()[t] = Math.min(kw[t], range.lower()[0]);
                window.upper()[t] = Math.max(kw[t], range.upper()[0]);
            }
        }
        return device.within(window).orElseGet(() -> BoxSet.point(kw, device.cost(kw)));
    }

    /** The plan and the two full calls as one series of steps, with one more set, the bids, which draws nothing in any. */
    SecureNetwork onReserveAxes() {
        List<PortShare> shares = new ArrayList<>(series.shares());
        shares.add(shares.get(0));
        return new SecureNetwork(
                new TimeSeriesFlow(
                        series.flow(),
                        forEachSchedule(series.conditions()),
                        forEachSchedule(series.fixed()),
                        shares,
                        t -> series.when().apply(t % series.steps())),
                stated.limits(),
                false,
                SecureNetwork.Inverters.NONE);
    }

    private static <T> List<T> forEachSchedule(List<T> byStep) {
        return Collections.nCopies(ReserveAxes.SCHEDULES, byStep).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** What binds in any of those, by the step of the horizon. */
    NetworkSolution bySteps(@Nullable NetworkSolution solved) {
        return new NetworkSolution(
                kvar,
                solved == null
                        ? List.of()
                        : solved.constraints().stream()
                                .map(each -> new NetworkSolution.Constraint(
                                        each.quantity(),
                                        each.sign(),
                                        each.step() % series.steps(),
                                        each.value(),
                                        each.price()))
                                .toList());
    }

    boolean isSecure(double[][] kw) {
        return IntStream.range(0, series.steps()).parallel().allMatch(t -> {
            FlowState state = series.solve(t, powerAt(t, (i, step) -> kw[i][step]), null);
            return state.converged() && stated.worstExcess(state.values()) <= ALLOWED;
        });
    }

    /** Cuts each step's shares back, in place, until every fraction of a call keeps the limits, as the plan does. */
    void cutBack(double[][] kw, double[][] shares, Direction direction, Deadline deadline) {
        Parallel.forEach(series.steps(), t -> {
            deadline.checkOverdue();
            if (Arrays.stream(shares).anyMatch(own -> own[t] > 0)) {
                double fraction = secureFraction(
                        t,
                        powerAt(t, (i, step) -> kw[i][step]),
                        powerAt(t, (i, step) -> kw[i][step] + direction.sign() * shares[i][step]));
                Arrays.stream(shares).forEach(own -> own[t] *= fraction);
            }
        });
    }

    private PortPower powerAt(int step, TimeSeriesFlow.Power kw) {
        return series.powerAt(step, kw, TimeSeriesFlow.Power.NONE);
    }

    private double secureFraction(int step, PortPower planned, PortPower called) {
        FlowState start = series.solve(step, planned, null);
        double[] atStart = start.values();
        double secure = 0;
        double fraction = 1;
        for (int k = 1; k <= HALVINGS && secure < 1; k++) {
            FlowState half = series.solve(step, planned.toward(called, fraction / 2), start);
            FlowState end = series.solve(step, planned.toward(called, fraction), half.converged() ? half : start);
            if (half.converged() && end.converged() && worstAlong(atStart, half.values(), end.values()) <= ALLOWED) {
                secure = fraction;
            }
            fraction = secure + Math.pow(0.5, k);
        }
        return secure;
    }

    /** A voltage can peak between the plan and the call, so each quantity is followed along the parabola through three flows. */
    private double worstAlong(double[] start, double[] half, double[] end) {
        double worst = Math.max(stated.worstExcess(half), stated.worstExcess(end));
        for (int q = 0; q < start.length; q++) {
            double bend = 2 * (start[q] - 2 * half[q] + end[q]);
            double slope = end[q] - start[q] - bend;
            double vertex = -slope / (2 * bend);
            if (vertex > 0 && vertex < 1) {
                worst = Math.max(worst, stated.excess(q, start[q] + slope * vertex / 2));
            }
        }
        return worst;
    }
}
