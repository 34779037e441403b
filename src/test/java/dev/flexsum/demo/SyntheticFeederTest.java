package dev.flexsum.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.device.Device;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Node;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.Conditions;
import dev.flexsum.network.flow.PowerFlow;
import dev.flexsum.testing.Feeders;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SyntheticFeederTest {
    @ParameterizedTest
    @CsvSource({"906, 55", "122, 60", "400, 170"})
    void withEveryRoofAtItsExportLimitTheVoltageBindsBeforeAnyRating(int buses, int homes) {
        SyntheticFeeder street = new SyntheticFeeder(buses, homes, 1);
        Feeder feeder = street.feeder();
        Topology topology = new Topology(feeder);
        List<Node> ports = street.connect(SyntheticHomes.street(homes, 1)).stream()
                .map(Device::placement)
                .filter(place -> place.bus() != null)
                .map(place -> new Node(
                        topology.findBus(place.bus()).orElseThrow(),
                        1 + "abc".indexOf(Objects.requireNonNull(place.phases()))))
                .toList();
        PowerFlow flow = new PowerFlow(topology, ports);
        double[] kw = new double[homes];
        Arrays.fill(kw, -4.6);

        double[] values = Feeders.converged(flow.solve(Conditions.NOMINAL, kw, new double[homes], null))
                .values();

        int voltages = flow.quantities().voltages();
        assertThat(feeder.buses()).hasSize(buses).allMatch(bus -> bus.coordinates() != null);
        assertThat(Arrays.stream(values, 0, voltages).max().orElseThrow()).isBetween(1.11, 1.2);
        assertThat(Arrays.stream(values, voltages, values.length).max().orElseThrow())
                .isLessThan(1);
    }
}
