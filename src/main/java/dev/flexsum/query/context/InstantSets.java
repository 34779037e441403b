package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Pricing;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.geometry.pq.PricedPolygon;
import dev.flexsum.query.cache.PqRegionCache;
import dev.flexsum.query.site.SiteModels;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The (kW, kvar) sets of an instant's devices, by their indices. A battery under a power-factor limit has two pieces. */
public final class InstantSets {
    /** A smaller power of a site's reference schedule has no direction. */
    private static final double IDLE_KW = 1e-8;

    private final SiteModels sites;
    private final Polygon[] charging;
    private final Polygon[] discharging;

    /** By device with a cost, its set of real power for the one step. */
    private final Map<Integer, FlexSet> priced = new ConcurrentHashMap<>();

    private final List<List<Polygon>> sides;
    private @Nullable List<Polygon> relaxations;

    /** @param steps the devices' sets of real power, which count where a site or a price makes them differ from the cached ones */
    InstantSets(
            Participants participants,
            QueryParameters parameters,
            PqRegionCache cache,
            SiteModels sites,
            List<FlexSet> steps,
            Warnings warnings) {
        this.sites = sites;
        List<Device> devices = participants.devices();
        PqRegionCache.Regions cached =
                cache.of(parameters.fleet(), devices, parameters.window(), parameters.polygonSides());
        charging = cached.charging().clone();
        discharging = cached.discharging().clone();
        IntStream.Builder differing = IntStream.builder();
        for (int i = 0; i < devices.size(); i++) {
            if ((sites.has(i) && sites.isChanged(i))
                    || (parameters.pricing() != Pricing.NONE && devices.get(i).hasPrices())) {
                differing.add(i);
            } else if (!sites.has(i)) {
                warnings.relaxed(i, cached.relaxed()[i]);
            }
        }
        InverterCircle circle = new InverterCircle(parameters.polygonSides());
        differing.build().parallel().forEach(i -> {
            FlexSet step = steps.get(i);
            PqRegion region = devices.get(i).around(step, parameters.window(), circle);
            if (participants.held().get(i)) {
                region = PqRegion.convex(Polygon.of(Box.point(region.charging().natural())));
            }
            charging[i] = region.charging();
            discharging[i] = region.discharging();
            if (step.isPriced()) {
                priced.put(i, step);
            }
        });
        sides = Arrays.equals(charging, discharging)
                ? List.of(Arrays.asList(charging))
                : List.of(side(charging), side(discharging));
        if (!isConvex()) {
            warnings.add(
                    null,
                    "mixed-directions-omitted",
                    "batteries with a power-factor limit are taken as all charging or all discharging; points that need some of each are left out");
        }
    }

    /** A battery that its site needs in one direction keeps that on both sides. */
    private List<Polygon> side(Polygon[] pieces) {
        return Parallel.map(
                pieces.length,
                i -> sites.has(i) && Math.abs(sites.reference(i)[0]) > IDLE_KW
                        ? pieceAt(i, sites.reference(i)[0])
                        : pieces[i]);
    }

    public PqRegion region(int device) {
        return new PqRegion(charging[device], discharging[device]);
    }

    /** The piece of a device's set that goes in the direction of a real power. */
    public Polygon pieceAt(int device, double kw) {
        return (kw < 0 ? discharging : charging)[device];
    }

    /** One or two fleets of convex, deliverable polygons. Never take a hull across the two. */
    public List<List<Polygon>> sides() {
        return sides;
    }

    /** Whether the true set is convex. */
    public boolean isConvex() {
        return sides.size() == 1;
    }

    /** The convex hull of each device's set: good for bounds, and deliverable only if it is convex. */
    public List<Polygon> relaxations() {
        if (relaxations == null) {
            relaxations = isConvex()
                    ? sides.get(0)
                    : Parallel.map(charging.length, i -> region(i).relaxation());
        }
        return relaxations;
    }

    /** The same polygons, with their owners' costs. */
    public List<? extends FlexSet> withCosts(List<Polygon> polygons) {
        return priced.isEmpty()
                ? polygons
                : Parallel.map(polygons.size(), i -> {
                    FlexSet step = priced.get(i);
                    return step == null ? polygons.get(i) : new PricedPolygon(polygons.get(i), step);
                });
    }

    /** The point of a device at a site in its reference schedule. */
    double[] reference(int device) {
        double kw = sites.reference(device)[0];
        return pieceAt(device, kw).between(kw, kw).natural();
    }
}
