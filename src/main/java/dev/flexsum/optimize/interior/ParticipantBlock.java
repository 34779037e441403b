package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linprog.Block;
import dev.flexsum.linprog.BlockBuilder;
import dev.flexsum.optimize.coupling.Component;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.problem.Linearisation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One participant's block of the linear programme: a site with all that is behind it, or one set alone. Its sets' states
 * and its sites' meters are its own rows, and what it adds to each linking row is a port.
 *
 * <p>Where a linking row counts the whole participant, the port is put on the columns of its meter. There are fewer of
 * those than of the sets'.
 */
final class ParticipantBlock {
    private final Component participant;
    private final int dimension;

    /** By own group and axis; negative where there is none. */
    private final int[][] meterRows;

    /** Which of the own groups is the whole participant's meter, if any. */
    private final int meter;

    /** The linking groups that count the whole participant. */
    private final List<Integer> around;

    /** By member, the first of its rows. */
    private final int[] firstRows;

    /** By member that is an extended formulation, the rows whose duals it asked for. */
    private final int[] @Nullable [] pricedRows;

    private final Block block;

    /** Where a set's power counts: by axis, in a row or a port; negative for neither. */
    private record Term(int[] target, boolean port, double @Nullable [] weights) {}

    /** @param prices by group, what its members pay on the axes without a row */
    ParticipantBlock(Component participant, FleetProgram.Parts parts, double[][] prices) {
        this.participant = participant;
        CouplingGroups groups = parts.groups();
        dimension = groups.dimension();
        int[] sets = participant.sets();
        int[] own = participant.groups();
        Map<List<Optional<double[]>>, List<Integer>> ways = waysOfCounting(parts);
        List<List<Integer>> counting = List.copyOf(ways.values());
        around = ways.getOrDefault(Collections.nCopies(sets.length, Optional.of(parts.ones())), List.of());
        meter = IntStream.range(0, own.length)
                .filter(k -> own[k] < groups.fleet()
                        && groups.limit(own[k]).members().length == sets.length
                        && groups.limit(own[k]).isPlainSum())
                .findFirst()
                .orElse(-1);
        LinkingRows.Layout layout = parts.linking().layoutOf(counting);
        BlockBuilder builder = new BlockBuilder(layout.ports(), sets.length * dimension);
        meterRows = new int[own.length][dimension];
        int[][] ports = layout.index().clone();
        for (int k = 0; k < own.length; k++) {
            SumColumns sum = parts.sums().get(own[k]);
            int[] rows = meterRows[k];
            Arrays.setAll(rows, t -> sum.hasRow(t) ? builder.row(t % parts.steps(), 0) : -1);
            int way = k == meter ? counting.indexOf(around) : -1;
            int[] carried = way < 0 ? null : ports[way];
            if (carried != null) {
                ports[way] = IntStream.range(0, dimension)
                        .map(t -> rows[t] < 0 ? carried[t] : -1)
                        .toArray();
            }
            if (parts.isFirm(own[k])) {
                continue;
            }
            sum.write(
                    builder,
                    t -> {
                        builder.entry(rows[t], -1);
                        if (carried != null && carried[t] >= 0) {
                            builder.port(carried[t], 1);
                        }
                    },
                    0);
        }
        firstRows = new int[sets.length];
        pricedRows = new int[sets.length][];
        for (int m = 0; m < sets.length; m++) {
            firstRows[m] = builder.rows();
            Term[] terms = termsOf(m, groups, List.copyOf(ways.keySet()), ports);
            IntConsumer power = power(builder, m * dimension, groups.priceOf(sets[m], prices), terms);
            pricedRows[m] = write(builder, power, parts, sets[m]);
        }
        double penalty = parts.penalty(builder.highestCost());
        for (int k = 0; k < own.length; k++) {
            int[] rows = meterRows[k];
            if (parts.isFirm(own[k])) {
                parts.sums().get(own[k]).write(builder, t -> builder.entry(rows[t], -1), penalty);
            }
        }
        block = builder.build();
        if (parts.sets().get(sets[0]) instanceof ExtendedFormulation first && first.balancesFleet()) {
            block.weighted(parts.weightOf(groups.fleet()));
        }
    }

    private static int @Nullable [] write(BlockBuilder builder, IntConsumer power, FleetProgram.Parts parts, int set) {
        Linearisation near = parts.linearisation();
        double[] centre = near == null || set >= near.centres().length ? null : near.centres()[set];
        double[] stiffness = near == null || centre == null ? null : near.stiffness()[set];
        if (parts.sets().get(set) instanceof ExtendedFormulation own) {
            return own.write(new ExtendedFormulation.Target(builder, power, parts.tieCost(), centre, stiffness));
        }
        new SetColumns(
                        builder,
                        centre == null || stiffness == null
                                ? power
                                : power.andThen(t -> builder.pull(centre[t], stiffness[t])),
                        parts.tieCost())
                .write(parts.sets().get(set));
        return null;
    }

