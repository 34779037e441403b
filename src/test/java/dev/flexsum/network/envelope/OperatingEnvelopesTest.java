package dev.flexsum.network.envelope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flexsum.fault.Refusal;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Node;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.Conditions;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.PortShare;
import dev.flexsum.network.flow.PowerFlow;
import dev.flexsum.network.flow.TimeSeriesFlow;
import dev.flexsum.testing.Feeders;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds envelopes against closed forms, and replays their corners and inner points through the flow. */
class OperatingEnvelopesTest {
    private static final int STEPS = 2;
    private static final double SLACK = 5e-5;
    private static final double OHMS = 0.5;

    private static OperatingEnvelopes solve(EnvelopeProblem problem) {
        return OperatingEnvelopes.of(problem, Deadline.never(), Memory.UNLIMITED, () -> {});
    }

    private static EnvelopeSite site(
            List<Integer> ports, List<EnvelopeSite.Circuit> circuits, double baseKw, double mostKw) {
        double[] most = Vectors.filled(STEPS, mostKw);
        return new EnvelopeSite(new PortShare(ports, 0), circuits, Vectors.filled(STEPS, baseKw), most, most);
    }

    /** Ports at the end of one resistive line, whose phases do not feel each other. */
    private static TimeSeriesFlow line(double amperes, double kvarOnA) {
        Feeder feeder = new Feeder(
                Feeders.buses(2),
                List.of(Feeders.source(0, Feeders.admittance(1e-7, 0, 1e-7, 0))),
                List.of(Feeders.line("cable", 0, 1, Feeders.admittance(OHMS, 0, OHMS, 0), amperes)),
                List.of());
        PowerFlow flow = new PowerFlow(new Topology(feeder), List.of(new Node(1, 1), new Node(1, 2), new Node(1, 3)));
        PortPower fixed = new PortPower(new double[3], new double[] {kvarOnA, 0, 0});
        return new TimeSeriesFlow(
                flow,
                Collections.nCopies(STEPS, Conditions.NOMINAL),
                Collections.nCopies(STEPS, fixed),
                List.of(),
                t -> "in step " + t);
    }

    /** What one phase of that line carries when its end is at this voltage. */
    private static double kwAt(double pu) {
        return pu * Math.abs(1 - pu) * Feeders.VOLTS * Feeders.VOLTS / OHMS / 1000;
    }

    private static List<EnvelopeSite> twoOnAAndOneOnB() {
        return List.of(
                site(List.of(0), List.of(), 0, 50),
                site(List.of(0), List.of(), 0, 2),
                site(List.of(1), List.of(), 0, 50));
    }

    @Test
    void proportionalEnvelopesFillEachPhase() {
        OperatingEnvelopes found = solve(new EnvelopeProblem(
                line(1000, 0), twoOnAAndOneOnB(), OperatingLimits.USUAL, Fairness.PROPORTIONAL, Sides.BOTH));

        assertThat(found.importKw(0)[0]).isCloseTo(kwAt(0.9) - 2, withinPercentage(0.2));
        assertThat(found.exportKw(0)[0]).isCloseTo(kwAt(1.1) - 2, withinPercentage(0.2));
        assertThat(found.exportKw(1)).containsOnly(2);
        assertThat(found.exportKw(2)[1]).isCloseTo(kwAt(1.1), withinPercentage(0.2));
    }

    @Test
    void equalEnvelopesStopAtTheFullestPhaseOnEachSide() {
        OperatingEnvelopes found = solve(new EnvelopeProblem(
                line(1000, 0), twoOnAAndOneOnB(), OperatingLimits.USUAL, Fairness.EQUAL, Sides.BOTH));

        assertThat(found.importKw(0)[0]).isCloseTo(kwAt(0.9) - 2, withinPercentage(0.2));
        assertThat(found.exportKw(0)[0]).isCloseTo(kwAt(1.1) - 2, withinPercentage(0.2));
        assertThat(found.exportKw(2)).isEqualTo(found.exportKw(0));
    }

    @Test
    void reactiveBaseLoadTakesItsPartOfACablesRating() {
        double amperes = 20;
        double kvar = 3;
        OperatingEnvelopes found = solve(new EnvelopeProblem(
                line(amperes, kvar),
                List.of(site(List.of(0), List.of(), 0, 50)),
                OperatingLimits.USUAL,
                Fairness.EQUAL,
                Sides.IMPORT));

        double sentKw = Math.sqrt(Math.pow(Feeders.VOLTS * amperes / 1000, 2) - kvar * kvar);
        assertThat(found.importKw(0)[0]).isCloseTo(sentKw - OHMS * amperes * amperes / 1000, withinPercentage(0.2));
    }

