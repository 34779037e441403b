package dev.flexsum.formats.ocpp;

import dev.flexsum.device.Ev;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Flow;
import dev.flexsum.formats.SiteHeadroom;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;

/**
 * Turns a car's mean power per step into rates that its charger can hold, without costing the car energy.
 *
 * <p>A step's energy is spread over the part of it in which the car is plugged in. A rate under the charger's least
 * becomes that least, for its {@linkplain ChargingTurns turn} in the step. Charging rounds up and discharging down. What
 * charging gains that way is taken off the next run, unless periods are scarce: that takes more of them.
 *
 * <p>A car with a {@code minChargeKw} was planned to run steadily, and does so in each step that keeps its charger's
 * least power. It does not pause to undo rounding, not even where that least is itself rounded up.
 */
final class ChargePlan {
    private static final double TOLERANCE_KW = 1e-5;
    private static final double NOISE = 1e-6;
    /** A run is not cut short by less than this only to undo rounding: chargers dislike brief stops. */
    private static final int SHORTEST_TRIM_SECONDS = 60;

    private final Ev car;
    private final double[] kw;
    private final List<SiteHeadroom> sites;
    private final Charger charger;
    private final Horizon steps;
    private final ChargingTurns turns;
    private final boolean periodsScarce;
    private final boolean chargesSteadily;
    private final long start;
    private final long end;
    private final BitSet stepsInTurns = new BitSet();
    private Periods periods = new Periods();
    private double plannedJoules;
    private double surplusJoules;
    private boolean rescheduled;
    private boolean merged;

    /** @param turns shared by a fleet's plans */
    ChargePlan(
            ChargingProfiles.Session session,
            Charger charger,
            Horizon steps,
            ChargingTurns turns,
            boolean periodsScarce) {
        this.car = session.car();
        this.kw = session.kw();
        this.sites = session.sites();
        this.charger = charger;
        this.steps = steps;
        this.turns = turns;
        this.periodsScarce = periodsScarce;
        this.start = Math.max(steps.start().toEpochSecond(), car.arrival().toEpochSecond());
        this.end = Math.max(
                start,
                Math.min(
                        steps.end().toEpochSecond(),
                        car.departure().plusNanos(999_999_999).toEpochSecond()));
        double[] watts = plannedWatts();
        this.chargesSteadily =
                hasOwnMinimum() && Arrays.stream(watts).noneMatch(rate -> rate > 0 && isUnderLeast(rate));
        for (int from = 0; from < kw.length; ) {
            int to = from + 1;
            while (to < kw.length && !isUnderLeast(watts[from]) && Math.abs(watts[to] - watts[from]) < 1e-3) {
                to++;
            }
            if (second(to) > second(from)) {
                run(from, second(to) - second(from), joules(watts, from, to));
            }
            from = to;
        }
        periods.endAt(seconds());
    }

    Ev car() {
        return car;
    }

    Charger charger() {
        return charger;
    }

    List<SiteHeadroom> sites() {
        return sites;
    }

    /** In each step, the even rate that gives it its mean. */
    double[] plannedWatts() {
        double[] watts = new double[kw.length];
        Arrays.setAll(watts, t -> watts(kw[t], t));
        return watts;
    }

    boolean canCharge() {
        return car.maxChargeKw() > 0 && charger.leastKw(Flow.IMPORT) <= car.maxChargeKw() + TOLERANCE_KW;
    }

    /** Whether its plan was made with a minimum power. */
    boolean hasOwnMinimum() {
        return ownMinimumKw() > 0;
    }

    private double ownMinimumKw() {
        return Objects.requireNonNullElse(car.minChargeKw(), 0.0);
    }

    /** Whether its plan was made with a minimum power, and needs no turn to charge. */
    boolean chargesSteadily() {
        return chargesSteadily;
    }

    /** Takes a schedule that was fitted to its sites' limits in place of its own. */
    void reschedule(Periods fitted) {
        periods = fitted;
        rescheduled = true;
    }

    long startSecond() {
        return start;
    }

    /** For how long it is plugged in within the horizon. */
    int seconds() {
        return (int) (end - start);
    }

    Periods periods() {
        return periods;
    }

    boolean hasTooManyPeriods() {
        return periods.size() > charger.maxPeriods();
    }

