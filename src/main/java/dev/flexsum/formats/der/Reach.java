package dev.flexsum.formats.der;

import dev.flexsum.device.Battery;
import dev.flexsum.device.Device;
import dev.flexsum.device.Horizon;
import dev.flexsum.device.Pv;
import dev.flexsum.device.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Share;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The power limits of an inverter over time, and the targets within them that give a step its mean. A battery's charge
 * is no part of them: it moves on after a plan is made.
 */
final class Reach {
    /** What it is to draw from one second of Unix time to another. */
    record Target(long start, long end, double kw, double kvar) {}

    /** A part of a step in which a limit does not change, in microseconds of Unix time. */
    private record Part(long start, long end, double mostKw) {
        long length() {
            return end - start;
        }
    }

    private static final long MICROS_PER_SECOND = 1_000_000;
    private static final double TOLERANCE = 1e-5;

    /** A limit that is null does not apply, but without {@code kva} there is no reactive power. */
    private record Ratings(
            @Nullable Double kva,
            @Nullable Double minPowerFactor,
            @Nullable Double injectKvar,
            @Nullable Double absorbKvar) {

        double mostKvar(double kw, boolean injected) {
            if (kva == null) {
                return 0;
            }
            double inCircle = Math.sqrt(Math.max(0, Math.pow(kva + TOLERANCE, 2) - kw * kw));
            double most = Math.min(inCircle, orUnlimited(injected ? injectKvar : absorbKvar));
            return minPowerFactor == null || minPowerFactor == 0
                    ? most
                    : Math.min(most, (Math.abs(kw) + TOLERANCE) * Math.tan(Math.acos(minPowerFactor)));
        }
    }

    private final Device device;
    private final Series drawKw;
    private final Series giveKw;
    private final double ratedKw;
    private final Ratings ratings;

    Reach(Device device) {
        this.device = device;
        if (device instanceof Pv pv) {
            drawKw = new Series.Constant(0);
            giveKw = pv.availableKw();
            ratedKw = Math.min(pv.ratedKva(), orUnlimited(pv.maxOutputKw()));
            ratings = new Ratings(pv.ratedKva(), pv.minPowerFactor(), pv.maxInjectKvar(), pv.maxAbsorbKvar());
        } else {
            Battery battery = (Battery) device;
            drawKw = battery.maxChargeKw();
            giveKw = battery.maxDischargeKw();
            ratedKw = orUnlimited(battery.ratedKva());
            ratings = new Ratings(
                    battery.ratedKva(), battery.minPowerFactor(), battery.maxInjectKvar(), battery.maxAbsorbKvar());
        }
    }

    /**
     * Refuses a setpoint that is out of reach. Where a limit dips under a step's mean, the target follows it down and
     * is higher in the rest of the step: a device that was told the mean throughout would fall short.
     */
    List<Target> targets(Share share, Horizon steps) {
        device.whyExcluded(steps, share.kvar() != null).ifPresent(cause -> {
            throw refusal("can follow no setpoint: " + cause);
        });
        List<Target> targets = new ArrayList<>();
        for (int t = 0; t < steps.steps(); t++) {
            double kw = share.kw()[t];
            double kvar = share.kvar() == null ? 0 : share.kvar()[t];
            OffsetDateTime from = steps.timeOf(t);
            List<Part> parts = parts(kw < 0 ? giveKw : drawKw, micros(from), micros(steps.timeOf(t + 1)));
            double length = parts.stream().mapToDouble(Part::length).sum();
            double mostKw = parts.stream()
                    .mapToDouble(part -> part.mostKw() * (part.length() / length))
                    .sum();
            require(kw, mostKw, "kW", from);
            require(kvar, ratings.mostKvar(kw, kvar < 0), "kvar beside its kW", from);
            double capKw = cap(parts, Math.abs(kw), length);
            for (Part part : parts) {
                double partKw = Math.copySign(Math.min(capKw, part.mostKw()), kw);
                double mostKvar = ratings.mostKvar(partKw, kvar < 0);
                targets.add(new Target(
                        Math.floorDiv(part.start(), MICROS_PER_SECOND),
                        Math.floorDiv(part.end(), MICROS_PER_SECOND),
                        partKw,
                        Math.abs(kvar) > mostKvar + TOLERANCE ? Math.copySign(mostKvar, kvar) : kvar));
            }
        }
        targets.removeIf(target -> target.start() == target.end());
        return targets;
    }

    /** Each value is cut to the rating before any mean is taken. */
    private List<Part> parts(Series limit, long from, long to) {
        if (!(limit instanceof Series.Stepped series)) {
            return List.of(new Part(from, to, Math.min(limit.values()[0], ratedKw)));
        }
        long origin = micros(series.start());
        long step = series.step().toNanos() / 1000;
        List<Part> parts = new ArrayList<>();
        for (int k = (int) ((from - origin) / step); k < series.values().length && origin + k * step < to; k++) {
            parts.add(new Part(
                    Math.max(from, origin + k * step),
                    Math.min(to, origin + (k + 1) * step),
                    Math.min(series.values()[k], ratedKw)));
        }
        return parts;
    }

    /** The steady cap under which the parts give a mean, found by water-filling. */
    private static double cap(List<Part> parts, double meanKw, double length) {
        double capKw = meanKw;
        double rest = length;
        for (Part part :
                parts.stream().sorted(Comparator.comparingDouble(Part::mostKw)).toList()) {
            rest -= (double) part.length();
            if (part.mostKw() < capKw && rest > 0) {
                capKw += (capKw - part.mostKw()) * part.length() / rest;
            }
        }
        return capKw;
    }

    private void require(double drawn, double most, String unit, OffsetDateTime from) {
        if (Math.abs(drawn) > most + TOLERANCE) {
            throw refusal("can %s at most %s %s, not %s, in the step from %s"
                    .formatted(
                            drawn < 0 ? "give" : "draw",
                            Faults.number(most),
                            unit,
                            Faults.number(Math.abs(drawn)),
                            Horizon.format(from)));
        }
    }

    private Refusal refusal(String fault) {
        return Refusal.unanswerable(
                "setpoint-out-of-reach", Faults.quote(device.id()) + " " + fault + "; ask for setpoints again");
    }

    private static long micros(OffsetDateTime time) {
        return time.toEpochSecond() * MICROS_PER_SECOND + time.getNano() / 1000;
    }

    private static double orUnlimited(@Nullable Double limit) {
        return Objects.requireNonNullElse(limit, Double.POSITIVE_INFINITY);
    }
}
