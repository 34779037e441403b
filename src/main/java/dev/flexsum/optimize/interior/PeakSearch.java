package dev.flexsum.optimize.interior;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.linprog.BlockBuilder;
import dev.flexsum.linprog.NetworkProgram;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * Solves a network under one demand charge, by a search on the peak that is paid for.
 *
 * <p>At a given peak, each step of the window may import more for the whole charge, which is an exact penalty and keeps the network
 * solvable. The optimum is convex and piecewise linear in the peak, and the duals give its slope, so the search goes to where the
 * tangents on either side meet (Kelley's method). Mostly the peak so far is the best, and one solve is all.
 */
final class PeakSearch {
    private static final int MOST_SOLVES = 60;

    /** As a share of the terms of a tangent. */
    private static final double ROUNDING = 1e-13;

    /** The import from one power to another is split at the peak, between a column and the next. */
    private record Step(int column, double fromKw, double toKw) {}

    private record Tangent(double peakKw, double value, double slope, double[] duals) {
        double at(double kw) {
            return value + slope * (kw - peakKw);
        }
    }

    private final List<Step> window = new ArrayList<>();
    private double chargePerKw;
    private double lowestKw;
    private double highestKw;

    /** Sets the charge, and the import that is free of it. */
    void charge(double perKw, double peakSoFarKw) {
        chargePerKw = perKw;
        lowestKw = peakSoFarKw;
    }

    /**
     * Writes the columns of what one step of the window imports above the least that it can.
     *
     * @param sum counts the latest column toward the meter in a step
     */
    void writeImport(BlockBuilder block, IntConsumer sum, int t, double fromKw, double toKw, double pricePerKw) {
        window.add(new Step(block.columns(), fromKw, toKw));
        block.column(0, toKw - fromKw, pricePerKw);
        sum.accept(t);
        block.column(0, toKw - fromKw, pricePerKw + chargePerKw);
        sum.accept(t);
        lowestKw = Math.max(lowestKw, fromKw);
        highestKw = Math.max(highestKw, toKw);
    }

    /** Leaves the programme at its optimum, and returns the duals that prove it; nothing where it gives up. */
    Optional<double[]> solve(NetworkProgram program, Deadline deadline) {
        Tangent below = null;
        Tangent above = null;
        double peakKw = lowestKw;
        for (int solves = 0; solves < MOST_SOLVES; solves++) {
            splitAt(peakKw, program);
            if (!program.solve(deadline)) {
                break;
            }
            Tangent here = tangentAt(peakKw, program);
            if (below != null && above != null && touches(here, below)) {
                double share = above.slope() / (above.slope() - below.slope());
                return Optional.of(Vectors.plus(Vectors.scaled(share, below.duals()), 1 - share, above.duals()));
            }
            if (here.slope() < 0) {
                below = here;
            } else {
                above = here;
            }
            if (below == null) {
                return Optional.of(here.duals());
            }
            peakKw = above == null ? highestKw : meeting(below, above);
        }
        return Optional.empty();
    }

    private void splitAt(double peakKw, NetworkProgram program) {
        for (Step step : window) {
            double splitKw = Vectors.clamp(peakKw, step.fromKw(), step.toKw());
            program.setRange(step.column(), splitKw - step.fromKw());
            program.setRange(step.column() + 1, step.toKw() - splitKw);
        }
    }

    private Tangent tangentAt(double peakKw, NetworkProgram program) {
        double slope = chargePerKw;
        for (Step step : window) {
            if (peakKw < step.toKw()) {
                slope += program.worthOfRange(step.column() + 1) - program.worthOfRange(step.column());
            }
        }
        return new Tangent(peakKw, program.value() + chargePerKw * peakKw, slope, program.duals());
    }

    private static boolean touches(Tangent here, Tangent below) {
        return here.value() - below.at(here.peakKw())
                <= ROUNDING * (Math.abs(below.value()) + Math.abs(below.slope()) * here.peakKw());
    }

    private static double meeting(Tangent below, Tangent above) {
        double furtherKw = (below.value() - above.at(below.peakKw())) / (above.slope() - below.slope());
        return Vectors.clamp(below.peakKw() + furtherKw, below.peakKw(), above.peakKw());
    }
}