    /** Whether the level would change as a step begins, if its turn or that of the step before it ran backward. */
    boolean changesAt(int step, boolean lastReversed, boolean reversed) {
        int at = second(step);
        if (at == 0 || at == seconds()) {
            return false;
        }
        int before = lastReversed && stepsInTurns.get(step - 1) ? second(step - 1) : at - 1;
        int after = reversed && stepsInTurns.get(step) ? second(step + 1) - 1 : at;
        return periods.levelAt(before) != periods.levelAt(after);
    }

    /**
     * Merges periods down to what the charger takes. Nothing is merged up to the last discharge: a grid limit may count
     * on it, and it on the charging before it.
     */
    void mergePeriods() {
        if (!hasTooManyPeriods()) {
            return;
        }
        int kept = periods.throughLastDischarge();
        if (kept >= charger.maxPeriods()) {
            throw Refusal.unanswerable(
                    "profile-too-long",
                    "%s needs %d periods, not %d, as none can be merged up to its last discharge; use longer steps"
                            .formatted(
                                    Faults.quote(car.id()), Math.min(kept + 1, periods.size()), charger.maxPeriods()));
        }
        periods = PeriodMerge.toAtMost(charger.maxPeriods(), periods, exportFloors(), seconds(), kept);
        merged = true;
    }

    /** For each period, the lowest level that stays within the car's share of the room under export limits. */
    private int[] exportFloors() {
        int[] floors = new int[periods.size()];
        for (int t = 0; t < kw.length && !sites.isEmpty(); t++) {
            double spareWatts = 1000 * SiteHeadroom.shareKw(sites, Flow.EXPORT, t);
            int needed = (int) Math.ceil((watts(kw[t], t) - spareWatts) / charger.wattsPerLevel() - NOISE);
            int until = second(t + 1);
            for (int i = periods.indexAt(second(t)); i < periods.size() && periods.start(i) < until; i++) {
                floors[i] = Math.max(floors[i], Math.min(needed, periods.level(i)));
            }
        }
        return floors;
    }

    /** The kWh by which the car misses its plan, for its sites' limits and for merged periods. */
    double shortfallKwh() {
        if (!rescheduled && !merged) {
            return 0;
        }
        double joules = 0;
        for (int i = 0; i < periods.size(); i++) {
            int until = i + 1 < periods.size() ? periods.start(i + 1) : seconds();
            int level = periods.level(i);
            joules += (rescheduled ? ratedWatts(level) : drawnWatts(level)) * (until - periods.start(i));
        }
        return Math.max(0, Math.round((plannedJoules - joules) / 3600) / 1000.0);
    }

    /** A limit is a cap, so one that is rounded past the car's rating gives it just its rating. */
    private double drawnWatts(int level) {
        return Math.min(level * charger.wattsPerLevel(), 1000 * car.maxChargeKw());
    }

    /** The same in both directions, as a site's import limit may need discharging rounded up. */
    double ratedWatts(int level) {
        return Math.max(drawnWatts(level), -1000 * car.maxDischargeKw());
    }

    /** When a step begins, from the plan's start and within the stay. */
    private int second(int step) {
        return (int) (Math.max(start, Math.min(end, steps.timeOf(step).toEpochSecond())) - start);
    }

    private double joules(double[] watts, int from, int to) {
        double sum = 0;
        for (int t = from; t < to; t++) {
            sum += watts[t] * (second(t + 1) - second(t));
        }
        return sum;
    }

    /** The rate that gives a step its mean while the car is plugged in. */
    private double watts(double kw, int step) {
        if (Math.abs(kw) < (hasOwnMinimum() ? TOLERANCE_KW : NOISE)) {
            return 0;
        }
        double share = pluggedShare(step);
        double mostKw = (kw < 0 ? car.maxDischargeKw() : car.maxChargeKw()) * share;
        if (Math.abs(kw) > mostKw + TOLERANCE_KW) {
            throw Refusal.unanswerable(
                    "setpoint-out-of-reach",
                    "%s can do a mean of at most %s kW in the step from %s, not %s; ask for setpoints again"
                            .formatted(
                                    Faults.quote(car.id()),
                                    Faults.number(mostKw),
                                    Horizon.format(steps.timeOf(step)),
                                    Faults.number(kw)));
        }
        if (share > 0 && hasOwnMinimum() && Math.abs(kw - ownMinimumKw() * share) <= TOLERANCE_KW) {
            return 1000 * ownMinimumKw();
        }
        return share == 0 ? 0 : 1000 * Math.copySign(Math.min(Math.abs(kw), mostKw), kw) / share;
    }

