package dev.flexsum.formats.ocpp;

import dev.flexsum.device.Ev;
import dev.flexsum.device.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;

/**
 * Turns a car's mean power per step into rates that its charger can hold, without costing the car energy.
 *
 * <p>A step's energy is spread over the part of it in which the car is plugged in. A rate under the charger's least
 * becomes that least, for part of the step; cars take such turns one after another, so that their sum stays near its
 * mean. Charging rounds up and discharging down, and what charging gains that way is taken off the next run.
 */
final class ChargePlan {
    private static final double TOLERANCE_KW = 1e-5;
    private static final double NOISE = 1e-6;
    /** A run is not cut short by less than this only to undo rounding: chargers dislike brief stops. */
    private static final int SHORTEST_TRIM_SECONDS = 60;

    private final Ev car;
    private final Charger charger;
    private final Horizon steps;
    private final int[] turns;
    private final long start;
    private final long end;
    private final Periods periods = new Periods();
    private double surplusJoules;

    /** @param turns for each step, the second within it at which the next car's turn begins; shared by a fleet's plans */
    ChargePlan(Ev car, Charger charger, Horizon steps, double[] kw, int[] turns) {
        this.car = car;
        this.charger = charger;
        this.steps = steps;
        this.turns = turns;
        this.start = Math.max(steps.start().toEpochSecond(), car.arrival().toEpochSecond());
        this.end = Math.max(
                start,
                Math.min(
                        steps.end().toEpochSecond(),
                        car.departure().plusNanos(999_999_999).toEpochSecond()));
        for (int from = 0; from < kw.length; ) {
            double watts = watts(kw, from);
            int to = from + 1;
            while (to < kw.length && !isUnderLeast(watts) && Math.abs(watts(kw, to) - watts) < 1e-3) {
                to++;
            }
            if (second(to) > second(from)) {
                run(from, second(to) - second(from), joules(kw, from, to));
            }
            from = to;
        }
        periods.endAt(seconds());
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

    /** When a step begins, from the plan's start and within the stay. */
    private int second(int step) {
        return (int) (Math.max(start, Math.min(end, steps.timeOf(step).toEpochSecond())) - start);
    }

    private double joules(double[] kw, int from, int to) {
        double sum = 0;
        for (int t = from; t < to; t++) {
            sum += Math.abs(kw[t]) < NOISE ? 0 : 1000 * kw[t] * steps.step().toSeconds();
        }
        return sum;
    }

    /** The rate while it is plugged in. */
    private double watts(double[] kw, int step) {
        int plugged = second(step + 1) - second(step);
        double mostKw = (kw[step] < 0 ? car.maxDischargeKw() : car.maxChargeKw())
                * plugged
                / steps.step().toSeconds();
        if (Math.abs(kw[step]) > mostKw + TOLERANCE_KW) {
            throw Refusal.unanswerable(
                    "setpoint-out-of-reach",
                    "%s can do a mean of at most %s kW in the step from %s, not %s; ask for setpoints again"
                            .formatted(
                                    Faults.quote(car.id()),
                                    Faults.number(mostKw),
                                    Horizon.format(steps.timeOf(step)),
                                    Faults.number(kw[step])));
        }
        return plugged == 0 ? 0 : joules(kw, step, step + 1) / plugged;
    }

    /** A car cannot run at all in a direction in which its rating is under its charger's least power. */
    private void requireLeastWithin(String field, double ratingKw) {
        if (charger.leastKw() > ratingKw + TOLERANCE_KW) {
            throw Refusal.unanswerable(
                    "setpoint-out-of-reach",
                    "%s has a %s of %s, under its charger's least power of %s kW; give its own in the tag %s"
                            .formatted(
                                    Faults.quote(car.id()),
                                    field,
                                    Faults.number(ratingKw),
                                    Faults.number(charger.leastKw()),
                                    charger.leastKw() > charger.minKw() ? "ocppPhases, or use unit=W" : "ocppMinKw"));
        }
    }

    private boolean isUnderLeast(double watts) {
        return watts != 0 && Math.abs(watts) / charger.wattsPerLevel() < charger.leastLevel() - NOISE;
    }

    private void run(int step, int seconds, double joules) {
        if (joules < 0) {
            requireLeastWithin("maxDischargeKw", car.maxDischargeKw());
            int level = Math.max(charger.leastLevel(), (int) (-joules / seconds / charger.wattsPerLevel() + NOISE));
            int on = (int) Math.min(seconds, -joules / (level * charger.wattsPerLevel()) + NOISE * seconds);
            hold(step, seconds, -level, on, isUnderLeast(joules / seconds));
        } else if (joules > surplusJoules) {
            requireLeastWithin("maxChargeKw", car.maxChargeKw());
            charge(step, seconds, joules - surplusJoules, isUnderLeast(joules / seconds));
        } else {
            surplusJoules -= joules;
            periods.from(second(step), 0);
        }
    }

    /** A limit is a cap, so one that is rounded past the car's rating gives it just its rating. */
    private void charge(int step, int seconds, double joules, boolean inTurns) {
        int level = Math.max(charger.leastLevel(), (int) Math.ceil(joules / seconds / charger.wattsPerLevel() - NOISE));
        double watts = Math.min(level * charger.wattsPerLevel(), 1000 * car.maxChargeKw());
        int needed = (int) Math.min(seconds, Math.ceil(joules / watts - NOISE));
        int on = !inTurns && seconds - needed < SHORTEST_TRIM_SECONDS ? seconds : needed;
        surplusJoules = Math.max(0, watts * on - joules);
        hold(step, seconds, level, on, inTurns);
    }

    /** A turn that would pass the step's end is finished at its start. */
    private void hold(int step, int seconds, int level, int on, boolean inTurns) {
        int first = second(step);
        int offset = inTurns ? turns[step] % seconds : 0;
        int wrapped = Math.max(0, offset + on - seconds);
        periods.from(first, level);
        periods.from(first + wrapped, 0);
        periods.from(first + offset, level);
        periods.from(first + offset + on - wrapped, 0);
        if (inTurns) {
            turns[step] = (offset + on) % seconds;
        }
    }
}
