package dev.flexsum.formats.pandapower;

import static dev.flexsum.formats.pandapower.SequenceMatrix.ONE;
import static dev.flexsum.formats.pandapower.SequenceMatrix.times;

import dev.flexsum.formats.Notes;
import dev.flexsum.network.Branch;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.Complex_F64;

/**
 * Lines, impedances and shunts. pandapower solves in per unit, so an element between buses of different nominal voltages also
 * transforms between them; it does so here too.
 */
final class LineTables {
    /** As for a cable whose current returns in a neutral like its phases. */
    private static final int ZERO_TO_POSITIVE = 4;

    private final NetFile file;
    private final BusTable buses;
    private final SwitchTable switches;
    private final RunOptions options;
    private final Notes notes;

    LineTables(NetFile file, BusTable buses, SwitchTable switches, RunOptions options, Notes notes) {
        this.file = file;
        this.buses = buses;
        this.switches = switches;
        this.options = options;
        this.notes = notes;
    }

    List<SequenceBranch> read() {
        List<SequenceBranch> branches = new ArrayList<>();
        for (NetRow row : file.rows("line")) {
            if (row.inService(notes)
                    && (buses.of(row, "from_bus") != BusTable.OUT_OF_SERVICE || buses.connects(row, "to_bus"))) {
                branches.add(line(row));
            }
        }
        for (NetRow row : file.rows("impedance")) {
            if (buses.connects(row, "from_bus", "to_bus")) {
                branches.add(impedance(row));
            }
        }
        for (NetRow row : file.rows("shunt")) {
            if (buses.connects(row, "bus")) {
                branches.add(shunt(row, shuntMva(row), row.positive("vn_kv", buses.kv(row, "bus"))));
            }
        }
        for (NetRow row : file.rows("ward")) {
            if (buses.connects(row, "bus")) {
                Complex_F64 mva = new Complex_F64(row.number("pz_mw", 0), row.number("qz_mvar", 0));
                branches.add(shunt(row, mva, buses.kv(row, "bus")));
            }
        }
        return branches;
    }

    private SequenceBranch line(NetRow row) {
        double heat = options.lineTemperature()
                ? 1 + row.number("alpha", 0.004) * (row.number("temperature_degree_celsius") - 20)
                : 1;
        Complex_F64 ohms = new Complex_F64(heat * row.number("r_ohm_per_km"), row.number("x_ohm_per_km"));
        NetRow zero = file.zeroSequenceOf(row, "r0_ohm_per_km");
        Complex_F64 zeroOhms = new Complex_F64(heat * zero.number("r0_ohm_per_km", 0), zero.number("x0_ohm_per_km", 0));
        if (zeroOhms.getMagnitude2() == 0) {
            notes.add(
                    "a line without r0_ohm_per_km and x0_ohm_per_km has " + ZERO_TO_POSITIVE
                            + " times its impedance in the zero sequence; that matters only where the phases are unequally loaded");
            zeroOhms = times(ohms, ZERO_TO_POSITIVE);
        }
        double microsiemens = row.number("g_us_per_km", 0);
        double nanofarads = row.number("c_nf_per_km", 0);
        SequenceMatrix positive = pi(row, ohms, microsiemens, nanofarads);
        double amperes = 1000 * row.rating("max_i_ka") * row.positive("df", 1) * row.positive("parallel", 1);
        return new SequenceBranch(
                row.id(),
                Branch.Kind.LINE,
                ends(row, amperes),
                pi(row, zeroOhms, zero.number("g0_us_per_km", microsiemens), zero.number("c0_nf_per_km", nanofarads)),
                positive,
                positive);
    }

    /** From values per kilometre. */
    private SequenceMatrix pi(NetRow row, Complex_F64 ohms, double microsiemens, double nanofarads) {
        double km = row.positive("length_km");
        double parallel = row.positive("parallel", 1);
        double kv = buses.kv(row, "from_bus");
        Complex_F64 siemens = new Complex_F64(1e-6 * microsiemens, 2e-9 * Math.PI * options.hertz() * nanofarads);
        Complex_F64 half = times(siemens, km * parallel * kv * kv / 2);
        return new SequenceMatrix(2)
                .series(0, 1, times(ohms, km / (parallel * kv * kv)))
                .shunt(0, half)
                .shunt(1, half)
                .inSiemens(kv, buses.kv(row, "to_bus"));
    }

    private List<SequenceBranch.End> ends(NetRow row, double amperes) {
        return List.of(switches.end(row, "from_bus", amperes, false), switches.end(row, "to_bus", amperes, false));
    }

    private SequenceBranch impedance(NetRow row) {
        boolean hasZero = row.number("rft0_pu", 0) != 0 || row.number("xft0_pu", 0) != 0;
        if (!hasZero) {
            notes.add("an impedance without rft0_pu and xft0_pu has the same values in the zero sequence");
        }
        SequenceMatrix positive = twoPort(row, "");
        return new SequenceBranch(
                row.id(), Branch.Kind.COMPENSATION, ends(row, 0), twoPort(row, hasZero ? "0" : ""), positive, positive);
    }

    /** Each direction has an impedance of its own. The oldest files have one for both. */
    private SequenceMatrix twoPort(NetRow row, String sequence) {
        double mva = row.positive("sn_mva");
        String unit = sequence + "_pu";
        String there = row.table().has("r_pu") ? "" : "ft";
        Complex_F64 forth = new Complex_F64(row.number("r" + there + unit), row.number("x" + there + unit));
        Complex_F64 back =
                new Complex_F64(row.number("rtf" + unit, forth.real), row.number("xtf" + unit, forth.imaginary));
        SequenceMatrix matrix = new SequenceMatrix(2);
        for (int end = 0; end < 2; end++) {
            String side = end == 0 ? "f" : "t";
            Complex_F64 series = times(ONE.divide(end == 0 ? forth : back), mva);
            Complex_F64 shunt = new Complex_F64(row.number("g" + side + unit, 0), row.number("b" + side + unit, 0));
            matrix.shunt(end, series.plus(times(shunt, mva))).add(end, 1 - end, times(series, -1));
        }
        return matrix.inSiemens(buses.kv(row, "from_bus"), buses.kv(row, "to_bus"));
    }

    private Complex_F64 shuntMva(NetRow row) {
        double step = row.number("step", 1);
        if (row.flag("step_dependency_table", false)) {
            NetRow atStep = file.characteristic("shunt_characteristic_table", row, step);
            return new Complex_F64(atStep.number("p_mw", 0), atStep.number("q_mvar"));
        }
        return new Complex_F64(step * row.number("p_mw", 0), step * row.number("q_mvar"));
    }

    /** A grounded wye that draws some power at a voltage. */
    private SequenceBranch shunt(NetRow row, Complex_F64 mva, double kv) {
        SequenceMatrix matrix = new SequenceMatrix(1)
                .shunt(0, new Complex_F64(mva.real, -mva.imaginary))
                .inSiemens(kv);
        return new SequenceBranch(
                row.id(),
                Branch.Kind.COMPENSATION,
                List.of(switches.end(row, "bus", 0, false)),
                matrix,
                matrix,
                matrix);
    }
}
