package dev.flexsum.query.limit;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.query.answer.BindingLimit;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says which limits the closest schedule breaks, when, and by how much. */
public final class LimitViolations {
    private static final int MOST_LISTED = 100;

    record Breach(double worstKw, Fault fault) {}

    private LimitViolations() {}

    /** The refusal of a query, which lists first the limits of the network that are broken. */
    public static Refusal refusal(
            Solution.OverLimits closest,
            List<GridLimit> limits,
            List<Fault> ofNetwork,
            QueryParameters parameters,
            Method method) {
        Horizon window = parameters.window();
        double worstKw = 0;
        for (int g = 0; g < limits.size(); g++) {
            worstKw = Math.max(worstKw, limits.get(g).worstExcess(closest.sums()[g]));
        }
        List<Breach> breaches = new ArrayList<>();
        for (int g = 0; g < limits.size(); g++) {
            for (int sign : new int[] {1, -1}) {
                // What is far under the worst is the solver's tolerance, not a cause.
                breach(limits.get(g), sign, closest.sums()[g], window, 1e-4 * worstKw, "the closest schedule")
                        .ifPresent(breaches::add);
            }
        }
        List<Fault> faults = Stream.concat(
                        ofNetwork.stream(),
                        breaches.stream()
                                .sorted(Comparator.comparingDouble(Breach::worstKw)
                                        .reversed())
                                .map(Breach::fault))
                .limit(MOST_LISTED)
                .toList();
        boolean proved = closest.proved() && method == Method.EXACT;
        String verdict = proved
                ? "no schedule keeps the limits"
                : method == Method.EXACT
                        ? "no schedule was found that keeps the limits, nor a proof that there is none"
                        : "no point of the " + method.word()
                                + " set keeps the limits, though method exact may find one";
        if (!proved && parameters.deadline().passed()) {
            verdict = "timeLimit ran out before a schedule was found that keeps the limits";
        }
        if (proved && closest.network() != null) {
            verdict += ", with the network linearised at the closest one";
        }
        if (parameters.limitsHoldAlways()) {
            verdict += ", with each device and base load counted at its worst moment in a step";
        }
        String worst = faults.isEmpty() ? "" : "; " + faults.get(0).describe();
        return new Refusal(
                Refusal.Kind.UNANSWERABLE, proved ? "limits-unreachable" : "limits-undecided", verdict + worst, faults);
    }

    static Optional<Breach> breach(
            GridLimit limit, int sign, double[] sum, Horizon window, double noiseKw, String subject) {
        int[] steps = IntStream.range(0, window.steps())
                .filter(t -> sign * limit.excess(sum, t) > noiseKw)
                .toArray();
        return Arrays.stream(steps)
                .boxed()
                .max(Comparator.comparingDouble(t -> sign * limit.excess(sum, t)))
                .map(worst -> {
                    double kw = sign * limit.excess(sum, worst);
                    String detail = subject + " passes it by " + Faults.number(kw) + " kW at "
                            + Horizon.format(window.timeOf(worst));
                    if (steps.length > 1) {
                        detail += ", and in %d steps in all between %s and %s"
                                .formatted(
                                        steps.length,
                                        Horizon.format(window.timeOf(steps[0])),
                                        Horizon.format(window.timeOf(steps[steps.length - 1] + 1)));
                    }
                    return new Breach(kw, Fault.at(BindingLimit.pointer(limit, sign), detail));
                });
    }
}
