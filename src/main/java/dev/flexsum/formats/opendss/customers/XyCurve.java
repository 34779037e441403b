package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.NumberFiles;
import java.util.Arrays;

/** Straight lines through some points, which go on beyond the first and the last. */
public final class XyCurve extends PointList {
    public static final DssClass TYPE = DssClass.of(
            "XYCurve",
            "npts points yarray xarray csvfile sngfile dblfile x y xshift yshift xscale yscale like",
            XyCurve::new);

    private int points = MOST_POINTS;
    private double[] x = {};
    private double[] y = {};

    /** Shifts and scales apply only to what a script asks of the curve by its {@code x} and {@code y}. */
    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "npts" -> points = value.integer(1, MOST_POINTS);
            case "points" -> setPairs(value.numbers(2 * points));
            case "sngfile", "dblfile" -> setPairs(NumberFiles.binary(value, property.equals("sngfile"), 2 * points));
            case "xarray" -> x = held(value.numbers(points));
            case "yarray" -> y = held(value.numbers(points));
            case "csvfile" -> {
                x = held(NumberFiles.column(value, 0, false, points));
                y = held(NumberFiles.column(value, 1, false, points));
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private void setPairs(double[] pairs) {
        x = held(ofPairs(pairs, 0));
        y = held(ofPairs(pairs, 1));
    }

    double at(double position) {
        if (x.length == 0 || x.length != y.length) {
            throw refuse("needs as many values of y as of x, and at least one");
        }
        return interpolate(x, y, position);
    }

    /** @param x rising */
    static double interpolate(double[] x, double[] y, double position) {
        int found = Arrays.binarySearch(x, position);
        if (found >= 0 || x.length == 1) {
            return y[Math.max(0, found)];
        }
        int next = Math.max(1, Math.min(x.length - 1, -found - 1));
        double width = x[next] - x[next - 1];
        return width == 0 ? y[next] : y[next - 1] + (y[next] - y[next - 1]) * (position - x[next - 1]) / width;
    }
}
