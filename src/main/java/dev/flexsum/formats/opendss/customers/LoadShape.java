package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.NumberFiles;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Multipliers over time, or kW where {@code useactual} is set. */
public final class LoadShape extends PointList {
    public static final DssClass TYPE = DssClass.of("LoadShape", """
            npts interval mult hour mean stddev csvfile sngfile dblfile action qmult useactual pmax qmax sinterval
            minterval pbase qbase pmult pqcsvfile memorymapping mode interpolation like""", LoadShape::new);

    /** The day that OpenDSS has built in, under the name {@code default}. */
    public static final String BUILT_IN =
            "npts=24 mult=(.677 .6256 .6087 .5833 .58028 .6025 .657 .7477 .832 .88 .94 .989 .985"
                    + " .98 .9898 .999 1 .958 .936 .913 .876 .876 .828 .756)";

    private static final double SECONDS_PER_HOUR = 3600;
    private static final double FINEST_RESAMPLING_SECONDS = 60;

    private int points = MOST_POINTS;

    /** 0 where each point has an hour of its own. */
    private double intervalSeconds = SECONDS_PER_HOUR;

    private double[] real = {};
    private double[] reactive = {};
    private double[] hours = {};
    private boolean actual;
    private double realBase;
    private int peak;
    private Customer.@Nullable Shape shape;

    @Override
    protected boolean set(String property, Argument value) {
        shape = null;
        switch (property) {
            case "npts" ->
                points = value.integer(0, Integer.MAX_VALUE) == 0 ? MOST_POINTS : value.integer(1, MOST_POINTS);
            case "interval" -> intervalSeconds = SECONDS_PER_HOUR * value.between(0, 1e5);
            case "minterval" -> intervalSeconds = 60 * value.between(0, 1e7);
            case "sinterval" -> intervalSeconds = value.between(0, 1e9);
            case "mult", "pmult" -> setReal(value.numbers(points));
            case "qmult" -> reactive = held(value.numbers(points));
            case "hour" -> hours = held(value.numbers(points));
            case "csvfile", "pqcsvfile" -> readColumns(value, property.equals("pqcsvfile"));
            case "sngfile", "dblfile" -> readBinary(value, property.equals("sngfile"));
            case "useactual" -> actual = value.yes();
            case "pbase" -> realBase = value.number();
            case "action" -> {
                if (value.initial() != 'n') {
                    return false;
                }
                normalise();
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private void setReal(double[] values) {
        real = held(values);
        peak = 0;
        for (int k = 1; k < real.length; k++) {
            peak = Math.abs(real[k]) > Math.abs(real[peak]) ? k : peak;
        }
    }

    private void readColumns(Argument file, boolean withReactive) {
        int column = 0;
        if (intervalSeconds == 0) {
            hours = held(NumberFiles.column(file, column++, false, points));
        }
        setReal(NumberFiles.column(file, column, false, points));
        if (withReactive) {
            reactive = held(NumberFiles.column(file, column + 1, false, points));
        }
    }

    private void readBinary(Argument file, boolean single) {
        double[] values = NumberFiles.binary(file, single, intervalSeconds == 0 ? 2 * points : points);
        if (intervalSeconds == 0) {
            hours = held(ofPairs(values, 0));
            setReal(ofPairs(values, 1));
        } else {
            setReal(values);
        }
    }

    private void normalise() {
        double base = realBase > 0 ? realBase : Math.abs(peakKw());
        if (base != 0) {
            setReal(Arrays.stream(real).map(value -> value / base).toArray());
        }
        actual = false;
    }

    boolean isActual() {
        return actual;
    }

    double peakKw() {
        return real.length == 0 ? 0 : real[peak];
    }

    /** At the time of the peak in kW. */
    double peakKvar() {
        return peak < reactive.length ? reactive[peak] : 0;
    }

    /** Null if it has no points. OpenDSS's first point is for the end of the first interval, and here it holds throughout that. */
    Customer.@Nullable Shape shape() {
        if (real.length == 0) {
            note("these shapes have no points, and were left out");
            return null;
        }
        if (reactive.length > 0) {
            note("a device keeps one power factor, so its kvar does not follow the qmult of these shapes");
        }
        if (shape == null) {
            shape = intervalSeconds > 0 ? new Customer.Shape(duration(intervalSeconds), real) : resampled();
        }
        return shape;
    }

    private static Duration duration(double seconds) {
        double whole = Math.rint(seconds);
        return Duration.ofMillis(Math.max(
                1, Math.round(1000 * (Math.abs(seconds - whole) < 1e-3 * seconds ? whole : seconds))));
    }

    /** At the shortest interval that it has, along straight lines between its points. */
    private Customer.Shape resampled() {
        int count = Math.min(hours.length, real.length);
        double gap = IntStream.range(1, count)
                .mapToDouble(k -> hours[k] - hours[k - 1])
                .min()
                .orElse(1);
        if (count == 0 || gap < 0 || hours[count - 1] <= 0 || hours[count - 1] > 1e5) {
            throw refuse("has no interval, and so needs hours that rise, up to 100,000");
        }
        Duration step =
                duration(Math.max(FINEST_RESAMPLING_SECONDS, Math.min(gap, hours[count - 1]) * SECONDS_PER_HOUR));
        double stepHours = step.toMillis() / 1000.0 / SECONDS_PER_HOUR;
        int steps = (int) Math.max(1, Math.round(hours[count - 1] / stepHours));
        circuit().limits().points().spend(steps);
        double[] times = Arrays.copyOf(hours, count);
        return new Customer.Shape(
                step,
                IntStream.rangeClosed(1, steps)
                        .mapToDouble(k -> XyCurve.interpolate(
                                times, real, Math.max(times[0], Math.min(times[count - 1], k * stepHours))))
                        .toArray());
    }
}
