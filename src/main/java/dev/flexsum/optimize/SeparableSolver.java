package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.Component;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.modes.ModeSearch;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem with a linear objective one participant at a time, as if the query had no limits. A lone set answers with
 * its cheapest point, which is found again when it is asked for. A site is a small problem of its own, for a {@link SiteSolver}.
 *
 * <p>Every site first gets a quick schedule. Only while the sum of their gaps is too wide are those with the widest solved
 * again with a search over their modes, so that a time limit is spent where it gains the most.
 */
final class SeparableSolver {
    private static final int SITES_AT_A_TIME = 64;

    /** More sites than this share the effort that these would get. */
    private static final double SITES_AT_FULL_EFFORT = 24;

    /** One site in this many is solved first. A prime, so that it is out of step with any pattern in the fleet. */
    private static final int SAMPLE_SPACING = 17;

    private static final int FEWEST_SETS_TO_SAMPLE = 1000;
    private static final double SAMPLING_ERROR = 0.2;

    /** A site's gap under this is rounding, however many sites there are. */
    private static final double CLOSED_GAP = 1e-9;

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final Problem problem;
    private final double[] price;
    private final DoubleFunction<SumSolver> ofSite;
    private final List<Component> sites;

    /** By set; null for a lone one. */
    private final double[] @Nullable [] points;

    // By set. A site's are kept at its first.
    private final double[] values;
    private final double[] bounds;

    private final double[][] prices;
    private final double[][] boundPrices;

    /** @param ofSite gives the solver for a site, from the share of the usual effort that it may take */
    SeparableSolver(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            double[] price,
            DoubleFunction<SumSolver> ofSite) {
        this.sets = sets;
        this.groups = groups;
        this.problem = problem;
        this.price = price;
        this.ofSite = ofSite;
        sites = problem.limits().stream().anyMatch(GridLimit::ofSite)
                ? Component.ofSites(sets.size(), problem.limits())
                : List.of();
        points = new double[sets.size()][];
        values = new double[sets.size()];
        bounds = new double[sets.size()];
        prices = groups.zeros();
        prices[groups.fleet()] = price;
        boundPrices = prices.clone();
    }

