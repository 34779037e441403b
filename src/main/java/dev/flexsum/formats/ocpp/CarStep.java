package dev.flexsum.formats.ocpp;

import dev.flexsum.formats.Flow;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * One car's rates through one step, entered at every site that it is behind. They start at zero and only grow, in the
 * direction of its plan, so levels and energies are unsigned here. Seconds count from the step's start.
 */
final class CarStep {
    /** What counts as no power: a solver's last digits. */
    static final double NOISE_WATTS = 0.01;

    private static final double NOISE = 1e-6;
    /** Half a watt-hour, which a shortfall in kWh does not show. */
    static final double NEGLIGIBLE_JOULES = 1800;

    private final ChargePlan plan;
    private final Charger charger;
    private final List<SiteLoad> sites;
    private final int step;
    private final int from;
    private final int to;
    /** The second of the car's schedule at which the step begins. */
    private final int origin;

    private final Flow flow;
    private final int leastLevel;
    private final double plannedJoules;
    private final boolean inTurns;
    private final Staircase levels = new Staircase();
    private double joules;
    private int turnStart = -1;
    private boolean heldToPlan;

    /** @param stepStart in Unix time; the car must be plugged in for some of the step */
    CarStep(ChargePlan plan, int step, long stepStart, double plannedWatts, List<SiteLoad> sites) {
        this.plan = plan;
        this.charger = plan.charger();
        this.sites = sites;
        this.step = step;
        this.origin = (int) (stepStart - plan.startSecond());
        this.from = Math.max(0, -origin);
        this.to = Math.min(sites.get(0).seconds(), plan.seconds() - origin);
        this.flow = Flow.of(plannedWatts);
        this.leastLevel = charger.leastLevel(flow);
        this.plannedJoules = Math.abs(plannedWatts) * seconds();
        this.inTurns = plannedWatts == 0 || plan.isUnderLeast(plannedWatts);
        sites.forEach(site -> site.expect(plannedWatts * seconds(), watts(leastLevel)));
        if (!inTurns && flow == Flow.IMPORT && plan.hasOwnMinimum()) {
            double aboveJoules = Math.max(0, watts(leastLevel) * seconds() - plannedJoules);
            sites.forEach(site -> site.expectRoundedMinimum(aboveJoules));
        }
    }

    /** Enters the rates that the car's schedule has now. */
    void replay() {
        Periods periods = plan.periods();
        for (int i = periods.indexAt(origin + from), at = from; at < to; i++) {
            int until = i + 1 < periods.size() ? Math.min(to, periods.start(i + 1) - origin) : to;
            set(at, until, flow.sign() * periods.level(i));
            at = until;
        }
    }

    void writeTo(Periods periods) {
        for (int at = from; at < to; at = levels.nextEdge(at)) {
            periods.from(origin + at, flow.sign() * (int) levels.at(at));
        }
    }

    /** The energy that the car gains less than planned; negative where it gains more. */
    double missedJoules() {
        return flow.sign() * (plannedJoules - joules);
    }

    boolean discharges() {
        return flow == Flow.EXPORT && joules > 0;
    }

    /** Whether it differs from its plan in a direction by more than its rates are rounded. */
    boolean strays(Flow way) {
        return -way.sign() * missedJoules() > charger.wattsPerLevel() * seconds() + watts(leastLevel);
    }

    /** A steady rate, rounded toward zero. It needs no room, as the plan has it. */
    void roundDown(double owedJoules) {
        if (!inTurns) {
            int level = (int) (wantedJoules(owedJoules) / seconds() / charger.wattsPerLevel() + NOISE);
            set(from, to, Math.max(leastLevel, level));
        }
    }

    /** Lowers a steady rate to make room for the cars whose minimum had to be rounded up. */
    void makeRoomForMinimums() {
        if (inTurns || flow == Flow.EXPORT) {
            return;
        }
        double lackingJoules = -least(site -> Math.max(site.spareJoules(flow), -site.roundedMinimumJoules()));
        if (lackingJoules > NOISE_WATTS * seconds()) {
            int level = (int) ((joules - lackingJoules) / seconds() / charger.wattsPerLevel() + NOISE);
            set(from, to, Math.max(leastLevel, level));
        }
    }

    /** Runs at the charger's least power for those seconds of its turn in which all its sites have room. */
    void takeTurn(double owedJoules, ChargingTurns turns) {
        if (inTurns) {
            double wanted = Math.min(wantedJoules(owedJoules), least(site -> site.spareJoules(flow)));
            fill(leastLevel, wholeSeconds(wanted, leastLevel), true, turns);
        }
    }

    /**
     * Comes up to its plan where a limit in the other direction counts on that, as an export limit may on charging. The
     * mean of the step goes first then, even if there is no room for the rate.
     *
     * @return whether it did so now
     */
    boolean holdToPlanIfNeeded(ChargingTurns turns) {
        if (heldToPlan
                || joules >= plannedJoules
                || least(site -> site.spareJoules(flow.opposite()) / site.seconds()) >= -NOISE_WATTS) {
            return false;
        }
        heldToPlan = true;
        double mostJoules = plannedJoules + least(site -> site.unclaimedJoules(flow));
        int level = levelFor(plannedJoules);
        if (!inTurns) {
            boolean fits = level <= highestLevelWithRoom() && watts(level) * seconds() <= mostJoules;
            set(from, to, fits ? level : Math.max(leastLevel, level - 1));
        }
        if (joules < plannedJoules) {
            double gain = watts(level) - watts(inTurns ? 0 : level - 1);
            int missing =
                    (int) Math.min(Math.ceil((plannedJoules - joules) / gain), (mostJoules - joules) / gain + NOISE);
            fill(level, missing - fill(level, missing, true, turns), false, turns);
        }
        sites.forEach(site -> site.claim(flow, joules - plannedJoules));
        return true;
    }

