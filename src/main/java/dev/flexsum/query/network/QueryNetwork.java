package dev.flexsum.query.network;

import dev.flexsum.device.Battery;
import dev.flexsum.device.Device;
import dev.flexsum.device.Pv;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.TimeSeriesFlow;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.optimize.secure.SecureRegion;
import dev.flexsum.query.answer.NetworkState;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.InstantSets;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.limit.LimitViolations;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.method.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query's feeder: what the solver needs of it, and the check of a schedule under the AC equations. */
public final class QueryNetwork {

    private final QueryContext context;
    private final NetworkOptions options;
    private final FleetOnFeeder connections;
    private final boolean reactive;
    private final SecureNetwork secure;

    public QueryNetwork(QueryContext context, NetworkOptions options) {
        this.context = context;
        QueryParameters parameters = context.parameters();
        reactive = options.reactive() && !parameters.instant();
        this.options = options;
        connections = new FleetOnFeeder(context);
        TimeSeriesFlow series = connections.connect(options, context.devices());
        secure = new SecureNetwork(
                series, options.limits(), parameters.instant(), reactive ? inverters() : SecureNetwork.Inverters.NONE);
    }

    private SecureNetwork.Inverters inverters() {
        Horizon window = context.parameters().window();
        InverterCircle circle = new InverterCircle(context.parameters().polygonSides());
        List<Device> devices = context.devices();
        int[] sets = IntStream.range(0, devices.size())
                .filter(i -> !context.participants().held().get(i))
                .filter(i -> devices.get(i) instanceof Pv
                        || (devices.get(i) instanceof Battery battery && battery.ratedKva() != null))
                .toArray();
        List<FlexSet> kept = context.sets().kept();
        return new SecureNetwork.Inverters(sets, (set, t) -> {
            Box range = kept.get(set).enclosure();
            double[] lowKw = {range.lower()[t]};
            return devices.get(set)
                    .around(new BoxSet(new Box(lowKw, new double[] {range.upper()[t]}), lowKw), window, t, circle);
        });
    }

    SecureNetwork secure() {
        return secure;
    }

    /** For an instant, the secure region of each side that has one. Refused where none has. */
    public List<SecureRegion> regions() {
        if (context.parameters().limitsHoldAlways()
                && !momentsOf(i -> context.sets().onDemand().get(i).bounds().upper())
                        .isSteady()) {
            throw Refusal.unanswerable(
                    "limits-unsupported",
                    "/limitsHold",
                    "a region under a network sees only the mean of holdFor, within which a power or a condition changes; use mean, or a shorter holdFor");
        }
        Problem problem = context.withSites(
                        context.problem(Quadratic.linear(new double[2]), List.of(), StoppingRule.ANY), false)
                .reportingTo(Progress.IGNORED);
        InstantSets sets = context.sets().instant();
        List<Solution.OverLimits> failures = new ArrayList<>();
        List<SecureRegion> regions = sets.sides().stream()
                .flatMap(side -> SecureRegion.of(side, problem, secure, failures::add).stream())
                .toList();
        if (regions.isEmpty()) {
            Solution.OverLimits first = failures.get(0);
            Solution.OverLimits closest =
                    new Solution.OverLimits(first.sums(), first.proved() && sets.isConvex(), first.network());
            throw LimitViolations.refusal(closest, List.of(), faultsOf(closest), context.parameters(), Method.EXACT);
        }
        return regions;
    }

    /** By device, its kvar over the horizon; null where the query has none there. */
    @Nullable
    IntFunction<double[]> kvarOf(@Nullable NetworkSolution network) {
        double[] none = new double[secure.series().steps()];
        double[] @Nullable [] kvar = kvarIn(network);
        return reactive ? i -> Objects.requireNonNullElse(kvar[i], none) : null;
    }

    private double[] @Nullable [] kvarIn(@Nullable NetworkSolution network) {
        return network == null ? new double[context.devices().size()][] : network.kvar();
    }

