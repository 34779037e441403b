package dev.flexsum.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.device.Battery;
import dev.flexsum.device.Device;
import dev.flexsum.device.Ev;
import dev.flexsum.device.Load;
import dev.flexsum.device.Pv;
import dev.flexsum.device.Thermal;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Objects;

/** The device models written out once more, straight from their fields, to replay schedules through. */
public final class Physics {
    private static final double SLACK = 1e-6;

    private Physics() {}

    /** For devices whose limits are within reach, on steps that nest in those of their series. A schedule may end early. */
    public static void assertDeliverable(Device device, Horizon horizon, double[] kw) {
        double state = device instanceof Battery battery
                ? battery.soc() * battery.capacityKwh()
                : device instanceof Thermal room
                        ? room.temperatureC()
                        : device instanceof Ev car ? car.deliveredKwh() : 0;
        for (int t = 0; t < kw.length; t++) {
            OffsetDateTime now = horizon.timeOf(t);
            double hours = horizon.lengthOf(t).toSeconds() / 3600.0;
            boolean last = t == horizon.steps() - 1;
            String what = device.id() + " at step " + t;
            if (device instanceof Pv pv) {
                assertWithin(what, kw[t], -Math.min(pv.ratedKva(), at(pv.availableKw(), now)), 0);
            } else if (device instanceof Load load) {
                assertWithin(what, kw[t], at(load.minKw(), now), at(load.maxKw(), now));
            } else if (device instanceof Battery b) {
                assertWithin(what, kw[t], -at(b.maxDischargeKw(), now), at(b.maxChargeKw(), now));
                state = Math.pow(1 - b.selfDischargePerHour(), hours) * state
                        + hours
                                * (stored(
                                                kw[t],
                                                b.efficiency().chargeEfficiency(),
                                                b.efficiency().dischargeEfficiency())
                                        - at(b.usageKw(), now));
                double least = Math.max(at(b.minSoc(), now), last && b.finalSoc() != null ? b.finalSoc() : 0);
                assertWithin(what, state, least * b.capacityKwh(), at(b.maxSoc(), now) * b.capacityKwh());
            } else if (device instanceof Ev car) {
                double plugged = Math.max(
                                0,
                                Math.min(hours, hoursTo(now, car.departure()))
                                        - Math.max(0, hoursTo(now, car.arrival())))
                        / hours;
                assertWithin(what, kw[t], -plugged * car.maxDischargeKw(), plugged * car.maxChargeKw());
                state += hours
                        * stored(
                                kw[t],
                                car.efficiency().chargeEfficiency(),
                                car.efficiency().dischargeEfficiency());
                double later = Math.max(0, hoursTo(now, car.departure()) - hours)
                        * car.maxChargeKw()
                        * car.efficiency().chargeEfficiency();
                assertWithin(
                        what,
                        state,
                        Math.max(-car.spareKwh(), car.energyKwh() - later),
                        Objects.requireNonNullElse(car.maxEnergyKwh(), car.energyKwh()));
            } else if (device instanceof Thermal room) {
                assertWithin(what, kw[t], 0, room.maxKw());
                double kept = Math.exp(-hours / room.resistanceCPerKw() / room.capacitanceKwhPerC());
                double lift = (room.mode() == Thermal.Mode.HEATING ? 1 : -1)
                        * room.resistanceCPerKw()
                        * at(room.cop(), now)
                        * kw[t];
                state = kept * state + (1 - kept) * (at(room.ambientC(), now) + lift);
                assertWithin(what, state, at(room.minTemperatureC(), now), at(room.maxTemperatureC(), now));
            } else {
                throw new IllegalArgumentException("no physics for " + device.type());
            }
        }
    }

    private static double stored(double kw, double chargeEfficiency, double dischargeEfficiency) {
        return kw > 0 ? kw * chargeEfficiency : kw / dischargeEfficiency;
    }

    static double hoursTo(OffsetDateTime from, OffsetDateTime to) {
        return Duration.between(from, to).toSeconds() / 3600.0;
    }

    static double at(Series series, OffsetDateTime time) {
        return series.values()[
                series instanceof Series.Stepped own
                        ? (int) Duration.between(own.start(), time).dividedBy(own.step())
                        : 0];
    }

    private static void assertWithin(String what, double value, double least, double most) {
        assertThat(value).as(what).isBetween(least - SLACK, most + SLACK);
    }
}