    /** The participants' cheapest points, if together they keep the query's limits and pass none that has a price. */
    Optional<Solution> solve() {
        Arrays.fill(values, Double.POSITIVE_INFINITY);
        Arrays.fill(bounds, Double.NEGATIVE_INFINITY);
        Map<Boolean, List<Component>> inSample = IntStream.range(0, sites.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        k -> k % SAMPLE_SPACING == 0, Collectors.mapping(sites::get, Collectors.toList())));
        if (!solveAll(inSample.getOrDefault(true, List.of()), StoppingRule.ANY, 1)
                || sampleBreaksLimit()
                || !solveAll(inSample.getOrDefault(false, List.of()), StoppingRule.ANY, 1)) {
            return Optional.empty();
        }
        boolean[] pastDeadline = new boolean[sets.size()];
        double[][] sums = groups.sum(groups.zeros(), (i, free, scratch) -> {
            double[] known = points[i];
            if (known != null) {
                return known;
            }
            FlexSet set = sets.get(i);
            pastDeadline[i] = problem.deadline().passed();
            bounds[i] = ModeSearch.cheapest(set, price, pastDeadline[i], scratch);
            values[i] = set.cost(scratch);
            return scratch;
        });
        IntFunction<double[]> shares = i -> Objects.requireNonNullElseGet(points[i], () -> {
            double[] point = new double[price.length];
            ModeSearch.cheapest(sets.get(i), price, pastDeadline[i], point);
            return point;
        });
        if (keepsLimits(sums) && closeGaps(sums)) {
            sums = groups.sum(prices, (i, own, scratch) -> shares.apply(i));
        }
        return keepsLimits(sums)
                ? Optional.of(new Solution.Found(shares, sums, value(sums[groups.fleet()]), prices, dualBound()))
                : Optional.empty();
    }

    /** Whether the sites solved so far, scaled up, plainly break a large limit. Solving the rest would then be wasted. */
    private boolean sampleBreaksLimit() {
        return !sites.isEmpty()
                && groups.limits().stream()
                        .filter(limit -> !limit.ofSite() && limit.members().length >= FEWEST_SETS_TO_SAMPLE)
                        .anyMatch(limit -> {
                            double[] zero = new double[price.length];
                            double[] sum = Vectors.scaled(
                                    SAMPLE_SPACING, limit.sumOf(set -> Objects.requireNonNullElse(points[set], zero)));
                            double error = SAMPLING_ERROR * Vectors.largestMagnitude(sum);
                            return error > 0
                                    && IntStream.range(0, sum.length)
                                            .anyMatch(t -> Math.abs(limit.excess(sum, t)) > error);
                        });
    }

    private boolean keepsLimits(double[][] sums) {
        return groups.worstExcess(sums) <= GridLimit.SLACK_KW
                && IntStream.range(0, groups.fleet())
                        .allMatch(
                                g -> groups.limit(g).ofSite() || groups.limit(g).billFor(sums[g]) == 0);
    }

    private double value(double[] fleet) {
        return problem.objective().value(fleet) + Arrays.stream(values).sum();
    }

    private DualBound dualBound() {
        return new DualBound(
                boundPrices, Arrays.stream(bounds).sum(), problem.objective().value(new double[price.length]));
    }

    /** Tells whether any site was solved again. */
    private boolean closeGaps(double[][] sums) {
        double[] fleet = sums[groups.fleet()].clone();
        if (problem.rule().met(value(fleet), dualBound().bound(), fleet)) {
            return false;
        }
        List<Component> open = new ArrayList<>(
                sites.stream().filter(site -> gapOf(site) > CLOSED_GAP).toList());
        open.sort(Comparator.comparingDouble(this::gapOf).reversed());
        int count = sites.size();
        StoppingRule ifAllWereAlike = (value, bound, point) ->
                value - bound <= CLOSED_GAP || problem.rule().met(count * value, count * bound, point);
        double effort = Math.min(
                1,
                SITES_AT_FULL_EFFORT
                        / open.stream()
                                .filter(site -> !ifAllWereAlike.met(totalOf(site), bounds[site.sets()[0]], fleet))
                                .count());
        int done = 0;
        while (done < open.size()
                && !problem.deadline().passed()
                && !problem.rule().met(value(fleet), dualBound().bound(), fleet)) {
            List<Component> wave = open.subList(done, Math.min(open.size(), done + SITES_AT_A_TIME));
            wave.forEach(site -> Vectors.addScaled(fleet, -1, sumOf(site)));
            solveAll(wave, ifAllWereAlike, effort);
            wave.forEach(site -> Vectors.addScaled(fleet, 1, sumOf(site)));
            done += wave.size();
            problem.progress().iterated(value(fleet), dualBound().bound());
        }
        return done > 0;
    }

    private double gapOf(Component site) {
        return totalOf(site) - bounds[site.sets()[0]];
    }

    private double totalOf(Component site) {
        return values[site.sets()[0]] + Vectors.dot(price, sumOf(site));
    }

    private double[] sumOf(Component site) {
        double[] sum = new double[price.length];
        for (int set : site.sets()) {
            double[] point = points[set];
            if (point != null) {
                Vectors.addScaled(sum, 1, point);
            }
        }
        return sum;
    }

    private boolean solveAll(List<Component> some, StoppingRule rule, double effort) {
        return !Parallel.map(some.size(), k -> solve(some.get(k), rule, effort)).contains(false);
    }

    /** Keeps the schedule and the bound where they are the site's best so far. False where it finds no schedule. */
    private boolean solve(Component site, StoppingRule rule, double effort) {
        int[] members = site.sets();
        IntFunction<double[]> withinSites = problem.withinSites();
        Problem own = new Problem(
                Quadratic.linear(price),
                Arrays.stream(site.groups())
                        .mapToObj(g -> groups.limit(g).among(members))
                        .toList(),
                withinSites == null ? null : m -> withinSites.apply(members[m]),
                rule,
                problem.deadline(),
                problem.memory(),
                Progress.IGNORED);
        List<FlexSet> behind =
                Arrays.stream(members).<FlexSet>mapToObj(sets::get).toList();
        if (!(new SiteSolver(behind, own, price).solve(ofSite.apply(effort)) instanceof Solution.Found found)) {
            return false;
        }
        if (found.value() < totalOf(site)) {
            for (int m = 0; m < members.length; m++) {
                points[members[m]] = found.points().apply(m);
                values[members[m]] = m == 0 ? found.value() - Vectors.dot(price, found.fleet()) : 0;
            }
            copyPrices(found.prices(), site, prices);
        }
        if (found.dualBound().bound() > bounds[members[0]]) {
            Arrays.stream(members)
                    .forEach(set ->
                            bounds[set] = set == members[0] ? found.dualBound().bound() : 0);
            copyPrices(found.dualBound().prices(), site, boundPrices);
        }
        return true;
    }

    private static void copyPrices(double[][] ofSite, Component site, double[][] into) {
        for (int k = 0; k < site.groups().length; k++) {
            into[site.groups()[k]] = ofSite[k];
        }
    }
}
