package dev.flexsum.linprog;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoublePredicate;

/**
 * Minimises a separable linear or quadratic cost over {@link Block}s that are joined by linking rows, each of which sums
 * to zero, by Mehrotra's predictor-corrector method. {@link LinkedBlocks} solves each Newton system.
 *
 * <p>The rows hold only in the limit. A programme that has no solution is not recognised: the steps just become short.
 * So the caller checks what it reads, and proves its own bound from the duals.
 */
public final class BlockAngularProgram {
    private static final int MOST_ITERATIONS = 200;
    private static final int MOST_SHORT_STEPS = 5;
    private static final double SHORT_STEP = 1e-3;

    private static final double NEARLY_SOLVED = 1e-8;
    private static final double MORE_REGULARISATION = 30;

    /** As a share of the prices. It keeps Θ, and with it the cancellation in the factors, within bounds. */
    private static final double REGULARISATION = 1e-9;

    private static final int FEWEST_BLOCKS_FOR_UNEVEN_STEPS = 20;

    /** The least share of the complementarity at which an uneven step aims. */
    private static final double UNEVEN_CENTRING = 0.1;

    /** Steps are even once the complementarity is this share of its first value. Later, too little room is left to mend the rows. */
    private static final double EVEN_BELOW = 1e-7;

    // They are also even from a step that is shorter than the first of these, until one is as long as the second.
    private static final double JAMMED = 0.05;
    private static final double FREED = 0.3;

    /** What even steps may leave of the residual that uneven ones have put into the linking rows. */
    private static final double MENDED = 1e-8;

    // In a rough solve, the share of the barrier that is left after a step,
    // and how it rises with the share of columns stopped.
    private static final double FASTEST_FALL = 0.2;
    private static final double SLOWEST_FALL = 0.55;
    private static final double BRAKING = 30;

    // A step is damped until at most the first share of the columns is stopped, and the solve may end at the second.
    private static final double DAMPING = 0.9;
    private static final double NEARLY_SETTLED = 1e-3;
    private static final double SETTLED = 1e-4;
    private static final int MOST_RESTING_STEPS = 20;

    private final List<Block> blocks;
    private final long columns;
    private final double pairs;
    private final Deadline deadline;
    private final LinkedBlocks linked;
    private final double[] duals;

    /** @param linkingRows how many there are. Where they nest, the inner ones should come first, which spares fill-in */
    public BlockAngularProgram(List<Block> blocks, int linkingRows, Deadline deadline, Memory memory) {
        this.blocks = blocks;
        this.deadline = deadline;
        columns = blocks.stream().mapToLong(Block::columns).sum();
        pairs = blocks.stream().mapToDouble(Block::pairs).sum();
        duals = new double[linkingRows];
        linked = new LinkedBlocks(blocks, linkingRows, deadline, memory);
    }

    /** How much the optimum would rise if a linking row summed to one. */
    public double dual(int row) {
        return duals[row];
    }

    /**
     * Iterates until the complementarity and the rows' residuals have fallen to a share of what they were, progress ends,
     * or the time does.
     *
     * <p>Among hundreds of blocks, some always cut a step to a fraction of what the others could take. So with <em>uneven</em> steps
     * the slowest tenth go only as far as they can, and the next direction mends what that does to the linking rows. That saves up to a third of the
     * iterations, but nothing proves that it converges, and the last steps are always even.
     *
     * @param priceScale the order of magnitude of the costs that matter
     * @param mayBeUneven whether a linear programme of many blocks may take uneven steps
     * @param iterated hears of each iteration
     * @return false where it has taken uneven steps and fallen short, so that even ones might do better
     */
    public boolean solve(double priceScale, double accuracy, boolean mayBeUneven, Runnable iterated) {
        if (columns == 0) {
            return true;
        }
        double firstMu = start(priceScale);
        boolean curved = blocks.stream().anyMatch(Block::isCurved);
        boolean allEven = !mayBeUneven || curved || blocks.size() < FEWEST_BLOCKS_FOR_UNEVEN_STEPS;
        boolean even = allEven;
        double residualShare = 1;
        int shortSteps = 0;
        for (int iteration = 0;
                iteration < MOST_ITERATIONS && shortSteps < MOST_SHORT_STEPS && !deadline.passed();
                iteration++) {
            double[] predictor =
                    linked.factor(schur -> (block, byPort, scratch) -> block.beginPredictor(schur, byPort, scratch));
            linked.finish(predictor, Block::endPredictor);
            double mu = limits().complementarityAfter(0, 0) / pairs;
            even |= mu <= EVEN_BELOW * firstMu;
            double target = Math.max(centring(mu, even) * mu, accuracy * firstMu / 10);
            double[] direction =
                    linked.begin((block, byPort, scratch) -> block.beginCorrector(target, byPort, scratch));
            linked.finish(direction, Block::endCorrector);
            StepLengths ofAll = StepLengths.even(limits(), curved);
            if (Double.isNaN(ofAll.shortest())
                    || (even && ofAll.shortest() < SHORT_STEP && mu < NEARLY_SOLVED * firstMu)) {
                // Cancellation has spoilt the direction.
                blocks.forEach(block -> block.raiseRegularisation(MORE_REGULARISATION));
                shortSteps++;
                continue;
            }
            StepLengths lengths = even ? ofAll : StepLengths.uneven(blocks);
            linked.finish(direction, (block, byPort, scratch) -> block.move(lengths, scratch));
            Vectors.addScaled(duals, lengths.dual(), direction);
            iterated.run();
            residualShare = even ? residualShare * (1 - lengths.primal()) : accuracy / MENDED;
            shortSteps = lengths.longest() < SHORT_STEP ? shortSteps + 1 : 0;
            if (mu + lengths.shortest() * (target - mu) <= accuracy * firstMu && residualShare <= accuracy) {
                return true;
            }
            even = allEven || (even ? lengths.shortest() < FREED : lengths.longest() < JAMMED);
        }
        return allEven;
    }

