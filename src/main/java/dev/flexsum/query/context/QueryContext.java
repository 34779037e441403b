package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.AnswerHeader;
import dev.flexsum.query.cache.DecompositionCache;
import dev.flexsum.query.metrics.CountedProgress;
import dev.flexsum.work.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One running query: the devices that take part, from one version of the fleet; their sets; its warnings; and its share
 * of the machine. Answers are written lazily from it, so it is closed only after that.
 */
public record QueryContext(
        QueryParameters parameters,
        long fleetVersion,
        Participants participants,
        FleetSets sets,
        Warnings warnings,
        Admission.Permit memory,
        CountedProgress progress,
        DecompositionCache decompositions)
        implements AutoCloseable {

    /** Those that take part, ordered by id. Sets and setpoints have the same indices. */
    public List<Device> devices() {
        return participants.devices();
    }

    /** The index of a device, if it takes part. */
    public Optional<Integer> indexOf(String id) {
        return Participants.indexOf(devices(), id);
    }

    public Deadline deadline() {
        return parameters.deadline();
    }

    /** A problem that heeds this query's time limit and memory, and reports its progress. */
    public Problem problem(Objective objective, List<GridLimit> limits, StoppingRule rule) {
        return new Problem(objective, limits, rule, deadline(), memory, progress);
    }

    /** The same with the sites' limits after its own, and with their bills if those count. */
    public Problem withSites(Problem stated, boolean priced) {
        return stated.under(
                Stream.concat(stated.limits().stream(), sets.sites().limits(priced).stream())
                        .toList(),
                sets.withinSites());
    }

    /** The same devices with every need firm, as {@code dispatch} takes them. Its warnings go nowhere, and it is not closed. */
    public QueryContext withFirmNeeds() {
        QueryParameters firm = parameters.with(parameters.selection(), Pricing.FIRM_NEEDS);
        memory.reserve(MemoryNeed.SETS.bytesOnHorizon(devices(), firm.modelOptions()));
        Warnings unheard = new Warnings(participants, firm);
        return new QueryContext(
                firm, fleetVersion, participants, sets.under(firm, unheard), unheard, memory, progress, decompositions);
    }

    /** To be asked for last, when the sets have been made and have given their warnings. */
    public AnswerHeader header(String method) {
        Horizon window = parameters.window();
        int active = sets.activeDevices();
        if (active == 0) {
            warnings.add(null, "nothing-to-schedule", "no device can draw or give any power in this time");
        }
        return new AnswerHeader(
                method,
                devices().size(),
                active,
                fleetVersion,
                parameters.instant() ? null : window,
                parameters.instant() ? new AnswerHeader.Moment(window.start(), window.step()) : null,
                warnings.listed(),
                warnings.count());
    }

    @Override
    public void close() {
        memory.close();
    }
}
