package dev.flexsum.formats;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceResolver;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Holds a plan against the limits of the sites that its devices are behind, and tells the room that it leaves. */
public final class SiteCheck {
    /** A solver's last digits pass a limit by less than a watt, plus this share of it. */
    private static final double RELATIVE_TOLERANCE = 1e-6;

    private static final double WATT_IN_KW = 1e-3;

    private final Function<String, Device> byId;
    private final Horizon steps;
    private final Notes notes;
    private final Map<String, SiteHeadroom> rooms = new HashMap<>();

    /**
     * Refuses setpoints that push a meter past its limit.
     *
     * @param byId finds one of the fleet's devices, or refuses
     */
    public SiteCheck(
            List<Device> fleet,
            Function<String, Device> byId,
            DeviceResolver resolver,
            List<DeviceSchedule> shares,
            Notes notes) {
        this.byId = byId;
        this.steps = resolver.series().window();
        this.notes = notes;
        Map<String, Site> outermost = new LinkedHashMap<>();
        for (DeviceSchedule share : shares) {
            Device device = byId.apply(share.id());
            List<Site> sites = device instanceof Site ? List.of() : limitedSitesAround(device);
            sites.forEach(
                    site -> rooms.computeIfAbsent(site.id(), SiteHeadroom::new).countSetpoint());
            if (!sites.isEmpty()) {
                outermost.putIfAbsent(sites.get(0).id(), sites.get(0));
            }
        }
        if (!outermost.isEmpty()) {
            SiteMeters meters = new SiteMeters(fleet, resolver, shares);
            outermost.values().forEach(site -> check(site, meters));
        }
    }

    /** The room at each site with limits that a device of the plan is behind, the outermost first. */
    public List<SiteHeadroom> around(Device device) {
        return device.site() == null
                ? List.of()
                : limitedSitesAround(device).stream()
                        .map(site -> Objects.requireNonNull(rooms.get(site.id())))
                        .toList();
    }

    private List<Site> limitedSitesAround(Device device) {
        List<Site> sites = new ArrayList<>(0);
        for (String id = device.site(); id != null && byId.apply(id) instanceof Site site; id = site.site()) {
            if (site.hasLimits()) {
                sites.add(0, site);
            }
        }
        return sites;
    }

    /** Checks a site and those behind it. Returns its meter, unless a base load is not known. */
    private Optional<double[]> check(Site site, SiteMeters meters) {
        Optional<double[]> meterKw = meters.baseLoadKw(site);
        for (Device device : meters.behind(site)) {
            Optional<double[]> kw = device instanceof Site inner ? check(inner, meters) : meters.expectedKw(device);
            if (kw.isPresent()) {
                meterKw.ifPresent(sum -> Vectors.addScaled(sum, 1, kw.get()));
            } else if (device instanceof Site) {
                meterKw = Optional.empty();
            } else {
                notes.addItem(
                        "sites' limits ignore devices that have no setpoint and that a query would leave out",
                        Faults.quote(device.id()));
            }
        }
        for (Flow flow : Flow.values()) {
            if (flow.limitOf(site) == null) {
                continue;
            }
            SiteHeadroom room = rooms.computeIfAbsent(site.id(), SiteHeadroom::new);
            Optional<double[]> limitKw = meters.limitKw(site, flow);
            if (limitKw.isPresent() && meterKw.isPresent()) {
                room.set(flow, Vectors.plus(limitKw.get(), -flow.sign(), meterKw.get()));
                judge(site, room.describe(flow), flow, limitKw.get(), meterKw.get(), meters);
            } else {
                room.setUnknown(flow);
                notes.addItem(
                        "limits are not checked where the fleet stores no usable series for these steps, of %s"
                                .formatted(limitKw.isEmpty() ? "the limit itself" : "a base load on the meter"),
                        room.describe(flow));
            }
        }
        return meterKw;
    }

    /**
     * Finds out what is to blame wherever a meter passes its limit. It then takes the meter back as far as devices can
     * give way, as an outer site cannot count on power that this limit stops.
     */
    private void judge(Site site, String limit, Flow flow, double[] limitKw, double[] meterKw, SiteMeters meters) {
        int[] passed = IntStream.range(0, steps.steps())
                .filter(t -> passes(flow.sign() * meterKw[t], limitKw[t]))
                .toArray();
        if (passed.length == 0) {
            return;
        }
        Box uncontrolled = meters.uncontrolled(site);
        Box givingWay = meters.givingWay(site);
        Map<String, String> firstOfEach = new LinkedHashMap<>();
        for (int t : passed) {
            double allowedKw = Math.max(limitKw[t], flow.leastOf(uncontrolled, t));
            double plannedKw = flow.leastOf(givingWay, t);
            if (passes(plannedKw, allowedKw)) {
                throw Refusal.unanswerable(
                        "site-limit-exceeded",
                        "the setpoints pass %s, as its meter comes to %s kW against a limit of %s kW%s; ask for setpoints again"
                                .formatted(
                                        describe(limit, plannedKw - limitKw[t], t),
                                        Faults.number(plannedKw),
                                        Faults.number(limitKw[t]),
                                        allowedKw > limitKw[t]
                                                ? ", and what cannot be controlled to only " + Faults.number(allowedKw)
                                                        + " kW"
                                                : ""));
            }
            double expectedKw = flow.sign() * meterKw[t];
            meterKw[t] = flow.sign() * Math.max(limitKw[t], plannedKw);
            firstOfEach.computeIfAbsent(
                    passes(expectedKw, allowedKw)
                            ? "unless they are told to give way, devices without a setpoint take meters past"
                            : "what cannot be controlled takes meters past",
                    note -> describe(limit, expectedKw - limitKw[t], t));
        }
        firstOfEach.forEach((note, item) -> notes.addItem(note + " their limits, first", item));
    }

    private String describe(String limit, double excessKw, int step) {
        return "%s by %s kW in the step from %s"
                .formatted(limit, Faults.number(excessKw), Horizon.format(steps.timeOf(step)));
    }

    private static boolean passes(double kw, double limitKw) {
        return kw > limitKw * (1 + RELATIVE_TOLERANCE) + WATT_IN_KW;
    }
}
