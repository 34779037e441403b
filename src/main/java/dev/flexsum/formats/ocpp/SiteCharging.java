package dev.flexsum.formats.ocpp;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Flow;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.SiteHeadroom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Keeps the schedules of the cars behind one outermost site within all the limits there. Schedules that keep them at
 * every moment stay as they are. Otherwise all are made again step by step, out of the room that the plan leaves.
 */
final class SiteCharging {
    /** A car, with the energy by which its new schedule is behind its plan so far. */
    private static final class Car {
        private final ChargePlan plan;
        private final double[] plannedWatts;
        private final Periods periods = new Periods();
        private double owedJoules;

        Car(ChargePlan plan) {
            this.plan = plan;
            this.plannedWatts = plan.plannedWatts();
        }
    }

    /** The cars that are plugged in during one step, and their sites. */
    private record Step(Map<Car, CarStep> cars, Collection<SiteLoad> sites) {}

    private final List<ChargePlan> plans;
    private final Horizon steps;
    private final long[] stepStarts;

    private SiteCharging(List<ChargePlan> plans, Horizon steps, long[] stepStarts) {
        this.plans = sideBySide(plans, 1);
        this.steps = steps;
        this.stepStarts = stepStarts;
    }

    /** One for each outermost site with limits and cars. */
    static List<SiteCharging> of(List<ChargePlan> plans, Horizon steps) {
        long[] stepStarts = IntStream.rangeClosed(0, steps.steps())
                .mapToLong(t -> steps.timeOf(t).toEpochSecond())
                .toArray();
        return bySite(plans, 0).stream()
                .map(group -> new SiteCharging(group, steps, stepStarts))
                .toList();
    }

