package dev.flexsum.formats.pandapower;

import dev.flexsum.formats.Notes;
import dev.flexsum.formats.feeder.Customer;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Bus;
import dev.flexsum.network.LoadModel;
import dev.flexsum.network.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** All that draws or gives a set power: loads, motors, static generators, storage, and the constant part of wards. */
final class LoadTables {
    private static final int[] ALL_PHASES = {1, 2, 3};

    private final NetFile file;
    private final BusTable buses;
    private final RunOptions options;
    private final Notes notes;
    private final Map<Integer, LoadModel> modelsByBus = new HashMap<>();
    private final List<BackgroundLoad> loads = new ArrayList<>();
    private final List<Customer> customers = new ArrayList<>();

    LoadTables(NetFile file, BusTable buses, RunOptions options, Notes notes) {
        this.file = file;
        this.buses = buses;
        this.options = options;
        this.notes = notes;
        Map<Integer, List<LoadModel>> own = new HashMap<>();
        each(
                "load",
                row -> own.computeIfAbsent(buses.of(row, "bus"), bus -> new ArrayList<>())
                        .add(modelOf(row)));
        own.forEach((bus, models) -> modelsByBus.put(bus, mean(models)));

        each("load", row -> addDemand(row, scaled(row, "p_mw"), scaled(row, "q_mvar"), false));
        each("motor", this::addMotor);
        each("ward", row -> addDemand(row, scaled(row, "ps_mw"), scaled(row, "qs_mvar"), false));
        each("sgen", this::addGenerator);
        each(
                "storage",
                row -> add(row, "", ALL_PHASES, scaled(row, "p_mw"), scaled(row, "q_mvar"), true, storage(row)));
        each("asymmetric_load", row -> addByPhase(row, false));
        each("asymmetric_sgen", row -> addByPhase(row, true));
    }

    List<BackgroundLoad> loads() {
        return loads;
    }

    List<Customer> customers() {
        return customers;
    }

    private void each(String table, Consumer<NetRow> reader) {
        file.rows(table).stream().filter(row -> buses.connects(row, "bus")).forEach(reader);
    }

    /** In kW or kvar. A column of real power must be there. */
    private static double scaled(NetRow row, String column) {
        double mega = column.equals("p_mw") ? row.number(column) : row.number(column, 0);
        return 1000 * mega * row.number("scaling", 1);
    }

    private void addDemand(NetRow row, double kw, double kvar, boolean generator) {
        add(row, "", ALL_PHASES, kw, kvar, generator, new Customer.Demand(kw, kvar, null));
    }

    private void addMotor(NetRow row) {
        double kw = 1000
                * row.number("pn_mech_mw")
                * row.number("scaling", 1)
                * row.number("loading_percent", 100)
                / row.positive("efficiency_percent", 100);
        double factor = row.positive("cos_phi");
        if (factor > 1) {
            throw row.refusal("cos_phi", "must be at most 1");
        }
        addDemand(row, kw, Math.abs(kw) * Math.tan(Math.acos(factor)), false);
    }

    /** Only one whose type says so is taken for PV, which a query may curtail. */
    private void addGenerator(NetRow row) {
        double kw = scaled(row, "p_mw");
        double kvar = scaled(row, "q_mvar");
        if (row.text("type").toLowerCase(Locale.ROOT).matches("(.*[^a-z])?(pv|solar)([^a-z].*)?")) {
            double kva = Math.max(kw, 1000 * (row.lacks("sn_mva") ? row.number("p_mw") : row.rating("sn_mva")));
            add(
                    row,
                    "",
                    ALL_PHASES,
                    0 - kw,
                    0 - kvar,
                    true,
                    new Customer.Solar(kva, kw, null, kvarLimits(row, "max_q_mvar", "min_q_mvar", 1)));
        } else {
            addDemand(row, 0 - kw, 0 - kvar, true);
        }
    }

    /** Null where the file leaves open how much it holds or how full it is. */
    private static Customer.@Nullable Storage storage(NetRow row) {
        double mwh = row.rating("max_e_mwh");
        if (mwh == 0 || row.lacks("soc_percent")) {
            return null;
        }
        double mva = row.rating("sn_mva");
        double mw = mva > 0 ? mva : Math.abs(row.number("p_mw"));
        return new Customer.Storage(
                1000 * mwh,
                row.number("soc_percent") / 100,
                row.number("min_e_mwh", 0) / mwh,
                1000 * Math.max(0, row.number("max_p_mw", mw)),
                1000 * Math.max(0, -row.number("min_p_mw", -mw)),
                mva > 0 ? 1000 * mva : null,
                1,
                1,
                kvarLimits(row, "min_q_mvar", "max_q_mvar", -1));
    }

