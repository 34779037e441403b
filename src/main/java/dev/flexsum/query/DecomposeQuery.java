package dev.flexsum.query;

import dev.flexsum.aggregate.box.CandidateBoxes;
import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.aggregate.coverage.PqAreas;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.device.Selection;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.DecomposeAnswer;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.FleetBoxes;
import dev.flexsum.query.method.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What are one device's boxes? At an instant, a device with two pieces gives the boxes of both,
 * and a site the matched sums of those behind it.
 *
 * @param sampled whether to sample the coverage on a horizon
 */
public record DecomposeQuery(String id, BoxSettings settings, boolean sampled) implements Query<DecomposeAnswer> {

    @Override
    public String route() {
        return "decompose";
    }

    @Override
    public Method method() {
        return Method.BOXES;
    }

    @Override
    public MemoryNeed memoryNeed() {
        return MemoryNeed.SETS;
    }

    /** Other devices take part only as far as the prototype needs them. */
    @Override
    public Selection selection(QueryParameters parameters, FleetSnapshot fleet) {
        parameters.resolve(fleet.require(id)).whyNot().ifPresent(why -> {
            throw Refusal.unanswerable("device-excluded", "the device can take no part: " + why);
        });
        if (settings.prototypeAspect() && settings.prototype() == null) {
            return parameters.selection();
        }
        return new Selection(
                Map.of(), null, Set.copyOf(List.of(id, Objects.requireNonNullElse(settings.prototype(), id))));
    }

    @Override
    public DecomposeAnswer answer(QueryContext context) {
        int index = context.indexOf(id)
                .orElseThrow(() -> Refusal.unanswerable("device-excluded", "/select", "does not match the device"));
        int[] members = context.participants().sites().behind(index);
        boolean oneSide = !context.parameters().instant()
                || Arrays.stream(members)
                        .allMatch(i -> context.sets().instant().region(i).isConvex());
        List<? extends List<? extends FlexSet>> fleets = context.sets().fleets();
        List<Decomposition> sides = new ArrayList<>();
        for (List<? extends FlexSet> sets : oneSide ? fleets.subList(0, 1) : fleets) {
            List<Decomposition> parts = FleetBoxes.decompose(
                    context,
                    Arrays.stream(members).mapToObj(sets::get).toList(),
                    FleetBoxes.parametersOf(context, sets, settings));
            sides.add(
                    parts.size() == 1
                            ? parts.get(0)
                            : CandidateBoxes.matchedTree(
                                    parts, context.decompositions().budget(context.deadline())));
        }
        Decomposition first = sides.get(0);
        FleetBoxes.warnIfLittle(context, List.of(first), first.boxes());
        Optional<ToDoubleFunction<List<Box>>> measure = oneSide
                        && members.length == 1
                        && !context.sets().onDemand().get(index).switches()
                        && (sampled || context.parameters().instant())
                ? measure(fleets.get(0).get(index), context.parameters())
                : Optional.empty();
        double[] coverage = measure.map(share -> IntStream.rangeClosed(0, settings.stages())
                        .mapToDouble(stage -> share.applyAsDouble(first.upTo(stage)))
                        .toArray())
                .orElse(null);
        return new DecomposeAnswer(context.header(Method.BOXES.word()), staged(sides), coverage);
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
                Box box = FleetBoxes.rounded(side.box(i));
                staged.add(new DecomposeAnswer.StagedBox(side.stage(i), box.lower(), box.upper()));
            }
        }
        staged.sort(Comparator.comparingInt(DecomposeAnswer.StagedBox::stage));
        return staged;
    }
}
