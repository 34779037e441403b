package dev.flexsum.testing;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.flexsum.device.Appliance;
import dev.flexsum.device.Battery;
import dev.flexsum.device.Device;
import dev.flexsum.device.Efficiency;
import dev.flexsum.device.Ev;
import dev.flexsum.device.Load;
import dev.flexsum.device.Pv;
import dev.flexsum.device.Site;
import dev.flexsum.device.StorageCosts;
import dev.flexsum.device.Tariff;
import dev.flexsum.device.Thermal;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.Box;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A fleet as one mixed-integer programme for OR-Tools, written straight from the devices' fields, so that it shares
 * nothing with the service's sets. Steps must nest in those of the series, and state limits must be within reach.
 */
public final class DeviceProgram implements AutoCloseable {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double SLACK_KW = 1e-6;
    private static final double MOST_METER_KW = 200;

    static {
        Loader.loadNativeLibraries();
    }

    private final MPSolver solver;
    private final List<Device> devices;
    private final Horizon horizon;
    private final boolean softNeeds;
    private final Map<String, MPVariable[]> kw = new HashMap<>();
    private final List<MPVariable[]> meters = new ArrayList<>();
    private final MPVariable[] fleet;

    /** It minimises the sites' bills and the owners' costs, to begin with. */
    public DeviceProgram(List<Device> devices, Horizon horizon, boolean softNeeds) {
        this("SCIP", devices, horizon, softNeeds);
    }

    public DeviceProgram(String solverName, List<Device> devices, Horizon horizon, boolean softNeeds) {
        solver = MPSolver.createSolver(solverName);
        this.devices = devices;
        this.horizon = horizon;
        this.softNeeds = softNeeds;
        solver.suppressOutput();
        devices.forEach(device -> kw.put(device.id(), powerOf(device)));
        fleet = sum(devices.stream()
                .filter(device -> device.site() == null)
                .map(this::meterOf)
                .toList());
    }

    /** Adds a tariff on the fleet's sum. */
    public DeviceProgram billed(Tariff tariff) {
        bill(tariff, fleet);
        return this;
    }

    public DeviceProgram under(double maxImportKw) {
        Arrays.stream(fleet).forEach(sum -> sum.setUb(maxImportKw));
        return this;
    }

    /** Bounds a weighted sum of the devices' own powers. */
    public DeviceProgram between(double leastKw, double mostKw, ToDoubleFunction<Device> weight) {
        for (int t = 0; t < fleet.length; t++) {
            Map<MPVariable, Double> terms = new HashMap<>();
            for (Device device : devices) {
                terms.put(kw.get(device.id())[t], weight.applyAsDouble(device));
            }
            row(leastKw, mostKw, terms);
        }
        return this;
    }

    public DeviceProgram above(double leastKw) {
        Arrays.stream(fleet).forEach(sum -> sum.setLb(leastKw));
        return this;
    }

    public MPSolver solver() {
        return solver;
    }

    /** Forgets all costs. */
    public DeviceProgram minimisingPeak() {
        solver.objective().clear();
        MPVariable peak = variable(-INFINITY, INFINITY, 1);
        Arrays.stream(fleet).forEach(sum -> row(0, INFINITY, Map.of(peak, 1.0, sum, -1.0)));
        return this;
    }

    public DeviceProgram following(double[] fleetKw) {
        hold(fleet, fleetKw, 1e-4);
        return this;
    }

    /** Holds each device to its setpoint in an answer, so that a solve replays them and finds their cost. */
    public DeviceProgram replaying(JsonNode answer) {
        answer.get("setpoints")
                .forEach(setpoint -> hold(
                        kw.get(setpoint.get("id").asString()),
                        setpoint.get("kw")
                                .valueStream()
                                .mapToDouble(JsonNode::asDouble)
                                .toArray(),
                        SLACK_KW));
        return this;
    }

    public DeviceProgram within(Box fleetKw) {
        IntStream.range(0, fleet.length).forEach(t -> fleet[t].setBounds(fleetKw.lower()[t], fleetKw.upper()[t]));
        return this;
    }

