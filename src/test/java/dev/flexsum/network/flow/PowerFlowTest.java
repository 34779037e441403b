package dev.flexsum.network.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.LoadModel;
import dev.flexsum.network.Node;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import dev.flexsum.testing.Feeders;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PowerFlowTest {
    private static final double R = 0.2;
    private static final double X = 0.1;

    /** A stiff source, and one line whose phases are not coupled. */
    private static Feeder twoBuses(List<BackgroundLoad> loads) {
        return new Feeder(
                Feeders.buses(2),
                List.of(Feeders.source(0, Feeders.admittance(0, 1e-9, 0, 1e-9))),
                List.of(Feeders.line("line", 0, 1, Feeders.admittance(R, X, R, X), 100)),
                loads);
    }

    private static FlowState drawing(double kw, double kvar, Conditions conditions) {
        return new PowerFlow(new Topology(twoBuses(List.of())), List.of(new Node(1, 2)))
                .solve(conditions, new double[] {kw}, new double[] {kvar}, null);
    }

    @ParameterizedTest
    @CsvSource({"10, 3, 1", "-20, 5, 1.04", "50, 0, 1", "0, -8, 0.97"})
    void aConstantPowerMeetsTheBiquadraticEquation(double kw, double kvar, double sourcePu) {
        FlowState state = drawing(kw, kvar, new Conditions(1, sourcePu));
        double half = Math.pow(sourcePu * Feeders.VOLTS, 2) / 2 - 1000 * (kw * R + kvar * X);
        double volts = Math.sqrt(half + Math.sqrt(half * half - 1e6 * (kw * kw + kvar * kvar) * (R * R + X * X)));
        double amperes = 1000 * Math.hypot(kw, kvar) / volts;

        assertThat(state.volts(state.flow().topology().indexOf(1, 2))).isCloseTo(volts, within(1e-5));
        assertThat(state.values())
                .containsExactly(new double[] {volts / Feeders.VOLTS, 0, amperes / 100, 0}, within(1e-6));
        assertThat(state.lossKw()).isCloseTo(amperes * amperes * R / 1000, within(1e-4));
        assertThat(state.sourceKva().imaginary).isCloseTo(kvar + amperes * amperes * X / 1000, within(1e-4));
    }

    @Test
    void aScaledImpedanceIsAVoltageDivider() {
        LoadModel impedance =
                new LoadModel(LoadModel.Zip.IMPEDANCE, LoadModel.Zip.IMPEDANCE, 0, 0, LoadModel.NO_MAXIMUM, 2);
        PowerFlow flow = PowerFlow.of(twoBuses(List.of(new BackgroundLoad(
                "heater", 1, new int[] {1}, new int[] {0}, 23, 0, Feeders.VOLTS, impedance, false))));
        double ohms = Feeders.VOLTS * Feeders.VOLTS / 46_000;

        assertThat(flow.solve(new Conditions(2, null), new double[0], new double[0], null)
                        .values()[0])
                .isCloseTo(ohms / Math.hypot(ohms + R, X), within(1e-8));
    }

    @Test
    void pastVoltageCollapseItSaysWhereAndWhen() {
        FlowState state = drawing(70, 0, Conditions.NOMINAL);

        assertThat(state.converged()).isFalse();
        assertThat(state.refusal("at noon")).hasMessageContainingAll("at noon", "b1");
    }

    @Test
    void anIslandIsDeadAndIsRefusedOnlyWithSomethingOnIt() {
        Feeder two = twoBuses(List.of());
        Branch apart = Feeders.line("apart", 2, 3, Feeders.admittance(R, X, R, X), 100);
        Topology topology = new Topology(new Feeder(
                Feeders.buses(4), two.sources(), List.of(two.branches().get(0), apart), List.of()));

        assertThat(topology.islandedBuses()).containsExactly("b2", "b3");
        assertThat(new PowerFlow(topology, List.of()).solve().volts(topology.indexOf(3, 1)))
                .isZero();
        assertThatThrownBy(() -> new PowerFlow(topology, List.of(new Node(3, 1))))
                .hasMessageContainingAll("b3", "island");
    }

    private static PowerFlow randomFlow(Random random) {
        Feeder feeder = Feeders.random(random, 40, random.nextInt(4), 12);
        return new PowerFlow(
                new Topology(feeder),
                IntStream.range(0, 6)
                        .mapToObj(k -> new Node(5 * k + 9, 1 + k % 3))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void thePowerBalancesAtEveryNode(int seed) {
        Random random = new Random(seed);
        PowerFlow flow = randomFlow(random);
        double[] kw = random.doubles(6, -8, 8).toArray();
        double[] kvar = random.doubles(6, -3, 3).toArray();
        FlowState state = Feeders.converged(flow.solve(new Conditions(0.7, null), kw, kvar, null));
        Map<Node, Complex_F64> leaving = new HashMap<>();
        Feeder feeder = flow.topology().feeder();
        for (Branch branch : feeder.branches()) {
            ZMatrixRMaj amperes = state.amperesInto(branch);
            for (int k = 0; k < 6; k++) {
                Node node = new Node(branch.terminals().get(k / 3).bus(), 1 + k % 3);
                leaving.merge(node, new Complex_F64(amperes.getReal(k, 0), amperes.getImag(k, 0)), Complex_F64::plus);
            }
        }
        for (int port = 0; port < 6; port++) {
            Node node = flow.ports().get(port);
            leaving.merge(node, amperes(kw[port], kvar[port], volts(state, node)), Complex_F64::plus);
        }
        for (BackgroundLoad load : feeder.loads()) {
            Node from = new Node(load.bus(), load.from()[0]);
            Node to = new Node(load.bus(), load.to()[0]);
            Complex_F64 across = volts(state, from).minus(volts(state, to));
            double pu = across.getMagnitude() / load.ratedVolts();
            double scale = load.generator() ? 1 : 0.7;
            Complex_F64 drawn = amperes(
                    scale * load.kw() * load.model().kwShare(pu),
                    scale * load.kvar() * load.model().kvarShare(pu),
                    across);
            leaving.merge(from, drawn, Complex_F64::plus);
            leaving.merge(to, new Complex_F64().minus(drawn), Complex_F64::plus);
        }

        leaving.keySet().removeIf(node -> node.bus() == 0 || !node.isPhase());
        assertThat(leaving)
                .hasSize(3 * 39)
                .allSatisfy((node, amperes) -> assertThat(
                                amperes.times(volts(state, node)).getMagnitude())
                        .as("VA at %s", node)
                        .isLessThan(1e-3));
    }

    private static Complex_F64 volts(FlowState state, Node node) {
        ZMatrixRMaj volts = state.voltsAt(List.of(new Terminal(node.bus(), new int[] {node.conductor()})));
        return new Complex_F64(volts.data[0], volts.data[1]);
    }

    private static Complex_F64 amperes(double kw, double kvar, Complex_F64 volts) {
        return new Complex_F64(1000 * kw, -1000 * kvar).divide(new Complex_F64(volts.real, -volts.imaginary));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void sensitivitiesAreCentralDifferences(int seed) {
        Random random = new Random(seed);
        PowerFlow flow = randomFlow(random);
        double[][] power = {
            random.doubles(6, -8, 8).toArray(), random.doubles(6, -3, 3).toArray()
        };
        FlowState state = flow.solve(Conditions.NOMINAL, power[0], power[1], null);
        Sensitivities sensitivities = new Sensitivities(state);
        double[] values = state.values();
        for (int k = 0; k < 12; k++) {
            double[][] ends = new double[2][];
            for (int end = 0; end < 2; end++) {
                double[][] moved = {power[0].clone(), power[1].clone()};
                moved[k / 6][k % 6] += end == 0 ? -0.002 : 0.002;
                ends[end] =
                        flow.solve(Conditions.NOMINAL, moved[0], moved[1], null).values();
            }
            for (int quantity = 0; quantity < values.length; quantity++) {
                if (values[quantity] > 0.01) {
                    Sensitivities.Gradient gradient = sensitivities.of(quantity);
                    assertThat((k < 6 ? gradient.perKw() : gradient.perKvar())[k % 6])
                            .isCloseTo((ends[1][quantity] - ends[0][quantity]) / 0.004, within(2e-6));
                }
            }
        }
    }

    @Test
    void aLoadOutsideItsRangeTurnsIntoAnImpedance() {
        LoadModel model = new LoadModel(LoadModel.Zip.POWER, LoadModel.Zip.POWER, 0.5, 0.95, 1.05, 0);

        assertThat(model.kwShare(0.96)).isEqualTo(1);
        assertThat(model.kwShare(1.1)).isCloseTo(Math.pow(1.1 / 1.05, 2), within(1e-12));
        assertThat(model.kwShare(0.725) / 0.725).isCloseTo((0.5 + 1 / 0.95) / 2, within(1e-12));
        assertThat(model.kwShare(0.4)).isCloseTo(0.16, within(1e-12));
    }
}