    /** Solves the flows of a schedule once more, apart from the solver that made it, and refuses one that breaks a limit. */
    NetworkState stateOf(IntFunction<double[]> points, @Nullable NetworkSolution network) {
        int steps = secure.series().steps();
        int voltages = secure.quantities().voltages();
        double[] minVoltagePu = new double[steps];
        double[] maxVoltagePu = new double[steps];
        double[] maxLoading = new double[steps];
        double[] lossKw = new double[steps];
        double[] worstExcess = new double[steps];
        secure.series()
                .solveAll(
                        (i, t) -> points.apply(i)[t],
                        secure.kvarOf(points, kvarIn(network)),
                        context.deadline(),
                        (t, state) -> {
                            double[] values = state.values();
                            minVoltagePu[t] =
                                    Arrays.stream(values, 0, voltages).min().orElseThrow();
                            maxVoltagePu[t] =
                                    Arrays.stream(values, 0, voltages).max().orElseThrow();
                            maxLoading[t] = Arrays.stream(values, voltages, values.length)
                                    .max()
                                    .orElse(0);
                            lossKw[t] = state.lossKw();
                            worstExcess[t] = secure.worstExcess(values);
                        });
        for (int t = 0; t < steps; t++) {
            if (!(worstExcess[t] <= OperatingLimits.PROMISED)) {
                throw Refusal.unanswerable(
                        "limits-undecided",
                        "/network",
                        "the schedule that was found breaks the network's limits "
                                + secure.series().when().apply(t));
            }
        }
        checkWithinSteps(points, kvarIn(network));
        return new NetworkState(
                PowerRounding.all(minVoltagePu),
                PowerRounding.all(maxVoltagePu),
                PowerRounding.all(maxLoading),
                PowerRounding.all(lossKw),
                new NetworkReport(secure, network).binding());
    }

    /** Whether a schedule that steers no kvar keeps them. One whose flow does not converge does not. */
    boolean keepsLimits(IntFunction<double[]> points) {
        TimeSeriesFlow series = secure.series();
        double[] @Nullable [] kvar = kvarIn(null);
        boolean onMeans = IntStream.range(0, series.steps()).parallel().allMatch(t -> {
            context.deadline().checkOverdue();
            FlowState state = series.solve(t, secure.powerAt(t, points, kvar), null);
            return state.converged() && secure.worstExcess(state.values()) <= OperatingLimits.PROMISED;
        });
        return onMeans
                && (!context.parameters().limitsHoldAlways()
                        || momentsOf(points)
                                .find(t -> secure.powerAt(t, points, kvar), true)
                                .isEmpty());
    }

    /** The solver sees only the means of the steps, so the caller is told if the limits happen not to hold at each moment. */
    private void checkWithinSteps(IntFunction<double[]> points, double[] @Nullable [] kvar) {
        boolean always = context.parameters().limitsHoldAlways();
        momentsOf(points).find(t -> secure.powerAt(t, points, kvar), always).ifPresent(excess -> {
            if (always) {
                throw Refusal.unanswerable(
                        "limits-unsupported",
                        "/limitsHold",
                        "a plan under a network sees only the mean of each step, and " + excess.describe()
                                + "; use shorter steps");
            }
            context.warnings().addOfLimit(null, MomentaryExcess.WARNING, excess.describe());
        });
    }

    private MomentaryFlows momentsOf(IntFunction<double[]> points) {
        Stream<MomentaryFlows.Member> steered = IntStream.range(
                        0, context.devices().size())
                .filter(i -> context.devices()
                        .get(i)
                        .splitsSteps(context.parameters().window()))
                .mapToObj(i -> new MomentaryFlows.Member(
                        context.devices().get(i), secure.series().shares().get(i), () -> points.apply(i)));
        return new MomentaryFlows(
                context, secure, options, Stream.concat(steered, connections.unevenOthers().stream()));
    }

    List<Fault> faultsOf(Solution.OverLimits closest) {
        return new NetworkReport(secure, closest.network()).broken();
    }
}
