package dev.flexsum.query.method;

import dev.flexsum.aggregate.box.CandidateBoxes;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** From a query's box settings to its devices' boxes and their sums, with a warning where they hold little. */
public final class FleetBoxes {
    /** The share of the devices' power ranges under which the widest box counts as little. */
    private static final double LITTLE = 0.25;

    private static final String WARNING = "boxes-hold-little";
    private static final String PROTOTYPE = "/boxes/prototype";

    /** A candidate's two corners are held as running sums, as a box, and rounded. */
    private static final int ARRAYS_PER_BOX = 6;

    private FleetBoxes() {}

    static CandidateBoxes candidates(QueryContext context, List<? extends FlexSet> sets, BoxSettings settings) {
        List<Decomposition> devices = decompose(context, sets, parametersOf(context, sets, settings));
        CandidateBoxes candidates = settings.allCombinations()
                ? CandidateBoxes.product(devices, context.decompositions().budget(context.deadline()))
                : CandidateBoxes.matched(devices, context.decompositions().budget(context.deadline()));
        context.memory()
                .reserve(ARRAYS_PER_BOX
                        * Memory.bytesOfArray(context.parameters().dimension())
                        * candidates.boxes().size());
        warnIfLittle(context, devices, candidates.boxes());
        return candidates;
    }

    public static List<Decomposition> decompose(
            QueryContext context, List<? extends FlexSet> sets, DecompositionParameters parameters) {
        return context.decompositions()
                .decompose(sets, parameters, context.decompositions().budget(context.deadline()), context.memory());
    }

    /** How to decompose, given the sets of all the query's devices, among which the prototype is. */
    public static DecompositionParameters parametersOf(
            QueryContext context, List<? extends FlexSet> sets, BoxSettings settings) {
        double[] aspect = null;
        if (settings.prototypeAspect()) {
            String id = settings.prototype();
            aspect = id == null ? medianAspect(context, sets) : namedAspect(context, sets, id);
        }
        return new DecompositionParameters(settings.stages(), aspect, settings.minVolumeRatio());
    }

    /** Null where every set is flat, and so takes free aspect anyway. */
    private static double @Nullable [] medianAspect(QueryContext context, List<? extends FlexSet> sets) {
        List<Decomposition> solid = decompose(context, sets, DecompositionParameters.free(0)).stream()
                .filter(device -> Double.isFinite(device.logVolume()))
                .toList();
        double[] volumes = solid.stream().mapToDouble(Decomposition::logVolume).toArray();
        return IntStream.range(0, volumes.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> volumes[i]))
                .skip(Math.max(0, volumes.length - 1) / 2)
                .findFirst()
                .map(median -> widths(solid.get(median).box(0)))
                .orElse(null);
    }

    private static double[] namedAspect(QueryContext context, List<? extends FlexSet> sets, String id) {
        int index = context.indexOf(id)
                .orElseThrow(() -> Refusal.unanswerable(
                        "prototype-unusable", PROTOTYPE, Faults.quote(id) + " is not among the query's devices"));
        Decomposition prototype = decompose(context, List.of(sets.get(index)), DecompositionParameters.free(0))
                .get(0);
        if (!Double.isFinite(prototype.logVolume())) {
            throw Refusal.unanswerable(
                    "prototype-unusable",
                    PROTOTYPE,
                    "the largest box of " + Faults.quote(id)
                            + " is flat, so it has no aspect to copy; name another device, or none");
        }
        return widths(prototype.box(0));
    }

    public static void warnIfLittle(QueryContext context, List<Decomposition> devices, List<Box> boxes) {
        double reach = 0;
        int frozen = 0;
        for (Decomposition device : devices) {
            reach += device.reach();
            frozen += device.isFrozen() ? 1 : 0;
        }
        double widest = boxes.stream()
                .mapToDouble(box -> Arrays.stream(widths(box)).sum())
                .max()
                .orElseThrow();
        if (frozen > 0 || widest < LITTLE * reach) {
            String points = frozen == 0
                    ? ""
                    : ", and only one point for %d of them, as for a car with a fixed need".formatted(frozen);
            context.warnings()
                    .add(
                            null,
                            WARNING,
                            "the widest box spans %d%% of the devices' power ranges%s; a box cannot say \"more now, less later\", so optimize with method exact"
                                    .formatted(Math.round(100 * widest / reach), points));
        }
    }

    public static Box rounded(Box box) {
        return new Box(PowerRounding.all(box.lower()), PowerRounding.all(box.upper()));
    }

    private static double[] widths(Box box) {
        return Vectors.plus(box.upper(), -1, box.lower());
    }
}
