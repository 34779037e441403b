package dev.flexsum.formats.ocpp;

import dev.flexsum.device.Ev;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.SiteHeadroom;
import dev.flexsum.formats.ocpp.SetChargingProfile.ChargingPeriod;
import dev.flexsum.formats.ocpp.SetChargingProfile.ChargingSchedule;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the charging profiles of one fleet's cars. */
public final class ChargingProfiles {
    /** A car, its mean power in each step, and the room at the sites that it is behind, the outermost first. */
    public record Session(Ev car, double[] kw, List<SiteHeadroom> sites) {}

    /**
     * One car's profile.
     *
     * @param shortfallKwh the planned energy that sites' limits and merging periods have cost
     * @param payload many times the plan's size, so it is made only when asked for
     */
    public record Profile(String id, double shortfallKwh, Supplier<SetChargingProfile> payload) {}

    private static final List<String> VERSIONS = List.of("1.6", "2.0.1", "2.1");
    private static final String TRANSACTION_TAG = "ocppTransaction";
    private static final int LONGEST_TRANSACTION_ID = 36;
    private static final int MOST_PERIODS = 1024;
    private static final long IDS_PER_STACK_LEVEL = 1_000_000;

    private final String version;
    private final Charger usual;
    private final Horizon steps;

    public ChargingProfiles(Parameters parameters, Horizon steps) {
        this.version = parameters
                .text("version")
                .filter(VERSIONS::contains)
                .orElseThrow(() -> Parameters.invalid("version", "must be one of " + String.join(", ", VERSIONS)));
        this.usual = Charger.from(parameters);
        this.steps = steps;
    }

    /** Refuses now whatever is wrong. A car that is not plugged in within the horizon gets no profile. */
    public List<Profile> plan(List<Session> sessions, Notes notes) {
        ChargingTurns turns = new ChargingTurns(steps.steps());
        List<ChargePlan> plans = plans(sessions, turns, false);
        boolean periodsScarce = plans.stream().anyMatch(ChargePlan::hasTooManyPeriods);
        if (periodsScarce) {
            turns = ChargingTurns.joining(plans, steps.steps());
            plans = plans(sessions, turns, true);
        }
        plans.forEach(this::requireExpressible);
        List<SiteCharging> sites = SiteCharging.of(plans, steps);
        ChargingTurns turnsAtSites = turns.afresh();
        sites.forEach(site -> site.fit(turnsAtSites, periodsScarce, notes));
        List<Profile> profiles = new ArrayList<>();
        Set<Integer> defaultIds = new HashSet<>();
        for (ChargePlan plan : plans) {
            double lostToSitesKwh = plan.shortfallKwh();
            Profile profile = profile(plan);
            noteLoss("to keep their sites' limits", profile.id(), lostToSitesKwh, notes);
            noteLoss(
                    "to keep to maxPeriods without drawing more than planned at any time",
                    profile.id(),
                    profile.shortfallKwh() - lostToSitesKwh,
                    notes);
            if (transaction(plan.car()) == null && !defaultIds.add(profileId(plan, true))) {
                notes.addItem(
                        "on one charger, a TxDefaultProfile replaces the last for its connector, so send each as its"
                                + " car arrives; cars share these connectors",
                        Integer.toString(plan.charger().connector()));
            }
            profiles.add(profile);
        }
        sites.forEach(site -> site.verify(notes));
        return profiles;
    }

    private static void noteLoss(String purpose, String id, double kwh, Notes notes) {
        if (kwh > 0) {
            notes.addItem(purpose + ", cars get less energy", Faults.quote(id) + " by " + Faults.number(kwh) + " kWh");
        }
    }

    private List<ChargePlan> plans(List<Session> sessions, ChargingTurns turns, boolean periodsScarce) {
        return sessions.stream()
                .map(session -> new ChargePlan(session, usual.of(session.car()), steps, turns, periodsScarce))
                .filter(plan -> plan.seconds() > 0)
                .toList();
    }