    /** Rounds its charging up, and makes up for what it is owed, as far as its sites have room left. */
    void catchUp(double owedJoules, ChargingTurns turns) {
        double wanted = plannedJoules + owedJoules;
        if (flow == Flow.EXPORT
                || !plan.canCharge()
                || wanted - joules <= (joules == 0 && plannedJoules == 0 ? NEGLIGIBLE_JOULES : NOISE * seconds())) {
            return;
        }
        double mostJoules = joules + least(site -> site.spareJoules(flow) + NOISE_WATTS * site.seconds());
        if (!inTurns || wanted >= watts(leastLevel) * seconds()) {
            double inMean = mostJoules / seconds() / charger.wattsPerLevel();
            int level = (int) Math.min(Math.min(levelFor(wanted), highestLevelWithRoom()), inMean);
            if (level >= Math.max(leastLevel, levels.peak(1, from, to))) {
                set(from, to, level);
                return;
            }
        }
        if (inTurns && !plan.chargesSteadily()) {
            int level = leastLevel;
            double missing = Math.ceil((wanted - joules) / watts(level) - NOISE);
            fill(level, (int) Math.min(missing, wholeSeconds(mostJoules - joules, level)), true, turns);
        }
    }

    /** Its plan, less what it is ahead in the plan's direction. */
    private double wantedJoules(double owedJoules) {
        return plannedJoules + Math.min(0, flow.sign() * owedJoules);
    }

    /** The lowest level that gives so much energy in the step, or else the car's rating. */
    private int levelFor(double energy) {
        double watts = Math.min(energy / seconds(), watts(Integer.MAX_VALUE));
        return Math.max(leastLevel, (int) Math.ceil(watts / charger.wattsPerLevel() - NOISE));
    }

    private int wholeSeconds(double energy, int level) {
        return (int) Math.min(seconds(), energy / watts(level) + NOISE);
    }

    private double highestLevelWithRoom() {
        double highest = Double.POSITIVE_INFINITY;
        for (int at = from; at < to; at = levels.nextEdge(at)) {
            double spare = NOISE_WATTS + spareWatts(at, Math.min(to, levels.nextEdge(at)), false);
            highest = Math.min(highest, levels.at(at) + spare / charger.wattsPerLevel());
        }
        return highest;
    }

    /**
     * Raises up to so many seconds to a level, from the start of its turn and around the step's end.
     *
     * @return how many it raised
     */
    private int fill(int level, int wantedSeconds, boolean needsRoom, ChargingTurns turns) {
        if (wantedSeconds <= 0) {
            return 0;
        }
        if (turnStart < 0) {
            turnStart = from + turns.take(step, seconds(), Math.min(seconds(), wantedSeconds));
        }
        int raised = 0;
        for (int passed = 0; passed < seconds() && raised < wantedSeconds; ) {
            int at = from + (turnStart - from + passed) % seconds();
            int until = Math.min(Math.min(to, levels.nextEdge(at)), at + seconds() - passed);
            double rise = (level - levels.at(at)) * charger.wattsPerLevel();
            if (rise > 0) {
                until = Math.min(until, at + wantedSeconds - raised);
                // Most turns fit whole, which saves a walk over every edge of a large site.
                boolean fits = !needsRoom || rise <= NOISE_WATTS + spareWatts(at, until, true);
                if (!fits) {
                    until = Math.min(until, endOfSameFit(at, until, rise));
                    fits = rise <= NOISE_WATTS + spareWatts(at, until, true);
                }
                if (fits) {
                    set(at, until, level);
                    raised += until - at;
                }
            }
            passed += until - at;
        }
        return raised;
    }

    /** Until when a rise goes on having room at all its sites, or lacking it at one. */
    private int endOfSameFit(int start, int end, double rise) {
        int withRoom = end;
        for (SiteLoad site : sites) {
            boolean fits = fits(site, start, rise);
            int at = start;
            while (at < end && fits(site, at, rise) == fits) {
                at = site.nextEdge(at);
            }
            if (!fits) {
                return at;
            }
            withRoom = Math.min(withRoom, at);
        }
        return withRoom;
    }

    private boolean fits(SiteLoad site, int second, double rise) {
        return !site.room().isKnown(flow) || rise <= NOISE_WATTS + site.spareWatts(flow, second, second + 1);
    }

    /** A turn is always above the plan, so a limit that is not known could only forbid it altogether. */
    private double spareWatts(int start, int end, boolean forTurn) {
        return least(site ->
                forTurn && !site.room().isKnown(flow) ? Double.POSITIVE_INFINITY : site.spareWatts(flow, start, end));
    }

    private double least(ToDoubleFunction<SiteLoad> ofSite) {
        double least = Double.POSITIVE_INFINITY;
        for (SiteLoad site : sites) {
            least = Math.min(least, ofSite.applyAsDouble(site));
        }
        return least;
    }

    private void set(int start, int end, int level) {
        for (int at = start; at < end; ) {
            int until = Math.min(end, levels.nextEdge(at));
            int old = (int) levels.at(at);
            if (level != old) {
                double drawn = watts(level) - watts(old);
                levels.add(at, until, level - old);
                joules += drawn * (until - at);
                for (SiteLoad site : sites) {
                    site.add(at, until, flow.sign() * (level - old) * charger.wattsPerLevel(), flow.sign() * drawn);
                }
            }
            at = until;
        }
    }

    private double watts(int level) {
        return flow.sign() * plan.ratedWatts(flow.sign() * level);
    }

    private int seconds() {
        return to - from;
    }
}
