package dev.flexsum.web.formats;

import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Node;
import dev.flexsum.network.Source;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import dev.flexsum.work.LazyList;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A feeder as a client would draw it. The entries are made while they are written. */
@Schema(description = "What is connected to what")
record NetworkTopology(
        List<NetworkBus> buses, List<NetworkSource> sources, List<NetworkBranch> branches, List<NetworkLoad> loads) {
    private static final String PHASES = "Some of the letters abc";
    private static final String BUS = "The name of its bus";

    record NetworkBus(
            @Schema(description = "What a device gives as its bus")
            String name,

            @Schema(description = "The nominal voltage, phase to neutral")
            double baseVolts,

            @Schema(description = PHASES) String phases,

            @Schema(description = "Whether it has a phase that no source reaches")
            boolean islanded,

            @Schema(description = "In the file's own system of coordinates, if it has any") @Nullable
            Double x,

            @Nullable Double y) {}

    record NetworkSource(
            String id,
            @Schema(description = BUS) String bus,
            @Schema(description = "Its set point") double voltagePu) {}

    record NetworkBranch(
            String id,

            @Schema(
                    description = "A switch is a line, and compensation is a capacitor, a reactor or another impedance",
                    allowableValues = {"line", "transformer", "compensation"})
            String kind,

            @Schema(description = "The names of the buses at its ends; a shunt has one")
            List<String> buses,

            @Schema(description = "Those of its first end") String phases,

            @Schema(description = "At its first end, if it has a rating") @Nullable
            Double ratedAmperes) {}

    record NetworkLoad(
            String id,
            @Schema(description = BUS) String bus,
            @Schema(description = PHASES) String phases,

            @Schema(description = "What it draws at its rated voltage; negative for generation")
            double kw,

            double kvar,

            @Schema(description = "Whether it is a generator or a store, which loadScale does not change")
            boolean generator) {}

    static NetworkTopology of(Feeder feeder) {
        Topology topology = new Topology(feeder);
        Set<String> islanded = Set.copyOf(topology.islandedBuses());
        return new NetworkTopology(
                new LazyList<>(feeder.buses().size(), bus -> bus(topology, bus, islanded)),
                lazily(feeder.sources(), source -> source(feeder, source)),
                lazily(feeder.branches(), branch -> branch(feeder, branch)),
                lazily(feeder.loads(), load -> load(feeder, load)));
    }

    private static <T, R> List<R> lazily(List<T> items, Function<T, R> view) {
        return new LazyList<>(items.size(), index -> view.apply(items.get(index)));
    }

    private static NetworkBus bus(Topology topology, int index, Set<String> islanded) {
        Bus bus = topology.feeder().buses().get(index);
        Bus.Coordinates place = bus.coordinates();
        return new NetworkBus(
                bus.name(),
                bus.baseVolts(),
                topology.phasesOf(index),
                islanded.contains(bus.name()),
                place == null ? null : place.x(),
                place == null ? null : place.y());
    }

    private static NetworkSource source(Feeder feeder, Source source) {
        return new NetworkSource(source.id(), nameOf(feeder, source.terminal().bus()), source.voltagePu());
    }

    private static NetworkBranch branch(Feeder feeder, Branch branch) {
        Terminal first = branch.terminals().get(0);
        double amperes = branch.ratedAmperes()[0];
        return new NetworkBranch(
                branch.id(),
                branch.kind().name().toLowerCase(Locale.ROOT),
                branch.terminals().stream()
                        .map(end -> nameOf(feeder, end.bus()))
                        .distinct()
                        .toList(),
                letters(first.bus(), Arrays.stream(first.conductors())),
                amperes > 0 ? amperes : null);
    }

    private static NetworkLoad load(Feeder feeder, BackgroundLoad load) {
        return new NetworkLoad(
                load.id(),
                nameOf(feeder, load.bus()),
                letters(load.bus(), IntStream.concat(Arrays.stream(load.from()), Arrays.stream(load.to()))),
                load.kw(),
                load.kvar(),
                load.generator());
    }

    private static String nameOf(Feeder feeder, int bus) {
        return feeder.buses().get(bus).name();
    }

    private static String letters(int bus, IntStream conductors) {
        return conductors
                .distinct()
                .sorted()
                .mapToObj(conductor -> new Node(bus, conductor))
                .filter(Node::isPhase)
                .map(Node::phase)
                .collect(Collectors.joining());
    }
}
