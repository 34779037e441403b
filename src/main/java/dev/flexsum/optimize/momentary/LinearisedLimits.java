package dev.flexsum.optimize.momentary;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.LinearCost;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.work.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One-sided limits on the sum of {@link StepExtremes}, written with {@link LimitWeights} for the solver. Sites
 * and limits with a price pass through as they are.
 *
 * <p>A set without a state is split into one box for each linear piece, which is exact: filling the pieces out of order
 * only counts for more. Any other set gets one line at each step. Where it has several pieces there, that is the tangent
 * at a given point or, lacking one, the mean itself. Both count too little, unless the set is confined to the piece. Where
 * the highest power is concave, as an appliance's is, a tangent counts too much and needs no confinement.
 */
final class LinearisedLimits {
    private static final int MEAN = -1;

    /** A further box has its bounds, its two weights and the solver's four points. */
    private static final int ARRAYS_PER_BOX = 8;

    private static final int BYTES_PER_MEMBER = 40;

    private final List<List<StepExtremes>> extremes;
    private final int dimension;
    private final Memory memory;
    private final List<FlexSet> parts;

    /** By part, the set that it is or is a piece of. */
    private final List<Integer> owners;

    private final List<double @Nullable []> highest = new ArrayList<>();
    private final List<double @Nullable []> lowest = new ArrayList<>();

    /** By set: the piece that it counts by at each of its uneven steps. */
    private final int[][] pieces;

    /** By set, and one more: where its further boxes start among the parts. */
    private final int[] furtherBoxes;

    /**
     * @param around a point for each set, at which to take tangents
     * @param confined whether each set must stay on the pieces of those tangents
     */
    LinearisedLimits(
            List<? extends FlexSet> sets,
            List<List<StepExtremes>> extremes,
            @Nullable IntFunction<double[]> around,
            boolean confined,
            Memory memory) {
        this.extremes = extremes;
        this.dimension = sets.get(0).dimension();
        this.memory = memory;
        this.parts = new ArrayList<>(sets);
        this.owners = new ArrayList<>(IntStream.range(0, sets.size()).boxed().toList());
        this.pieces = new int[sets.size()][];
        this.furtherBoxes = new int[sets.size() + 1];
        for (int i = 0; i < sets.size(); i++) {
            pieces[i] = choosePieces(sets.get(i), i, confined || !isConcave(i) ? around : null);
            addWeights(extremes.get(i), pieces[i]);
            if (!isConcave(i)
                    && (sets.get(i) instanceof BoxSet ? pieces[i].length > 0 : confined && hasKinks(extremes.get(i)))) {
                memory.reserve(ARRAYS_PER_BOX * Memory.bytesOfArray(dimension));
                // Where the pieces leave a store no schedule, the caller finds that the limits do not hold.
                parts.set(
                        i,
                        sets.get(i).within(rangeOf(extremes.get(i), pieces[i])).orElse(sets.get(i)));
            }
        }
        for (int i = 0; i < sets.size(); i++) {
            furtherBoxes[i] = parts.size();
            if (sets.get(i) instanceof BoxSet box && !isConcave(i)) {
                addLowerPieces(i, box.linearCost());
            }
        }
        furtherBoxes[sets.size()] = parts.size();
    }

    private boolean isConcave(int set) {
        return extremes.get(set).stream().anyMatch(StepExtremes::isConcave);
    }

    private static boolean hasKinks(List<StepExtremes> steps) {
        return steps.stream().anyMatch(step -> step.pieces() > 1);
    }

    private int[] choosePieces(FlexSet set, int i, @Nullable IntFunction<double[]> around) {
        List<StepExtremes> steps = extremes.get(i);
        if ((set instanceof BoxSet && !isConcave(i)) || !hasKinks(steps)) {
            return steps.stream().mapToInt(step -> step.pieces() - 1).toArray();
        }
        double[] point = around == null ? null : around.apply(i);
        return steps.stream()
                .mapToInt(step -> point != null ? step.pieceAt(point[step.step()]) : step.pieces() > 1 ? MEAN : 0)
                .toArray();
    }

    private void addWeights(List<StepExtremes> steps, int[] chosen) {
        highest.add(weights(steps, chosen, true));
        lowest.add(weights(steps, chosen, false));
    }

    private double @Nullable [] weights(List<StepExtremes> steps, int[] chosen, boolean ofHighest) {
        if (steps.isEmpty()) {
            return null;
        }
        memory.reserve(Memory.bytesOfArray(dimension));
        double[] weights = Vectors.filled(dimension, 1);
        for (int k = 0; k < chosen.length; k++) {
            if (chosen[k] >= 0) {
                weights[steps.get(k).step()] = steps.get(k).slope(ofHighest, chosen[k]);
            }
        }
        return weights;
    }

