package dev.flexsum.testing;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** All devices in one linear or mixed-integer programme for OR-Tools: what a user would write without this service. */
public final class GeneralProgram implements AutoCloseable {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    static {
        Loader.loadNativeLibraries();
    }

    private record Term(MPVariable variable, double weight) {}

    private final MPSolver solver;
    private final int dimension;
    private final List<List<List<Term>>> flows = new ArrayList<>();
    private final List<? extends FlexSet> sets;

    /** By set: for a store, its state before each step at which it can act. */
    private final List<MPVariable[]> states = new ArrayList<>();

    private final MPVariable[] fleet;
    private double constant;

    /** With {@code physical}, binaries keep a lossy store from charging and discharging at once. */
    public GeneralProgram(String solverName, List<? extends FlexSet> sets, boolean physical) {
        solver = MPSolver.createSolver(solverName);
        solver.suppressOutput();
        dimension = sets.get(0).dimension();
        this.sets = sets;
        for (FlexSet set : sets) {
            states.add(new MPVariable[dimension]);
            flows.add(flowsOf(set, physical));
        }
        fleet = sumOf(IntStream.range(0, sets.size()).toArray(), LimitWeights.ONES);
    }

    /** The true optimum, or nothing where the limits cannot be kept. */
    public static OptionalDouble optimum(List<? extends FlexSet> sets, Objective objective, List<GridLimit> limits) {
        boolean lossy = sets.stream().anyMatch(set -> set instanceof StorageSet store && store.lossy());
        try (GeneralProgram program = new GeneralProgram(lossy ? "SCIP" : "CLP", sets, true)) {
            return program.minimising(objective).under(limits).solve();
        }
    }

    /** The least of {@code price·point}. */
    public static double leastCost(List<? extends FlexSet> sets, double[] price) {
        return optimum(sets, new Cost(new double[price.length], price, price, 0), List.of())
                .orElseThrow();
    }

    public MPSolver solver() {
        return solver;
    }

    public GeneralProgram under(List<GridLimit> limits) {
        for (GridLimit limit : limits) {
            MPVariable[] sum = sumOf(limit.members(), limit.weights());
            for (int t = 0; t < dimension; t++) {
                sum[t].setBounds(limit.lowKw()[t], limit.highKw()[t]);
            }
        }
        return this;
    }

    /** Takes a peak or a cost. */
    public GeneralProgram minimising(Objective objective) {
        if (objective instanceof Peak peak) {
            chargePeak(peak.baseKw(), -INFINITY, 1);
            return this;
        }
        Cost cost = (Cost) objective;
        if (cost.demandChargePerKw() > 0) {
            chargePeak(cost.baseKw(), 0, cost.demandChargePerKw());
        }
        for (int t = 0; t < cost.baseKw().length; t++) {
            solver.objective().setCoefficient(fleet[t], cost.buy()[t]);
            constant += cost.buy()[t] * cost.baseKw()[t];
            if (cost.sell()[t] < cost.buy()[t]) {
                MPVariable exported = variable(0, INFINITY);
                row(-cost.baseKw()[t], INFINITY, List.of(new Term(exported, 1), new Term(fleet[t], 1)));
                solver.objective().setCoefficient(exported, cost.buy()[t] - cost.sell()[t]);
            }
        }
        return this;
    }

    /** Keeps the objective at a value or under it, and from now on minimises nothing else. */
    public GeneralProgram atMost(double value) {
        row(
                -INFINITY,
                value - constant,
                Arrays.stream(solver.variables())
                        .map(variable -> new Term(variable, solver.objective().getCoefficient(variable)))
                        .toList());
        solver.objective().clear();
        constant = 0;
        return this;
    }

    /** Adds a cost per kW that one set draws, and one per kW that a lossy store gives. */
    public GeneralProgram charging(int set, double[] perKwDrawn, double perKwGiven) {
        for (int t = 0; t < dimension; t++) {
            for (Term term : flows.get(set).get(t)) {
                solver.objective().setCoefficient(term.variable(), term.weight() > 0 ? perKwDrawn[t] : perKwGiven);
            }
        }
        return this;
    }

