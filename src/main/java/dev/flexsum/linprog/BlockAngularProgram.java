package dev.flexsum.linprog;

import dev.flexsum.linalg.SkylineLdl;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Minimises a separable linear or quadratic cost over {@link Block}s that are joined by linking rows, each of which sums
 * to zero, by Mehrotra's predictor-corrector method.
 *
 * <p>The normal equations are block-angular. Each block's banded part is factored alone, on all cores, and what is left
 * is the Schur complement on the linking rows, so an iteration is linear in the number of blocks. Blocks are added up in
 * batches that depend on their count alone, so the answer does not depend on the number of cores.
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
    private static final int BATCHES = 32;
    private static final int SMALLEST_BATCH = 8;

    /** As a share of the prices. It keeps Θ, and with it the cancellation in the factors, within bounds. */
    private static final double REGULARISATION = 1e-9;

    private static final double SHARE_TO_BOUNDARY = 0.995;

    // In a rough solve, the share of the barrier that is left after a step, and how it rises with the share of columns
    // stopped.
    private static final double FASTEST_FALL = 0.2;
    private static final double SLOWEST_FALL = 0.55;
    private static final double BRAKING = 30;

    // A step is damped until at most the first share of the columns is stopped, and the solve may end at the second.
    private static final double DAMPING = 0.9;
    private static final double NEARLY_SETTLED = 1e-3;
    private static final double SETTLED = 1e-4;
    private static final int MOST_RESTING_STEPS = 20;

    /** Blocks with the same ports, and the sum of their terms in the Schur complement. */
    private record Batch(List<Block> blocks, Ports ports, double[][] schur) {}

    /** Work on one block, with a vector by port that the batch shares. */
    @FunctionalInterface
    private interface Visit {
        void apply(Block block, double[] byPort, StepLimits limits, Scratch scratch);
    }

    private final List<Block> blocks;
    private final long columns;
    private final double pairs;
    private final Deadline deadline;
    private final List<Batch> batches = new ArrayList<>();
    private final SkylineLdl linking;
    private final double[] duals;
    private final Supplier<Scratch> newScratch;
    private final Queue<Scratch> spareScratch = new ConcurrentLinkedQueue<>();

    /** @param linkingRows how many there are. Where they nest, the inner ones should come first, which spares fill-in */
    public BlockAngularProgram(List<Block> blocks, int linkingRows, Deadline deadline, Memory memory) {
        this.blocks = blocks;
        this.deadline = deadline;
        columns = blocks.stream().mapToLong(Block::columns).sum();
        pairs = blocks.stream().mapToDouble(Block::pairs).sum();
        duals = new double[linkingRows];
        int[] first = new int[linkingRows];
        Arrays.setAll(first, row -> row);
        Map<Ports, List<Block>> byPorts = new LinkedHashMap<>();
        blocks.forEach(block ->
                byPorts.computeIfAbsent(block.ports(), key -> new ArrayList<>()).add(block));
        int size = Math.max(SMALLEST_BATCH, blocks.size() / BATCHES + 1);
        byPorts.forEach((ports, alike) -> {
            memory.reserve(ports.indices().bytes());
            int[] rows = IntStream.range(0, ports.count())
                    .flatMap(port -> Arrays.stream(ports.rowsOf(port)))
                    .sorted()
                    .toArray();
            Arrays.stream(rows).forEach(row -> first[row] = Math.min(first[row], rows[0]));
            for (int from = 0; from < alike.size(); from += size) {
                memory.reserve(ports.count() * Memory.bytesOfArray(ports.count() / 2 + 1));
                double[][] schur = new double[ports.count()][];
                Arrays.setAll(schur, port -> new double[port + 1]);
                batches.add(new Batch(alike.subList(from, Math.min(alike.size(), from + size)), ports, schur));
            }
        });
        int widest = most(Block::columns);
        int rows = most(Block::rows);
        int ports = most(block -> block.rows() == 0 ? 0 : block.ports().count());
        memory.reserve(SkylineLdl.bytes(first)
                + Math.min(batches.size(), Runtime.getRuntime().availableProcessors())
                        * Scratch.bytes(widest, rows, ports));
        linking = new SkylineLdl(first);
        newScratch = () -> new Scratch(widest, rows, ports);
    }

    private int most(ToIntFunction<Block> measure) {
        return blocks.stream().mapToInt(measure).max().orElse(0);
    }

    /** How much the optimum would rise if a linking row summed to one. */
    public double dual(int row) {
        return duals[row];
    }

    /**
     * Iterates until the complementarity and the rows' residuals have fallen to a share of what they were, progress ends,
     * or the time does.
     *
     * @param priceScale the order of magnitude of the costs that matter
     * @param iterated hears of each iteration
     */
    public void solve(double priceScale, double accuracy, Runnable iterated) {
        if (columns == 0) {
            return;
        }
        double firstMu = start(priceScale);
        boolean curved = blocks.stream().anyMatch(Block::isCurved);
        double residualShare = 1;
        int shortSteps = 0;
        for (int iteration = 0;
                iteration < MOST_ITERATIONS && shortSteps < MOST_SHORT_STEPS && !deadline.passed();
                iteration++) {
            StepLimits predictor = finish(
                    factor(schur -> (block, byPort, limits, scratch) -> block.beginPredictor(schur, byPort, scratch)),
                    Block::endPredictor);
            double mu = predictor.complementarityAfter(0, 0) / pairs;
            double reached = predictor.complementarityAfter(predictor.primal(1), predictor.dual(1)) / pairs;
            double target = Math.max(Math.pow(reached / mu, 3) * mu, accuracy * firstMu / 10);
            double[] direction =
                    begin((block, byPort, limits, scratch) -> block.beginCorrector(target, byPort, scratch));
            StepLimits corrector = finish(direction, Block::endCorrector);
            double shortest = Math.min(corrector.primal(SHARE_TO_BOUNDARY), corrector.dual(SHARE_TO_BOUNDARY));
            if (Double.isNaN(shortest) || (shortest < SHORT_STEP && mu < NEARLY_SOLVED * firstMu)) {
                // Cancellation has spoilt the direction.
                blocks.forEach(block -> block.raiseRegularisation(MORE_REGULARISATION));
                shortSteps++;
                continue;
            }
            double primal = curved ? shortest : corrector.primal(SHARE_TO_BOUNDARY);
            double dual = curved ? shortest : corrector.dual(SHARE_TO_BOUNDARY);
            finish(direction, (block, byPort, limits, scratch) -> block.move(primal, dual, scratch));
            Vectors.addScaled(duals, dual, direction);
            iterated.run();
            residualShare *= 1 - primal;
            shortSteps = Math.max(primal, dual) < SHORT_STEP ? shortSteps + 1 : 0;
            if (mu + shortest * (target - mu) <= accuracy * firstMu && residualShare <= accuracy) {
                return;
            }
        }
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
            double[] direction = factor(
                    schur -> (block, byPort, limits, scratch) -> block.beginNewtonStep(target, schur, byPort, scratch));
            if (!Double.isFinite(Vectors.norm(direction))) {
                return false;
            }
            double share = stoppedShare <= NEARLY_SETTLED ? 1 : DAMPING;
            LongAdder stopped = new LongAdder();
            finish(
                    direction,
                    (block, byPort, limits, scratch) -> stopped.add(block.takeNewtonStep(share, byPort, scratch)));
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

    /** Factors everything with a visit that adds to a Schur complement, and returns the direction of the linking rows' duals. */
    private double[] factor(Function<double[][], Visit> visit) {
        batches.forEach(batch -> Arrays.stream(batch.schur()).forEach(row -> Arrays.fill(row, 0)));
        double[] rightSide = rightSide(batch -> visit.apply(batch.schur()));
        linking.clear();
        for (int b = 0; b < batches.size(); b++) {
            Batch batch = batches.get(b);
            if (b + 1 < batches.size() && batches.get(b + 1).ports().equals(batch.ports())) {
                double[][] next = batches.get(b + 1).schur();
                IntStream.range(0, next.length).forEach(port -> Vectors.addScaled(next[port], 1, batch.schur()[port]));
            } else {
                addToLinking(batch);
            }
        }
        linking.factor();
        linking.solve(rightSide);
        return rightSide;
    }

    private void addToLinking(Batch batch) {
        deadline.checkOverdue();
        for (int port = 0; port < batch.ports().count(); port++) {
            for (int row : batch.ports().rowsOf(port)) {
                for (int other = 0; other <= port; other++) {
                    double value = batch.schur()[port][other];
                    for (int column : batch.ports().rowsOf(other)) {
                        // Two ports on one row meet twice on the diagonal, and two rows of one port must meet only
                        // once.
                        int times = other < port ? (row == column ? 2 : 1) : (column <= row ? 1 : 0);
                        linking.add(Math.max(row, column), Math.min(row, column), times * value);
                    }
                }
            }
        }
    }

    private double[] begin(Visit visit) {
        double[] direction = rightSide(batch -> visit);
        linking.solve(direction);
        return direction;
    }

    private double[] rightSide(Function<Batch, Visit> visit) {
        List<double[]> byBatch = Parallel.map(batches.size(), b -> {
            double[] byPort = new double[batches.get(b).ports().count()];
            sweep(batches.get(b), byPort, visit.apply(batches.get(b)));
            return byPort;
        });
        double[] rightSide = new double[duals.length];
        for (int b = 0; b < batches.size(); b++) {
            batches.get(b).ports().scatter(byBatch.get(b), rightSide);
        }
        return rightSide;
    }

    private StepLimits finish(double[] direction, Visit visit) {
        return Parallel.map(
                        batches.size(),
                        b -> sweep(batches.get(b), batches.get(b).ports().gather(direction), visit))
                .stream()
                .reduce(StepLimits::plus)
                .orElseThrow();
    }

    private StepLimits sweep(Batch batch, double[] byPort, Visit visit) {
        deadline.checkOverdue();
        Scratch scratch = Objects.requireNonNullElseGet(spareScratch.poll(), newScratch);
        StepLimits limits = new StepLimits();
        for (Block block : batch.blocks()) {
            visit.apply(block, byPort, limits, scratch);
        }
        spareScratch.add(scratch);
        return limits;
    }
}