    /** The linking groups that hold any of the sets, by each set's weights in them. Equal arrays are the same object. */
    private Map<List<Optional<double[]>>, List<Integer>> waysOfCounting(FleetProgram.Parts parts) {
        CouplingGroups groups = parts.groups();
        int[] sets = participant.sets();
        Map<Integer, List<Optional<double[]>>> byGroup = new TreeMap<>();
        for (int m = 0; m < sets.length; m++) {
            for (int g : groups.zoneOf(sets[m]).groups()) {
                if (parts.linking().has(g)) {
                    double[] weights = groups.weightsOf(g, sets[m]);
                    byGroup.computeIfAbsent(
                                    g, key -> new ArrayList<>(Collections.nCopies(sets.length, Optional.empty())))
                            .set(m, Optional.of(Objects.requireNonNullElse(weights, parts.ones())));
                }
            }
        }
        Map<List<Optional<double[]>>, List<Integer>> ways = new LinkedHashMap<>();
        byGroup.forEach((g, weights) ->
                ways.computeIfAbsent(weights, key -> new ArrayList<>()).add(g));
        return ways;
    }

    private Term[] termsOf(int member, CouplingGroups groups, List<List<Optional<double[]>>> ways, int[][] ports) {
        int set = participant.sets()[member];
        List<Term> terms = new ArrayList<>();
        for (int k = 0; k < meterRows.length; k++) {
            int g = participant.groups()[k];
            if (Arrays.binarySearch(groups.zoneOf(set).groups(), g) >= 0) {
                terms.add(new Term(meterRows[k], false, groups.weightsOf(g, set)));
            }
        }
        for (int way = 0; way < ways.size(); way++) {
            int[] target = ports[way];
            ways.get(way).get(member).ifPresent(weights -> terms.add(new Term(target, true, weights)));
        }
        return terms.toArray(Term[]::new);
    }

    private static IntConsumer power(BlockBuilder builder, int firstOutput, double[] price, Term[] terms) {
        return t -> {
            builder.output(firstOutput + t);
            builder.addCost(price[t]);
            for (Term term : terms) {
                double weight = term.weights() == null ? 1 : term.weights()[t];
                if (term.target()[t] >= 0 && term.port()) {
                    builder.port(term.target()[t], weight);
                } else if (term.target()[t] >= 0) {
                    builder.entry(term.target()[t], weight);
                }
            }
        };
    }

    Block block() {
        return block;
    }

    void readPoints(List<? extends FlexSet> sets, double[][] points) {
        double[] outputs = block.outputs();
        for (int m = 0; m < participant.sets().length; m++) {
            int set = participant.sets()[m];
            points[set] = Arrays.copyOfRange(outputs, m * dimension, (m + 1) * dimension);
            if (sets.get(set) instanceof ExtendedFormulation own) {
                own.complete(points[set]);
            }
        }
    }

    void readStateValues(List<? extends FlexSet> sets, double[][] values) {
        for (int m = 0; m < firstRows.length; m++) {
            int[] priced = pricedRows[m];
            if (priced != null) {
                values[participant.sets()[m]] = Arrays.stream(priced)
                        .mapToDouble(row -> row < 0 ? 0 : block.dual(row))
                        .toArray();
                continue;
            }
            int first = firstRows[m];
            values[participant.sets()[m]] =
                    sets.get(participant.sets()[m]) instanceof StorageSet store && store.from() < store.to()
                            ? IntStream.range(0, dimension)
                                    .mapToDouble(t -> -block.dual(first
                                            + Math.max(0, Math.min(t, store.to() - 1) - store.from())))
                                    .toArray()
                            : new double[0];
        }
    }

    /** Writes the prices of its own groups, once those of the linking groups are there. */
    void readPrices(double[][] prices, LinkingRows linking) {
        for (int k = 0; k < meterRows.length; k++) {
            double[] price = prices[participant.groups()[k]];
            for (int t = 0; t < dimension; t++) {
                if (meterRows[k][t] >= 0) {
                    price[t] = -block.dual(meterRows[k][t]);
                    for (int g : k == meter ? around : List.<Integer>of()) {
                        price[t] -= linking.row(g, t) < 0 ? 0 : prices[g][t];
                    }
                }
            }
        }
    }
}
