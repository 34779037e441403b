package dev.flexsum.query.site;

import dev.flexsum.aggregate.minkowski.OuterBounds;
import dev.flexsum.aggregate.minkowski.PolygonSum;
import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.aggregate.vertex.ProfileSource;
import dev.flexsum.device.Device;
import dev.flexsum.device.RelaxedLimits;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The models of all of a query's sites, and what each method needs of them. Indices are those of the query's devices. */
public final class SiteModels {
    private final Sites sites;
    private final SiteOptions options;
    private final List<SiteModel> models;
    private final Map<Integer, List<Box>> headrooms = new ConcurrentHashMap<>();

    /**
     * @param held the devices that are not selected
     * @param ifRelaxed hears, by device, of a limit or a need that had to move
     */
    public SiteModels(
            Sites sites,
            List<Device> devices,
            BitSet held,
            SiteOptions options,
            BiConsumer<Integer, RelaxedLimits> ifRelaxed) {
        this.sites = sites;
        this.options = options;
        models = Parallel.map(sites.trees().size(), k -> {
            options.deadline().checkOverdue();
            SiteTree tree = sites.trees().get(k);
            int[] members = tree.members();
            return new SiteReconciler(tree, tree.pick(devices), options, (m, why) -> ifRelaxed.accept(members[m], why))
                    .model(m -> held.get(members[m]));
        });
    }

    /** Whether a device is a site or is behind one. Only such a one may be asked about. */
    public boolean has(int device) {
        return sites.treeOf(device) >= 0;
    }

    private SiteModel modelOf(int device) {
        return models.get(sites.treeOf(device));
    }

    private int localIndex(int device) {
        return modelOf(device).tree().localIndex(device);
    }

    public FlexSet set(int device) {
        return modelOf(device).sets().get(localIndex(device));
    }

    /** Whether its set differs from the one that it would have alone. */
    public boolean isChanged(int device) {
        return modelOf(device).changed().get(localIndex(device));
    }

    /** Its real power in a schedule that keeps all sites' limits. */
    public double[] reference(int device) {
        return modelOf(device).reference()[localIndex(device)];
    }

    /** The range of power within which it keeps its sites' limits, whatever the others do within theirs. */
    public Box headroom(int device) {
        return headrooms
                .computeIfAbsent(sites.treeOf(device), k -> models.get(k).shareHeadroom())
                .get(localIndex(device));
    }

    /** Whether any site's limit can bind. If none can, the fleet's set is the plain sum of its devices' sets. */
    public boolean bind() {
        return models.stream().anyMatch(model -> !model.limits().isEmpty());
    }

    /** Whether {@link #polygons} are the sites' own sets, and not only outer bounds of them. */
    public boolean havePlainLimits() {
        return models.stream().allMatch(SiteModel::hasPlainLimits);
    }

    public double reachOfBills() {
        return models.stream()
                .flatMap(model -> model.billed().stream())
                .mapToDouble(GridLimit::reachOfBill)
                .sum();
    }

    /** For the solver, in the query's space. */
    public List<GridLimit> limits(boolean withBills) {
        return models.stream()
                .flatMap(model -> (withBills ? model.billed() : model.limits())
                        .stream().map(limit -> limit.from(model.tree().members())))
                .map(limit -> options.model().instant() ? withFreeKvar(limit) : limit)
                .toList();
    }

    private static GridLimit withFreeKvar(GridLimit limit) {
        LimitWeights weights = limit.isPlainSum()
                ? LimitWeights.ONES
                : set -> {
                    double[] own = limit.weights().of(set);
                    return own == null ? null : new double[] {own[0], 1};
                };
        return limit.on(limit.members(), weights)
                .between(
                        new double[] {limit.lowKw()[0], Double.NEGATIVE_INFINITY},
                        new double[] {limit.highKw()[0], Double.POSITIVE_INFINITY});
    }

    /** The devices' sets, each cut to its share of its sites' headroom, so that all of their sum keeps the limits. */
    public List<? extends FlexSet> decoupled(List<? extends FlexSet> sets) {
        if (!bind()) {
            return sets;
        }
        FlexSet[] parts = sets.toArray(FlexSet[]::new);
        Parallel.forEach(models.size(), k -> {
            options.deadline().check();
            SiteModel model = models.get(k);
            List<Box> shares = (options.model().instant() ? model : model.withoutSwitching()).shareHeadroom();
            for (int m = 0; !model.limits().isEmpty() && m < shares.size(); m++) {
                int i = model.tree().members()[m];
                // Only rounding can leave a share without the reference schedule.
                parts[i] = parts[i] instanceof Polygon polygon
                        ? between(polygon, shares.get(m))
                        : parts[i].partWithin(shares.get(m)).orElse(BoxSet.point(model.reference()[m], 0));
            }
        });
        return Arrays.asList(parts);
    }

    private static Polygon between(Polygon polygon, Box kw) {
        return polygon.between(kw.lower()[0], kw.upper()[0]);
    }

    /** For an instant, one polygon for each participant, from one for each device. */
    public List<Polygon> polygons(List<Polygon> ofDevices) {
        return !bind()
                ? ofDevices
                : byParticipant(
                        ofDevices,
                        model -> model.sum(model.tree().pick(ofDevices), PolygonSum::of, SiteModels::between));
    }

    /** On a horizon, the outer bounds of each participant, made as they are read. */
    public List<OuterBounds> outerBounds(List<? extends FlexSet> sets) {
        double[] hours = options.window().hours();
        return byParticipant(
                new LazyList<>(sets.size(), i -> OuterBounds.of(sets.get(i), hours)),
                model -> model.sum(
                        model.sets().stream()
                                .map(set -> OuterBounds.of(set, hours))
                                .toList(),
                        parts -> parts.stream().reduce(OuterBounds::plus).orElseThrow(),
                        (sum, kw) -> sum.within(kw, hours)));
    }

    /** On a horizon, what picks each participant's profiles, made as they are read. */
    public List<ProfileSource> profileSources(List<? extends FlexSet> sets, PriceOutlook outlook) {
        return byParticipant(
                ProfileSource.ofEach(sets, outlook), model -> new SiteProfiles(model.withoutSwitching(), options));
    }

    /** One element for each tree whose limits can bind, and the given one for every other device. */
    private <T> List<T> byParticipant(List<T> byDevice, Function<SiteModel, T> ofTree) {
        if (!bind()) {
            return byDevice;
        }
        IntPredicate bound = i -> has(i) && !modelOf(i).limits().isEmpty();
        int[] first = IntStream.range(0, byDevice.size())
                .filter(i -> !bound.test(i) || localIndex(i) == 0)
                .toArray();
        return new LazyList<>(
                first.length, k -> bound.test(first[k]) ? ofTree.apply(modelOf(first[k])) : byDevice.get(first[k]));
    }
}