    /** To a fraction of a second, as a query counts it. */
    private double pluggedShare(int step) {
        OffsetDateTime from = steps.timeOf(step);
        double length = inSeconds(steps.lengthOf(step));
        double arrives = inSeconds(Duration.between(from, car.arrival()));
        double leaves = inSeconds(Duration.between(from, car.departure()));
        return Math.max(0, Math.min(length, leaves) - Math.max(0, arrives)) / length;
    }

    private static double inSeconds(Duration duration) {
        return duration.toSeconds() + duration.toNanosPart() / 1e9;
    }

    /** A car cannot run at all in a direction in which its rating is under its charger's least power. */
    private void requireLeastWithin(Flow flow, String field, double ratingKw) {
        if (charger.leastKw(flow) > ratingKw + TOLERANCE_KW) {
            throw Refusal.unanswerable(
                    "setpoint-out-of-reach",
                    "%s has a %s of %s, under its charger's least power of %s kW; give its own in the tag %s"
                            .formatted(
                                    Faults.quote(car.id()),
                                    field,
                                    Faults.number(ratingKw),
                                    Faults.number(charger.leastKw(flow)),
                                    charger.leastKw(flow) > charger.statedKw(flow)
                                            ? "ocppPhases, or use unit=W"
                                            : "ocppMinKw"));
        }
    }

    boolean isUnderLeast(double watts) {
        double leastLevels = watts > 0 && hasOwnMinimum()
                ? 1000 * charger.leastKw(Flow.IMPORT) / charger.wattsPerLevel()
                : charger.leastLevel(Flow.of(watts));
        return watts != 0 && Math.abs(watts) / charger.wattsPerLevel() < leastLevels - NOISE;
    }

    private void run(int step, int seconds, double joules) {
        plannedJoules += joules;
        if (joules < 0) {
            requireLeastWithin(Flow.EXPORT, "maxDischargeKw", car.maxDischargeKw());
            int level = Math.max(
                    charger.leastLevel(Flow.EXPORT), (int) (-joules / seconds / charger.wattsPerLevel() + NOISE));
            int on = (int) Math.min(seconds, -joules / (level * charger.wattsPerLevel()) + NOISE * seconds);
            hold(step, seconds, -level, on, isUnderLeast(joules / seconds));
        } else if (joules > surplusJoules || (joules > 0 && hasOwnMinimum() && !isUnderLeast(joules / seconds))) {
            requireLeastWithin(Flow.IMPORT, "maxChargeKw", car.maxChargeKw());
            charge(step, seconds, joules - surplusJoules, isUnderLeast(joules / seconds));
        } else {
            surplusJoules -= joules;
            periods.from(second(step), 0);
        }
    }

    private void charge(int step, int seconds, double joules, boolean inTurns) {
        int level = Math.max(
                charger.leastLevel(Flow.IMPORT), (int) Math.ceil(joules / seconds / charger.wattsPerLevel() - NOISE));
        double watts = drawnWatts(level);
        int needed = (int) Math.min(seconds, Math.ceil(joules / watts - NOISE));
        int on = !inTurns && (periodsScarce || hasOwnMinimum() || seconds - needed < SHORTEST_TRIM_SECONDS)
                ? seconds
                : needed;
        surplusJoules = periodsScarce ? 0 : Math.max(0, watts * on - joules);
        hold(step, seconds, level, on, inTurns);
    }

    private void hold(int step, int seconds, int level, int on, boolean inTurns) {
        int first = second(step);
        int offset = inTurns ? turns.take(step, seconds, on) : 0;
        int wrapped = Math.max(0, offset + on - seconds);
        periods.from(first, level);
        periods.from(first + wrapped, 0);
        periods.from(first + offset, level);
        periods.from(first + offset + on - wrapped, 0);
        stepsInTurns.set(step, inTurns);
    }
}
