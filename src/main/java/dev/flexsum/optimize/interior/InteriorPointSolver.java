package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * Minimises a problem's value over its sets' relaxations, as one {@link FleetProgram}.
 *
 * <p>Nothing that the programme says is taken on trust. The bound comes from one sweep of the sets' own cheapest points at
 * its duals, and the points are checked against the limits. Where the tie costs keep the gap open, or the penalty on a firm
 * limit proves too low, it is solved once more with smaller ones or a higher one.
 *
 * <p>Its points keep the limits only at the end, so a solve that is cut short mostly has no schedule under firm limits.
 */
public final class InteriorPointSolver {
    /** A rough solve leaves a third of its tolerance for what mending loses. */
    private static final double MARGIN_OF_GAP = 1.5;

    /** As a share of the prices. */
    private static final double TIE_COST = 1e-6;

    private static final double SECOND_TIE_COST = 1e-9;
    private static final double PENALTY = 1e3;
    private static final double SECOND_PENALTY = 1e7;
    private static final double ACCURACY = 1e-13;

    /** A smaller excess over a limit, as a share of the largest set, is left for single sets to mend. */
    private static final double NEARLY_KEPT = 1e-7;

    /** The same after a rough solve, as a share of all sets together. */
    private static final double ROUGHLY_KEPT = 2e-3;

    /** How far the duals outweigh the point where a subgradient of the objective is found near both. */
    private static final double TRUST_IN_DUALS = 1e3;

    /** How the central path is followed. Where one of the quicker ways fails, the plain one takes over. */
    private enum Steps {
        PROJECTED,
        UNEVEN,
        PLAIN
    }

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final Problem problem;
    private final double sizeKw;
    private final double priceScale;
    private double priceFactor = 1;

    public InteriorPointSolver(List<? extends FlexSet> sets, CouplingGroups groups, Problem problem) {
        this.sets = sets;
        this.groups = groups;
        this.problem = problem;
        sizeKw = Math.max(1e-9, sets.stream().mapToDouble(FlexSet::size).sum());
        priceScale = priceScale();
    }

    /** Whether a problem has so few stores that a solve takes time linear in the steps, whatever joins them. That suits a search. */
    public static boolean isBanded(List<? extends FlexSet> sets, Problem problem) {
        return FleetProgram.isOneBlock(sets, problem.limits().size(), problem.objective());
    }

    /** That of the objective and of a usual bill; without either, that of the sets' costs. */
    private double priceScale() {
        double[] zero = new double[groups.dimension()];
        double[] bills = groups.limits().stream()
                .mapToDouble(limit ->
                        limit.ofSite() && limit.bill() != null ? limit.bill().priceScale(zero, 0) : 0)
                .filter(scale -> scale > 0)
                .sorted()
                .toArray();
        double scale = problem.objective().priceScale(zero, sizeKw) + (bills.length == 0 ? 0 : bills[bills.length / 2]);
        if (scale < Objective.LEAST_PRICE_SCALE || sets.stream().anyMatch(ExtendedFormulation.class::isInstance)) {
            scale += sets.stream().mapToDouble(FlexSet::costReach).sum() / (sizeKw * groups.dimension());
        }
        return scale < Objective.LEAST_PRICE_SCALE ? 1 : scale;
    }

    public RelaxedSolution solve() {
        RelaxedSolution first = attempt(TIE_COST, PENALTY);
        if (first.unreachable() || problem.deadline().passed()) {
            return first;
        }
        if (!first.found()) {
            return groups.limits().stream().anyMatch(GridLimit::isFirm) ? attempt(TIE_COST, SECOND_PENALTY) : first;
        }
        double[] fleet = groups.sum(first.points())[groups.fleet()];
        double bound = first.dualBound().boundFor(problem.objective());
        double mostOfTies = 10 * TIE_COST * priceScale * sizeKw * groups.dimension();
        if (problem.rule().met(first.value(), bound, fleet) || first.value() - bound > mostOfTies) {
            return first;
        }
        RelaxedSolution second = attempt(SECOND_TIE_COST, PENALTY);
        DualBound best = first.dualBound().orBetter(second.dualBound());
        boolean firstWillDo = second.value() >= first.value()
                || problem.rule().met(first.value(), best.boundFor(problem.objective()), fleet);
        return (firstWillDo ? first : second).provedBy(best);
    }

    /**
     * One programme, with no second try at a smaller gap.
     *
     * @param roughly whether to stop as soon as the problem's rule is met. That is several times quicker for a large programme, but it
     *     leaves ties as they fall, and the limits broken by a little, for the caller to mend
     */
    public RelaxedSolution solveOnce(boolean roughly) {
        return attempt(roughly ? 0 : TIE_COST, PENALTY, roughly ? Steps.PROJECTED : Steps.UNEVEN);
    }

