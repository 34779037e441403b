package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.network.flow.PortShare;
import dev.flexsum.network.flow.Sensitivities;
import dev.flexsum.optimize.modes.Subproblem;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A problem with the network's rows as further limits. Each row is scaled so that the set which counts most in it counts 1, so it
 * reads in kW like any other limit.
 *
 * <p>A limit has one row per axis, on that axis alone. On a horizon, the k-th limit therefore holds the k-th row of every step, and
 * each inverter's kvar are an auxiliary set. At an instant a row spans both axes, so it is a limit of its own: a·kW + u ≤ c on the
 * first axis and b·kvar − u ≤ 0 on the second, with an auxiliary set for u.
 */
final class LinearisedProblem {
    /** Per unit and kW. A row on which no set has even this much say is scaled as if one had. */
    private static final double LEAST_SENSITIVITY = 1e-8;

    /** Where a row stands among the limits, and the kW that one unit of its quantity makes. */
    private record Place(Tangent row, int step, int limit, double kwPerUnit) {}

    private final SecureNetwork network;
    private final int inFleet;
    private final List<FlexSet> sets;

    /** Of the sets that draw power: the fleet's, and the inverters' kvar. */
    private final List<Box> ranges;

    private final List<GridLimit> limits = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();

    /**
     * @param inverters in the order of the network's
     * @param alike whether all rows get the same scale, so that their excess is weighed per unit
     */
    LinearisedProblem(
            Subproblem stated,
            SecureNetwork network,
            List<StepTangents> steps,
            List<CapabilityCuts> inverters,
            boolean alike) {
        this.network = network;
        sets = new ArrayList<>(stated.sets());
        inFleet = sets.size();
        inverters.forEach(inverter -> sets.add(inverter.set()));
        ranges = sets.stream().map(FlexSet::enclosure).toList();
        stated.limits().forEach(limit -> limits.add(limit.ofSite() ? withReactiveSets(limit) : limit));
        for (int k = 0; k < inverters.size(); k++) {
            limits.addAll(inverters.get(k).limits(network.inverters().sets()[k], inFleet + k));
        }
        for (int t = 0; t < steps.size(); t++) {
            List<Tangent> rows = steps.get(t).rows();
            for (int k = 0; k < rows.size(); k++) {
                places.add(new Place(rows.get(k), t, limits.size() + k, 1 / mostSlope(rows.get(k), t)));
            }
        }
        if (alike) {
            double least = places.stream().mapToDouble(Place::kwPerUnit).min().orElse(1);
            places.replaceAll(place -> new Place(place.row(), place.step(), place.limit(), least));
        }
        places.stream()
                .collect(Collectors.groupingBy(Place::limit, TreeMap::new, Collectors.toList()))
                .values()
                .forEach(this::addLimit);
    }

    List<FlexSet> sets() {
        return sets;
    }

    List<GridLimit> limits() {
        return limits;
    }

    int dimension() {
        return ranges.get(0).dimension();
    }

    /** How many of the sets, from the first on, draw power. */
    int steered() {
        return ranges.size();
    }

    int[] axesOf(int step) {
        return network.instant() ? new int[] {0, 1} : new int[] {step};
    }

    boolean canMove(int set, int axis) {
        return ranges.get(set).width(axis) > 0;
    }

    private PortShare shareOf(int set) {
        return network.series()
                .shares()
                .get(set < inFleet ? set : network.inverters().sets()[set - inFleet]);
    }

    /** The change in a quantity for each unit that a set draws on an axis. */
    double slope(int set, int axis, Sensitivities.Gradient gradient) {
        return set >= inFleet || (network.instant() && axis == 1)
                ? shareOf(set).perKvar(gradient)
                : shareOf(set).perKw(gradient);
    }

    private double mostSlope(Tangent row, int step) {
        double most = LEAST_SENSITIVITY;
        for (int axis : axesOf(step)) {
            for (int set = 0; set < steered(); set++) {
                most = canMove(set, axis) ? Math.max(most, Math.abs(slope(set, axis, row.gradient()))) : most;
            }
        }
        return most;
    }

    /** Sites' limits must nest, so each takes in the kvar of the inverters behind it, at no weight. */
    private GridLimit withReactiveSets(GridLimit site) {
        int[] reactive = Arrays.stream(site.members())
                .map(set -> Arrays.binarySearch(network.inverters().sets(), set))
                .filter(k -> k >= 0)
                .map(k -> inFleet + k)
                .toArray();
        double[] zeros = new double[dimension()];
        return reactive.length == 0
                ? site
                : site.on(
                        IntStream.concat(Arrays.stream(site.members()), Arrays.stream(reactive))
                                .toArray(),
                        set -> set < inFleet ? site.weights().of(set) : zeros);
    }

    /** For some rows in different steps. */
    private void addLimit(List<Place> own) {
        Box bounds = Box.open(dimension());
        double[][] weights = new double[steered()][dimension()];
        for (Place place : own) {
            Tangent row = place.row();
            bounds.upper()[place.step()] = place.kwPerUnit()
                    * row.room(row.predicted(network.series().fixed().get(place.step())));
            for (int axis : axesOf(place.step())) {
                for (int set = 0; set < weights.length; set++) {
                    weights[set][axis] = row.sign() * place.kwPerUnit() * slope(set, axis, row.gradient());
                }
            }
        }
        IntStream members = IntStream.range(0, weights.length);
        if (network.instant()) {
            double reach = 1
                    + IntStream.range(0, weights.length)
                            .mapToDouble(set -> Math.abs(weights[set][1])
                                    * Math.max(
                                            -ranges.get(set).lower()[1],
                                            ranges.get(set).upper()[1]))
                            .sum();
            members = IntStream.concat(members, IntStream.of(sets.size()));
            sets.add(Polygon.ofBoundary(new double[] {-reach, reach, reach, -reach}, 2));
            bounds.upper()[1] = 0;
        }
        limits.add(new GridLimit(
                0,
                members.toArray(),
                set -> set < weights.length ? weights[set] : null,
                bounds.lower(),
                bounds.upper()));
    }

    /** Tells each row what it is worth, and whether it is touched, at a solution. */
    void report(double[][] sums, double[][] prices) {
        for (Place place : places) {
            double used = Arrays.stream(axesOf(place.step()))
                    .mapToDouble(axis -> sums[place.limit()][axis])
                    .sum();
            double room = limits.get(place.limit()).highKw()[place.step()] - used;
            place.row()
                    .solved(
                            Math.max(0, prices[place.limit()][place.step()]) * place.kwPerUnit(),
                            room <= StepTangents.TOUCHING * place.kwPerUnit());
        }
    }

    /** By step, the sum of its rows' prices for each kW of the set that counts most. */
    double[] congestionPrices() {
        double[] byStep = new double[network.series().steps()];
        places.forEach(place -> byStep[place.step()] += place.row().price() / place.kwPerUnit());
        return byStep;
    }
}
