package dev.flexsum.query;

import dev.flexsum.device.Pricing;
import dev.flexsum.fault.Faults;
import dev.flexsum.market.offer.OfferCurve;
import dev.flexsum.market.offer.Shift;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.OfferAnswer;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.method.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What does a shift cost?
 *
 * @param baselineKw null for the cheapest plan
 */
public record OfferQuery(MarketTerms terms, Shift shift, int points, double @Nullable [] baselineKw)
        implements Query<OfferAnswer> {

    @Override
    public String route() {
        return "offer";
    }

    /** Each point keeps its schedule. */
    @Override
    public MemoryNeed memoryNeed() {
        return new MemoryNeed(true, Solver.TABLES + 2 + points);
    }

    @Override
    public Pricing pricing() {
        return Pricing.SOFT_NEEDS;
    }

    @Override
    public OfferAnswer answer(QueryContext context) {
        MarketSetting setting = MarketSetting.of(context, terms);
        OfferingFleet fleet = new OfferingFleet(setting);
        Solution.Found baseline = baselineKw == null ? fleet.cheapest() : fleet.following(baselineKw);
        OfferCurve search = new OfferCurve(fleet, shift, baseline);
        List<OfferCurve.Point> curve = search.points(points);
        boolean whole = warnIfIncomplete(context, curve, search);
        List<Solution.Found> schedules =
                curve.stream().map(OfferCurve.Point::schedule).toList();
        Solution.Found last = schedules.isEmpty() ? baseline : schedules.get(schedules.size() - 1);
        context.progress().solved(terms.objective(), last);
        schedules.forEach(found -> setting.check(found.points(), found.network()));
        MomentaryExcess.warnOfSites(
                context, schedules.stream().map(Solution.Found::points).toList());
        List<OfferAnswer.OfferPoint> priced = curve.stream()
                .map(point -> pointOf(point, baseline, setting, fleet))
                .toList();
        priced.stream()
                .filter(OfferAnswer.OfferPoint::softNeeds)
                .findFirst()
                .ifPresent(point -> context.warnings()
                        .add(
                                null,
                                "soft-needs-missed",
                                "at %s kW a car falls short or a room leaves its band, at its owner's price; pass each point's softNeeds on to dispatch"
                                        .formatted(Faults.number(point.kw()))));
        return new OfferAnswer(
                context.header(Method.EXACT.word()),
                whole && baseline.meets(fleet.usualRule()) && curve.stream().allMatch(search::isOptimal)
                        ? "optimal"
                        : "feasible",
                PowerRounding.all(baseline.fleet()),
                baseline.value(),
                priced);
    }

    /** Returns whether the curve has all of its points, up to the largest shift. */
    private boolean warnIfIncomplete(QueryContext context, List<OfferCurve.Point> curve, OfferCurve search) {
        if (curve.isEmpty()) {
            context.deadline().check();
            context.warnings()
                    .add(
                            null,
                            "nothing-to-offer",
                            "no shift was found that the fleet can hold in every step of the window");
            return false;
        }
        String why = context.deadline().passed()
                ? "timeLimit ran out"
                : "no schedule was found that holds exactly those shifts and that dispatch finds again";
        boolean endsEarly = search.fallsShort(curve.get(curve.size() - 1));
        if (endsEarly) {
            context.warnings().add(null, "points-omitted", "larger shifts are left out, since " + why);
        }
        if (curve.size() < points) {
            context.warnings()
                    .add(
                            null,
                            "points-omitted",
                            "%d of the %d points are left out, since %s".formatted(points - curve.size(), points, why));
        }
        return !endsEarly && curve.size() == points;
    }

    private OfferAnswer.OfferPoint pointOf(
            OfferCurve.Point point, Solution.Found baseline, MarketSetting setting, OfferingFleet fleet) {
        Solution.Found found = point.schedule();
        return new OfferAnswer.OfferPoint(
                PowerRounding.one(point.kw()),
                PowerRounding.one(found.value() - baseline.value()),
                PowerRounding.all(found.fleet()),
                fleet.missesSoftNeeds(found),
                new ScheduleViews(terms.setpoints(), false, List.of())
                        .setpointsOf(setting.context(), setting.network().powersOf(found.points(), found.network())));
    }
}
