package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.linprog.Block;
import dev.flexsum.linprog.BlockAngularProgram;
import dev.flexsum.linprog.BlockBuilder;
import dev.flexsum.optimize.coupling.Component;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.Linearisation;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem's convex relaxation as a block-angular programme. Each participant is a block, and so is the sum of each
 * group that spans several of them: the fleet, the query's limits, and any site too large to be one banded block. A
 * fleet of few stores is one block with all of its sums, which spares the dense system on the linking rows.
 */
final class FleetProgram {
    /** A block's band is as wide as it has stores, and its work grows with the cube of that. */
    static final int MOST_STORES_IN_BLOCK = 12;

    private static final int MOST_LIMITS_IN_ONE_BLOCK = 8;

    private static final double WEIGHT_PER_MEMBER = 0.01;

    /**
     * What every block is written from.
     *
     * @param sums by group
     * @param steps after how many axes the first step comes again
     * @param ones the weights of a set that counts in full
     */
    record Parts(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            List<SumColumns> sums,
            LinkingRows linking,
            int steps,
            double[] ones,
            double tieCost,
            double penaltyFactor,
            @Nullable Linearisation linearisation) {
        boolean isFirm(int group) {
            return group < groups.fleet() && groups.limit(group).isFirm();
        }

        /** Per kW over a firm limit, given the highest of all other costs. */
        double penalty(double highestCost) {
            return penaltyFactor * Math.max(tieCost, highestCost);
        }

        /** The weight in the barrier of a block that balances a group's members. */
        double weightOf(int group) {
            int members =
                    group == groups.fleet() ? sets.size() : groups.limit(group).members().length;
            return Math.max(1, WEIGHT_PER_MEMBER * members);
        }
    }

    private final Parts parts;
    private final double[][] prices;
    private final List<ParticipantBlock> participants;
    private final BlockAngularProgram program;

    /**
     * @param tieCost per kW
     * @param penaltyFactor how many times the highest cost a kW over a firm limit costs; 0 to minimise the squares of those
     */
    FleetProgram(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            double tieCost,
            double penaltyFactor) {
        List<Box> ranges = groups.ranges(sets);
        List<SumColumns> sums = new ArrayList<>();
        for (int g = 0; g < groups.fleet(); g++) {
            sums.add(new MeterColumns(groups.limit(g), ranges.get(g)));
        }
        sums.add(ObjectiveColumns.of(problem.objective(), ranges.get(groups.fleet()), tieCost));
        prices = groups.zeros();
        Parallel.forEach(
                prices.length,
                g -> Arrays.setAll(
                        prices[g], t -> sums.get(g).hasRow(t) ? 0 : sums.get(g).price(t)));
        boolean oneBlock = isOneBlock(sets, groups.fleet(), problem.objective());
        IntPredicate inBlock = g -> oneBlock
                || (g < groups.fleet()
                        && groups.limit(g).ofSite()
                        && hasFewStores(Arrays.stream(groups.limit(g).members()).mapToObj(sets::get)));
        double[] ones = Vectors.filled(groups.dimension(), 1);
        int steps = sets.stream()
                .mapToInt(set -> set instanceof ExtendedFormulation own ? own.steps() : groups.dimension())
                .min()
                .orElseThrow();
        parts = new Parts(
                sets,
                groups,
                sums,
                new LinkingRows(groups, sums, inBlock.negate(), steps),
                steps,
                ones,
                tieCost,
                penaltyFactor,
                problem.linearisation());
        List<Component> components = oneBlock
                ? List.of(new Component(
                        IntStream.range(0, sets.size()).toArray(),
                        IntStream.rangeClosed(0, groups.fleet()).toArray()))
                : Component.of(sets.size(), groups.limits(), inBlock);
        participants = Parallel.map(components.size(), c -> {
            groups.deadline().checkOverdue();
            ParticipantBlock participant = new ParticipantBlock(components.get(c), parts, prices);
            problem.memory().reserve(participant.block().bytes());
            return participant;
        });
        List<Block> blocks = new ArrayList<>(
                participants.stream().map(ParticipantBlock::block).toList());
        // Firm limits come last, as their penalty follows from all other costs.
        IntStream.rangeClosed(0, groups.fleet())
                .filter(g -> !parts.isFirm(g))
                .forEach(g -> addSum(g, 0, blocks, problem.memory()));
        double penalty = parts.penalty(
                blocks.stream().mapToDouble(Block::highestCost).max().orElseThrow());
        IntStream.range(0, groups.fleet())
                .filter(parts::isFirm)
                .forEach(g -> addSum(g, penalty, blocks, problem.memory()));
        program = new BlockAngularProgram(blocks, parts.linking().count(), problem.deadline(), problem.memory());
    }

    static boolean isOneBlock(List<? extends FlexSet> sets, int limits, Objective objective) {
        return limits <= MOST_LIMITS_IN_ONE_BLOCK
                && (!(objective instanceof Quadratic) || objective.linearPrice().isPresent())
                && hasFewStores(sets.stream())
                && sets.stream().noneMatch(ExtendedFormulation.class::isInstance);
    }

    private static boolean hasFewStores(Stream<? extends FlexSet> sets) {
        return sets.filter(set -> !(set instanceof BoxSet))
                .skip(MOST_STORES_IN_BLOCK)
                .findAny()
                .isEmpty();
    }

    private void addSum(int group, double penalty, List<Block> blocks, Memory memory) {
        if (parts.linking().has(group)) {
            LinkingRows.Layout layout = parts.linking().layoutOf(List.of(List.of(group)));
            BlockBuilder builder = new BlockBuilder(layout.ports(), 0);
            parts.sums().get(group).write(builder, t -> builder.port(layout.index()[0][t], -1), penalty);
            blocks.add(builder.build().weighted(parts.weightOf(group)));
            memory.reserve(blocks.get(blocks.size() - 1).bytes());
        }
    }

    BlockAngularProgram program() {
        return program;
    }

    /** Each set's point at the latest iterate, which keeps its limits only as far as the solve has converged. */
    double[][] points() {
        double[][] points = new double[parts.sets().size()][];
        Parallel.forEach(participants.size(), c -> participants.get(c).readPoints(parts.sets(), points));
        return points;
    }

    /** By store and step, the worth of one more unit of state after it. An extended formulation's are the duals that it asked for, and any other set's are empty. */
    double[][] stateValues() {
        double[][] values = new double[parts.sets().size()][];
        Parallel.forEach(participants.size(), c -> participants.get(c).readStateValues(parts.sets(), values));
        return values;
    }

    /** By group, what one more kW costs its members, by the programme's duals. */
    double[][] duals() {
        for (int g = 0; g < prices.length; g++) {
            for (int t = 0; parts.linking().has(g) && t < prices[g].length; t++) {
                int row = parts.linking().row(g, t);
                prices[g][t] = row < 0 ? prices[g][t] : -program.dual(row);
            }
        }
        Parallel.forEach(participants.size(), c -> participants.get(c).readPrices(prices, parts.linking()));
        return prices;
    }
}
