package dev.flexsum.query.method;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.box.CandidateBoxes;
import dev.flexsum.aggregate.coverage.Coverage;
import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.aggregate.coverage.PqAreas;
import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.query.answer.Region;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import java.util.List;
import java.util.Optional;

/** The convex hull of the summed candidate boxes. */
final class HullMethod implements InnerMethod {

    @Override
    public Approximation approximate(QueryContext context, List<? extends FlexSet> sets, BoxSettings settings) {
        return new Hull(context.parameters(), sets, FleetBoxes.candidates(context, sets, settings));
    }

    private record Hull(QueryParameters parameters, List<? extends FlexSet> sets, CandidateBoxes candidates)
            implements Approximation {
        @Override
        public List<InnerSet> union() {
            return List.of(candidates.hull(MinkowskiSum.natural(sets)));
        }

        @Override
        public List<Box> boxes() {
            return candidates.boxes().stream().map(FleetBoxes::rounded).toList();
        }

        @Override
        public List<Region> regions() {
            return parameters.instant() ? List.of(Region.of(PqAreas.hull(candidates.boxes()))) : List.of();
        }

        @Override
        public double area() {
            return PqAreas.hull(candidates.boxes()).area();
        }

        @Override
        public Optional<Coverage> sampleCoverage() {
            return MonteCarloCoverage.of(sets, parameters.deadline()).map(sum -> sum.shareOfHull(candidates.boxes()));
        }
    }
}