    /** Holds each device to some powers from the start. After those the devices keep only their own limits, at no cost. */
    public DeviceProgram recoveringAfter(Map<String, double[]> firstKw) {
        int held = firstKw.values().iterator().next().length;
        firstKw.forEach((id, own) -> hold(Arrays.copyOf(kw.get(id), held), own, SLACK_KW));
        Stream.concat(meters.stream(), Stream.<MPVariable[]>of(fleet))
                .flatMap(sum -> Arrays.stream(sum, held, sum.length))
                .forEach(sum -> sum.setBounds(-INFINITY, INFINITY));
        solver.objective().clear();
        return this;
    }

    /** The optimum, if there is a schedule. The programme is closed afterwards. */
    public OptionalDouble solve() {
        try (DeviceProgram closing = this) {
            return GeneralProgram.optimumOf(closing.solver);
        }
    }

    @Override
    public void close() {
        solver.delete();
    }

    private void hold(MPVariable[] power, double[] atKw, double slackKw) {
        for (int t = 0; t < power.length; t++) {
            row(atKw[t] - slackKw, atKw[t] + slackKw, Map.of(power[t], 1.0));
        }
    }

    private MPVariable[] meterOf(Device device) {
        if (!(device instanceof Site site)) {
            return kw.get(device.id());
        }
        MPVariable[] meter = sum(Stream.concat(
                        Stream.<MPVariable[]>of(kw.get(site.id())),
                        devices.stream()
                                .filter(other -> site.id().equals(other.site()))
                                .map(this::meterOf))
                .toList());
        for (int t = 0; t < meter.length; t++) {
            meter[t].setBounds(-at(site.maxExportKw(), t, INFINITY), at(site.maxImportKw(), t, INFINITY));
        }
        meters.add(meter);
        bill(site.tariff(), meter);
        return meter;
    }

    private void bill(Tariff tariff, MPVariable[] meter) {
        MPVariable rise = variable(0, INFINITY, orZero(tariff.demandChargePerKw()));
        for (int t = 0; t < meter.length; t++) {
            double buy = at(tariff.pricePerKwh(), t, 0);
            double sell = at(tariff.exportPricePerKwh(), t, buy);
            MPVariable bought = variable(0, sell > buy ? MOST_METER_KW : INFINITY, hours(t) * buy);
            MPVariable sold = variable(0, sell > buy ? MOST_METER_KW : INFINITY, -hours(t) * sell);
            row(0, 0, Map.of(bought, 1.0, sold, -1.0, meter[t], -1.0));
            if (sell > buy) {
                exclude(bought, 0, sold);
            }
            if (at(tariff.demandWindow(), t, 1) > 0) {
                row(-INFINITY, orZero(tariff.peakSoFarKw()), Map.of(meter[t], 1.0, rise, -1.0));
            }
        }
    }

    private MPVariable[] powerOf(Device device) {
        if (device instanceof Site site) {
            return between(t -> at(site.baseLoadKw(), t), t -> at(site.baseLoadKw(), t), 0);
        } else if (device instanceof Pv pv) {
            return between(
                    t -> -Math.min(pv.ratedKva(), at(pv.availableKw(), t)), t -> 0, orZero(pv.curtailmentPerKwh()));
        } else if (device instanceof Load load) {
            return between(t -> at(load.minKw(), t), t -> at(load.maxKw(), t), -orZero(load.valuePerKwh()));
        } else if (device instanceof Battery battery) {
            return battery(battery);
        } else if (device instanceof Ev car) {
            return car(car);
        } else if (device instanceof Appliance appliance) {
            return Boolean.TRUE.equals(appliance.interruptible()) ? pausing(appliance) : unbroken(appliance);
        }
        return room((Thermal) device);
    }

    private MPVariable[] between(IntToDoubleFunction low, IntToDoubleFunction high, double perKwhAboveLow) {
        return byStep(t -> {
            solver.objective()
                    .setOffset(solver.objective().offset() - hours(t) * perKwhAboveLow * low.applyAsDouble(t));
            return variable(low.applyAsDouble(t), high.applyAsDouble(t), hours(t) * perKwhAboveLow);
        });
    }

    private MPVariable[] battery(Battery battery) {
        double size = battery.capacityKwh();
        MPVariable[] state = states(size * battery.soc(), battery.costs());
        return byStep(t -> {
            double least = Math.max(at(battery.minSoc(), t), t + 1 == horizon.steps() ? orZero(battery.finalSoc()) : 0);
            state[t + 1].setBounds(size * least, size * at(battery.maxSoc(), t));
            MPConstraint balance = balance(
                    state,
                    t,
                    Math.pow(1 - battery.selfDischargePerHour(), hours(t)),
                    -hours(t) * at(battery.usageKw(), t));
            return flows(
                    balance,
                    t,
                    at(battery.maxDischargeKw(), t),
                    at(battery.maxChargeKw(), t),
                    orZero(battery.minChargeKw()),
                    battery.efficiency(),
                    battery.costs());
        });
    }

