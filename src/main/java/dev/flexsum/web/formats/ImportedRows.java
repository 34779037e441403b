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
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of a file of devices on their way into a fleet, which alone can tell whether their sites exist. */
final class ImportedRows implements FaultPlaces {
    /** Enough to follow a skipped site down through all that can be behind it, and to find nothing more. */
    private static final int MOST_ROUNDS = 2 * SiteHierarchy.MOST_LEVELS + 2;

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
        kept = read;
        unlinked.clear();
        for (int round = 0; skipBadRows && round < MOST_ROUNDS; round++) {
            Map<Integer, SiteHierarchy.BrokenLink> broken = SiteHierarchy.brokenBy(keptDevices(), fleet);
            if (broken.isEmpty()) {
                break;
            }
            broken.forEach((index, link) -> unlinked.add(at(index, link.field(), link.detail())));
            kept = IntStream.range(0, kept.size())
                    .filter(index -> !broken.containsKey(index))
                    .mapToObj(kept::get)
                    .toList();
        }
        if (kept.isEmpty()) {
            Faults faults = new Faults();
            skipped().forEach(faults::add);
            faults.refuseIfAny();
        }
        return keptDevices();
    }

    private List<Device> keptDevices() {
        return kept.stream().map(DeviceRow::device).toList();
    }

    @Override
    public Fault at(int index, String field, String detail) {
        return mapping.fault(kept.get(index).line(), field, field + " " + detail);
    }

    /** In the order of their lines. */
    List<Fault> skipped() {
        return Stream.concat(unreadable.stream(), unlinked.stream())
                .sorted(Comparator.comparing(fault -> Objects.requireNonNull(fault.line())))
                .toList();
    }
}
