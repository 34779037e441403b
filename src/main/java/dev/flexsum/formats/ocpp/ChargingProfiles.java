package dev.flexsum.formats.ocpp;

import dev.flexsum.device.Ev;
import dev.flexsum.device.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.ocpp.SetChargingProfile.ChargingPeriod;
import dev.flexsum.formats.ocpp.SetChargingProfile.ChargingSchedule;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the charging profiles of one fleet's cars, car after car. */
public final class ChargingProfiles {
    private static final List<String> VERSIONS = List.of("1.6", "2.0.1", "2.1");
    private static final String TRANSACTION_TAG = "ocppTransaction";
    private static final int LONGEST_TRANSACTION_ID = 36;
    private static final int MOST_PERIODS = 1024;

    private final String version;
    private final Charger usual;
    private final Horizon steps;
    private final int[] turns;

    public ChargingProfiles(Parameters parameters, Horizon steps) {
        this.version = parameters
                .text("version")
                .filter(VERSIONS::contains)
                .orElseThrow(() -> Parameters.invalid("version", "must be one of " + String.join(", ", VERSIONS)));
        this.usual = Charger.from(parameters);
        this.steps = steps;
        this.turns = new int[steps.steps()];
    }

    /**
     * Plans a car's charging, and refuses now whatever is wrong with it. The payload is many times the plan's size, so
     * it is made only when asked for. Nothing for a car that is not plugged in within the horizon.
     */
    public Optional<Supplier<SetChargingProfile>> plan(Ev car, double[] kw) {
        Charger charger = usual.of(car);
        ChargePlan plan = new ChargePlan(car, charger, steps, kw, turns);
        if (plan.seconds() == 0) {
            return Optional.empty();
        }
        if (plan.periods().discharges() && !version.equals("2.1")) {
            throw Refusal.unanswerable(
                    "discharge-unsupported",
                    Faults.quote(car.id()) + " is to discharge, which OCPP " + version
                            + " cannot say; use version=2.1, or plan with its maxDischargeKw at 0");
        }
        if (plan.periods().size() > MOST_PERIODS && !version.equals("1.6")) {
            throw Refusal.unanswerable(
                    "profile-too-long",
                    Faults.quote(car.id()) + " needs " + plan.periods().size() + " periods, and OCPP allows "
                            + MOST_PERIODS + "; use fewer steps");
        }
        String transaction = transaction(car);
        return Optional.of(() -> payload(car, charger, plan, transaction));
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

    /** A car's profiles share an id, so that a new one replaces the last. */
    private SetChargingProfile payload(Ev car, Charger charger, ChargePlan plan, @Nullable String transaction) {
        int id = 1 + Math.floorMod(car.id().hashCode(), Integer.MAX_VALUE - 1);
        String purpose = transaction == null ? "TxDefaultProfile" : "TxProfile";
        OffsetDateTime from = Instant.ofEpochSecond(plan.startSecond()).atOffset(ZoneOffset.UTC);
        OffsetDateTime to = from.plusSeconds(plan.seconds());
        boolean old = version.equals("1.6");
        ChargingSchedule schedule = new ChargingSchedule(
                old ? null : id, from, plan.seconds(), charger.amperes() ? "A" : "W", periods(plan.periods(), charger));
        if (old) {
            Integer number = transaction == null ? null : Integer.valueOf(transaction);
            return new SetChargingProfile.Ocpp16(
                    charger.connector(),
                    new SetChargingProfile.Profile16(id, number, 0, purpose, "Absolute", from, to, schedule));
        }
        return new SetChargingProfile.Ocpp2(
                charger.connector(),
                new SetChargingProfile.Profile2(id, transaction, 0, purpose, "Absolute", from, to, List.of(schedule)));
    }

    /** A car that discharges at all follows a setpoint throughout; any other only needs a cap. */
    private static List<ChargingPeriod> periods(Periods periods, Charger charger) {
        boolean steered = periods.discharges();
        return IntStream.range(0, periods.size())
                .mapToObj(i -> new ChargingPeriod(
                        periods.start(i),
                        charger.rate(Math.max(0, periods.level(i))),
                        charger.amperes() ? charger.phases() : null,
                        steered ? charger.rate(Math.min(0, periods.level(i))) : null,
                        steered ? charger.rate(periods.level(i)) : null,
                        steered ? "CentralSetpoint" : null))
                .toList();
    }
}
