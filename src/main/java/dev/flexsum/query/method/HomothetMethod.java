package dev.flexsum.query.method;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.coverage.Coverage;
import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.aggregate.homothet.PqHomothets;
import dev.flexsum.aggregate.homothet.VirtualBattery;
import dev.flexsum.aggregate.minkowski.PolygonSum;
import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.aggregate.scenario.StepClock;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.query.answer.Region;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One scaled and shifted prototype per device, summed: a polygon for an instant, a virtual battery on a horizon. */
final class HomothetMethod implements InnerMethod {
    /** The records around a device's homothet, beside the array of its shift. */
    private static final int BYTES_PER_HOMOTHET = 40;

    /** A schedule that misses the battery by less than this share of its size misses only by rounding. */
    private static final double ROUNDING = 1e-12;

    private final List<double[]> directions;

    /** @param directions the prices per kWh that the caller expects on a horizon */
    HomothetMethod(List<double[]> directions) {
        this.directions = directions;
    }

    @Override
    public Approximation approximate(QueryContext context, List<? extends FlexSet> sets, BoxSettings settings) {
        QueryParameters parameters = context.parameters();
        // For an instant, each device's shape is held too.
        int numbers = parameters.instant() ? 2 * parameters.polygonSides() : parameters.dimension();
        context.memory().reserve(sets.size() * (BYTES_PER_HOMOTHET + Memory.bytesOfArray(numbers)));
        if (parameters.instant()) {
            PqHomothets homothets =
                    PqHomothets.of(sets.stream().map(Polygon.class::cast).toList(), parameters.deadline());
            return new InPlane(homothets, PolygonSum.of(homothets.summands()));
        }
        context.memory().reserve(VirtualBattery.bytesOfSearch(parameters.dimension()));
        StepClock clock = parameters.clock();
        VirtualBattery battery = VirtualBattery.of(sets, new PriceOutlook(clock, directions), parameters.deadline());
        if (battery.fixedDevices() > 0) {
            context.warnings()
                    .add(
                            null,
                            "devices-held-fixed",
                            ("%d of the %d devices add only a fixed schedule, since a copy of the one prototype does not fit them or would save less;"
                                            + " select devices of one kind, or use method exact or vertices")
                                    .formatted(battery.fixedDevices(), sets.size()));
        }
        VirtualBattery natural = VirtualBattery.natural(sets, clock.hours(), parameters.deadline());
        boolean holdsNatural = battery.battery().violation(natural.battery().lowKw())
                <= ROUNDING * battery.battery().size();
        return new OnHorizon(parameters, sets, battery, holdsNatural ? null : natural);
    }

    private record InPlane(PqHomothets homothets, Polygon sum) implements Approximation {
        @Override
        public List<InnerSet> union() {
            return List.of(homothets);
        }

        @Override
        public List<Region> regions() {
            return List.of(Region.of(sum));
        }

        @Override
        public double area() {
            return sum.area();
        }

        @Override
        public Optional<Coverage> sampleCoverage() {
            throw new IllegalStateException("the plane is measured exactly");
        }
    }

    /**
     * A battery without losses cannot tell a cycle from standing still, so one that cycles lossy stores must always draw what they
     * could lose, and the natural schedule is not in it. Nor is it where devices add a cheaper fixed schedule.
     *
     * @param natural the union's second part, so that it is never worse than doing nothing; null where the battery holds it
     */
    private record OnHorizon(
            QueryParameters parameters,
            List<? extends FlexSet> sets,
            VirtualBattery virtual,
            @Nullable VirtualBattery natural)
            implements Approximation {

        /** Of equally good parts the first is taken, and ties go to the natural schedule. */
        @Override
        public List<InnerSet> union() {
            return natural == null ? List.of(virtual) : List.of(natural, virtual);
        }

        @Override
        public List<Region> regions() {
            Region region = regionOf(virtual.battery());
            return natural == null ? List.of(region) : List.of(region, regionOf(natural.battery()));
        }

        /** The rows come in four blocks of one per step: most power, least power, most energy, least energy. */
        private Region regionOf(StorageSet battery) {
            int steps = battery.dimension();
            // Not rounded: that could leave a flat set empty.
            double[] minKw = battery.lowKw();
            double[] maxKw = battery.highKw();
            double[] minKwh = battery.floor();
            double[] maxKwh = battery.ceiling();
            double[] b = new double[4 * steps];
            for (int t = 0; t < steps; t++) {
                b[t] = maxKw[t];
                b[steps + t] = 0 - minKw[t];
                b[2 * steps + t] = maxKwh[t];
                b[3 * steps + t] = 0 - minKwh[t];
            }
            List<double[]> a = new LazyList<>(b.length, i -> row(i / steps, i % steps));
            return new Region(null, a, b, minKw, maxKw, minKwh, maxKwh);
        }

        private double[] row(int block, int step) {
            double[] row = new double[parameters.dimension()];
            double sign = block % 2 == 0 ? 1 : -1;
            if (block < 2) {
                row[step] = sign;
            } else {
                Arrays.setAll(row, t -> t <= step ? sign * parameters.window().hoursOf(t) : 0);
            }
            return row;
        }

        @Override
        public double area() {
            throw new IllegalStateException("a horizon has no area");
        }

        @Override
        public Optional<Coverage> sampleCoverage() {
            return MonteCarloCoverage.of(sets, parameters.deadline())
                    .map(sum -> sum.share(kw -> virtual.battery().violation(kw) == 0));
        }
    }
}
