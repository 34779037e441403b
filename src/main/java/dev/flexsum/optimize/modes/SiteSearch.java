package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.Component;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proposes modes for many homes that share a limit or an objective, by searching each home alone. A home pays the dual prices
 * of what it shares, and where those say that room is scarce, a little more for straying from its meter's last reading.
 */
final class SiteSearch {

    /** As a share of the price of scarce room. */
    private static final double PRICE_OF_STRAYING = 0.5;

    /** The share of one home's usual work that all of them get in one move. */
    private static final double EFFORT = 0.5;

    private static final double TOLERANCE = 1e-3;

    private final SearchState search;
    private final CouplingGroups groups;
    private final List<Component> homes;
    private double[][] points;
    private double[][] prices;

    SiteSearch(SearchState search, RelaxedSolution relaxed) {
        this.search = search;
        this.groups = search.groups();
        points = relaxed.points();
        prices = relaxed.prices();
        homes = Component.ofSites(points.length, groups.limits()).stream()
                .filter(site -> site.sets().length < points.length && isSharedAlike(site))
                .filter(site ->
                        Arrays.stream(site.sets()).anyMatch(i -> Arrays.binarySearch(search.choosing(), i) >= 0))
                .toList();
    }

    /** A banded problem is no dearer to search as a whole. */
    boolean applies() {
        return homes.size() > 1 && !search.isBanded();
    }

    private int[] sharedBy(Component site, int set) {
        return Arrays.stream(groups.zoneOf(set).groups())
                .filter(g -> Arrays.binarySearch(site.groups(), g) < 0)
                .toArray();
    }

    /** Whether all that it shares counts its meter. */
    private boolean isSharedAlike(Component site) {
        int[] shared = sharedBy(site, site.sets()[0]);
        return Arrays.stream(site.sets()).allMatch(i -> Arrays.equals(shared, sharedBy(site, i)));
    }

    Candidate next() {
        double[][] proposed = search.best().points().clone();
        double effort = EFFORT / homes.size();
        for (double work : Parallel.map(homes.size(), k -> solve(homes.get(k), effort, proposed))) {
            search.spend(work);
        }
        Candidate found = search.polish(new CoordinateDescent(search, proposed, prices).withinLimits(), prices);
        points = found.points();
        prices = found.prices();
        return found;
    }

    /** Replaces a home's points in a table, and returns the work that this took. */
    private double solve(Component home, double effort, double[][] table) {
        Problem whole = search.problem();
        if (whole.deadline().passed()) {
            return 0;
        }
        int[] members = home.sets();
        List<FlexSet> sets =
                Arrays.stream(members).mapToObj(search.whole().sets()::get).toList();
        double[] price = new double[groups.dimension()];
        double[] straying = new double[groups.dimension()];
        for (int g : sharedBy(home, members[0])) {
            double[] weights = groups.weightsOf(g, members[0]);
            double[] own = weights == null ? prices[g] : Vectors.times(weights, prices[g]);
            Vectors.addScaled(price, 1, own);
            if (g < groups.fleet() || whole.objective().linearPrice().isEmpty()) {
                Arrays.setAll(straying, t -> straying[t] + PRICE_OF_STRAYING * Math.abs(own[t]));
            }
        }
        double[] meter = Arrays.stream(members)
                .mapToObj(i -> points[i])
                .reduce((a, b) -> Vectors.plus(a, 1, b))
                .orElseThrow();
        Cost nearMeter = new Cost(Vectors.scaled(-1, meter), straying, Vectors.scaled(-1, straying), 0);
        List<GridLimit> limits = Stream.concat(
                        Arrays.stream(home.groups())
                                .mapToObj(g -> groups.limit(g).among(members)),
                        Stream.of(GridLimit.meterOf(sets, nearMeter)))
                .toList();
        double[][] known = Arrays.stream(members).mapToObj(i -> table[i]).toArray(double[][]::new);
        try (MemoryLease memory = new MemoryLease(whole.memory())) {
            Problem own = new Problem(
                    Quadratic.linear(price),
                    limits,
                    m -> known[m],
                    StoppingRule.within(TOLERANCE, 0, () -> Double.POSITIVE_INFINITY),
                    whole.deadline(),
                    memory,
                    Progress.IGNORED);
            CouplingGroups meters = CouplingGroups.of(sets.size(), price.length, own);
            RelaxationMethod method = RelaxationMethod.INTERIOR_POINT;
            RelaxedSolution relaxed =
                    method.solve(sets.stream().map(FlexSet::relaxation).toList(), meters, own, () -> known, null);
            ModeSearch alone = new ModeSearch(sets, meters, own, method, relaxed, effort);
            if (alone.run() instanceof Solution.Found found) {
                IntStream.range(0, members.length)
                        .forEach(m -> table[members[m]] = found.points().apply(m));
            }
            return alone.work();
        }
    }
}
