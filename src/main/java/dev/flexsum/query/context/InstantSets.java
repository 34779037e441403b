package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Pricing;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PolygonUnion;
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

/** The (kW, kvar) sets of an instant's devices, by their indices. A device that switches has two pieces, as has a battery under a power-factor limit. */
public final class InstantSets {

    private final SiteModels sites;
    private final Polygon[] charging;
    private final Polygon[] discharging;

    /** By device with a cost, its set of real power for the one step. */
    private final Map<Integer, FlexSet> priced = new ConcurrentHashMap<>();

    private final boolean convex;
    private @Nullable List<List<Polygon>> sides;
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
            PqRegion region = devices.get(i).region(step, parameters.window(), circle);
            if (participants.held().get(i)) {
                region = PqRegion.convex(Polygon.of(Box.point(region.charging().natural())));
            }
            charging[i] = region.charging();
            discharging[i] = region.discharging();
            if (step.isPriced()) {
                priced.put(i, step);
            }
        });
        convex = Arrays.equals(charging, discharging);
        if (!convex
                && IntStream.range(0, charging.length)
                        .anyMatch(i -> !region(i).isConvex() && !region(i).hasGap())) {
            warnings.add(
                    null,
                    "mixed-directions-omitted",
                    "the set takes batteries with a power-factor limit as all charging or all discharging; only the search for an exact schedule mixes the two");
        }
    }

    /** Behind a site, a piece that lies outside its device's share of the room gives way to that of the reference schedule. */
    private List<Polygon> side(Polygon[] pieces) {
        return Parallel.map(pieces.length, i -> {
            if (!sites.has(i) || region(i).isConvex()) {
                return pieces[i];
            }
            Box own = pieces[i].bounds();
            Box share = sites.headroom(i);
            boolean fits = own.lower()[0] <= share.upper()[0] && own.upper()[0] >= share.lower()[0];
            return fits ? pieces[i] : region(i).pieceAt(sites.reference(i)[0]);
        });
    }

    public PqRegion region(int device) {
        return new PqRegion(charging[device], discharging[device]);
    }

    /** How many devices have a gap between their pieces. */
    int switching() {
        return convex
                ? 0
                : (int) IntStream.range(0, charging.length)
                        .filter(i -> region(i).hasGap())
                        .count();
    }

    /** One or two fleets of convex, deliverable polygons. Never take a hull across the two. */
    public List<List<Polygon>> sides() {
        if (sides == null) {
            sides = convex ? List.of(Arrays.asList(charging)) : List.of(side(charging), side(discharging));
        }
        return sides;
    }

    /** Whether the true set is convex. */
    public boolean isConvex() {
        return convex;
    }

    /** The convex hull of each device's set: good for bounds, and deliverable only if it is convex. */
    public List<Polygon> relaxations() {
        if (relaxations == null) {
            relaxations = isConvex()
                    ? Arrays.asList(charging)
                    : Parallel.map(charging.length, i -> region(i).relaxation());
        }
        return relaxations;
    }

    /** The devices' true sets, with their owners' costs or without. */
    public List<? extends FlexSet> exact(boolean withCosts) {
        return convex
                ? costing(relaxations(), withCosts)
                : Parallel.map(
                        charging.length, i -> PolygonUnion.of(region(i), polygon -> costing(i, polygon, withCosts)));
    }

    /** One polygon for each device, with its owner's cost or without. */
    public List<? extends FlexSet> costing(List<Polygon> polygons, boolean withCosts) {
        return priced.isEmpty() ? polygons : Parallel.map(polygons.size(), i -> costing(i, polygons.get(i), withCosts));
    }

    private FlexSet costing(int device, Polygon polygon, boolean withCosts) {
        FlexSet step = priced.get(device);
        return step == null || !withCosts ? polygon : new PricedPolygon(polygon, step.relaxation());
    }

    /** The point of a device at a site in its reference schedule. */
    double[] reference(int device) {
        double kw = sites.reference(device)[0];
        return region(device).pieceAt(kw).between(kw, kw).natural();
    }
}
