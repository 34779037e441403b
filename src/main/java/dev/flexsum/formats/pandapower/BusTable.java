package dev.flexsum.formats.pandapower;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.feeder.FeederSize;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Terminal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The buses in service. Each has three phases, and is named by its index, since pandapower's names need not be unique. */
final class BusTable {
    static final int OUT_OF_SERVICE = -1;

    private final List<Bus> buses = new ArrayList<>();
    private final Map<String, Integer> byIndex = new HashMap<>();
    private final Map<String, Double> kvByIndex = new HashMap<>();
    private final Notes notes;

    BusTable(NetFile file, Notes notes) {
        this.notes = notes;
        List<NetRow> rows = file.rows("bus");
        FeederSize.requireNodes(
                Terminal.PHASES * rows.stream().filter(NetRow::inService).count());
        Map<String, NetRow> places = new HashMap<>();
        try {
            file.rows("bus_geodata").forEach(row -> places.put(row.index(), row));
        } catch (Refusal unreadable) {
            notes.add("bus_geodata is no plain table of x and y, so it gives no coordinates");
        }
        for (NetRow row : rows) {
            if (!row.index().matches("-?\\d+")) {
                throw row.refusal("must have a whole number as its index");
            }
            double kv = row.positive("vn_kv");
            kvByIndex.put(row.index(), kv);
            byIndex.put(row.index(), row.inService() ? buses.size() : OUT_OF_SERVICE);
            if (row.inService(notes)) {
                buses.add(new Bus(row.index(), 1000 * kv / Math.sqrt(3), placeOf(row, places.get(row.index()))));
            }
        }
        notes.add("each bus is named by its index, and each other element by its table and index, as in line.12");
    }

    /** From GeoJSON or, before version 3, from a table of its own. */
    private Bus.@Nullable Coordinates placeOf(NetRow bus, @Nullable NetRow geodata) {
        try {
            if (!bus.lacks("geo") && !bus.text("geo").equals("null")) {
                JsonNode geo = bus.cell("geo");
                JsonNode point = (geo.isString() ? NetFile.parse("/bus", geo) : geo).path("coordinates");
                return place(bus, NetRow.numberOf(point.path(0)), NetRow.numberOf(point.path(1)));
            }
            return geodata == null || geodata.lacks("x") ? null : place(bus, geodata.number("x"), geodata.number("y"));
        } catch (Refusal unreadable) {
            return place(bus, Double.NaN, Double.NaN);
        }
    }

    private Bus.@Nullable Coordinates place(NetRow bus, double x, double y) {
        if (Double.isFinite(x) && Double.isFinite(y)) {
            return new Bus.Coordinates(x, y);
        }
        notes.addItem("the coordinates of these are no single point, and were left out", bus.id());
        return null;
    }

    List<Bus> buses() {
        return buses;
    }

    /** The place among {@link #buses} of the one that a column names, or {@link #OUT_OF_SERVICE}. */
    int of(NetRow row, String column) {
        return lookUp(byIndex, row, column);
    }

    /** Its nominal voltage between phases. */
    double kv(NetRow row, String column) {
        return lookUp(kvByIndex, row, column);
    }

    private static <T> T lookUp(Map<String, T> known, NetRow row, String column) {
        T found = known.get(row.reference(column));
        if (found == null) {
            throw row.refusal(column, "is " + Faults.quote(row.text(column)) + ", and there is no bus of that index");
        }
        return found;
    }

    /** Whether an element and the buses in some of its columns are all in service; with a note where they are not. */
    boolean connects(NetRow row, String... columns) {
        if (!row.inService(notes)) {
            return false;
        }
        for (String column : columns) {
            if (of(row, column) == OUT_OF_SERVICE) {
                notes.addItem("these are on a bus that is out of service, and were left out", row.id());
                return false;
            }
        }
        return true;
    }
}
