package dev.flexsum.query.method;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.box.CandidateBoxes;
import dev.flexsum.aggregate.coverage.Coverage;
import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.aggregate.coverage.PqAreas;
import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import java.util.List;
import java.util.Optional;

/** The union of the summed candidate boxes. */
final class BoxesMethod implements InnerMethod {

    @Override
    public Approximation approximate(QueryContext context, List<? extends FlexSet> sets, BoxSettings settings) {
        return new Union(context.parameters(), sets, FleetBoxes.candidates(context, sets, settings));
    }

    private record Union(QueryParameters parameters, List<? extends FlexSet> sets, CandidateBoxes candidates)
            implements Approximation {
        @Override
        public List<InnerSet> union() {
            return candidates.union(MinkowskiSum.natural(sets));
        }

        @Override
        public List<Box> boxes() {
            return candidates.boxes().stream().map(FleetBoxes::rounded).toList();
        }

        @Override
        public double area() {
            return PqAreas.ofUnion(candidates.boxes());
        }

        @Override
        public Optional<Coverage> sampleCoverage() {
            return MonteCarloCoverage.of(sets, parameters.deadline()).map(sum -> sum.shareOfUnion(candidates.boxes()));
        }
    }
}
