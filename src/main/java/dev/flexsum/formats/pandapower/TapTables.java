package dev.flexsum.formats.pandapower;

import static dev.flexsum.formats.pandapower.SequenceMatrix.ONE;
import static dev.flexsum.formats.pandapower.SequenceMatrix.polar;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import java.util.List;
import org.ejml.data.Complex_F64;

/** What a transformer's tap changers do in the positions that the file gives them. */
final class TapTables {
    private static final String TABLE = "trafo_characteristic_table";

    private final NetFile file;
    private final Notes notes;

    TapTables(NetFile file, Notes notes) {
        this.file = file;
        this.notes = notes;
    }

    /** The row that has its short-circuit voltages: its own, or that of its tap position. */
    NetRow impedancesOf(NetRow row) {
        if (row.flag("tap_dependent_impedance", false)) {
            throw row.refusal(
                    "tap_dependent_impedance",
                    "is not supported; put the values of the tap's position into the transformer's own columns, or use"
                            + " tap_dependency_table");
        }
        return isTabular(row) ? file.characteristic(TABLE, row, row.number("tap_pos")) : row;
    }

    private static boolean isTabular(NetRow row) {
        return row.flag("tap_dependency_table", false);
    }

    /** The complex factor on the rated voltage of the winding hv, mv or lv. */
    Complex_F64 factor(NetRow row, String winding) {
        Complex_F64 factor = ONE;
        for (String tap : List.of("tap", "tap2")) {
            String side = row.text(tap + "_side");
            if (side.equals(winding)) {
                factor = factor.times(factorOf(row, tap));
            } else if (!row.table().has(side + "_bus") && stepsOf(row, tap) != 0) {
                noteIdle(row);
            }
        }
        if (!(factor.getMagnitude() > 0.01)) {
            throw row.refusal("tap_pos", "is so far from tap_neutral that the winding has no voltage or no angle");
        }
        return factor;
    }

    private static double stepsOf(NetRow row, String tap) {
        double neutral = row.number(tap + "_neutral", Double.NaN);
        double steps = row.number(tap + "_pos", neutral) - neutral;
        return Double.isNaN(steps) ? 0 : steps;
    }

    private Complex_F64 factorOf(NetRow row, String tap) {
        if (tap.equals("tap") && isTabular(row)) {
            if (row.flag("tap_at_star_point", false)) {
                throw row.refusal("tap_at_star_point", "is not supported together with tap_dependency_table");
            }
            NetRow atStep = impedancesOf(row);
            return polar(atStep.positive("voltage_ratio"), atStep.number("angle_deg", 0));
        }
        double steps = stepsOf(row, tap);
        double share = steps * row.number(tap + "_step_percent", 0) / 100;
        double degrees = row.number(tap + "_step_degree", 0);
        String type = typeOf(row, tap);
        return switch (type) {
            case "Ratio", "Symmetrical" -> ONE.plus(polar(share, degrees));
            case "Ideal" -> {
                if (share != 0 && degrees != 0) {
                    throw row.refusal(tap + "_step_degree", "of an ideal phase shifter rules out a step in percent");
                }
                yield polar(1, degrees != 0 ? steps * degrees : 2 * Math.toDegrees(Math.asin(share / 2)));
            }
            case "", "Tabular" -> {
                if (steps != 0) {
                    noteIdle(row);
                }
                yield ONE;
            }
            default ->
                throw row.refusal(
                        tap + "_changer_type",
                        "must be Ratio, Symmetrical, Ideal or Tabular, not " + Faults.quote(type));
        };
    }

    /** Before version 3 there was only a flag. */
    private static String typeOf(NetRow row, String tap) {
        if (row.table().has(tap + "_changer_type")) {
            return row.text(tap + "_changer_type");
        }
        return row.flag(tap + "_phase_shifter", false) ? "Ideal" : "Ratio";
    }

    private void noteIdle(NetRow row) {
        notes.addItem(
                "as in pandapower, tap_pos has no effect on these, since they lack a tap_side, a tap_changer_type or the"
                        + " table for it",
                row.id());
    }
}
