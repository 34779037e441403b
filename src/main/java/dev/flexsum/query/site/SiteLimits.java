package dev.flexsum.query.site;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Writes the limits of a tree's sites as bounds on sums of its members' means. A limit's index is its site's.
 *
 * <p>A limit that must hold at each moment is a bound on the members' {@link StepExtremes}, which are convex. In each
 * step, the member with the most pieces gets one weighted bound for each of them, which is exact. Any other counts by its
 * chord, which is exact unless it has several pieces too, and then errs on the safe side. So does an appliance,
 * which counts at its highest power for all of its window, or where the site has no room for that, at a multiple of its mean.
 */
public final class SiteLimits {
    private SiteLimits() {}

    static List<GridLimit> of(SiteTree tree, List<Device> devices, Horizon window, boolean always) {
        List<GridLimit> limits = new ArrayList<>();
        for (int m = 0; m < devices.size(); m++) {
            if (devices.get(m) instanceof Site site && site.hasLimits()) {
                limits.add(onMeans(m, tree.behind()[m], site, window));
            }
        }
        if (always && !limits.isEmpty()) {
            List<List<StepExtremes>> extremes =
                    devices.stream().map(device -> device.extremes(window)).toList();
            for (GridLimit limit : List.copyOf(limits)) {
                limits.addAll(atEachMoment(limit, extremes, devices, window));
            }
        }
        return limits;
    }

    /** The further limits by which one on means holds at each moment. */
    public static List<GridLimit> atEachMoment(
            GridLimit limit, List<List<StepExtremes>> extremes, List<Device> devices, Horizon window) {
        List<List<StepExtremes>> convex = withoutConcave(extremes, limit, devices, window);
        return Stream.concat(onExtremes(limit, 1, convex).stream(), onExtremes(limit, -1, convex).stream())
                .toList();
    }

    static GridLimit onMeans(int index, int[] members, Site site, Horizon window) {
        Box open = Box.open(window.steps());
        Series maxImport = site.maxImportKw();
        Series maxExport = site.maxExportKw();
        return new GridLimit(
                index,
                members,
                LimitWeights.ONES,
                maxExport == null ? open.lower() : Vectors.scaled(-1, maxExport.least(window)),
                maxImport == null ? open.upper() : maxImport.least(window),
                null,
                true);
    }

    private static List<List<StepExtremes>> withoutConcave(
            List<List<StepExtremes>> extremes, GridLimit limit, List<Device> devices, Horizon window) {
        double[] roomKw = limit.highKw().clone();
        for (int m : limit.members()) {
            if (devices.get(m) instanceof Site site) {
                Vectors.addScaled(roomKw, -1, site.baseLoadKw().most(window));
            }
            extremes.get(m).stream()
                    .filter(StepExtremes::isConcave)
                    .forEach(step -> roomKw[step.step()] -= step.highestKw()[1]);
        }
        return extremes.stream()
                .map(steps -> steps.stream()
                        .map(step -> step.isConcave() ? step.safeLine(roomKw[step.step()] >= 0 ? 1 : 0) : step)
                        .toList())
                .toList();
    }

    private static List<GridLimit> onExtremes(GridLimit limit, int sign, List<List<StepExtremes>> extremes) {
        double[] stated = sign > 0 ? limit.highKw() : limit.lowKw();
        int[] mostPieces = new int[stated.length];
        int[] exact = new int[stated.length];
        for (int m : limit.members()) {
            for (StepExtremes step : extremes.get(m)) {
                if (step.pieces() > mostPieces[step.step()] && Double.isFinite(stated[step.step()])) {
                    mostPieces[step.step()] = step.pieces();
                    exact[step.step()] = m;
                }
            }
        }
        double[] ones = Vectors.filled(stated.length, 1);
        List<GridLimit> lines = new ArrayList<>();
        for (int piece = 0, count = Arrays.stream(mostPieces).max().orElseThrow(); piece < count; piece++) {
            Box kw = Box.open(stated.length);
            double[] bound = sign > 0 ? kw.upper() : kw.lower();
            for (int t = 0; t < stated.length; t++) {
                bound[t] = piece < mostPieces[t] ? stated[t] : bound[t];
            }
            Map<Integer, double[]> weights = new HashMap<>();
            for (int m : limit.members()) {
                double[] given = Objects.requireNonNullElse(limit.weights().of(m), ones);
                for (StepExtremes step : extremes.get(m)) {
                    int t = step.step();
                    boolean byPiece = exact[t] == m && piece < step.pieces();
                    StepExtremes counted = byPiece ? step : step.chord();
                    weights.computeIfAbsent(m, key -> given.clone())[t] *= counted.slope(sign > 0, byPiece ? piece : 0);
                    bound[t] -= given[t] * counted.lineAt(sign > 0, byPiece ? piece : 0, 0);
                }
            }
            lines.add(limit.on(
                            limit.members(),
                            m -> weights.containsKey(m)
                                    ? weights.get(m)
                                    : limit.weights().of(m))
                    .between(kw.lower(), kw.upper()));
        }
        return lines;
    }
}
