package dev.flexsum.formats.pandapower;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import dev.flexsum.network.Branch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ejml.data.Complex_F64;
import org.jspecify.annotations.Nullable;

/** The switches. A closed one between two buses is a short line; the others say which ends of other elements are open. */
final class SwitchTable {
    /**
     * The short-circuit current behind what pandapower takes to have no impedance. At 1,000 A the voltage falls by 1e-7 of
     * itself, while rounding leaves currents of about 1e-6 A.
     */
    private static final double IDEAL_AMPERES = 1e10;

    private static final Map<String, String> TABLES = Map.of("l", "line", "t", "trafo", "t3", "trafo3w");
    private static final List<String> END_COLUMNS = List.of("from_bus", "to_bus", "hv_bus", "mv_bus", "lv_bus");

    private final BusTable buses;
    private final RunOptions options;
    private final Notes notes;
    private final List<SequenceBranch> couplers = new ArrayList<>();

    /** By an element's id, the indices of the buses at which it is open. */
    private final Map<String, Set<String>> openAt = new HashMap<>();

    SwitchTable(NetFile file, BusTable buses, RunOptions options, Notes notes) {
        this.buses = buses;
        this.options = options;
        this.notes = notes;
        Map<String, NetRow> elements = new HashMap<>();
        TABLES.values().forEach(table -> file.rows(table).forEach(row -> elements.put(row.id(), row)));
        for (NetRow row : file.rows("switch")) {
            String type = row.text("et");
            if (type.equals("b")) {
                addCoupler(row);
            } else if (!TABLES.containsKey(type)) {
                throw row.refusal("et", "must be b, l, t or t3, not " + Faults.quote(type));
            } else if (!row.flag("closed", true)) {
                open(row, elements.get(TABLES.get(type) + "." + row.reference("element")));
            } else if (row.rating("in_ka") > 0 || row.number("z_ohm", 0) > 0) {
                notes.add("a switch's z_ohm and in_ka count only between two buses");
            }
        }
    }

    /** In per unit of 1 MVA. */
    static double idealImpedance(double kv) {
        return 1000 / (Math.sqrt(3) * kv * IDEAL_AMPERES);
    }

    private void open(NetRow row, @Nullable NetRow element) {
        String bus = row.reference("bus");
        if (element == null
                || END_COLUMNS.stream().noneMatch(column -> element.text(column).equals(bus))) {
            throw row.refusal(
                    "element", "must be the index of an element that ends at the switch's bus " + Faults.quote(bus));
        }
        openAt.computeIfAbsent(element.id(), id -> new HashSet<>()).add(bus);
    }

    private void addCoupler(NetRow row) {
        if (!row.flag("closed", true)) {
            notes.addItem("these switches between buses are open, and were left out", row.id());
        } else if (buses.connects(row, "bus", "element")) {
            double kv = buses.kv(row, "bus");
            double ohms = row.number("z_ohm", 0);
            Complex_F64 impedance = SequenceMatrix.polar(
                    Math.max(ohms / (kv * kv), idealImpedance(kv)),
                    Math.toDegrees(Math.atan2(1, options.switchRxRatio())));
            SequenceMatrix matrix =
                    new SequenceMatrix(2).series(0, 1, impedance).inSiemens(kv, buses.kv(row, "element"));
            double amperes = 1000 * row.rating("in_ka");
            couplers.add(new SequenceBranch(
                    row.id(),
                    Branch.Kind.LINE,
                    List.of(end(row, "bus", amperes, false), end(row, "element", amperes, false)),
                    matrix,
                    matrix,
                    matrix));
        }
    }

    List<SequenceBranch> couplers() {
        return couplers;
    }

    /** An element's end at the bus in a column. It is open behind an open switch, and at a bus that is out of service. */
    SequenceBranch.End end(NetRow element, String column, double ratedAmperes, boolean earths) {
        Set<String> open = openAt.getOrDefault(element.id(), Set.of());
        int bus = buses.of(element, column);
        boolean isOpen = bus == BusTable.OUT_OF_SERVICE
                || open.contains(element.text(column))
                || (options.dropsOpenBranches() && !open.isEmpty());
        if (isOpen) {
            notes.addItem("these are open at an end", element.id());
        }
        return new SequenceBranch.End(bus, ratedAmperes, isOpen, earths && !isOpen);
    }
}