    @Test
    void withoutLimitsThatBindTheEnvelopesStopShortOfVoltageCollapse() {
        OperatingEnvelopes found = solve(new EnvelopeProblem(
                line(1e6, 0),
                List.of(site(List.of(0), List.of(), 0, 1e4)),
                new OperatingLimits(0, 10, 1),
                Fairness.PROPORTIONAL,
                Sides.IMPORT));

        assertThat(found.importKw(0)[0]).isBetween(0.9 * kwAt(0.5), kwAt(0.5));
    }

    private static EnvelopeProblem homeWithRoofOnAAndCarOnB(double roofKw, double carKw) {
        List<EnvelopeSite.Circuit> circuits = List.of(circuit(0, -roofKw, 0), circuit(1, 0, carKw));
        return new EnvelopeProblem(
                line(1000, 0),
                List.of(site(List.of(0, 1, 2), circuits, 0, 100)),
                OperatingLimits.USUAL,
                Fairness.PROPORTIONAL,
                Sides.EXPORT);
    }

    private static EnvelopeSite.Circuit circuit(int port, double lowKw, double highKw) {
        return new EnvelopeSite.Circuit(
                new PortShare(List.of(port), 0), Vectors.filled(STEPS, lowKw), Vectors.filled(STEPS, highKw));
    }