    private MPVariable[] car(Ev car) {
        MPVariable[] state = states(car.deliveredKwh(), car.costs());
        double laterKwh = Math.max(0, hoursTo(horizon.steps(), car.departure()))
                * car.maxChargeKw()
                * car.efficiency().chargeEfficiency();
        keep(state[horizon.steps()], car.energyKwh() - laterKwh, INFINITY, car.shortfallPerKwh());
        return byStep(t -> {
            double plugged = Math.max(
                            0, Math.min(hours(t), hoursTo(t, car.departure())) - Math.max(0, hoursTo(t, car.arrival())))
                    / hours(t);
            state[t + 1].setBounds(-car.spareKwh(), Objects.requireNonNullElse(car.maxEnergyKwh(), car.energyKwh()));
            return flows(
                    balance(state, t, 1, 0),
                    t,
                    plugged * car.maxDischargeKw(),
                    plugged * car.maxChargeKw(),
                    plugged * orZero(car.minChargeKw()),
                    car.efficiency(),
                    car.costs());
        });
    }

    private MPVariable[] room(Thermal room) {
        MPVariable[] state = states(room.temperatureC(), new StorageCosts(null, null));
        return byStep(t -> {
            double kept = Math.exp(-hours(t) / room.resistanceCPerKw() / room.capacitanceKwhPerC());
            double lift = (room.mode() == Thermal.Mode.HEATING ? 1 : -1) * room.resistanceCPerKw() * at(room.cop(), t);
            MPVariable power = variable(0, room.maxKw(), 0);
            exclude(power, orZero(room.minKw()), variable(0, 0, 0));
            balance(state, t, kept, (1 - kept) * at(room.ambientC(), t)).setCoefficient(power, -(1 - kept) * lift);
            Double price = room.discomfortPerCh() == null ? null : hours(t) * room.discomfortPerCh();
            keep(state[t + 1], at(room.minTemperatureC(), t), at(room.maxTemperatureC(), t), price);
            return power;
        });
    }

    /** One of its starts, each of which is played through by the minute. */
    private MPVariable[] unbroken(Appliance appliance) {
        double[] phases = appliance.kw() instanceof FieldValue.Numbers numbers
                ? numbers.values()
                : ((Series) appliance.kw()).values();
        long minutes = appliance.duration().toMinutes();
        OffsetDateTime first = Collections.max(List.of(appliance.earliestStart(), horizon.start()));
        MPVariable[] power = byStep(t -> variable(0, INFINITY, 0));
        List<MPConstraint> rows =
                Arrays.stream(power).map(kw -> row(0, 0, Map.of(kw, -1.0))).toList();
        MPConstraint one = row(1, 1, Map.of());
        Stream.concat(
                        Stream.of(first),
                        IntStream.rangeClosed(0, horizon.steps())
                                .mapToObj(horizon::timeOf)
                                .filter(first::isBefore))
                .filter(start -> !start.plusMinutes(minutes).isAfter(appliance.latestEnd()))
                .forEach(start -> {
                    MPVariable chosen = solver.makeBoolVar("");
                    one.setCoefficient(chosen, 1);
                    for (int t = 0; t < power.length; t++) {
                        long from = Duration.between(start, horizon.timeOf(t)).toMinutes();
                        rows.get(t)
                                .setCoefficient(
                                        chosen,
                                        LongStream.range(
                                                        from,
                                                        from
                                                                + horizon.lengthOf(t)
                                                                        .toMinutes())
                                                .mapToDouble(minute -> minute < 0 || minute >= minutes
                                                        ? 0
                                                        : phases[(int) (minute * phases.length / minutes)])
                                                .average()
                                                .orElseThrow());
                    }
                });
        return power;
    }