    private void requireExpressible(ChargePlan plan) {
        if (plan.periods().discharges() && !version.equals("2.1")) {
            throw Refusal.unanswerable(
                    "discharge-unsupported",
                    Faults.quote(plan.car().id()) + " is to discharge, which OCPP " + version
                            + " cannot say; use version=2.1, or plan with its maxDischargeKw at 0");
        }
    }

    private Profile profile(ChargePlan plan) {
        Ev car = plan.car();
        plan.mergePeriods();
        if (plan.periods().size() > MOST_PERIODS && !version.equals("1.6")) {
            throw Refusal.unanswerable(
                    "profile-too-long",
                    Faults.quote(car.id()) + " needs " + plan.periods().size() + " periods, and OCPP allows "
                            + MOST_PERIODS + "; use fewer steps, or maxPeriods=" + MOST_PERIODS);
        }
        String transaction = transaction(car);
        return new Profile(car.id(), plan.shortfallKwh(), () -> payload(plan, transaction));
    }

    private @Nullable String transaction(Ev car) {
        String id = car.tags().get(TRANSACTION_TAG);
        if (id != null
                && version.equals("1.6")
                && !(id.matches("-?\\d{1,10}") && Long.parseLong(id) == (int) Long.parseLong(id))) {
            throw Charger.badTag(car, TRANSACTION_TAG, "a whole number of 32 bits in OCPP 1.6");
        } else if (id != null && id.length() > LONGEST_TRANSACTION_ID) {
            throw Charger.badTag(car, TRANSACTION_TAG, "at most " + LONGEST_TRANSACTION_ID + " characters");
        }
        return id;
    }

    /**
     * A profile replaces the one with its id. A charger of 2.0.1 or later refuses a default profile under another id
     * that overlaps one on the same connector and stack level (K01.FR.06), so those two make the id.
     */
    private static int profileId(ChargePlan plan, boolean isDefault) {
        long owner =
                isDefault ? plan.charger().connector() - 1 : plan.car().id().hashCode();
        return 1 + Math.floorMod(owner + IDS_PER_STACK_LEVEL * plan.charger().stackLevel(), Integer.MAX_VALUE - 1);
    }

    private SetChargingProfile payload(ChargePlan plan, @Nullable String transaction) {
        Charger charger = plan.charger();
        int id = profileId(plan, transaction == null);
        String purpose = transaction == null ? "TxDefaultProfile" : "TxProfile";
        OffsetDateTime from = Instant.ofEpochSecond(plan.startSecond()).atOffset(ZoneOffset.UTC);
        OffsetDateTime to = from.plusSeconds(plan.seconds());
        boolean old = version.equals("1.6");
        ChargingSchedule schedule = new ChargingSchedule(
                old ? null : id, from, plan.seconds(), charger.amperes() ? "A" : "W", periods(plan.periods(), charger));
        if (old) {
            Integer number = transaction == null ? null : Integer.valueOf(transaction);
            return SetChargingProfile.of(
                    charger.connector(),
                    new SetChargingProfile.Profile16(
                            id, number, charger.stackLevel(), purpose, "Absolute", from, to, schedule));
        }
        return SetChargingProfile.of(
                charger.connector(),
                new SetChargingProfile.Profile2(
                        id, transaction, charger.stackLevel(), purpose, "Absolute", from, to, List.of(schedule)));
    }

    /** A car that discharges at all follows a setpoint throughout; any other only needs a cap. */
    private static List<ChargingPeriod> periods(Periods periods, Charger charger) {
        boolean steered = periods.discharges();
        return IntStream.range(0, periods.size())
                .mapToObj(i -> new ChargingPeriod(
                        periods.start(i),
                        charger.rate(Math.max(0, periods.level(i))),
                        charger.numberPhases(),
                        steered ? charger.rate(Math.min(0, periods.level(i))) : null,
                        steered ? charger.rate(periods.level(i)) : null,
                        steered ? "CentralSetpoint" : null))
                .toList();
    }
}