    /** The ratio of the last solve's prices to its programme's duals, against which a proximal term is weighed. */
    public double priceFactor() {
        return priceFactor;
    }

    /** The points that break the firm limits least, by least squares, and keep those of the sites. */
    public static RelaxedSolution closestToLimits(
            List<? extends FlexSet> sets, CouplingGroups groups, Problem problem) {
        List<GridLimit> limits =
                groups.limits().stream().map(GridLimit::withoutBill).toList();
        return new InteriorPointSolver(
                        sets.stream().map(FlexSet::withoutCost).toList(),
                        groups.under(limits),
                        problem.forAnySchedule(groups.dimension()).under(limits, null))
                .attempt(SECOND_TIE_COST, 0);
    }

    private RelaxedSolution attempt(double tieCost, double penaltyFactor) {
        return attempt(tieCost, penaltyFactor, Steps.UNEVEN);
    }

    private RelaxedSolution attempt(double tieCost, double penaltyFactor, Steps steps) {
        boolean roughly = steps == Steps.PROJECTED;
        boolean settled;
        double[][] points;
        double[][] prices;
        double[][] stateValues;
        try (MemoryLease memory = new MemoryLease(problem.memory())) {
            FleetProgram program =
                    new FleetProgram(sets, groups, problem.using(memory), tieCost * priceScale, penaltyFactor);
            if (roughly) {
                settled = program.program()
                        .solveRoughly(priceScale, gap -> meetsRule(program.points(), gap), this::reportIteration);
            } else {
                settled = program.program().solve(priceScale, ACCURACY, steps == Steps.UNEVEN, this::reportIteration);
            }
            points = program.points();
            prices = program.duals();
            stateValues = program.stateValues();
        }
        if (!settled && !problem.deadline().passed()) {
            return attempt(tieCost, penaltyFactor, Steps.PLAIN);
        }
        Parallel.forEach(points.length, i -> moveInto(sets.get(i), points[i]));
        double[][] sums = groups.sum(points);
        double largestKw = sets.stream().mapToDouble(FlexSet::size).max().orElseThrow();
        boolean found = groups.worstExcess(sums) <= (roughly ? ROUGHLY_KEPT * sizeKw : NEARLY_KEPT * (1 + largestKw));
        DualBound bound = boundAt(prices, stateValues, sums[groups.fleet()]);
        return new RelaxedSolution(
                points,
                found ? problem.value(sets, points, sums) : Double.POSITIVE_INFINITY,
                bound,
                prices,
                stateValues,
                !found && groups.provesUnreachable(sets, prices));
    }

    private void reportIteration() {
        problem.progress().iterated(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }

    private boolean meetsRule(double[][] points, double gap) {
        double[][] sums = groups.sum(points);
        double value = problem.value(sets, points, sums);
        return problem.rule().met(value, value - MARGIN_OF_GAP * gap, sums[groups.fleet()]);
    }

    /** A store's schedule is left as it is, as what it wastes is a hint for the search over its modes. */
    static void moveInto(FlexSet set, double[] point) {
        if (!(set instanceof StorageSet || set instanceof ExtendedFormulation)) {
            set.nearest(point.clone(), point, null);
        }
    }

    /** Turns the duals into prices that prove something, in place. */
    private DualBound boundAt(double[][] prices, double[][] stateValues, double[] fleet) {
        Objective objective = problem.objective();
        priceFactor = ObjectiveColumns.priceFactor(objective, prices[groups.fleet()]);
        Arrays.setAll(prices, g -> Vectors.scaled(priceFactor, prices[g]));
        for (int g = 0; g < groups.fleet(); g++) {
            GridLimit limit = groups.limit(g);
            double[] price = prices[g];
            Arrays.setAll(
                    price, t -> Double.isFinite((price[t] > 0 ? limit.highKw() : limit.lowKw())[t]) ? price[t] : 0);
        }
        double[] touching = fleet;
        if (objective.linearPrice().isEmpty()) {
            double weight = TRUST_IN_DUALS * sizeKw / priceScale;
            double[] from = Vectors.plus(fleet, weight, prices[groups.fleet()]);
            touching = objective.proximal(from, weight, new ProjectionJacobian(fleet.length));
            prices[groups.fleet()] = Vectors.scaled(1 / weight, Vectors.plus(from, -1, touching));
        }
        List<FlexSet> priced = new LazyList<>(
                sets.size(),
                i -> sets.get(i) instanceof ExtendedFormulation own ? own.withDuals(stateValues[i]) : sets.get(i));
        return new DualBound(
                prices,
                groups.leastCost(priced, prices),
                objective.value(touching) - Vectors.dot(prices[groups.fleet()], touching));
    }
}
