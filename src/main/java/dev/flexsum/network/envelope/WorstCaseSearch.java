package dev.flexsum.network.envelope;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.OperatingLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Finds the use of given envelopes that is worst for one limit, under the AC equations.
 *
 * <p>The signs of the quantity's sensitivities name a corner. The search solves the flow there, takes the signs again, and ends
 * where they name the same corner. A site whose sign keeps changing has its worst power inside its envelope, and moves in ever
 * smaller steps; what its last slope could still gain is added to the excess. The search is local, so it is started again from
 * the corners that the phasor's other directions name.
 */
final class WorstCaseSearch {
    private static final int MOST_MOVES = 30;
    private static final double NEGLIGIBLE_GAIN = 2e-6;

    /** A search ends early once the most that it could gain is this share of its distance from the limit. */
    private static final double GAIN_THAT_CHANGES_NOTHING = 0.1;

    private static final double SHRINKING = 0.4;
    private static final double GROWING = 1.3;

    /** About the most by which a sensitivity turns across envelopes that keep usual voltage limits, in radians. */
    private static final double TURN = 0.2;

    private static final int DIRECTIONS = 24;

    private final UseFlows flows;
    private final Uses uses;
    private final OperatingLimits limits;
    private final BitSet crossedJumps;

    /** @param crossedJumps those of the {@link LoadJumps} whose worst effect is added to every excess */
    WorstCaseSearch(UseFlows flows, Uses uses, OperatingLimits limits, BitSet crossedJumps) {
        this.crossedJumps = crossedJumps;
        this.flows = flows;
        this.uses = uses;
        this.limits = limits;
    }

    double excessOf(int quantity, int sign, double value) {
        return sign * (value - limits.limit(flows.quantities().isVoltage(quantity), sign));
    }

    /** The same limit's worst case for these envelopes, from one that was found for others. */
    WorstCase renew(WorstCase earlier) throws UseFlows.Collapse {
        return climb(
                earlier.quantity(), earlier.sign(), uses.likeIn(earlier.within(), earlier.use(), earlier.slopes()));
    }

    WorstCase climb(int quantity, int sign, double[] start) throws UseFlows.Collapse {
        double[] strides = Vectors.filled(uses.connections().sites().size(), 1);
        double[] use = start;
        double[] lastCorner = start;
        WorstCase best = null;
        double leastGain = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        for (int move = 0; move < MOST_MOVES; move++) {
            UseFlows.Flow flow = flows.at(use);
            double excess = excessOf(quantity, sign, flow.valueOf(quantity));
            double[] slopes = Vectors.scaled(
                    sign, uses.connections().slopesOf(flow.sensitivities().of(quantity)));
            double[] corner = uses.cornerFor(slopes);
            double gain = Vectors.dot(slopes, corner) - Vectors.dot(slopes, use);
            highest = Math.max(highest, excess);
            if (best == null || gain < leastGain) {
                leastGain = gain;
                best = new WorstCase(quantity, sign, excess + gain, uses, use, slopes);
            }
            if (gain <= Math.max(NEGLIGIBLE_GAIN, GAIN_THAT_CHANGES_NOTHING * Math.abs(excess))) {
                break;
            }
            use = toward(use, corner, move < 2 ? corner : lastCorner, strides);
            lastCorner = corner;
        }
        Objects.requireNonNull(best);
        double ofJumps = crossedJumps.isEmpty()
                ? 0
                : flows.jumps().mostEffect(crossedJumps, flows.at(best.use()).state(), quantity, sign);
        return new WorstCase(
                quantity, sign, Math.max(highest, best.excess() + ofJumps), uses, best.use(), best.slopes());
    }

    /** Each site goes its own share of the way, which shrinks when its corner is not the last one. */
    private double[] toward(double[] use, double[] corner, double[] lastCorner, double[] strides) {
        double[] next = corner.clone();
        for (int s = 0; s < strides.length; s++) {
            int from = uses.connections().meterOf(s);
            int to = uses.connections().meterOf(s + 1);
            boolean steady = Arrays.equals(corner, from, to, lastCorner, from, to);
            strides[s] = Math.min(1, strides[s] * (steady ? GROWING : SHRINKING));
            for (int k = from; k < to; k++) {
                next[k] += (1 - strides[s]) * (use[k] - corner[k]);
            }
        }
        return next;
    }

    /** The worst cases that are reached by turning the phasor a little to either side, where those might break the limit. */
    List<WorstCase> beside(WorstCase found) throws UseFlows.Collapse {
        UseFlows.Flow flow = flows.at(found.use());
        double[] phasor = flow.state().phasor(found.quantity());
        double size = Vectors.norm(phasor);
        if (size == 0) {
            return List.of();
        }
        double[] across = uses.connections()
                .slopesOf(flow.sensitivities().along(found.quantity(), -phasor[1] / size, phasor[0] / size));
        List<WorstCase> others = new ArrayList<>();
        for (int side : new int[] {1, -1}) {
            double[] turned = Vectors.plus(found.slopes(), side * TURN, across);
            double[] corner = uses.cornerFor(turned);
            double gain = Vectors.dot(turned, corner) - Vectors.dot(turned, found.use());
            if (gain > NEGLIGIBLE_GAIN && found.excess() + gain > 0) {
                others.add(climb(found.quantity(), found.sign(), corner));
            }
        }
        return others;
    }

    /**
     * A current's size can peak in any direction of its phasor. These are the corners at which it does so by its sensitivities at
     * the centre, and at which it may break its limit.
     *
     * @param margin the factor by which the AC equations may raise it
     */
    List<double[]> peaksOf(int current, double margin) throws UseFlows.Collapse {
        double[] centre = uses.centre();
        UseFlows.Flow flow = flows.at(centre);
        double[] phasor = flow.state().phasor(current);
        double[] real = uses.connections().slopesOf(flow.sensitivities().along(current, 1, 0));
        double[] imaginary = uses.connections().slopesOf(flow.sensitivities().along(current, 0, 1));
        double[][] corners = new double[DIRECTIONS][];
        double[] reach = new double[DIRECTIONS];
        for (int d = 0; d < DIRECTIONS; d++) {
            double cos = Math.cos(2 * Math.PI * d / DIRECTIONS);
            double sin = Math.sin(2 * Math.PI * d / DIRECTIONS);
            double[] slopes = Vectors.plus(Vectors.scaled(cos, real), sin, imaginary);
            corners[d] = uses.cornerFor(slopes);
            reach[d] =
                    cos * phasor[0] + sin * phasor[1] + Vectors.dot(slopes, corners[d]) - Vectors.dot(slopes, centre);
        }
        return IntStream.range(0, DIRECTIONS)
                .filter(d ->
                        reach[d] > reach[(d + 1) % DIRECTIONS] && reach[d] >= reach[(d + DIRECTIONS - 1) % DIRECTIONS])
                .filter(d -> margin * reach[d] > limits.maxLoading())
                .mapToObj(d -> corners[d])
                .toList();
    }
}
