package dev.flexsum.query;

import dev.flexsum.aggregate.CandidateBoxes;
import dev.flexsum.aggregate.Coverage;
import dev.flexsum.aggregate.FleetSweep;
import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.PlaneAreas;
import dev.flexsum.aggregate.SampledSum;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** The union of the summed candidate boxes. */
@Component
final class BoxesMethod implements InnerMethod {
    private final FleetBoxes fleetBoxes;

    BoxesMethod(FleetBoxes fleetBoxes) {
        this.fleetBoxes = fleetBoxes;
    }

    @Override
    public Method method() {
        return Method.BOXES;
    }

    @Override
    public Approximation approximate(Scene scene, List<? extends FlexSet> sets, BoxSettings settings) {
        return new Union(scene.scope(), sets, fleetBoxes.candidates(scene, sets, settings));
    }

    private record Union(Scope scope, List<? extends FlexSet> sets, CandidateBoxes candidates)
            implements Approximation {
        @Override
        public List<InnerSet> union() {
            return candidates.union(FleetSweep.natural(sets));
        }

        @Override
        public List<Box> boxes() {
            return candidates.boxes().stream().map(FleetBoxes::printed).toList();
        }

        @Override
        public double area() {
            return PlaneAreas.ofUnion(candidates.boxes());
        }

        @Override
        public Optional<Coverage> sampleCoverage() {
            return SampledSum.of(sets, scope.deadline()).map(sum -> sum.shareOfUnion(candidates.boxes()));
        }
    }
}
