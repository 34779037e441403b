package dev.flexsum.network.envelope;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.network.flow.MonitoredQuantities;
import dev.flexsum.network.flow.OperatingLimits;

/** Says which limit is broken, where and when, even with no room for any site. */
final class NoEnvelopes {
    private NoEnvelopes() {}

    static Refusal refusal(EnvelopeProblem problem, int step, WorstCase worst) {
        MonitoredQuantities quantities = problem.series().flow().quantities();
        boolean voltage = quantities.isVoltage(worst.quantity());
        String field = OperatingLimits.nameOf(voltage, worst.sign());
        double limit = problem.limits().limit(voltage, worst.sign());
        String room = switch (problem.sides()) {
            case BOTH -> "envelopes of 0";
            case EXPORT -> "no export, and only the base loads' import";
            case IMPORT -> "no import, and only the base loads' export";
        };
        boolean acrossPhases =
                problem.sites().stream().anyMatch(site -> !site.circuits().isEmpty());
        return Refusal.unanswerable(
                "limits-unreachable",
                "/network/" + field,
                "no envelopes are safe %s: even with %s, %s can reach %s, and its limit is %s%s"
                        .formatted(
                                problem.series().when().apply(step),
                                room,
                                quantities.describe(worst.quantity()),
                                Faults.number(limit + worst.sign() * worst.excess()),
                                Faults.number(limit),
                                acrossPhases
                                        ? "; a site whose devices are on different phases or buses can draw on one what it gives on another"
                                        : ""));
    }
}