    private static Collection<List<ChargePlan>> bySite(List<ChargePlan> plans, int depth) {
        return plans.stream()
                .filter(plan -> plan.sites().size() > depth)
                .collect(
                        Collectors.groupingBy(plan -> plan.sites().get(depth), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    /** With the cars of each inner site next to each other, turns that follow one another are even at every site. */
    private static List<ChargePlan> sideBySide(List<ChargePlan> plans, int depth) {
        List<ChargePlan> ordered = new ArrayList<>();
        plans.stream().filter(plan -> plan.sites().size() == depth).forEach(ordered::add);
        bySite(plans, depth).forEach(group -> ordered.addAll(sideBySide(group, depth + 1)));
        return ordered;
    }

    /** @param periodsScarce whether cars keep what they gain by rounding, as taking it off again takes periods */
    void fit(ChargingTurns turns, boolean periodsScarce, Notes notes) {
        List<Car> cars = cars();
        if (IntStream.range(0, steps.steps())
                .allMatch(t -> replay(cars, t).stream().allMatch(SiteCharging::keepsLimits))) {
            return;
        }
        for (int t = 0; t < steps.steps(); t++) {
            Map<Car, CarStep> plugged = step(cars, t).cars();
            plugged.forEach((car, rates) -> rates.roundDown(car.owedJoules));
            plugged.values().forEach(CarStep::makeRoomForMinimums);
            plugged.forEach((car, rates) -> rates.takeTurn(car.owedJoules, turns));
            for (boolean changed = true; changed; ) {
                changed = false;
                for (CarStep rates : plugged.values()) {
                    changed |= rates.holdToPlanIfNeeded(turns);
                }
            }
            plugged.entrySet().stream()
                    .sorted(Comparator.comparingDouble(entry ->
                            -entry.getKey().owedJoules - entry.getValue().missedJoules()))
                    .forEachOrdered(entry -> entry.getValue().catchUp(entry.getKey().owedJoules, turns));
            plugged.forEach((car, rates) -> {
                rates.writeTo(car.periods);
                car.owedJoules += rates.missedJoules();
                car.owedJoules = periodsScarce ? Math.max(0, car.owedJoules) : car.owedJoules;
                note(car, rates, notes);
            });
        }
        cars.forEach(car -> car.plan.reschedule(car.periods));
    }

    private static void note(Car car, CarStep rates, Notes notes) {
        if (rates.strays(Flow.IMPORT)) {
            notes.addItem(
                    "to keep their sites' limits, cars charge later or discharge less than planned, so a limit of the"
                            + " query may not hold",
                    Faults.quote(car.plan.car().id()));
        }
        if (rates.discharges() && car.owedJoules > CarStep.NEGLIGIBLE_JOULES) {
            notes.addItem(
                    "cars discharge while they hold less than planned, so they may go past their spareKwh",
                    Faults.quote(car.plan.car().id()));
        }
    }

    /** Refuses schedules that pass a limit in the mean of a step. Notes where they do so for part of one, or only by the rounding of minimums. */
    void verify(Notes notes) {
        List<Car> cars = cars();
        Set<String> noted = new HashSet<>();
        Set<String> notedForMinimums = new HashSet<>();
        for (int t = 0; t < steps.steps(); t++) {
            for (SiteLoad site : replay(cars, t)) {
                for (Flow flow : Flow.values()) {
                    if (!site.room().isKnown(flow)) {
                        continue;
                    }
                    double roundedJoules = flow == Flow.IMPORT ? site.roundedMinimumJoules() : 0;
                    if (-site.spareJoules(flow) > site.resolutionJoules() + roundedJoules) {
                        throw Refusal.unanswerable(
                                "site-limit-exceeded",
                                "the rates and periods that the chargers take would pass %s; allow more periods, or plan with more room"
                                        .formatted(describe(site, flow, -site.spareJoules(flow) / site.seconds(), t)));
                    }
                    double excessWatts = -site.spareWatts(flow, 0, site.seconds());
                    if (roundedJoules > 0 && -site.spareJoules(flow) > site.seconds()) {
                        if (notedForMinimums.add(site.room().describe(flow))) {
                            notes.addItem(
                                    "a minChargeKw between two rates is rounded up, so plan with one that the chargers take;"
                                            + " cars at their minimum pass limits, first",
                                    describe(site, flow, -site.spareJoules(flow) / site.seconds(), t));
                        }
                    } else if (excessWatts > 1 && noted.add(site.room().describe(flow))) {
                        notes.addItem(
                                "limits hold for the mean of each step, but cars that come, go or cannot run at their"
                                        + " mean pass them for part of one, first",
                                describe(site, flow, excessWatts, t));
                    }
                }
            }
        }
    }

    private String describe(SiteLoad site, Flow flow, double excessWatts, int step) {
        return "%s by %s kW in the step from %s"
                .formatted(
                        site.room().describe(flow),
                        Faults.number(excessWatts / 1000),
                        Horizon.format(steps.timeOf(step)));
    }

    private static boolean keepsLimits(SiteLoad site) {
        for (Flow flow : Flow.values()) {
            double spare = Math.min(site.spareWatts(flow, 0, site.seconds()), site.spareJoules(flow) / site.seconds());
            if (spare < -CarStep.NOISE_WATTS) {
                return false;
            }
        }
        return true;
    }

    private List<Car> cars() {
        return plans.stream().map(Car::new).toList();
    }

    private Collection<SiteLoad> replay(List<Car> cars, int t) {
        Step step = step(cars, t);
        step.cars().values().forEach(CarStep::replay);
        return step.sites();
    }

    private Step step(List<Car> cars, int t) {
        int seconds = (int) (stepStarts[t + 1] - stepStarts[t]);
        Map<SiteHeadroom, SiteLoad> sites = new LinkedHashMap<>();
        Map<Car, CarStep> plugged = new LinkedHashMap<>();
        for (Car car : cars) {
            long arrives = car.plan.startSecond();
            if (arrives < stepStarts[t + 1] && arrives + car.plan.seconds() > stepStarts[t]) {
                List<SiteLoad> loads = new ArrayList<>();
                for (SiteHeadroom room : car.plan.sites()) {
                    loads.add(sites.computeIfAbsent(room, key -> new SiteLoad(room, t, seconds)));
                }
                plugged.put(car, new CarStep(car.plan, t, stepStarts[t], car.plannedWatts[t], loads));
            }
        }
        return new Step(plugged, sites.values());
    }
}
