package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** (P2) for any polytope. Axes that cannot have width are fixed at an inner point, and the rest form the program. */
final class PolytopeFitter implements BoxFitter {
    private static final double NEGLIGIBLE = 1e-11;

    private final PolytopeInterior interior;
    private final double @Nullable [] aspect;
    private final Deadline deadline;
    private final HalfSpaces slice;
    private final Box largest;

    PolytopeFitter(Polytope polytope, double @Nullable [] aspect, Deadline deadline) {
        this.interior = PolytopeInterior.of(polytope, deadline);
        this.aspect = interior.isFlat() ? null : aspect;
        this.deadline = deadline;
        this.slice = slice(polytope);
        BoxScaling scaling = new BoxScaling(
                wide(interior.scaling().centre()), wide(interior.scaling().widths()));
        Optional<Box> found = interior.wideAxes().length == 0 ? Optional.empty() : fit(slice, scaling);
        this.largest = found.orElseGet(() -> Box.point(polytope.natural()));
    }

    @Override
    public Box largest() {
        return largest;
    }

    @Override
    public Optional<Box> largestIn(Box window, double[] leastWidths) {
        HalfSpaces region = within(wide(window.lower()), wide(window.upper()));
        Polytope centres = centresOfBoxes(region, wide(leastWidths));
        if (centres.isEmpty()) {
            return Optional.empty();
        }
        BoxScaling first = BoxScaling.of(largest);
        double[] centre = new double[interior.wideAxes().length];
        centres.nearest(wide(first.centre()), centre, null);
        return fit(region, new BoxScaling(centre, wide(first.widths())));
    }

    private Optional<Box> fit(HalfSpaces region, BoxScaling scaling) {
        double[] shape = aspect;
        Optional<Box> found = shape == null
                ? region.largestBox(scaling, deadline)
                : region.largestHomothet(new BoxSet(new Box(new double[shape.length], shape), shape), scaling, deadline)
                        .map(homothet -> new Box(homothet.shift(), homothet.place(shape)));
        return found.filter(region::hold).map(box -> new Box(whole(box.lower()), whole(box.upper())));
    }

    private HalfSpaces slice(Polytope polytope) {
        double[] fixed = whole(new double[interior.wideAxes().length]);
        List<double[]> rows = new ArrayList<>();
        double[] limits = new double[polytope.b().length];
        for (int i = 0; i < limits.length; i++) {
            double[] row = wide(polytope.a()[i]);
            if (Vectors.largestMagnitude(row) > NEGLIGIBLE) {
                limits[rows.size()] = polytope.b()[i] - Vectors.dot(polytope.a()[i], fixed);
                rows.add(row);
            }
        }
        return new HalfSpaces(rows.toArray(double[][]::new), Arrays.copyOf(limits, rows.size()));
    }

    private HalfSpaces within(double[] lower, double[] upper) {
        List<double[]> rows = new ArrayList<>(Arrays.asList(slice.a()));
        double[] limits = Arrays.copyOf(slice.b(), rows.size() + 2 * lower.length);
        for (int face = 0; face < 2 * lower.length; face++) {
            double limit = face % 2 == 0 ? -lower[face / 2] : upper[face / 2];
            if (Double.isFinite(limit)) {
                double[] row = new double[lower.length];
                row[face / 2] = face % 2 == 0 ? -1 : 1;
                limits[rows.size()] = limit;
                rows.add(row);
            }
        }
        return new HalfSpaces(rows.toArray(double[][]::new), Arrays.copyOf(limits, rows.size()));
    }

    private static Polytope centresOfBoxes(HalfSpaces region, double[] widths) {
        double[] limits = region.b().clone();
        for (int i = 0; i < limits.length; i++) {
            for (int k = 0; k < widths.length; k++) {
                limits[i] -= Math.abs(region.a()[i][k]) * widths[k] / 2;
            }
        }
        return Polytope.of(region.a(), limits);
    }

    private double[] wide(double[] whole) {
        return Arrays.stream(interior.wideAxes()).mapToDouble(k -> whole[k]).toArray();
    }

    private double[] whole(double[] wide) {
        double[] point = interior.scaling().centre().clone();
        for (int i = 0; i < wide.length; i++) {
            point[interior.wideAxes()[i]] = wide[i];
        }
        return point;
    }
}