    /** A generator's kvar count as given, for a sign of 1, and a store's as drawn. */
    private static Customer.KvarLimits kvarLimits(NetRow row, String inject, String absorb, int sign) {
        return new Customer.KvarLimits(
                row.lacks(inject) ? null : 1000 * Math.max(0, sign * row.number(inject)),
                row.lacks(absorb) ? null : 1000 * Math.max(0, -sign * row.number(absorb)));
    }

    /** In a delta, the power of phase a is that between a and b. */
    private void addByPhase(NetRow row, boolean generator) {
        int before = loads.size();
        for (int phase : ALL_PHASES) {
            String letter = new Node(0, phase).phase();
            double kw = (generator ? -1 : 1) * scaled(row, "p_" + letter + "_mw");
            double kvar = (generator ? -1 : 1) * scaled(row, "q_" + letter + "_mvar");
            if (kw != 0 || kvar != 0) {
                add(row, "." + letter, new int[] {phase}, kw, kvar, generator, new Customer.Demand(kw, kvar, null));
            }
        }
        if (loads.size() == before) {
            addDemand(row, 0, 0, generator);
        }
        notes.add("asymmetric elements keep the power of each phase, as in runpp_3ph; runpp spreads it over all three");
    }

    private void add(
            NetRow row,
            String part,
            int[] phases,
            double kw,
            double kvar,
            boolean generator,
            Customer.@Nullable Equipment equipment) {
        int index = buses.of(row, "bus");
        Bus bus = buses.buses().get(index);
        boolean delta = row.text("type").equals("delta");
        LoadModel model = modelsByBus.getOrDefault(index, LoadModel.CONSTANT_POWER);
        if (!model.equals(modelOf(row))) {
            notes.addItem(
                    "as in pandapower, these follow the voltage by the mean of the shares of their bus's loads",
                    row.id());
        }
        loads.add(new BackgroundLoad(
                row.id() + part,
                index,
                phases,
                Arrays.stream(phases).map(phase -> delta ? phase % 3 + 1 : 0).toArray(),
                kw,
                kvar,
                bus.baseVolts() * (delta ? Math.sqrt(3) : 1),
                model,
                generator));
        if (equipment != null) {
            String letters = Arrays.stream(phases)
                    .mapToObj(phase -> new Node(index, phase).phase())
                    .collect(Collectors.joining());
            customers.add(new Customer(row.id() + part, bus.name(), letters, !delta, equipment));
        }
    }

    private LoadModel modelOf(NetRow row) {
        return options.voltageDependentLoads() ? model(shares(row, "p"), shares(row, "q")) : LoadModel.CONSTANT_POWER;
    }

    /** Older files have one pair of columns for both powers. */
    private static LoadModel.Zip shares(NetRow row, String power) {
        double impedance = row.number("const_z_" + power + "_percent", row.number("const_z_percent", 0));
        double current = row.number("const_i_" + power + "_percent", row.number("const_i_percent", 0));
        if (impedance + current > 100 + 1e-9) {
            throw row.refusal(
                    "has shares of constant impedance and constant current that add up to more than 100 percent");
        }
        return new LoadModel.Zip(impedance / 100, current / 100, 0);
    }

    private static LoadModel mean(List<LoadModel> models) {
        if (models.stream().distinct().count() == 1) {
            return models.get(0);
        }
        return model(
                meanOf(models.stream().map(LoadModel::kw).toList()),
                meanOf(models.stream().map(LoadModel::kvar).toList()));
    }

    private static LoadModel.Zip meanOf(List<LoadModel.Zip> shares) {
        return new LoadModel.Zip(
                shares.stream().collect(Collectors.averagingDouble(LoadModel.Zip::impedance)),
                shares.stream().collect(Collectors.averagingDouble(LoadModel.Zip::current)),
                0);
    }

    private static LoadModel model(LoadModel.Zip kw, LoadModel.Zip kvar) {
        return new LoadModel(kw, kvar, 0, 0, LoadModel.NO_MAXIMUM, 0);
    }
}
