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
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * The block-angular normal equations of a whole programme. Each block's banded part is factored alone, on all cores, and what is left
 * is the Schur complement on the linking rows, so a solve is linear in the number of blocks. Blocks are added up in
 * batches that depend on their count alone, so the answer does not depend on the number of cores.
 */
final class LinkedBlocks {
    private static final int BATCHES = 32;
    private static final int SMALLEST_BATCH = 8;

    /** Blocks with the same ports, and the sum of their terms in the Schur complement. */
    private record Batch(List<Block> blocks, Ports ports, double[][] schur) {}

    /** Work on one block, with a vector by port that the batch shares. */
    @FunctionalInterface
    interface Visit {
        void apply(Block block, double[] byPort, Scratch scratch);
    }

    private final List<Block> blocks;
    private final int linkingRows;
    private final Deadline deadline;
    private final List<Batch> batches = new ArrayList<>();
    private final SkylineLdl linking;
    private final Supplier<Scratch> newScratch;
    private final Queue<Scratch> spareScratch = new ConcurrentLinkedQueue<>();

    LinkedBlocks(List<Block> blocks, int linkingRows, Deadline deadline, Memory memory) {
        this.blocks = blocks;
        this.linkingRows = linkingRows;
        this.deadline = deadline;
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

    /** Factors everything with a visit that adds to a Schur complement, and returns the direction of the linking rows' duals. */
    double[] factor(Function<double[][], Visit> visit) {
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
                        // Two ports on one row meet twice on the diagonal, and two rows of one port only once.
                        int times = other < port ? (row == column ? 2 : 1) : (column <= row ? 1 : 0);
                        linking.add(Math.max(row, column), Math.min(row, column), times * value);
                    }
                }
            }
        }
    }

    /** Returns the direction of the linking rows' duals for another right side, with the latest factors. */
    double[] begin(Visit visit) {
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
        double[] rightSide = new double[linkingRows];
        for (int b = 0; b < batches.size(); b++) {
            batches.get(b).ports().scatter(byBatch.get(b), rightSide);
        }
        return rightSide;
    }

    /** Hands each block its ports' part of a direction. */
    void finish(double[] direction, Visit visit) {
        Parallel.forEach(
                batches.size(),
                b -> sweep(batches.get(b), batches.get(b).ports().gather(direction), visit));
    }

    private void sweep(Batch batch, double[] byPort, Visit visit) {
        deadline.checkOverdue();
        Scratch scratch = Objects.requireNonNullElseGet(spareScratch.poll(), newScratch);
        for (Block block : batch.blocks()) {
            visit.apply(block, byPort, scratch);
        }
        spareScratch.add(scratch);
    }
}