    @Test
    void whatACarDrawsOnOnePhaseTheRoofMayGiveOnAnother() {
        assertThat(solve(homeWithRoofOnAAndCarOnB(20, 7)).exportKw(0)[0])
                .isCloseTo(kwAt(1.1) - 7, withinPercentage(0.5));
        assertThat(solve(homeWithRoofOnAAndCarOnB(5, 7)).exportKw(0)[0])
                .isCloseTo(3 * kwAt(1.1), withinPercentage(0.5));
        assertThatThrownBy(() -> solve(homeWithRoofOnAAndCarOnB(20, 11)))
                .isInstanceOf(Refusal.class)
                .hasMessageContainingAll("in step 0", "bus 'b1' on phase b", "different phases");
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 24));
    }

    /** A meshed feeder with a background, on which some sites are on several phases, and one may have circuits. */
    private static EnvelopeProblem randomProblem(int seed) {
        Random random = new Random(seed);
        int buses = 4 + random.nextInt(8);
        Feeder feeder = Feeders.random(random, buses, seed % 3, 12);
        List<Node> ports = new ArrayList<>();
        List<EnvelopeSite> sites = new ArrayList<>();
        for (int s = 0, count = 3 + random.nextInt(4); s < count; s++) {
            int bus = 1 + random.nextInt(buses - 1);
            List<Integer> own = new ArrayList<>();
            for (int k = 0, first = random.nextInt(3), phases = Math.max(1, random.nextInt(6) - 2); k < phases; k++) {
                Node node = new Node(bus, 1 + (first + k) % 3);
                if (!ports.contains(node)) {
                    ports.add(node);
                }
                own.add(ports.indexOf(node));
            }
            List<EnvelopeSite.Circuit> circuits = s == 2 && random.nextBoolean()
                    ? List.of(
                            circuit(own.get(0), -8 * random.nextDouble(), 0.5), circuit(0, 0, 3 * random.nextDouble()))
                    : List.of();
            sites.add(site(own, circuits, 2 * random.nextDouble() - 0.5, random.nextInt(4) == 0 ? 3 : 200));
        }
        List<PortPower> fixed = Stream.generate(() -> new PortPower(
                        new double[ports.size()],
                        random.doubles(ports.size(), 0, 2).toArray()))
                .limit(STEPS)
                .toList();
        List<Conditions> conditions = Stream.generate(
                        () -> new Conditions(0.3 * random.nextDouble(), 0.99 + 0.05 * random.nextDouble()))
                .limit(STEPS)
                .toList();
        return new EnvelopeProblem(
                new TimeSeriesFlow(
                        new PowerFlow(new Topology(feeder), ports), conditions, fixed, List.of(), t -> "in step " + t),
                sites,
                new OperatingLimits(0.85 + 0.08 * random.nextDouble(), 1.1, random.nextBoolean() ? 1 : 0.3),
                List.of(Fairness.values()).get(seed % 2),
                List.of(Sides.values()).get(seed / 2 % 3));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyUseIsSafeAndALittleMoreIsNot(int seed) {
        EnvelopeProblem problem = randomProblem(seed);

        OperatingEnvelopes found = solve(problem);

        for (int t = 0; t < STEPS; t++) {
            double[] kw = envelopesOf(found, problem, t);
            double[] more = kw.clone();
            double[] mostKw = problem.mostKw(t);
            Arrays.setAll(more, j -> mostKw[j] == 0 ? kw[j] : Math.min(mostKw[j], 1.02 * kw[j]));
            assertThat(worstExcess(problem, t, kw)).as("safe in step %d", t).isLessThanOrEqualTo(SLACK);
            if (!Arrays.equals(more, kw)) {
                assertThat(worstExcess(problem, t, more))
                        .as("tight in step %d", t)
                        .isPositive();
            }
        }
    }

    /** In each of these, a load on another phase jumps at a corner to which no sensitivity points. */
    @ParameterizedTest
    @ValueSource(ints = {294, 462, 626, 884})
    void aLoadWhosePowerJumpsIsAllowedFor(int seed) {
        EnvelopeProblem problem = randomProblem(seed);

        OperatingEnvelopes found = solve(problem);

        for (int t = 0; t < STEPS; t++) {
            assertThat(worstExcess(problem, t, envelopesOf(found, problem, t))).isLessThanOrEqualTo(SLACK);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void proportionalEnvelopesHaveTheLargerProduct(int seed) {
        EnvelopeProblem problem = randomProblem(seed);
        double[] mostKw = problem.mostKw(0);
        ToDoubleFunction<Fairness> meanLog = fairness -> {
            double[] kw = envelopesOf(
                    solve(new EnvelopeProblem(
                            problem.series(), problem.sites(), problem.limits(), fairness, problem.sides())),
                    problem,
                    0);
            return IntStream.range(0, kw.length)
                    .filter(j -> mostKw[j] > 0)
                    .mapToDouble(j -> Math.log(kw[j]))
                    .average()
                    .orElseThrow();
        };

        assertThat(meanLog.applyAsDouble(Fairness.PROPORTIONAL))
                .isGreaterThan(meanLog.applyAsDouble(Fairness.EQUAL) - 2e-3);
    }

    private static double[] envelopesOf(OperatingEnvelopes found, EnvelopeProblem problem, int step) {
        return IntStream.range(0, 2 * problem.sites().size())
                .mapToDouble(j -> (j % 2 == 0 ? found.importKw(j / 2) : found.exportKw(j / 2))[step])
                .toArray();
    }

    /** Over every corner, and over random points of which some lie on faces. */
    private static double worstExcess(EnvelopeProblem problem, int step, double[] kw) {
        List<List<PortPower>> corners = IntStream.range(0, problem.sites().size())
                .mapToObj(s -> cornersOf(problem, s, step, kw[2 * s], kw[2 * s + 1]))
                .toList();
        int count = corners.stream().mapToInt(List::size).reduce(1, Math::multiplyExact);
        Random random = new Random(step);
        double worst = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < 2 * count; k++) {
            PortPower power = problem.series().fixed().get(step).copy();
            int digits = k;
            for (List<PortPower> own : corners) {
                double inward = k < count || random.nextBoolean() ? 0 : random.nextDouble();
                Vectors.addScaled(
                        power.kw(),
                        1,
                        own.get(digits % own.size())
                                .toward(own.get(random.nextInt(own.size())), inward)
                                .kw());
                digits /= own.size();
            }
            FlowState state = problem.series().solve(step, power, null);
            worst = Math.max(
                    worst,
                    state.converged()
                            ? problem.limits().worstExcess(state.flow().quantities(), state.values())
                            : 1);
        }
        return worst;
    }

    /** Of two circuits, one is at an end of its range and the other as far to one side as the envelope lets it be. */
    private static List<PortPower> cornersOf(
            EnvelopeProblem problem, int index, int step, double importKw, double exportKw) {
        EnvelopeSite site = problem.sites().get(index);
        int ports = problem.series().flow().ports().size();
        List<PortPower> corners = new ArrayList<>();
        for (double netKw : new double[] {importKw, -exportKw}) {
            corners.add(PortPower.none(ports));
            site.meter().addTo(corners.get(corners.size() - 1), netKw, 0);
            for (int c = 0; c < site.circuits().size(); c++) {
                EnvelopeSite.Circuit one = site.circuits().get(c);
                EnvelopeSite.Circuit other = site.circuits().get(1 - c);
                for (double ownKw : new double[] {one.lowKw()[step], one.highKw()[step]}) {
                    double otherKw = Vectors.clamp(netKw - ownKw, other.lowKw()[step], other.highKw()[step]);
                    if (ownKw + otherKw <= importKw + 1e-9 && ownKw + otherKw >= -exportKw - 1e-9) {
                        PortPower power = PortPower.none(ports);
                        one.share().addTo(power, ownKw, 0);
                        other.share().addTo(power, otherKw, 0);
                        corners.add(power);
                    }
                }
            }
        }
        return corners;
    }
}
