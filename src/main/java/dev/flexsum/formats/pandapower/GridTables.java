package dev.flexsum.formats.pandapower;

import static dev.flexsum.formats.pandapower.SequenceMatrix.ONE;
import static dev.flexsum.formats.pandapower.SequenceMatrix.polar;

import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.network.Source;
import dev.flexsum.network.Terminal;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/**
 * External grids and slack generators. As in pandapower, each holds the positive sequence of its bus's voltage, and only the
 * other two sequences meet its short-circuit impedance.
 */
final class GridTables {
    /** The voltage factor c of IEC 60909, by which the short-circuit power was stated. */
    private static final double VOLTAGE_FACTOR = 1.1;

    private GridTables() {}

    static List<Source> read(NetFile file, BusTable buses, RunOptions options, Notes notes) {
        List<Source> sources = new ArrayList<>();
        for (String table : List.of("ext_grid", "gen")) {
            for (NetRow row : file.rows(table)) {
                if (!buses.connects(row, "bus")) {
                    continue;
                }
                if (table.equals("gen") && !row.flag("slack", false)) {
                    throw row.refusal(
                            "is in service and holds its bus's voltage, which is not supported; replace it by an"
                                    + " sgen with its solved power, as pandapower's replace_gen_by_sgen does");
                }
                sources.add(source(row, buses, options.angles() ? row.number("va_degree", 0) : 0, notes));
            }
        }
        if (sources.isEmpty()) {
            throw Refusal.invalid("/ext_grid", "has no row in service, so nothing feeds the network");
        }
        return sources;
    }

    private static Source source(NetRow row, BusTable buses, double degrees, Notes notes) {
        double kv = buses.kv(row, "bus");
        double voltagePu = row.positive("vm_pu", 1);
        ZMatrixRMaj volts = new ZMatrixRMaj(Terminal.PHASES, 1);
        for (int phase = 0; phase < Terminal.PHASES; phase++) {
            Complex_F64 phasor = polar(voltagePu * 1000 * kv / Math.sqrt(3), degrees - 120 * phase);
            volts.set(phase, 0, phasor.real, phasor.imaginary);
        }
        Complex_F64 ideal = new Complex_F64(0, SwitchTable.idealImpedance(kv));
        Complex_F64 negative = ideal;
        Complex_F64 zero = ideal;
        if (row.rating("s_sc_max_mva") > 0) {
            negative = ideal.plus(polar(
                    VOLTAGE_FACTOR / row.positive("s_sc_max_mva"),
                    Math.toDegrees(Math.atan2(1, row.number("rx_max", 0)))));
            double reactance = Math.max(0, row.number("x0x_max", 1)) * negative.imaginary;
            zero = ideal.plus(new Complex_F64(row.number("r0x0_max", row.number("rx_max", 0)) * reactance, reactance));
            if (row.lacks("x0x_max")) {
                notes.add(
                        "an external grid without x0x_max has the same reactance in the zero sequence as in the negative");
            }
        } else {
            notes.add("an external grid without s_sc_max_mva holds the voltage of each phase, however it is loaded");
        }
        ZMatrixRMaj admittance = SequenceMatrix.byPhase(behind(zero, kv), behind(ideal, kv), behind(negative, kv), 0);
        return new Source(row.id(), SequenceBranch.terminalAt(buses.of(row, "bus")), volts, admittance, voltagePu);
    }

    private static SequenceMatrix behind(Complex_F64 impedance, double kv) {
        return new SequenceMatrix(1).shunt(0, ONE.divide(impedance)).inSiemens(kv);
    }
}