    /** Mehrotra's share of the complementarity to aim at, from how far the predictor gets. */
    private double centring(double mu, boolean even) {
        double reached = even
                ? limits().complementarityAtBoundary()
                : blocks.stream()
                        .mapToDouble(block -> block.limits().complementarityAtBoundary())
                        .sum();
        return Math.max(Math.pow(reached / pairs / mu, 3), even ? 0 : UNEVEN_CENTRING);
    }

    private StepLimits limits() {
        StepLimits all = new StepLimits();
        for (Block block : blocks) {
            all.add(block.limits());
        }
        return all;
    }

    /**
     * Follows the central path only as far as a caller needs, by projected Newton steps. The rows then all but hold.
     *
     * <p>Among millions of columns some few always stand in the way, and cut each of Mehrotra's steps to a fifth. So this takes nearly
     * whole steps, and stops only those few short of their bounds. The next step mends the rows that this breaks. Where many are
     * stopped the barrier falls more slowly, and at the end it rests until hardly any are. Nothing proves that this settles.
     *
     * @param enough says whether a duality gap is small enough. It is asked after each iteration until one is
     * @param iterated hears of each iteration
     * @return whether it has settled
     */
    public boolean solveRoughly(double priceScale, DoublePredicate enough, Runnable iterated) {
        if (columns == 0) {
            return true;
        }
        double firstMu = start(priceScale);
        double mu = firstMu;
        double stoppedShare = 1;
        for (int iteration = 0, resting = 0;
                iteration < MOST_ITERATIONS && resting < MOST_RESTING_STEPS && !deadline.passed();
                iteration++) {
            double target = mu;
            double[] direction = linked.factor(
                    schur -> (block, byPort, scratch) -> block.beginNewtonStep(target, schur, byPort, scratch));
            if (!Double.isFinite(Vectors.norm(direction))) {
                return false;
            }
            double share = stoppedShare <= NEARLY_SETTLED ? 1 : DAMPING;
            LongAdder stopped = new LongAdder();
            linked.finish(
                    direction, (block, byPort, scratch) -> stopped.add(block.takeNewtonStep(share, byPort, scratch)));
            Vectors.addScaled(duals, share, direction);
            stoppedShare = stopped.doubleValue() / columns;
            iterated.run();
            resting += resting > 0 || mu <= NEARLY_SOLVED * firstMu || enough.test(mu * pairs) ? 1 : 0;
            if (resting > 0 && share == 1 && stoppedShare <= SETTLED) {
                return true;
            }
            mu *= resting > 0 ? 1 : Math.min(SLOWEST_FALL, FASTEST_FALL + BRAKING * stoppedShare);
        }
        return false;
    }

    /** Returns the complementarity of each pair. */
    private double start(double priceScale) {
        double mu = priceScale
                * Math.exp(blocks.stream().mapToDouble(Block::logRanges).sum() / columns);
        blocks.forEach(block -> block.start(mu, REGULARISATION * priceScale));
        return mu;
    }
}
