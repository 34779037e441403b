package dev.flexsum.formats.pandapower;

import dev.flexsum.formats.Notes;
import dev.flexsum.formats.feeder.FeederFile;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a pandapower network as a three-phase feeder. Its positive sequence is that of {@code runpp}, so a balanced flow gives
 * the same voltages. The zero sequence comes from the columns for {@code runpp_3ph}, or from assumptions that are noted.
 *
 * <p>The element models follow pandapower's documentation and behaviour (University of Kassel and Fraunhofer IEE).
 */
public final class PandapowerReader {
    private PandapowerReader() {}

    public static FeederFile read(byte[] json, Notes notes) {
        NetFile file = new NetFile(json);
        RunOptions options = RunOptions.of(file, notes);
        BusTable buses = new BusTable(file, notes);
        List<Source> sources = GridTables.read(file, buses, options, notes);
        SwitchTable switches = new SwitchTable(file, buses, options, notes);
        List<SequenceBranch> parts = new ArrayList<>(new LineTables(file, buses, switches, options, notes).read());
        parts.addAll(switches.couplers());
        parts.addAll(new TransformerTables(file, buses, switches, options, notes).read());
        parts.addAll(Earthing.missing(buses.buses(), sources, parts, notes));
        List<Branch> branches = parts.stream().map(SequenceBranch::toBranch).toList();
        LoadTables loads = new LoadTables(file, buses, options, notes);
        refuseWhatHoldsAVoltage(file, buses, options, notes);
        file.accountForTheRest(notes);
        return new FeederFile(new Feeder(buses.buses(), sources, branches, loads.loads()), loads.customers());
    }

    private static void refuseWhatHoldsAVoltage(NetFile file, BusTable buses, RunOptions options, Notes notes) {
        for (NetRow row : file.rows("xward")) {
            if (buses.connects(row, "bus")) {
                throw row.refusal(
                        "is in service and holds a voltage, which is not supported; replace it by a ward with its"
                                + " solved power");
            }
        }
        for (NetRow row : file.rows("controller")) {
            if (row.inService() && options.runsControllers()) {
                throw row.refusal("is in service under run_control, and controllers are not supported; save the network"
                        + " once they have run, without that option");
            }
            notes.addItem("as in runpp, these were not run, so taps and powers stay as the file has them", row.id());
        }
    }
}
