package dev.flexsum.query;

import dev.flexsum.aggregate.Coverage;
import dev.flexsum.aggregate.ExtremeProfiles;
import dev.flexsum.aggregate.MonteCarloCoverage;
import dev.flexsum.aggregate.OuterBounds;
import dev.flexsum.aggregate.PolygonSum;
import dev.flexsum.device.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.Polygon;
import dev.flexsum.work.Memory;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Answers what a fleet can do. */
@Service
public class AggregateQuery {
    /** An area under this share of the square on the longest side is only rounding. */
    private static final double FLAT = 1e-11;

    /**
     * An aggregate query.
     *
     * @param directions prices whose cheapest profiles are wanted among the vertices
     * @param coverage whether to sample the coverage on a horizon
     */
    public record Query(
            Method method, BoxSettings boxes, int vertexCount, List<double[]> directions, boolean coverage) {

        public MemoryNeed memoryNeed() {
            return method == Method.VERTICES && !coverage ? MemoryNeed.ONE_PASS : MemoryNeed.SETS;
        }
    }

    private final InnerMethods innerMethods;

    AggregateQuery(InnerMethods innerMethods) {
        this.innerMethods = innerMethods;
    }

    public AggregateAnswer answer(QueryContext scene, Query query) {
        return switch (query.method()) {
            case EXACT -> exact(scene);
            case VERTICES -> vertices(scene, query);
            case BOXES, HULL, HOMOTHET -> inner(scene, query);
        };
    }

    private static AggregateAnswer exact(QueryContext scene) {
        Polygon outer = PolygonSum.of(scene.relaxations());
        List<Polygon> pieces = scene.isConvex()
                ? List.of(outer)
                : scene.sides().stream().map(PolygonSum::of).toList();
        return new AggregateAnswer(
                scene.heading(Method.EXACT),
                null,
                pieces.stream().map(Region::of).toList(),
                OuterBoundsAnswer.ofInstant(outer.bounds()),
                share(scene, outer.area(), outer).orElse(null));
    }

    private static AggregateAnswer vertices(QueryContext scene, Query query) {
        QueryParameters scope = scene.scope();
        int count = Math.max(query.vertexCount(), query.directions().size() + 1);
        scene.memory().reserve(6L * count * Memory.bytesOfArray(scope.dimension()));
        Horizon window = scope.window();
        ExtremeProfiles profiles = ExtremeProfiles.of(
                scene.setsOnDemand(),
                window.timeOf(1).minus(window.step()).toLocalTime().toSecondOfDay() / 3600.0,
                window.hours(),
                query.directions(),
                count,
                scope.deadline());
        for (int i : profiles.heldBack()) {
            scene.warn(
                    scene.devices().get(i).id(),
                    "discharge-omitted",
                    "it has losses and must end at one exact state, so no convex set can both discharge it and keep it from overfilling; leave it room, such as maxEnergyKwh above energyKwh");
        }
        OuterBoundsAnswer envelope = horizonEnvelope(scene);
        Region region = Region.ofVertices(
                profiles.vertices().stream().map(PowerRounding::all).toList());
        Optional<Coverage> coverage = !query.coverage()
                ? Optional.empty()
                : MonteCarloCoverage.of(scene.sets(), scope.deadline())
                        .map(sum -> sum.shareOfHull(
                                profiles.vertices().stream().map(Box::point).toList()));
        return new AggregateAnswer(
                scene.heading(Method.VERTICES), null, List.of(region), envelope, coverage.orElse(null));
    }

    private AggregateAnswer inner(QueryContext scene, Query query) {
        List<InnerMethod.Approximation> sides = innerMethods.approximate(query.method(), scene, query.boxes());
        List<Box> boxes = sides.stream().flatMap(side -> side.boxes().stream()).toList();
        List<Region> regions =
                sides.stream().flatMap(side -> side.regions().stream()).toList();
        OuterBoundsAnswer envelope;
        Optional<Coverage> coverage;
        if (scene.scope().instant()) {
            Polygon outer = PolygonSum.of(scene.relaxations());
            envelope = OuterBoundsAnswer.ofInstant(outer.bounds());
            coverage = share(scene, sides.get(0).area(), outer);
        } else {
            envelope = horizonEnvelope(scene);
            coverage = query.coverage() ? sides.get(0).sampleCoverage() : Optional.empty();
        }
        return new AggregateAnswer(
                scene.heading(query.method()),
                boxes.isEmpty() ? null : boxes,
                regions.isEmpty() ? null : regions,
                envelope,
                coverage.orElse(null));
    }

    /** An area's share of an instant's true set, if that is convex and not flat. */
    private static Optional<Coverage> share(QueryContext scene, double area, Polygon outer) {
        return scene.isConvex() && outer.area() > FLAT * Math.pow(outer.size(), 2)
                ? Optional.of(new Coverage(Math.min(1, area / outer.area()), 0))
                : Optional.empty();
    }

    private static OuterBoundsAnswer horizonEnvelope(QueryContext scene) {
        QueryParameters scope = scene.scope();
        return OuterBoundsAnswer.ofHorizon(
                OuterBounds.of(scene.setsOnDemand(), scope.window().hours(), scope.deadline()));
    }
}