    /** The outer pieces are left open, so that rounding cuts nothing off a set. */
    private Box rangeOf(List<StepExtremes> steps, int[] chosen) {
        Box range = Box.open(dimension);
        for (int k = 0; k < chosen.length; k++) {
            StepExtremes step = steps.get(k);
            if (chosen[k] > 0) {
                range.lower()[step.step()] = step.meanKw()[chosen[k]];
            }
            if (chosen[k] < step.pieces() - 1) {
                range.upper()[step.step()] = step.endOf(chosen[k]);
            }
        }
        return range;
    }

    /** Each takes power off the top piece, and like the whole box takes as much as it may. */
    private void addLowerPieces(int set, @Nullable LinearCost cost) {
        List<StepExtremes> steps = extremes.get(set);
        int[] top = pieces[set];
        for (int depth = 1; depth <= Arrays.stream(top).max().orElse(0); depth++) {
            memory.reserve(ARRAYS_PER_BOX * Memory.bytesOfArray(dimension));
            int[] chosen = top.clone();
            double[] lowKw = new double[dimension];
            for (int k = 0; k < chosen.length; k++) {
                chosen[k] -= depth;
                if (chosen[k] >= 0) {
                    lowKw[steps.get(k).step()] =
                            steps.get(k).meanKw()[chosen[k]] - steps.get(k).endOf(chosen[k]);
                }
            }
            parts.add(new BoxSet(
                    new Box(lowKw, new double[dimension]),
                    lowKw,
                    cost == null ? null : new LinearCost(cost.perKw(), 0)));
            owners.add(set);
            addWeights(steps, chosen);
        }
    }

    static boolean boundsImport(GridLimit limit) {
        return limit.highKw()[0] < Double.POSITIVE_INFINITY;
    }

    /** Solves, and answers in terms of the sets and limits as they were given. */
    Solution solve(Problem problem) {
        Map<LimitWeights, LimitWeights> ofHighest = new HashMap<>();
        Map<LimitWeights, LimitWeights> ofLowest = new HashMap<>();
        List<GridLimit> limits = new ArrayList<>();
        List<double[]> constants = new ArrayList<>();
        for (GridLimit limit : problem.limits()) {
            problem.deadline().checkOverdue();
            double[] constant = limit.isFirm() ? constantOf(limit) : new double[dimension];
            int[] members = IntStream.concat(
                            Arrays.stream(limit.members()),
                            Arrays.stream(limit.members())
                                    .flatMap(i -> IntStream.range(furtherBoxes[i], furtherBoxes[i + 1])))
                    .toArray();
            memory.reserve(3 * Memory.bytesOfArray(dimension)
                    + (long) BYTES_PER_MEMBER * (members.length - limit.members().length));
            constants.add(constant);
            limits.add(
                    !limit.isFirm()
                            ? limit.on(members, ofWholeSets(limit.weights()))
                            : new GridLimit(
                                    limit.index(),
                                    members,
                                    boundsImport(limit)
                                            ? ofHighest.computeIfAbsent(limit.weights(), own -> scaled(highest, own))
                                            : ofLowest.computeIfAbsent(limit.weights(), own -> scaled(lowest, own)),
                                    Vectors.plus(limit.lowKw(), -1, constant),
                                    Vectors.plus(limit.highKw(), -1, constant)));
        }
        Solution solution = Solver.solve(parts, dimension, problem.under(limits, null));
        for (int g = 0; g < constants.size(); g++) {
            Vectors.addScaled(solution.sums()[g], 1, constants.get(g));
        }
        return solution instanceof Solution.Found found
                ? new Solution.Found(
                        i -> joined(found.points(), i), found.sums(), found.value(), found.prices(), found.dualBound())
                : solution;
    }

    /** The parts' slopes, times a limit's own weights. */
    private LimitWeights scaled(List<double @Nullable []> slopes, LimitWeights weights) {
        return part -> {
            double[] slope = slopes.get(part);
            double[] own = weights.of(owners.get(part));
            return slope == null ? own : own == null ? slope : Vectors.times(slope, own);
        };
    }

    /** Weights under which a further box counts as the set that it is a piece of. */
    private LimitWeights ofWholeSets(LimitWeights weights) {
        return weights.equals(LimitWeights.ONES) ? weights : part -> weights.of(owners.get(part));
    }

    /** What a limit's members count for where their parts draw nothing. */
    private double[] constantOf(GridLimit limit) {
        double[] constant = new double[dimension];
        for (int i : limit.members()) {
            double[] weights = limit.weights().of(i);
            for (int k = 0; k < pieces[i].length; k++) {
                StepExtremes step = extremes.get(i).get(k);
                double kw = pieces[i][k] == MEAN ? 0 : step.lineAt(boundsImport(limit), pieces[i][k], 0);
                constant[step.step()] += weights == null ? kw : weights[step.step()] * kw;
            }
        }
        return constant;
    }

    private double[] joined(IntFunction<double[]> points, int set) {
        double[] point = points.apply(set);
        for (int box = furtherBoxes[set]; box < furtherBoxes[set + 1]; box++) {
            point = Vectors.plus(point, 1, points.apply(box));
        }
        return point;
    }
}
