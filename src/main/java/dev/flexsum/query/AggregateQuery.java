package dev.flexsum.query;

import dev.flexsum.aggregate.coverage.Coverage;
import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.aggregate.minkowski.OuterBounds;
import dev.flexsum.aggregate.minkowski.PolygonSum;
import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.aggregate.vertex.ExtremeProfiles;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.optimize.secure.SecureRegion;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.AggregateAnswer;
import dev.flexsum.query.answer.OuterBoundsAnswer;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.answer.Region;
import dev.flexsum.query.context.FleetSets;
import dev.flexsum.query.context.InstantSets;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.InnerMethod;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.NetworkOptions;
import dev.flexsum.query.network.QueryNetwork;
import dev.flexsum.query.site.SiteModels;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What can the fleet do?
 *
 * @param directions the prices that the caller expects: their cheapest profiles are among the vertices, and they guide a homothet
 * @param sampled whether to sample the coverage on a horizon
 */
public record AggregateQuery(
        Method method,
        BoxSettings settings,
        int vertexCount,
        List<double[]> directions,
        boolean sampled,
        @Nullable NetworkOptions network)
        implements Query<AggregateAnswer> {
    /** An area under this share of the square on the longest side is only rounding. */
    private static final double FLAT = 1e-11;

    @Override
    public String route() {
        return "aggregate";
    }

    @Override
    public MemoryNeed memoryNeed() {
        return method == Method.VERTICES && !sampled ? MemoryNeed.ONE_PASS : MemoryNeed.SETS;
    }

    @Override
    public AggregateAnswer answer(QueryContext context) {
        return switch (method) {
            case EXACT -> network == null ? exact(context) : secure(context, network);
            case VERTICES -> vertices(context);
            case BOXES, HULL, HOMOTHET -> inner(context);
        };
    }

    private static AggregateAnswer exact(QueryContext context) {
        context.sets().warnIfHeldFixed();
        InstantSets sets = context.sets().instant();
        SiteModels sites = context.sets().sites();
        Polygon outer = outerPolygon(context);
        List<Polygon> pieces = isOuterExact(context)
                ? List.of(outer)
                : sets.sides().stream()
                        .map(side -> sites.havePlainLimits()
                                ? sites.polygons(side)
                                : sites.decoupled(side).stream()
                                        .map(Polygon.class::cast)
                                        .toList())
                        .map(PolygonSum::of)
                        .toList();
        return new AggregateAnswer(
                context.header(Method.EXACT.word()),
                null,
                pieces.stream().map(Region::of).toList(),
                OuterBoundsAnswer.ofInstant(outer.bounds()),
                share(context, outer.area(), outer).orElse(null));
    }

    private static AggregateAnswer secure(QueryContext context, NetworkOptions network) {
        context.sets().warnIfHeldFixed();
        List<SecureRegion> regions = new QueryNetwork(context, network).regions();
        OuterBoundsAnswer bounds =
                OuterBoundsAnswer.ofInstant(outerPolygon(context).bounds());
        return new AggregateAnswer(
                context.header(Method.EXACT.word()),
                null,
                regions.stream().map(region -> Region.of(region.polygon())).toList(),
                bounds,
                null);
    }

    private AggregateAnswer vertices(QueryContext context) {
        QueryParameters parameters = context.parameters();
        int count = Math.max(vertexCount, directions.size() + 1);
        context.memory().reserve(ExtremeProfiles.bytes(count, parameters.dimension()));
        PriceOutlook outlook = new PriceOutlook(parameters.clock(), directions);
        context.sets().warnIfHeldFixed();
        List<FlexSet> sets = context.sets().withoutSwitching(context.sets().onDemand());
        ExtremeProfiles profiles = ExtremeProfiles.of(
                sets, context.sets().sites().profileSources(sets, outlook), outlook, count, parameters.deadline());
        for (int i : profiles.heldBack()) {
            context.warnings()
                    .add(
                            context.devices().get(i).id(),
                            "discharge-omitted",
                            "it has losses and must end at one exact state, so a convex set must fix in which steps it may charge and in which it may discharge; leave it room, such as maxEnergyKwh above energyKwh");
        }
        OuterBoundsAnswer bounds = horizonBounds(context);
        Region region = Region.ofVertices(
                profiles.vertices().stream().map(PowerRounding::all).toList());
        Optional<Coverage> coverage = !isSampled(context)
                ? Optional.empty()
                : MonteCarloCoverage.of(context.sets().kept(), parameters.deadline())
                        .map(sum -> sum.shareOfHull(
                                profiles.vertices().stream().map(Box::point).toList()));
        return new AggregateAnswer(
                context.header(Method.VERTICES.word()), null, List.of(region), bounds, coverage.orElse(null));
    }

    private AggregateAnswer inner(QueryContext context) {
        List<InnerMethod.Approximation> sides = method.approximate(context, settings, directions);
        List<Box> boxes = sides.stream().flatMap(side -> side.boxes().stream()).toList();
        List<Region> regions =
                sides.stream().flatMap(side -> side.regions().stream()).toList();
        OuterBoundsAnswer bounds;
        Optional<Coverage> coverage;
        if (context.parameters().instant()) {
            Polygon outer = outerPolygon(context);
            bounds = OuterBoundsAnswer.ofInstant(outer.bounds());
            coverage = share(context, sides.get(0).area(), outer);
        } else {
            bounds = horizonBounds(context);
            coverage = isSampled(context) ? sides.get(0).sampleCoverage() : Optional.empty();
        }
        return new AggregateAnswer(
                context.header(method.word()),
                boxes.isEmpty() ? null : boxes,
                regions.isEmpty() ? null : regions,
                bounds,
                coverage.orElse(null));
    }

    /** The sampler knows only plain sums of sets without gaps. */
    private boolean isSampled(QueryContext context) {
        return sampled && !context.sets().sites().bind() && !context.sets().anySwitches();
    }

    private static Polygon outerPolygon(QueryContext context) {
        return PolygonSum.of(
                context.sets().sites().polygons(context.sets().instant().relaxations()));
    }

    private static boolean isOuterExact(QueryContext context) {
        return context.sets().instant().isConvex() && context.sets().sites().havePlainLimits();
    }

    /** An area's share of an instant's true set, if that is convex and not flat. */
    private static Optional<Coverage> share(QueryContext context, double area, Polygon outer) {
        return isOuterExact(context) && outer.area() > FLAT * Math.pow(outer.size(), 2)
                ? Optional.of(new Coverage(Math.min(1, area / outer.area()), 0))
                : Optional.empty();
    }

    private static OuterBoundsAnswer horizonBounds(QueryContext context) {
        FleetSets sets = context.sets();
        return OuterBoundsAnswer.ofHorizon(
                OuterBounds.sum(sets.sites().outerBounds(sets.onDemand()), context.deadline()));
    }
}