    /**
     * Lets stores and boxes sell reserve, at prices for each kW and step. With losses, the ceiling is held cautiously.
     *
     * @param incrementKw 0 for bids of any size
     */
    public GeneralProgram sellingReserve(
            double[] upPrice, double[] downPrice, int block, int sustain, boolean symmetric, double incrementKw) {
        MPVariable[] bids = new MPVariable[dimension];
        for (int sign : new int[] {-1, 1}) {
            MPConstraint[] sums = new MPConstraint[dimension];
            for (int t = 0; t < dimension; t++) {
                if (sign < 0 || !symmetric) {
                    bids[t] = t % block > 0 ? bids[t - 1] : solver.makeVar(0, INFINITY, incrementKw > 0, "");
                }
                sums[t] = solver.makeConstraint(0, 0);
                sums[t].setCoefficient(bids[t], incrementKw > 0 ? -incrementKw : -1);
            }
            for (int i = 0; i < sets.size(); i++) {
                List<List<Term>> called = new ArrayList<>();
                Box range = sets.get(i).powerRange();
                for (int t = 0; t < dimension; t++) {
                    MPVariable share = variable(0, range.width(t));
                    solver.objective().setCoefficient(share, -(sign < 0 ? upPrice : downPrice)[t]);
                    sums[t].setCoefficient(share, 1);
                    called.add(new ArrayList<>(flows.get(i).get(t)));
                    called.get(t).add(new Term(share, sign));
                    row(range.lower()[t], range.upper()[t], called.get(t));
                }
                if (sets.get(i) instanceof StorageSet store) {
                    holdActivations(store, states.get(i), called, sign, sustain);
                }
            }
        }
        return this;
    }

    /** Follows a bound on the state through each activation, from the plan's state at its start. */
    private void holdActivations(StorageSet store, MPVariable[] plan, List<List<Term>> called, int sign, int sustain) {
        for (int first = store.from(); first < store.to(); first++) {
            MPVariable state = plan[first];
            for (int t = first; t < Math.min(store.to(), first + sustain); t++) {
                StateLaw law = store.law(t);
                MPVariable next = sign < 0
                        ? variable(store.floor()[t] - 1e-9, INFINITY)
                        : variable(-INFINITY, store.ceiling()[t] + 1e-9);
                double[] slopes = sign > 0 || store.lowKw()[t] >= 0 || law.gain() == law.drain()
                        ? new double[] {store.highKw()[t] > 0 ? law.gain() : law.drain()}
                        : new double[] {law.gain(), law.drain()};
                for (double slope : slopes) {
                    List<Term> terms =
                            new ArrayList<>(List.of(new Term(next, sign), new Term(state, -sign * law.keep())));
                    called.get(t).forEach(term -> terms.add(new Term(term.variable(), -sign * slope * term.weight())));
                    row(sign * store.drift()[t], INFINITY, terms);
                }
                state = next;
            }
        }
    }

    /** Empty where infeasible; throws where the solver gives up. */
    public OptionalDouble solve() {
        return optimumOf(solver).stream().map(value -> value + constant).findAny();
    }

