package dev.flexsum.query.network;

import dev.flexsum.device.Device;
import dev.flexsum.device.Load;
import dev.flexsum.device.ModelOptions;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.network.Node;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.PortShare;
import dev.flexsum.network.flow.PowerFlow;
import dev.flexsum.network.flow.TimeSeriesFlow;
import dev.flexsum.query.context.Placements;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.work.Memory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Connects every device of a fleet to the ports of its feeder. Those that a query does not steer keep their natural schedules. */
public final class FleetOnFeeder {
    private final QueryContext context;
    private final Topology topology;
    private final Placements placements;
    private final Map<Node, Integer> ports = new LinkedHashMap<>();
    private final Map<PortShare, PortShare> alike = new HashMap<>();
    private final List<MomentaryFlows.Member> unevenOthers = new ArrayList<>();

    FleetOnFeeder(QueryContext context) {
        this.context = context;
        FleetSnapshot fleet = context.parameters().view().snapshot();
        topology = new Topology(fleet.network()
                .orElseThrow(() -> Refusal.unanswerable(
                        "no-network",
                        "fleet " + Faults.quote(fleet.name()) + " has no network; store one with PUT /network")));
        placements = new Placements(fleet);
    }

    /** The feeder, with a schedule for each of the steered devices, in their order. */
    public static TimeSeriesFlow of(QueryContext context, NetworkOptions options, List<Device> steered) {
        return new FleetOnFeeder(context).connect(options, steered);
    }

    /** The devices that are not steered and whose power changes within a step, once they are connected. */
    List<MomentaryFlows.Member> unevenOthers() {
        return unevenOthers;
    }

    TimeSeriesFlow connect(NetworkOptions options, List<Device> steered) {
        QueryParameters parameters = context.parameters();
        Horizon window = parameters.window();
        Set<String> ids = steered.stream().map(Device::id).collect(Collectors.toSet());
        List<Device> others = parameters.view().snapshot().devices().stream()
                .filter(device -> !ids.contains(device.id()))
                .toList();
        List<PortShare> shares = steered.stream().map(this::shareOf).toList();
        List<PortShare> ofOthers = others.stream().map(this::shareOf).toList();

        context.memory().reserve(2L * window.steps() * Memory.bytesOfArray(ports.size()));
        List<PortPower> fixed = Stream.generate(() -> PortPower.none(ports.size()))
                .limit(window.steps())
                .toList();
        ModelOptions unpriced = new ModelOptions(window, parameters.instant(), Pricing.NONE);
        for (int i = 0; i < others.size(); i++) {
            PortShare share = ofOthers.get(i);
            resolved(others.get(i)).ifPresent(device -> {
                double[] kw = device.over(unpriced, why -> {}).natural();
                IntStream.range(0, kw.length).forEach(t -> share.addTo(fixed.get(t), kw[t], 0));
                if (device.splitsSteps(window)) {
                    unevenOthers.add(new MomentaryFlows.Member(
                            device,
                            share,
                            () -> device.over(unpriced, why -> {}).natural()));
                }
            });
        }
        return new TimeSeriesFlow(
                factored(), options.conditions(window), fixed, shares, t -> "at " + Horizon.format(window.timeOf(t)));
    }

    private PowerFlow factored() {
        PowerFlow flow = new PowerFlow(topology, List.copyOf(ports.keySet()), context.memory());
        context.memory().reserve(flow.bytes() + 4L * Runtime.getRuntime().availableProcessors() * flow.bytesOfState());
        return flow;
    }

    /** Empty where the device's data does not cover the query. */
    private Optional<Device> resolved(Device device) {
        QueryParameters parameters = context.parameters();
        context.deadline().checkOverdue();
        Resolution<Device> resolved = parameters.resolve(device instanceof Site site ? site.withoutTariff() : device);
        if (resolved.whyNot().isEmpty()) {
            return Optional.of(resolved.value());
        }
        String detail = "it counts as drawing nothing from the network, since "
                + resolved.whyNot().get();
        if (parameters.strict()) {
            throw Refusal.unanswerable(
                    "devices-excluded",
                    "/strict",
                    Faults.quote(device.id()) + " can take no part, since "
                            + resolved.whyNot().get());
        }
        context.warnings().addOfLimit(device.id(), "limit-ignores-device", detail);
        return Optional.empty();
    }

    private PortShare shareOf(Device device) {
        String name = placements.busOf(device);
        if (name == null) {
            throw misplaced(device, "has no bus, nor has a site around it");
        }
        int bus = topology.findBus(name)
                .orElseThrow(() -> misplaced(device, "is at bus " + Faults.quote(name) + ", which the network lacks"));
        String present = topology.phasesOf(bus);
        String phases = Objects.requireNonNullElse(placements.phasesOf(device), present);
        if (phases.isEmpty() || phases.chars().anyMatch(letter -> present.indexOf(letter) < 0)) {
            throw misplaced(
                    device,
                    "is on phases %s of bus %s, which has %s"
                            .formatted(
                                    Faults.quote(phases),
                                    Faults.quote(name),
                                    present.isEmpty() ? "none" : "only " + present));
        }
        List<Integer> own = phases.chars()
                .sorted()
                .mapToObj(letter -> ports.computeIfAbsent(new Node(bus, letter - 'a' + 1), node -> ports.size()))
                .toList();
        return alike.computeIfAbsent(new PortShare(own, kvarPerKwOf(device)), share -> share);
    }

    private static double kvarPerKwOf(Device device) {
        Double factor = device instanceof Site site
                ? site.powerFactor()
                : device instanceof Load load ? load.powerFactor() : null;
        return factor == null ? 0 : Math.tan(Math.acos(factor));
    }

    private static Refusal misplaced(Device device, String why) {
        return Refusal.unanswerable("device-not-on-network", "device " + Faults.quote(device.id()) + " " + why);
    }
}