    /** For one power, and a window and a duration of whole steps within the horizon. */
    private MPVariable[] pausing(Appliance appliance) {
        double kw = ((Series) appliance.kw()).values()[0];
        double runHours = appliance.duration().toMinutes() / 60.0;
        MPConstraint time = row(runHours, runHours, Map.of());
        return byStep(t -> {
            boolean may = hoursTo(t, appliance.earliestStart()) <= 0 && hoursTo(t, appliance.latestEnd()) > 0;
            MPVariable on = solver.makeIntVar(0, may ? 1 : 0, "");
            MPVariable power = variable(0, kw, 0);
            time.setCoefficient(on, hours(t));
            row(0, 0, Map.of(power, 1.0, on, -kw));
            return power;
        });
    }

    /** The start, and the state after each step. */
    private MPVariable[] states(double start, StorageCosts costs) {
        double value = orZero(costs.endValuePerKwh());
        return IntStream.rangeClosed(0, horizon.steps())
                .mapToObj(t -> t == 0
                        ? variable(start, start, value)
                        : variable(-INFINITY, INFINITY, t == horizon.steps() ? -value : 0))
                .toArray(MPVariable[]::new);
    }

    private MPConstraint balance(MPVariable[] state, int t, double kept, double drift) {
        return row(drift, drift, Map.of(state[t + 1], 1.0, state[t], -kept));
    }

    private MPVariable flows(
            MPConstraint balance,
            int t,
            double outKw,
            double inKw,
            double leastInKw,
            Efficiency efficiency,
            StorageCosts costs) {
        MPVariable charge = variable(0, inKw, 0);
        MPVariable discharge = variable(0, outKw, hours(t) * orZero(costs.wearPerKwh()));
        MPVariable power = variable(-outKw, inKw, 0);
        row(0, 0, Map.of(power, 1.0, charge, -1.0, discharge, 1.0));
        balance.setCoefficient(charge, -hours(t) * efficiency.chargeEfficiency());
        balance.setCoefficient(discharge, hours(t) / efficiency.dischargeEfficiency());
        exclude(charge, leastInKw, discharge);
        return power;
    }

    /** Only one of the two is above zero, and the first then has a minimum. A linear solver goes without. */
    private void exclude(MPVariable first, double minimum, MPVariable second) {
        if (solver.isMip() && (minimum > 0 || (first.ub() > 0 && second.ub() > 0))) {
            MPVariable on = solver.makeBoolVar("");
            row(0, INFINITY, Map.of(first, 1.0, on, -minimum));
            row(-INFINITY, 0, Map.of(first, 1.0, on, -first.ub()));
            row(-INFINITY, second.ub(), Map.of(second, 1.0, on, second.ub()));
        }
    }

    private void keep(MPVariable state, double least, double most, Double priceOfMiss) {
        MPConstraint band = row(least, most, Map.of(state, 1.0));
        if (softNeeds && priceOfMiss != null) {
            band.setCoefficient(variable(0, INFINITY, priceOfMiss), 1);
            band.setCoefficient(variable(0, INFINITY, priceOfMiss), -1);
        }
    }

    private MPVariable[] sum(List<MPVariable[]> parts) {
        return byStep(t -> {
            MPVariable sum = variable(-INFINITY, INFINITY, 0);
            MPConstraint row = row(0, 0, Map.of(sum, -1.0));
            parts.forEach(part -> row.setCoefficient(part[t], 1));
            return sum;
        });
    }

    private MPVariable[] byStep(IntFunction<MPVariable> variable) {
        return IntStream.range(0, horizon.steps()).mapToObj(variable).toArray(MPVariable[]::new);
    }

    private MPVariable variable(double low, double high, double cost) {
        MPVariable variable = solver.makeNumVar(low, high, "");
        solver.objective().setCoefficient(variable, cost);
        return variable;
    }

    private MPConstraint row(double low, double high, Map<MPVariable, Double> terms) {
        MPConstraint row = solver.makeConstraint(low, high);
        terms.forEach(row::setCoefficient);
        return row;
    }

    private double hours(int t) {
        return horizon.lengthOf(t).toSeconds() / 3600.0;
    }

    private double hoursTo(int step, OffsetDateTime time) {
        return Physics.hoursTo(horizon.timeOf(step), time);
    }

    private double at(Series series, int t) {
        return Physics.at(series, horizon.timeOf(t));
    }

    private double at(Series series, int t, double orElse) {
        return series == null ? orElse : at(series, t);
    }

    private static double orZero(Double value) {
        return Objects.requireNonNullElse(value, 0.0);
    }
}
