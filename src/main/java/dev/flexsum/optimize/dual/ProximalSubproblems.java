package dev.flexsum.optimize.dual;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.PriceZone;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The sets' side of a proximal round. At given scaled prices the round separates, and each set answers with its
 * projection of {@code centre − size·scaledPrice}. The proximal term is thus preconditioned by the sets' sizes: they
 * move in proportion to them. One pass over all sets is a <em>sweep</em>, and also sums the projections' Jacobians for
 * Newton's method.
 */
public final class ProximalSubproblems {
    private static final double SMALLEST_SIZE = 1e-9;
    private static final int FEWEST_LIMITS_TO_SHARE_OUT = 32;

    /** A store that is nearly idle joins all steps. A sample gives only a guess, which is not worth a dense system. */
    private static final int LONGEST_BLOCK_OF_SAMPLE = 192;

    /**
     * The fleet's answer to a scaled price.
     *
     * @param proximalTerm Σ‖point − centre‖² / size
     */
    record Response(double[][] sums, double proximalTerm) {}

    private record BatchAnswer(double[] scaledPrice, double[] sum, double proximalTerm) {}

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final double[] sizes;
    private final double[] groupSizes;
    private final List<ProjectionJacobian> jacobians;

    // Three tables of points take turns, so that keeping one is never a copy.
    private final List<double[][]> tables = new ArrayList<>();
    private double[][] centre;
    private double[][] latest;
    private double[][] kept;
    private int stride = 1;
    private List<BatchAnswer> answers = List.of();

    /** Takes over the table of first centres. */
    public ProximalSubproblems(List<? extends FlexSet> sets, CouplingGroups groups, double[][] start) {
        this.sets = sets;
        this.groups = groups;
        sizes = new double[sets.size()];
        Parallel.forEach(sizes.length, i -> {
            groups.watchClock(i);
            sizes[i] = Math.max(SMALLEST_SIZE, sets.get(i).size());
        });
        groupSizes = new double[groups.fleet() + 1];
        Arrays.fill(groupSizes, SMALLEST_SIZE);
        for (CouplingGroups.Batch batch : groups.batches()) {
            double size = Arrays.stream(batch.sets()).mapToDouble(i -> sizes[i]).sum();
            Arrays.stream(batch.zone().groups()).forEach(g -> groupSizes[g] += size);
        }
        jacobians = Parallel.map(
                groups.batches().size(),
                b -> new ProjectionJacobian(groups.batches().get(b).zone().stackedLength()));
        tables.add(start);
        centre = start;
        latest = start;
        kept = start;
    }

    /** The sum of the sizes of a group's sets, in kW. */
    double sizeOf(int group) {
        return groupSizes[group];
    }

    /** From now on asks only every so-manyth set, and scales the answers up. Such points are not to be kept. */
    void sampleEvery(int stride) {
        this.stride = stride;
        answers = List.of();
        jacobians.forEach(jacobian -> jacobian.cutIntoBlocks(stride > 1 ? LONGEST_BLOCK_OF_SAMPLE : Integer.MAX_VALUE));
    }

    /** A zone whose scaled price is as in the last sweep is not asked again. */
    @SuppressWarnings("ReferenceEquality")
    Response respond(double[][] scaledPrice) {
        double[][] table = freeTable();
        List<BatchAnswer> before = table == latest ? answers : List.of();
        double[][] previous = latest;
        latest = table;
        answers = Parallel.map(groups.batches().size(), b -> {
            double[] price = groups.batches().get(b).zone().stack(scaledPrice);
            return !before.isEmpty() && Arrays.equals(price, before.get(b).scaledPrice())
                    ? before.get(b)
                    : ask(b, price, previous);
        });
        ProjectionJacobian zone = jacobians.get(0);
        for (int b = 0; b < answers.size(); b++) {
            if (groups.batches().get(b).leads()) {
                zone = jacobians.get(b);
            } else if (before.isEmpty() || before.get(b) != answers.get(b)) {
                zone.add(jacobians.get(b));
            }
        }
        return new Response(
                groups.gather(answers.stream().map(BatchAnswer::sum).toList()),
                answers.stream().mapToDouble(BatchAnswer::proximalTerm).sum());
    }

    private BatchAnswer ask(int b, double[] price, double[][] previous) {
        CouplingGroups.Batch batch = groups.batches().get(b);
        PriceZone zone = batch.zone();
        double[] scratch = new double[groups.dimension()];
        double[] sum = new double[price.length];
        ProjectionJacobian jacobian = jacobians.get(b);
        jacobian.clear();
        int[] members = batch.sets();
        int asked = (members.length + stride - 1) / stride;
        double standsFor = (double) members.length / asked;
        double proximalTerm = 0;
        for (int k = 0; k < members.length; k += stride) {
            int i = members[k];
            groups.watchClock(i);
            double[] guess = Objects.requireNonNullElse(previous[i], centre[i]);
            if (latest[i] == null) {
                latest[i] = new double[scratch.length];
            }
            combine(scratch, centre[i], -sizes[i], zone.priceOf(i, price));
            jacobian.weigh(standsFor * sizes[i]);
            if (zone.isWeighted()) {
                jacobian.stack(zone.weightsOf(i), scratch.length);
            }
            sets.get(i).nearestFrom(guess, scratch, latest[i], jacobian);
            zone.add(i, standsFor, latest[i], sum);
            combine(scratch, latest[i], -1, centre[i]);
            proximalTerm += standsFor * Vectors.dot(scratch, scratch) / sizes[i];
        }
        return new BatchAnswer(price, sum, proximalTerm);
    }

    private static void combine(double[] into, double[] a, double factor, double[] b) {
        for (int t = 0; t < into.length; t++) {
            into[t] = a[t] + factor * b[t];
        }
    }

    /** How far each group's sum would fall from the latest response, to first order, for a change in the scaled prices. */
    double[][] linearResponse(double[][] change) {
        IntStream batches = IntStream.range(0, jacobians.size());
        return groups.gather((groups.fleet() < FEWEST_LIMITS_TO_SHARE_OUT ? batches : batches.parallel())
                .mapToObj(b -> {
                    CouplingGroups.Batch batch = groups.batches().get(b);
                    return batch.leads()
                            ? jacobians.get(b).times(batch.zone().stack(change))
                            : new double[batch.zone().stackedLength()];
                })
                .toList());
    }

    /** Adds the same first-order model to a system. */
    void addTo(NewtonSystem system) {
        for (int b = 0; b < jacobians.size(); b++) {
            if (groups.batches().get(b).leads()) {
                system.add(groups.batches().get(b).zone(), jacobians.get(b));
            }
        }
    }

    void centreOnLatest() {
        centre = latest;
    }

    public void keepLatest() {
        kept = latest;
    }

    /** The points last kept; at first, the starting points. */
    public double[][] kept() {
        return kept;
    }

    @SuppressWarnings("ReferenceEquality")
    private double[][] freeTable() {
        for (double[][] table : tables) {
            if (table != centre && table != kept) {
                return table;
            }
        }
        tables.add(new double[sets.size()][]);
        return tables.get(tables.size() - 1);
    }
}
