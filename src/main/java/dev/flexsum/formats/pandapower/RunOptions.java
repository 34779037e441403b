package dev.flexsum.formats.pandapower;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import java.util.List;

/**
 * The frequency, and the options of pandapower's {@code runpp} that change an element's model. A file may store its own.
 *
 * @param piModel whether a transformer's magnetising branch is split between its ends
 * @param lossSide of a three-winding transformer: hv, mv, lv or star
 * @param angles whether phase shifts and the external grids' angles count
 * @param dropsOpenBranches whether an open switch takes its whole line or transformer out
 */
record RunOptions(
        double hertz,
        boolean piModel,
        String lossSide,
        boolean angles,
        boolean voltageDependentLoads,
        boolean lineTemperature,
        boolean dropsOpenBranches,
        double switchRxRatio,
        boolean runsControllers) {

    static RunOptions of(NetFile file, Notes notes) {
        NetRow given = file.options();
        for (String option : List.of("tdpf", "distributed_slack")) {
            if (given.flag(option, false)) {
                throw given.refusal(option, "is not supported; remove the option");
            }
        }
        String model = given.text("trafo_model");
        if (!List.of("", "t", "pi").contains(model)) {
            throw given.refusal("trafo_model", "must be t or pi, not " + Faults.quote(model));
        }
        RunOptions options = new RunOptions(
                file.parameters().positive("f_hz", 50),
                model.equals("pi"),
                given.lacks("trafo3w_losses") ? "hv" : given.text("trafo3w_losses"),
                given.text("calculate_voltage_angles").equals("auto") || given.flag("calculate_voltage_angles", true),
                given.flag("voltage_depend_loads", true),
                given.flag("consider_line_temperature", false),
                given.flag("neglect_open_switch_branches", false),
                given.number("switch_rx_ratio", 2),
                given.flag("run_control", false));
        given.table().unreadColumns().forEach(option -> notes.addItem("these options were not used", option));
        return options;
    }
}
