package dev.flexsum.query;

import dev.flexsum.aggregate.Coverage;
import dev.flexsum.aggregate.ExtremeProfiles;
import dev.flexsum.aggregate.OuterBounds;
import dev.flexsum.aggregate.PolygonSum;
import dev.flexsum.aggregate.SampledSum;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.PlaneSet;
import dev.flexsum.geometry.Polygon;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Answers what a fleet can do. */
@Service
public class Aggregation {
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

        public Footprint footprint() {
            return method == Method.VERTICES && !coverage ? Footprint.ONE_PASS : Footprint.SETS;
        }
    }

    private final InnerMethods innerMethods;

    Aggregation(InnerMethods innerMethods) {
        this.innerMethods = innerMethods;
    }

    public AggregateAnswer answer(Scene scene, Query query) {
        return switch (query.method()) {
            case EXACT -> exact(scene);
            case VERTICES -> vertices(scene, query);
            case BOXES, HULL, HOMOTHET -> inner(scene, query);
        };
    }

    private static AggregateAnswer exact(Scene scene) {
        List<Polygon> sums = scene.sides().stream().map(PolygonSum::of).toList();
        Coverage whole = scene.isConvex() && !isFlat(sums.get(0)) ? new Coverage(1, 0) : null;
        return new AggregateAnswer(
                scene.heading(Method.EXACT), null, sums.stream().map(Region::of).toList(), envelope(scene), whole);
    }

    private static AggregateAnswer vertices(Scene scene, Query query) {
        Scope scope = scene.scope();
        int count = Math.max(query.vertexCount(), query.directions().size() + 1);
        scene.memory().reserve(3L * count * Memory.bytesOfArray(scope.dimension()));
        ExtremeProfiles profiles = ExtremeProfiles.of(
                scene.setsOnDemand(), scope.window().stepHours(), query.directions(), count, scope.deadline());
        for (int i : profiles.heldBack()) {
            scene.warn(
                    scene.devices().get(i).id(),
                    "discharge-omitted",
                    "it has losses and must end at one exact state, so no convex set can both discharge it and keep it from overfilling; leave it room, such as maxEnergyKwh above energyKwh");
        }
        Envelope envelope = envelope(scene);
        Region region =
                Region.ofVertices(profiles.vertices().stream().map(Printed::all).toList());
        Optional<Coverage> coverage = !query.coverage()
                ? Optional.empty()
                : SampledSum.of(scene.sets(), scope.deadline())
                        .map(sum -> sum.shareOfHull(
                                profiles.vertices().stream().map(Box::point).toList()));
        return new AggregateAnswer(
                scene.heading(Method.VERTICES), null, List.of(region), envelope, coverage.orElse(null));
    }

    private AggregateAnswer inner(Scene scene, Query query) {
        List<InnerMethod.Approximation> sides = innerMethods.approximate(query.method(), scene, query.boxes());
        List<Box> boxes = sides.stream().flatMap(side -> side.boxes().stream()).toList();
        List<Region> regions =
                sides.stream().flatMap(side -> side.regions().stream()).toList();
        Optional<Coverage> coverage = scene.scope().instant()
                ? planeCoverage(scene, sides.get(0))
                : query.coverage() ? sides.get(0).sampleCoverage() : Optional.empty();
        Envelope envelope = envelope(scene);
        return new AggregateAnswer(
                scene.heading(query.method()),
                boxes.isEmpty() ? null : boxes,
                regions.isEmpty() ? null : regions,
                envelope,
                coverage.orElse(null));
    }

    private static Optional<Coverage> planeCoverage(Scene scene, InnerMethod.Approximation inner) {
        if (!scene.isConvex()) {
            return Optional.empty();
        }
        Polygon truth = PolygonSum.of(scene.sides().get(0));
        return isFlat(truth)
                ? Optional.empty()
                : Optional.of(new Coverage(Math.min(1, inner.area() / truth.area()), 0));
    }

    private static boolean isFlat(Polygon polygon) {
        return polygon.area() <= FLAT * polygon.size() * polygon.size();
    }

    private static Envelope envelope(Scene scene) {
        Scope scope = scene.scope();
        if (!scope.instant()) {
            return Envelope.ofHorizon(
                    OuterBounds.of(scene.setsOnDemand(), scope.deadline()),
                    scope.window().stepHours());
        }
        List<PlaneSet> planes = scene.planes();
        return Envelope.ofInstant(Parallel.chunks(
                        planes.size(),
                        (from, to) -> planes.subList(from, to).stream()
                                .map(plane -> plane.relaxation().bounds())
                                .reduce(Box::plus)
                                .orElseThrow())
                .stream()
                .reduce(Box::plus)
                .orElseThrow());
    }
}
