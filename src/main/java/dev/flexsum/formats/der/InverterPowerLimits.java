package dev.flexsum.formats.der;

import dev.flexsum.device.Battery;
import dev.flexsum.device.Device;
import dev.flexsum.device.Inverter;
import dev.flexsum.device.Pv;
import dev.flexsum.device.SubSteps;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.DeviceSchedule;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The power limits of an inverter over time, and the targets within them that give a step its mean. A battery's charge
 * is no part of them: it moves on after a plan is made.
 */
final class InverterPowerLimits {
    /**
     * What it is to draw from one second of Unix time to another, within one step.
     *
     * @param mostKw how far its limits let {@code kw} go from zero beside that {@code kvar}, unsigned
     * @param leastKw the battery's minimum where it is to charge, and otherwise 0
     */
    record Target(int step, long start, long end, double kw, double kvar, double mostKw, double leastKw) {}

    private static final double TOLERANCE = 1e-5;

    /** A limit that is null does not apply, but without {@code kva} there is no reactive power. */
    private record Ratings(@Nullable Double kva, Inverter inverter) {

        double mostKw(double kvar) {
            return kva == null ? Double.POSITIVE_INFINITY : Math.sqrt(Math.max(0, kva * kva - kvar * kvar));
        }

        double mostKvar(double kw, boolean injected) {
            if (kva == null) {
                return 0;
            }
            double inCircle = Math.sqrt(Math.max(0, Math.pow(kva + TOLERANCE, 2) - kw * kw));
            double most =
                    Math.min(inCircle, orUnlimited(injected ? inverter.maxInjectKvar() : inverter.maxAbsorbKvar()));
            Double minPowerFactor = inverter.minPowerFactor();
            return minPowerFactor == null || minPowerFactor == 0
                    ? most
                    : Math.min(most, (Math.abs(kw) + TOLERANCE) * Math.tan(Math.acos(minPowerFactor)));
        }
    }

    private final Device device;
    private final Series drawKw;
    private final Series giveKw;
    private final double ratedKw;
    private final double minChargeKw;
    private final Ratings ratings;

    /** @param device one whose series cover the steps that it will be asked about */
    InverterPowerLimits(Device device) {
        this.device = device;
        if (device instanceof Pv pv) {
            drawKw = new Series.Constant(0);
            giveKw = pv.availableKw();
            minChargeKw = 0;
            ratedKw = Math.min(pv.ratedKva(), orUnlimited(pv.maxOutputKw()));
            ratings = new Ratings(pv.ratedKva(), pv.inverter());
        } else {
            Battery battery = (Battery) device;
            drawKw = battery.maxChargeKw();
            giveKw = battery.maxDischargeKw();
            minChargeKw = Objects.requireNonNullElse(battery.minChargeKw(), 0.0);
            ratedKw = orUnlimited(battery.ratedKva());
            ratings = new Ratings(battery.ratedKva(), battery.inverter());
        }
    }

    /**
     * Refuses a setpoint that is out of reach. Where a limit dips under a step's mean, the target follows it down and
     * is higher in the rest of the step: a device that was told the mean throughout would fall short.
     *
     * @param ifDoubtful hears where a minimum power keeps it from following a setpoint as it stands
     */
    List<Target> targets(DeviceSchedule share, Horizon steps, Consumer<String> ifDoubtful) {
        List<Target> targets = new ArrayList<>();
        for (int t = 0; t < steps.steps(); t++) {
            double kw = share.kw()[t];
            double kvar = share.kvar() == null ? 0 : share.kvar()[t];
            OffsetDateTime from = steps.timeOf(t);
            SubSteps parts = SubSteps.ofRatings(giveKw, drawKw, ratedKw, steps, t);
            require(kw, Math.abs(parts.meanAt(Math.copySign(Double.POSITIVE_INFINITY, kw))), "kW", from);
            require(kvar, ratings.mostKvar(kw, kvar < 0), "kvar beside its kW", from);
            if (kw > TOLERANCE && minChargeKw > 0) {
                parts = keepingMinimum(parts, kw, ifDoubtful);
            }
            double level = parts.levelFor(kw);
            for (int part = 0; part < parts.count(); part++) {
                double partKw = parts.powerAt(level, part);
                double mostKvar = ratings.mostKvar(partKw, kvar < 0);
                double partKvar = Math.abs(kvar) > mostKvar + TOLERANCE ? Math.copySign(mostKvar, kvar) : kvar;
                double rangeKw = Math.abs(parts.powerAt(Math.copySign(Double.POSITIVE_INFINITY, partKw), part));
                targets.add(new Target(
                        t,
                        second(from, part == 0 ? 0 : parts.ends()[part - 1]),
                        second(from, parts.ends()[part]),
                        partKw,
                        partKvar,
                        Math.min(rangeKw, ratings.mostKw(partKvar)),
                        partKw > TOLERANCE ? minChargeKw : 0));
            }
        }
        targets.removeIf(target -> target.start() == target.end());
        return targets;
    }

    /**
     * The ranges in which a battery gives a step its mean without charging under its minimum. It rests while its limit is
     * under that minimum, and also once it has the energy of a mean that is too low for the rest of the step.
     */
    private SubSteps keepingMinimum(SubSteps parts, double kw, Consumer<String> ifDoubtful) {
        double[] highKw = Arrays.stream(parts.highKw())
                .map(most -> most < minChargeKw - TOLERANCE ? 0 : most)
                .toArray();
        SubSteps usable = new SubSteps(parts.ends(), new double[parts.count()], highKw);
        if (kw > usable.meanAt(Double.POSITIVE_INFINITY) + TOLERANCE) {
            ifDoubtful.accept(
                    "a battery rests while it may draw less than its minChargeKw, and so misses its setpoint");
        }
        if (kw >= usable.meanAt(minChargeKw) - TOLERANCE) {
            return usable;
        }
        ifDoubtful.accept(
                "a setpoint that would fall under minChargeKw is followed at that minimum for part of its step");
        long left = Math.round(kw / minChargeKw * parts.ends()[parts.count() - 1]);
        NavigableMap<Long, Double> kwUntil = new TreeMap<>(Map.of(0L, 0.0));
        for (int part = 0; part < parts.count(); part++) {
            long start = kwUntil.lastKey();
            long on = highKw[part] == 0 ? 0 : Math.min(left, parts.ends()[part] - start);
            kwUntil.putIfAbsent(start + on, minChargeKw);
            kwUntil.putIfAbsent(parts.ends()[part], 0.0);
            left -= on;
        }
        kwUntil.remove(0L);
        return SubSteps.fixed(kwUntil);
    }

    private void require(double drawn, double most, String unit, OffsetDateTime from) {
        if (Math.abs(drawn) > most + TOLERANCE) {
            throw refusal(
                    device,
                    "can %s at most %s %s, not %s, in the step from %s"
                            .formatted(
                                    drawn < 0 ? "give" : "draw",
                                    Faults.number(most),
                                    unit,
                                    Faults.number(Math.abs(drawn)),
                                    Horizon.format(from)));
        }
    }

    static Refusal refusal(Device device, String fault) {
        return Refusal.unanswerable(
                "setpoint-out-of-reach", Faults.quote(device.id()) + " " + fault + "; ask for setpoints again");
    }

    private static long second(OffsetDateTime from, long microsLater) {
        return from.plus(microsLater, ChronoUnit.MICROS).toEpochSecond();
    }

    private static double orUnlimited(@Nullable Double limit) {
        return Objects.requireNonNullElse(limit, Double.POSITIVE_INFINITY);
    }
}
