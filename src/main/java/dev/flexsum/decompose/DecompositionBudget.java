package dev.flexsum.decompose;

import dev.flexsum.decompose.fit.StorageFitter;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What a query may spend on boxes. Work is counted before it starts, and a refusal names the stages that would fit.
 * Times are estimated low, so that only hopeless work is refused; the deadline stops the rest. A volume threshold makes
 * the later stages impossible to count, so they are checked as they grow.
 */
public record DecompositionBudget(int mostBoxes, Deadline deadline) {
    private static final double SECONDS_PER_POLYGON = 4e-6;
    private static final double SECONDS_PER_STORE_STEP = 2e-6;
    private static final double SECONDS_PER_MULTIPLICATION = 5e-9;
    private static final double MOST_PLACES = 0x1p62;

    /** The most problems (P2) that one set takes up to a stage: the sum of {@code (2·dimension)^s}. */
    public static double problems(int dimension, int stages) {
        return geometricSum(2.0 * dimension, stages);
    }

    /** Refuses where these sets cannot be decomposed within the deadline's limit. */
    public void checkTime(Collection<? extends FlexSet> sets, DecompositionParameters parameters) {
        Duration limit = deadline.limit();
        double allowed = limit.toMillis() / 1e3 * Runtime.getRuntime().availableProcessors();
        IntPredicate fits = stages -> seconds(sets, stages) <= allowed;
        if (!fits.test(countable(parameters))) {
            throw tooLarge(
                    "%d different devices cannot be decomposed to stage %d within the timeLimit of %s"
                            .formatted(sets.size(), parameters.stages(), limit),
                    fits,
                    "allow more time, select fewer devices or use method exact");
        }
    }

    /** Refuses where one set could have too many boxes. */
    public void checkTree(int dimension, DecompositionParameters parameters) {
        double most = parameters.minVolumeRatio() > 0 ? MOST_PLACES : mostBoxes;
        IntPredicate fits = stages -> problems(dimension, stages) <= most;
        if (!fits.test(parameters.stages())) {
            throw tooLarge(
                    "stage %d on %d axes takes up to %s boxes a device, and the limit is %d"
                            .formatted(
                                    parameters.stages(),
                                    dimension,
                                    Faults.number(Math.min(1e300, problems(dimension, parameters.stages()))),
                                    mostBoxes),
                    fits,
                    "a larger minVolumeRatio keeps deep stages small");
        }
    }

    void checkFound(int boxes, int stage) {
        if (boxes > mostBoxes) {
            throw tooLarge(
                    "stage %d gives %d boxes for one device, and the limit is %d".formatted(stage, boxes, mostBoxes),
                    stages -> stages < stage,
                    "a larger minVolumeRatio keeps deep stages small");
        }
    }

    /** A refusal that names the stages that fit: those for which a test holds, counting from 0. */
    public static Refusal tooLarge(String cause, IntPredicate fits, String advice) {
        long count = IntStream.range(0, Long.SIZE).takeWhile(fits).count();
        String stages =
                count == 0 ? "no stage fits" : count == 1 ? "stage 0 fits" : "stages 0 to " + (count - 1) + " fit";
        Fault fault = Fault.at("/boxes/stages", cause + "; " + stages + "; " + advice);
        return new Refusal(Refusal.Kind.TOO_LARGE, "decomposition-too-large", fault.describe(), List.of(fault));
    }

    private static int countable(DecompositionParameters parameters) {
        return parameters.minVolumeRatio() > 0 ? Math.min(1, parameters.stages()) : parameters.stages();
    }

    private static double seconds(Collection<? extends FlexSet> sets, int stages) {
        return sets.stream().mapToDouble(set -> seconds(set, stages)).sum();
    }

    /** About half of a box's faces have a region beyond them; the others cost next to nothing. */
    private static double seconds(FlexSet set, int stages) {
        int axes = set.dimension();
        if (set instanceof Polygon polygon) {
            return polygon.vertexCount() < 3 ? 0 : SECONDS_PER_POLYGON * geometricSum(axes, stages);
        }
        if (set instanceof StorageSet store) {
            int steps = StorageFitter.wideSteps(store, store.states()).length;
            return SECONDS_PER_STORE_STEP * steps * geometricSum(steps, stages);
        }
        if (set instanceof Polytope polytope) {
            return SECONDS_PER_MULTIPLICATION * polytope.b().length * axes * axes * geometricSum(axes, stages);
        }
        return 0;
    }

    private static double geometricSum(double ratio, int last) {
        return ratio == 1 ? last + 1.0 : (Math.pow(ratio, last + 1.0) - 1) / (ratio - 1);
    }
}