    public static OptionalDouble optimumOf(MPSolver solver) {
        MPSolverParameters parameters = new MPSolverParameters();
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 1e-7);
        // At its usual tolerance, SCIP's presolve takes a replay's narrow ranges for points and finds them infeasible.
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-9);
        MPSolver.ResultStatus status = solver.isMip() ? solver.solve(parameters) : solver.solve();
        if (status == MPSolver.ResultStatus.INFEASIBLE) {
            return OptionalDouble.empty();
        }
        if (status != MPSolver.ResultStatus.OPTIMAL) {
            throw new IllegalStateException("the general solver ended " + status);
        }
        return OptionalDouble.of(solver.objective().value());
    }

    @Override
    public void close() {
        solver.delete();
    }

    private void chargePeak(double[] baseKw, double least, double price) {
        MPVariable peak = variable(least, INFINITY);
        for (int t = 0; t < baseKw.length; t++) {
            row(baseKw[t], INFINITY, List.of(new Term(peak, 1), new Term(fleet[t], -1)));
        }
        solver.objective().setCoefficient(peak, price);
    }

    private MPVariable[] sumOf(int[] members, LimitWeights weights) {
        MPVariable[] sum = new MPVariable[dimension];
        for (int t = 0; t < dimension; t++) {
            sum[t] = variable(-INFINITY, INFINITY);
            List<Term> terms = new ArrayList<>(List.of(new Term(sum[t], -1)));
            for (int i : members) {
                double weight = weights.of(i) == null ? 1 : weights.of(i)[t];
                flows.get(i).get(t).forEach(term -> terms.add(new Term(term.variable(), weight * term.weight())));
            }
            row(0, 0, terms);
        }
        return sum;
    }

    private List<List<Term>> flowsOf(FlexSet set, boolean physical) {
        if (set instanceof StorageSet store) {
            return store(store, physical);
        }
        if (set instanceof Polygon polygon) {
            return mixture(IntStream.range(0, polygon.vertexCount())
                    .mapToObj(v -> new double[] {polygon.kw(v), polygon.kvar(v)})
                    .toList());
        }
        List<Term> kw = IntStream.range(0, dimension)
                .mapToObj(t -> new Term(
                        set instanceof BoxSet box
                                ? variable(box.bounds().lower()[t], box.bounds().upper()[t])
                                : variable(-INFINITY, INFINITY),
                        1))
                .toList();
        if (set instanceof Polytope polytope) {
            for (int i = 0; i < polytope.b().length; i++) {
                double[] normal = polytope.a()[i];
                row(
                        -INFINITY,
                        polytope.b()[i],
                        IntStream.range(0, dimension)
                                .mapToObj(t -> new Term(kw.get(t).variable(), normal[t]))
                                .toList());
            }
        } else if (!(set instanceof BoxSet)) {
            throw new IllegalArgumentException("no programme for " + set);
        }
        return kw.stream().map(List::of).toList();
    }

    private List<List<Term>> mixture(List<double[]> vertices) {
        List<Term> weights =
                vertices.stream().map(vertex -> new Term(variable(0, 1), 1)).toList();
        row(1, 1, weights);
        return IntStream.range(0, dimension)
                .mapToObj(t -> IntStream.range(0, vertices.size())
                        .mapToObj(v -> new Term(weights.get(v).variable(), vertices.get(v)[t]))
                        .toList())
                .toList();
    }

    private List<List<Term>> store(StorageSet store, boolean physical) {
        List<List<Term>> kw = new ArrayList<>(Collections.nCopies(dimension, List.of()));
        MPVariable state = variable(store.start(), store.start());
        for (int t = store.from(); t < store.to(); t++) {
            states.get(states.size() - 1)[t] = state;
            StateLaw law = store.law(t);
            double low = store.lowKw()[t];
            double high = store.highKw()[t];
            MPVariable next = variable(store.floor()[t], store.ceiling()[t]);
            List<Term> balance = new ArrayList<>(List.of(new Term(next, 1), new Term(state, -law.keep())));
            if (law.drain() == law.gain() || low >= 0 || high <= 0) {
                MPVariable net = variable(low, high);
                balance.add(new Term(net, high > 0 ? -law.gain() : -law.drain()));
                kw.set(t, List.of(new Term(net, 1)));
            } else {
                MPVariable charge = variable(0, high);
                MPVariable discharge = variable(0, -low);
                balance.addAll(List.of(new Term(charge, -law.gain()), new Term(discharge, law.drain())));
                kw.set(t, List.of(new Term(charge, 1), new Term(discharge, -1)));
                if (physical) {
                    MPVariable charging = solver.makeBoolVar("");
                    row(-INFINITY, 0, List.of(new Term(charge, 1), new Term(charging, -high)));
                    row(-INFINITY, -low, List.of(new Term(discharge, 1), new Term(charging, -low)));
                }
            }
            row(store.drift()[t], store.drift()[t], balance);
            state = next;
        }
        return kw;
    }

    private MPVariable variable(double low, double high) {
        return solver.makeNumVar(low, high, "");
    }

    private void row(double low, double high, List<Term> terms) {
        MPConstraint row = solver.makeConstraint(low, high);
        terms.forEach(term -> row.setCoefficient(term.variable(), term.weight()));
    }
}
