package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One inverter's reactive power over a horizon, as an auxiliary set and a few rows that tie it to its real power. All sides of its
 * polygon would make its block's band many times as wide, so a side is added only when a solution has come up against it.
 *
 * <p>A battery under a power-factor limit has two pieces. It takes the one of its direction in the latest solution, and has no
 * reactive power where that was idle.
 */
final class CapabilityCuts {
    private static final double IDLE_KW = 1e-5;
    private static final double ROUNDING_KVAR = 1e-7;

    /** The side {@code sign}·kvar + {@code perKw}·kW ≤ {@code most}. */
    record Cut(int sign, double perKw, double most) {
        double room(double kw) {
            return most - perKw * kw;
        }
    }

    private final IntFunction<PqRegion> capability;

    /** By step; null until the step has rows. */
    private final @Nullable PqRegion[] regions;

    private final @Nullable Polygon[] pieces;
    private final List<List<Cut>> cuts;

    CapabilityCuts(IntFunction<PqRegion> capability, int steps) {
        this.capability = capability;
        regions = new PqRegion[steps];
        pieces = new Polygon[steps];
        cuts = Stream.<List<Cut>>generate(ArrayList::new).limit(steps).toList();
    }

    /** Gives it reactive power in a step, in which it has last drawn some real power. */
    @SuppressWarnings("ReferenceEquality")
    void open(int step, double kw, boolean mayTurn) {
        boolean first = regions[step] == null;
        PqRegion region = first ? capability.apply(step) : Objects.requireNonNull(regions[step]);
        regions[step] = region;
        Polygon piece = region.isConvex() || Math.abs(kw) > IDLE_KW ? region.pieceAt(kw) : null;
        if (piece != pieces[step] && (first || mayTurn)) {
            pieces[step] = piece;
            cuts.get(step).clear();
            for (int sign = -1; piece != null && sign <= 1; sign += 2) {
                add(step, sideAt(piece, kw, sign));
                if (!region.isConvex()) {
                    add(step, sideAt(piece, 0, sign));
                }
            }
        }
    }

    /** Cuts the reactive power back to what the inverter can give beside the real power, and keeps the sides that this took. */
    double[] clip(double[] kw, double[] kvar) {
        double[] clipped = new double[kw.length];
        for (int t = 0; t < kw.length; t++) {
            Polygon piece = pieces[t];
            int sign = kvar[t] < 0 ? -1 : 1;
            double most = 0;
            if (piece != null) {
                Cut side = sideAt(piece, kw[t], sign);
                most = Math.max(0, side.room(kw[t]));
                if (Math.abs(kvar[t]) > most + ROUNDING_KVAR) {
                    add(t, side);
                }
            }
            clipped[t] = sign * Math.min(most, Math.abs(kvar[t]));
        }
        return clipped;
    }

    /** The set's own bounds hold a level side. */
    private void add(int step, Cut side) {
        if (side.perKw() != 0 && !cuts.get(step).contains(side)) {
            cuts.get(step).add(side);
        }
    }

    /** The upper or the lower side of a polygon that leaves the least room at a real power. */
    private static Cut sideAt(Polygon polygon, double kw, int sign) {
        Box bounds = polygon.bounds();
        Cut tightest = new Cut(sign, 0, sign * (sign > 0 ? bounds.upper() : bounds.lower())[1]);
        for (int v = 0; v < polygon.vertexCount(); v++) {
            double run = polygon.kw(polygon.next(v)) - polygon.kw(v);
            // Counter-clockwise, the upper sides run to the left.
            if (-sign * run > ROUNDING_KVAR * bounds.longestSide()) {
                double slope = (polygon.kvar(polygon.next(v)) - polygon.kvar(v)) / run;
                Cut side = new Cut(sign, -sign * slope, sign * (polygon.kvar(v) - slope * polygon.kw(v)));
                tightest = side.room(kw) < tightest.room(kw) ? side : tightest;
            }
        }
        return tightest;
    }

    BoxSet set() {
        Box bounds = new Box(new double[pieces.length], new double[pieces.length]);
        for (int t = 0; t < pieces.length; t++) {
            Polygon piece = pieces[t];
            bounds.lower()[t] = piece == null ? 0 : piece.bounds().lower()[1];
            bounds.upper()[t] = piece == null ? 0 : piece.bounds().upper()[1];
        }
        return new BoxSet(bounds, new double[pieces.length]);
    }

    /** The k-th limit holds the k-th cut of every step. */
    List<GridLimit> limits(int realSet, int reactiveSet) {
        return IntStream.range(0, cuts.stream().mapToInt(List::size).max().orElse(0))
                .mapToObj(k -> {
                    Box bounds = Box.open(pieces.length);
                    double[] perKw = new double[pieces.length];
                    double[] perKvar = new double[pieces.length];
                    for (int t = 0; t < pieces.length; t++) {
                        if (k < cuts.get(t).size()) {
                            Cut cut = cuts.get(t).get(k);
                            perKw[t] = cut.perKw();
                            perKvar[t] = cut.sign();
                            bounds.upper()[t] = cut.most();
                        }
                    }
                    LimitWeights weights = set -> set == realSet ? perKw : perKvar;
                    return new GridLimit(
                            realSet,
                            new int[] {realSet, reactiveSet},
                            weights,
                            bounds.lower(),
                            bounds.upper(),
                            null,
                            true);
                })
                .toList();
    }
}
