package dev.flexsum.web.formats;

import dev.flexsum.device.Device;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fleet.FaultPlaces;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.SiteHierarchy;
import dev.flexsum.formats.sheet.Mapping;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The rows of a file of devices on their way into a fleet, which alone can tell whether their sites exist. */
final class ImportedRows implements FaultPlaces {
    private record DeviceRow(Device device, int line) {}

    private final Mapping mapping;
    private final boolean skipBadRows;
    private final List<DeviceRow> read = new ArrayList<>();
    private final List<Fault> unreadable = new ArrayList<>();
    private final List<Fault> unlinked = new ArrayList<>();
    private List<DeviceRow> kept = read;

    ImportedRows(Mapping mapping, boolean skipBadRows) {
        this.mapping = mapping;
        this.skipBadRows = skipBadRows;
    }

    void add(Device device, int line) {
        read.add(new DeviceRow(device, line));
    }

    void skip(Fault fault) {
        unreadable.add(fault);
    }

    /**
     * The devices to write. If bad rows are to be skipped, those are left out whose site is wrong, and then in turn
     * those whose site was left out. A file of which no row remains is refused.
     */
    List<Device> devicesFor(FleetSnapshot fleet) {
        unlinked.clear();
        kept = !skipBadRows
                ? read
                : SiteHierarchy.withoutBroken(
                        read,
                        DeviceRow::device,
                        fleet,
                        (row, link) -> unlinked.add(faultIn(row, link.field(), link.detail())));
        if (kept.isEmpty()) {
            Faults faults = new Faults();
            skipped().forEach(faults::add);
            faults.refuseIfAny();
        }
        return kept.stream().map(DeviceRow::device).toList();
    }

    @Override
    public Fault at(int index, String field, String detail) {
        return faultIn(kept.get(index), field, detail);
    }

    private Fault faultIn(DeviceRow row, String field, String detail) {
        return mapping.fault(row.line(), field, field + " " + detail);
    }

    /** In the order of their lines. */
    List<Fault> skipped() {
        return Stream.concat(unreadable.stream(), unlinked.stream())
                .sorted(Comparator.comparing(fault -> Objects.requireNonNull(fault.line())))
                .toList();
    }
}
