package dev.flexsum.geometry.deferrable;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The schedules of a {@link DeferrableRun} as the paths of a layered graph. A node is how much of the run is done as a step
 * begins, and has an arc for waiting and one for running. Only arcs on a path to an allowed end are kept, so the cheapest
 * schedule is a shortest path.
 */
public final class RunGraph {

    /** An arc of one step, with its mean power and the energy drawn by its end. */
    public record Arc(int step, long from, long to, double kw, double kwh) {}

    /** Costs that differ by this share are equal but for rounding. */
    private static final double TIE = 1e-13;

    private final DeferrableRun run;

    /** By step, ordered by what is done before them; running comes before waiting. */
    private final List<List<Arc>> layers = new ArrayList<>();

    /** Only those of its paths whose arcs all pass a test. */
    public RunGraph(DeferrableRun run, Predicate<Arc> allowed) {
        this.run = run;
        long timeLeft = Arrays.stream(run.available()).sum() + run.availableLater();
        Map<Long, Double> kwhByDone = Map.of(run.doneAtStart(), 0.0);
        for (int t = 0; t < run.steps(); t++) {
            timeLeft -= run.available()[t];
            List<Arc> arcs = new ArrayList<>(2 * kwhByDone.size());
            Map<Long, Double> reached = new TreeMap<>();
            for (Map.Entry<Long, Double> node : kwhByDone.entrySet()) {
                long done = node.getKey();
                for (long to : choices(done, t)) {
                    double kwh = run.kwh(done, to);
                    Arc arc = new Arc(t, done, to, kwh / run.hoursOf(t), node.getValue() + kwh);
                    if (run.mayEndWith(to, timeLeft) && allowed.test(arc)) {
                        arcs.add(arc);
                        reached.putIfAbsent(to, arc.kwh());
                    }
                }
            }
            layers.add(arcs);
            kwhByDone = reached;
        }
        for (int t = run.steps() - 1; t > 0; t--) {
            Set<Long> alive = new HashSet<>();
            layers.get(t).forEach(arc -> alive.add(arc.from()));
            layers.get(t - 1).removeIf(arc -> !alive.contains(arc.to()));
        }
    }

    private long[] choices(long done, int t) {
        long running = run.doneAfter(done, t);
        return running > done && run.mayWait(done, t) ? new long[] {running, done} : new long[] {running};
    }

    boolean isEmpty() {
        return layers.get(0).isEmpty();
    }

    public List<Arc> arcsOf(int step) {
        return layers.get(step);
    }

    /** The range of some measure of the arcs in each step. */
    Box rangeOf(ToDoubleFunction<Arc> measure) {
        Box range = new Box(Vectors.filled(run.steps(), Double.POSITIVE_INFINITY), new double[run.steps()]);
        for (int t = 0; t < run.steps(); t++) {
            for (Arc arc : layers.get(t)) {
                range.lower()[t] = Vectors.min(range.lower()[t], measure.applyAsDouble(arc));
                range.upper()[t] = Vectors.max(range.upper()[t], measure.applyAsDouble(arc));
            }
        }
        return range;
    }

    /** The path with the least cost. Among equals, it runs as soon as it can. */
    public List<Arc> shortestPath(StepCosts costs) {
        record Way(Arc arc, @Nullable Way rest, double cost, double size) {}
        Map<Long, Way> ways = Map.of();
        for (int t = run.steps() - 1; t >= 0; t--) {
            Map<Long, Way> later = ways;
            ways = new HashMap<>();
            for (Arc arc : layers.get(t)) {
                Way rest = later.get(arc.to());
                double cost = costs.at(t, arc.kw());
                Way way = rest == null
                        ? new Way(arc, null, cost, Math.abs(cost))
                        : new Way(arc, rest, cost + rest.cost(), Math.abs(cost) + rest.size());
                ways.merge(
                        arc.from(),
                        way,
                        (running, waiting) ->
                                waiting.cost() < running.cost() - TIE * running.size() ? waiting : running);
            }
        }
        List<Arc> path = new ArrayList<>();
        for (Way way = ways.get(run.doneAtStart()); way != null; way = way.rest()) {
            path.add(way.arc());
        }
        return path;
    }
}
