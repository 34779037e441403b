package dev.flexsum.web.formats;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.formats.DeviceSchedule;
import dev.flexsum.formats.Notes;
import dev.flexsum.query.answer.AnswerHeader;
import dev.flexsum.query.answer.Setpoint;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Setpoints and their times. An answer of optimize or dispatch is one as it stands. */
@JsonIgnoreProperties(ignoreUnknown = true)
@Schema(description = "An answer of optimize or dispatch with setpoints; its other fields are ignored")
record Plan(
        @Nullable Horizon horizon,
        AnswerHeader.@Nullable Moment instant,
        @Nullable Long fleetVersion,
        @Nullable String status,
        @Nullable List<Setpoint> setpoints) {

    private static final Duration LONGEST = Duration.ofDays(3660);

    /** The standards count whole seconds. */
    Horizon steps(int mostSteps) {
        if ((horizon == null) == (instant == null)) {
            throw Refusal.invalid(
                    "/horizon", "give horizon or instant, as the answer of optimize or dispatch has them");
        }
        Horizon steps = horizon != null ? horizon : ofInstant();
        if (steps.step().toNanosPart() != 0 || Horizon.stepFault(steps.step()).isPresent()) {
            throw Refusal.invalid(
                    horizon != null ? "/horizon/step" : "/instant/holdFor",
                    "must be whole seconds, from PT1S to P366D");
        } else if (steps.firstStep().toNanosPart() != 0 && steps.timeOf(1).getNano() != 0) {
            throw Refusal.invalid("/horizon/firstStep", "must be whole seconds, or end on a whole second");
        } else if (steps.steps() > mostSteps || steps.offsetOf(steps.steps()).compareTo(LONGEST) > 0) {
            throw Refusal.tooLarge(
                    "horizon-too-long",
                    "a horizon may have at most " + mostSteps + " steps and " + LONGEST.toDays() + " days");
        }
        return steps;
    }

    private Horizon ofInstant() {
        if (instant == null || instant.at() == null || instant.holdFor() == null) {
            throw Refusal.invalid("/instant", "needs at and holdFor");
        }
        return new Horizon(instant.at(), instant.holdFor(), 1);
    }

    /** The setpoints, each checked to be for a device of the fleet and for these steps. */
    List<DeviceSchedule> shares(FleetSnapshot fleet, Horizon steps, Notes notes) {
        if (setpoints == null) {
            throw Refusal.invalid("/setpoints", "is required; ask optimize for them with \"setpoints\": true");
        }
        Faults faults = new Faults();
        Set<String> ids = new HashSet<>();
        List<DeviceSchedule> shares = new ArrayList<>();
        for (Setpoint setpoint : setpoints) {
            Faults at = faults.at("setpoints").at(shares.size());
            if (setpoint.id() == null || !ids.add(setpoint.id())) {
                at.at("id").add("is required, and must not repeat");
            }
            check(setpoint.kw(), steps, at.at("kw"));
            if (setpoint.kvar() != null) {
                check(setpoint.kvar(), steps, at.at("kvar"));
            }
            shares.add(new DeviceSchedule(setpoint.id(), setpoint.kw(), setpoint.kvar()));
        }
        faults.refuseIfAny();
        shares.forEach(share -> fleet.require(share.id()));
        if (fleetVersion != null && fleetVersion != fleet.version()) {
            notes.add("the setpoints are for version " + fleetVersion + " of the fleet, which is now at "
                    + fleet.version());
        }
        if ("impossible".equals(status) || "undecided".equals(status)) {
            notes.add("the setpoints come nearest to a target that they do not meet");
        }
        return shares;
    }

    private static void check(double @Nullable [] values, Horizon steps, Faults at) {
        if (values == null || values.length != steps.steps()) {
            at.add("must have one value for each of the " + steps.steps() + " steps");
        } else {
            Range.ANY.fault(values).ifPresent(at::add);
        }
    }
}
