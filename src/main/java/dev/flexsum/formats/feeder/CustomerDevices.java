package dev.flexsum.formats.feeder;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.LoadModel;
import dev.flexsum.work.Memory;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's loads and generators into sites, PV and batteries. One that a device would misstate stays in the
 * background, so that the feeder carries the same power either way.
 */
public final class CustomerDevices {
    private static final String STAYS = "these stay in the background at their nominal power, as ";

    /** The devices, and the feeder without the loads that they stand for. */
    public record Converted(Feeder feeder, List<Device> devices) {}

    private final OffsetDateTime midnight;
    private final int mostValues;
    private final Memory memory;
    private final Notes notes;

    /**
     * @param start any time of the day on which the shapes are laid
     * @param mostValues of one series
     */
    public CustomerDevices(OffsetDateTime start, int mostValues, Memory memory, Notes notes) {
        this.midnight = start.truncatedTo(ChronoUnit.DAYS);
        this.mostValues = mostValues;
        this.memory = memory;
        this.notes = notes;
    }

    public Converted convert(FeederFile file) {
        Map<String, List<BackgroundLoad>> loads =
                file.feeder().loads().stream().collect(Collectors.groupingBy(BackgroundLoad::id));
        List<Device> devices = new ArrayList<>();
        for (Customer customer : file.customers()) {
            deviceOf(customer).ifPresent(device -> {
                memory.reserve(HeapEstimate.of(device));
                devices.add(device);
                loads.getOrDefault(customer.id(), List.of()).forEach(load -> noteDifferences(device, load));
            });
        }
        Set<String> converted = devices.stream().map(Device::id).collect(Collectors.toSet());
        List<BackgroundLoad> left = file.feeder().loads().stream()
                .filter(load -> !converted.contains(load.id()))
                .toList();
        Set<String> described = file.customers().stream().map(Customer::id).collect(Collectors.toSet());
        left.stream()
                .filter(load -> !described.contains(load.id()))
                .forEach(load -> notes.addItem(STAYS + "the file says too little of them for a device", load.id()));
        return new Converted(file.feeder().withLoads(left), devices);
    }

    private Optional<Device> deviceOf(Customer customer) {
        Optional<String> obstacle = obstacle(customer);
        if (obstacle.isPresent()) {
            notes.addItem(STAYS + obstacle.get(), customer.id());
            return Optional.empty();
        }
        return draftOf(customer)
                .set("bus", new FieldValue.Word(customer.bus()))
                .set("phases", new FieldValue.Word(customer.phases()))
                .build((field, detail) -> notes.addItem(
                        STAYS + "they give no valid device", customer.id() + " (" + field + " " + detail + ")"));
    }

    private static Optional<String> obstacle(Customer customer) {
        if (!customer.phaseToNeutral()) {
            return Optional.of("a device cannot be connected between phases");
        }
        if (customer.equipment() instanceof Customer.Demand demand && demand.kvar() != 0) {
            Customer.Shape shape = demand.shape();
            boolean reverses =
                    shape != null && Arrays.stream(shape.multipliers()).anyMatch(share -> share < 0);
            if (demand.kw() <= 0 || demand.kvar() < 0 || reverses) {
                return Optional.of("a site's reactive power is only that of a load with a lagging power factor");
            }
        }
        return Optional.empty();
    }

    private DeviceDraft draftOf(Customer customer) {
        String id = customer.id();
        if (customer.equipment() instanceof Customer.Demand demand) {
            DeviceDraft site =
                    new DeviceDraft(DeviceType.SITE, id).set("baseLoadKw", series(id, demand.kw(), demand.shape()));
            return demand.kvar() == 0
                    ? site
                    : site.set("powerFactor", demand.kw() / Math.hypot(demand.kw(), demand.kvar()));
        }
        if (customer.equipment() instanceof Customer.Solar solar) {
            return limited(new DeviceDraft(DeviceType.PV, id), id, solar.kvarLimits())
                    .set("ratedKva", solar.ratedKva())
                    .set("availableKw", series(id, solar.availableKw(), solar.shape()));
        }
        Customer.Storage store = (Customer.Storage) customer.equipment();
        DeviceDraft battery = new DeviceDraft(DeviceType.BATTERY, id)
                .set("capacityKwh", store.capacityKwh())
                .set("soc", store.soc())
                .set("minSoc", store.minSoc())
                .set("maxChargeKw", store.maxChargeKw())
                .set("maxDischargeKw", store.maxDischargeKw())
                .set("chargeEfficiency", store.chargeEfficiency())
                .set("dischargeEfficiency", store.dischargeEfficiency());
        Double ratedKva = store.ratedKva();
        return ratedKva == null
                ? battery
                : limited(battery, id, store.kvarLimits()).set("ratedKva", ratedKva);
    }

    private DeviceDraft limited(DeviceDraft inverter, String id, Customer.KvarLimits limits) {
        Optional.ofNullable(limits.injectKvar()).ifPresent(kvar -> inverter.set("maxInjectKvar", kvar));
        Optional.ofNullable(limits.absorbKvar()).ifPresent(kvar -> inverter.set("maxAbsorbKvar", kvar));
        if (limits.equals(new Customer.KvarLimits(0.0, 0.0))) {
            notes.addItem(
                    "as devices these have no reactive power, since the file allows them none at some real power", id);
        }
        return inverter;
    }

    /** A shape that is shorter than the day repeats until the day is over. */
    private Series series(String id, double kw, Customer.@Nullable Shape shape) {
        if (shape == null || shape.multipliers().length == 0) {
            return new Series.Constant(kw);
        }
        double[] multipliers = shape.multipliers();
        double steps = Math.max(
                multipliers.length,
                Math.ceil((double) Duration.ofDays(1).toNanos() / shape.step().toNanos()));
        if (steps > mostValues) {
            throw Refusal.tooLarge(
                    "series-too-long",
                    "the shape of " + Faults.quote(id) + " needs more than the " + mostValues
                            + " values that a series may have");
        }
        double[] values = new double[(int) steps];
        Arrays.setAll(values, t -> kw * multipliers[t % multipliers.length]);
        notes.add("the shapes start at " + Horizon.format(midnight));
        return new Series.Stepped(midnight, shape.step(), values);
    }

    private void noteDifferences(Device device, BackgroundLoad load) {
        LoadModel model = load.model();
        if (!model.kw().equals(LoadModel.Zip.POWER) || !model.kvar().equals(LoadModel.Zip.POWER)) {
            notes.addItem("in the file the power of these follows the voltage, and as devices it does not", load.id());
        } else if (!model.equals(LoadModel.CONSTANT_POWER)) {
            notes.add("devices keep their power at any voltage, also outside the range that the file gives for that");
        }
        if (device.type() != DeviceType.SITE && load.kvar() != 0) {
            notes.addItem("as devices, these have reactive power only where a query or a setpoint sets it", load.id());
        }
        if (device.type() == DeviceType.BATTERY && load.kw() != 0) {
            notes.addItem("as batteries, these are idle unless a query or a setpoint has them run", load.id());
        }
    }
}
