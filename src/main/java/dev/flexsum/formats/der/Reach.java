package dev.flexsum.formats.der;

import dev.flexsum.device.Battery;
import dev.flexsum.device.Device;
import dev.flexsum.device.Horizon;
import dev.flexsum.device.Pv;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Share;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The power limits of an inverter, step by step. A battery's charge is no part of them: it moves on after a plan is made. */
final class Reach {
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

    private final double[] drawKw;
    private final double[] giveKw;
    private final Ratings ratings;

    private Reach(double[] drawKw, double[] giveKw, Ratings ratings) {
        this.drawKw = atMost(drawKw, ratings.kva());
        this.giveKw = atMost(giveKw, ratings.kva());
        this.ratings = ratings;
    }

    static void require(Device device, Share share, Horizon steps) {
        device.whyExcluded(steps, share.kvar() != null).ifPresent(cause -> {
            throw refusal(device, "can follow no setpoint: " + cause);
        });
        Reach reach = of(device, steps);
        for (int t = 0; t < steps.steps(); t++) {
            Optional<String> fault = reach.fault(t, share.kw()[t], share.kvar() == null ? 0 : share.kvar()[t]);
            if (fault.isPresent()) {
                throw refusal(device, fault.get() + ", in the step from " + Horizon.format(steps.timeOf(t)));
            }
        }
    }

    private static Reach of(Device device, Horizon steps) {
        if (device instanceof Pv pv) {
            return new Reach(
                    new double[steps.steps()],
                    atMost(pv.availableKw().mean(steps), pv.maxOutputKw()),
                    new Ratings(pv.ratedKva(), pv.minPowerFactor(), pv.maxInjectKvar(), pv.maxAbsorbKvar()));
        }
        Battery battery = (Battery) device;
        return new Reach(
                battery.maxChargeKw().mean(steps),
                battery.maxDischargeKw().mean(steps),
                new Ratings(
                        battery.ratedKva(),
                        battery.minPowerFactor(),
                        battery.maxInjectKvar(),
                        battery.maxAbsorbKvar()));
    }

    private Optional<String> fault(int step, double kw, double kvar) {
        return excess(kw, kw < 0 ? giveKw[step] : drawKw[step], "kW")
                .or(() -> excess(kvar, ratings.mostKvar(kw, kvar < 0), "kvar beside its kW"));
    }

    private static Optional<String> excess(double drawn, double most, String unit) {
        return Math.abs(drawn) <= most + TOLERANCE
                ? Optional.empty()
                : Optional.of("can %s at most %s %s, not %s"
                        .formatted(
                                drawn < 0 ? "give" : "draw",
                                Faults.number(most),
                                unit,
                                Faults.number(Math.abs(drawn))));
    }

    private static Refusal refusal(Device device, String fault) {
        return Refusal.unanswerable(
                "setpoint-out-of-reach", Faults.quote(device.id()) + " " + fault + "; ask for setpoints again");
    }

    private static double[] atMost(double[] kw, @Nullable Double limit) {
        return Arrays.stream(kw)
                .map(value -> Math.min(value, orUnlimited(limit)))
                .toArray();
    }

    private static double orUnlimited(@Nullable Double limit) {
        return Objects.requireNonNullElse(limit, Double.POSITIVE_INFINITY);
    }
}
