package dev.flexsum.query;

import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.aggregate.coverage.PqAreas;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.Registry;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.query.answer.DecomposeAnswer;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.FleetBoxes;
import dev.flexsum.query.method.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.springframework.stereotype.Service;

/** Answers what one device's boxes are. */
@Service
public class DecomposeQuery {
    private final Registry registry;
    private final FleetBoxes fleetBoxes;

    DecomposeQuery(Registry registry, FleetBoxes fleetBoxes) {
        this.registry = registry;
        this.fleetBoxes = fleetBoxes;
    }

    /** Refuses a device that is not there, or that can take no part in this query. */
    public void require(QueryParameters parameters, String id) {
        registry.snapshot(parameters.fleet())
                .require(id)
                .whyExcluded(parameters.window(), parameters.instant())
                .ifPresent(why -> {
                    throw Refusal.unanswerable("device-excluded", "the device can take no part: " + why);
                });
    }

    /**
     * Decomposes one of a scene's devices. A battery under a power-factor limit gives the boxes of both its pieces.
     *
     * @param context holds the device, and those among which the prototype is to be found
     * @param sampled whether to sample the coverage on a horizon
     */
    public DecomposeAnswer answer(QueryContext context, String id, BoxSettings settings, boolean sampled) {
        int index = context.indexOf(id)
                .orElseThrow(() -> Refusal.unanswerable("device-excluded", "/select", "does not match the device"));
        boolean oneSide =
                !context.parameters().instant() || context.regions().set(index).isConvex();
        List<? extends List<? extends FlexSet>> fleets = context.fleets();
        List<Decomposition> sides = new ArrayList<>();
        for (List<? extends FlexSet> sets : oneSide ? fleets.subList(0, 1) : fleets) {
            sides.addAll(fleetBoxes.decompose(
                    context, List.of(sets.get(index)), fleetBoxes.decomposition(context, sets, settings)));
        }
        Decomposition first = sides.get(0);
        FleetBoxes.warnIfLittle(context, List.of(first), first.boxes());
        Optional<ToDoubleFunction<List<Box>>> measure =
                oneSide && (sampled || context.parameters().instant())
                        ? measure(fleets.get(0).get(index), context.parameters())
                        : Optional.empty();
        double[] coverage = measure.map(share -> IntStream.rangeClosed(0, settings.stages())
                        .mapToDouble(stage -> share.applyAsDouble(first.upTo(stage)))
                        .toArray())
                .orElse(null);
        return new DecomposeAnswer(context.header(Method.BOXES), staged(sides), coverage);
    }

    /** The share of a set that some boxes hold. */
    private static Optional<ToDoubleFunction<List<Box>>> measure(FlexSet set, QueryParameters parameters) {
        if (set instanceof Polygon polygon) {
            return polygon.vertexCount() < 3
                    ? Optional.empty()
                    : Optional.of(boxes -> Math.min(1, PqAreas.ofUnion(boxes) / polygon.area()));
        }
        return MonteCarloCoverage.of(List.of(set), parameters.deadline())
                .map(sum -> boxes -> sum.shareOfUnion(boxes).ratio());
    }

    private static List<DecomposeAnswer.StagedBox> staged(List<Decomposition> sides) {
        List<DecomposeAnswer.StagedBox> staged = new ArrayList<>();
        for (Decomposition side : sides) {
            for (int i = 0; i < side.size(); i++) {
                Box box = FleetBoxes.printed(side.box(i));
                staged.add(new DecomposeAnswer.StagedBox(side.stage(i), box.lower(), box.upper()));
            }
        }
        staged.sort(Comparator.comparingInt(DecomposeAnswer.StagedBox::stage));
        return staged;
    }
}
