package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Dialect.DateOrder;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's times. The order of day and month is one for the whole file: any date with a part over 12 proves
 * it. Without such a date, one with dots has its day first, as it has wherever dots are used, and any other is an error.
 */
public final class Times {
    private final Table table;
    private final List<Column> columns;
    private final Map<Column, Optional<ZoneId>> zones = new HashMap<>();
    private @Nullable Set<DateOrder> proven;

    /** @param columns those that hold dates */
    public Times(Table table, List<Column> columns) {
        this.table = table;
        this.columns = columns;
    }

    /** The time that a parameter gives, if it is given. */
    public static Optional<OffsetDateTime> ofParameter(Parameters parameters, String name, @Nullable ZoneId zone) {
        Optional<String> text = parameters.text(name);
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(ofParameter(text.get(), zone));
        } catch (Unreadable e) {
            throw Parameters.invalid(name, e.detail());
        }
    }

    /** A time from a parameter. One without an offset is in the dialect's zone. */
    public static OffsetDateTime ofParameter(String text, @Nullable ZoneId zone) throws Unreadable {
        // An unescaped plus sign arrives as a space.
        Stamp stamp = Stamp.parse(text.replaceFirst("(T[\\d:.]+) (\\d\\d(:?\\d\\d)?)$", "$1+$2"), date -> {
            throw new Unreadable(Faults.quote(text) + " must be written like 2026-06-01T14:30+02:00");
        });
        ZoneId known = stamp.offset() == null ? zone : stamp.offset();
        if (known == null) {
            throw lacksZone(text);
        }
        if (stamp.offsets(known).size() != 1) {
            throw new Unreadable(Faults.quote(text) + " falls in a clock change in " + known + "; give its offset");
        }
        return stamp.local().atZone(known).toOffsetDateTime();
    }

    public Stamp read(String text) throws Unreadable {
        return Stamp.parse(text, this::order);
    }

    /** The zone that the column's header names, or else the caller. */
    public Optional<ZoneId> zoneOf(Column column) {
        return zones.computeIfAbsent(column, key -> {
            ZoneId given = table.dialect().zone();
            Optional<ZoneId> zone = Zones.ofColumn(column.header(), given);
            if (given != null && !zone.equals(Optional.of(given))) {
                table.notes()
                        .add("times in " + Faults.quote(column.header()) + " are read as its header says, not in "
                                + given);
            }
            return zone;
        });
    }

    /** The zone in which to place a time of a column. */
    public ZoneId zoneOf(Stamp stamp, Column column) throws Unreadable {
        return stamp.offset() != null
                ? stamp.offset()
                : zoneOf(column).orElseThrow(() -> lacksZone(stamp.local().toString()));
    }

    private static Unreadable lacksZone(String text) {
        return new Unreadable(Faults.quote(text) + " has no offset. Give its zone, as in zone=Europe/Oslo or zone=UTC");
    }

    private DateOrder order(String date) throws Unreadable {
        if (table.dialect().dates() != null) {
            return table.dialect().dates();
        }
        Set<DateOrder> orders = proven();
        if (orders.size() == 1) {
            return orders.iterator().next();
        }
        if (orders.isEmpty() && date.matches("\\D*\\d\\d?\\..*")) {
            return DateOrder.DMY;
        }
        throw new Unreadable(Faults.quote(date) + " is ambiguous: "
                + (orders.isEmpty()
                        ? "no date in the file shows whether day or month comes first"
                        : "some dates in the file have the day first and some the month")
                + ". Give dates=dmy or dates=mdy");
    }

    private Set<DateOrder> proven() {
        if (proven == null) {
            Set<DateOrder> found = EnumSet.noneOf(DateOrder.class);
            table.forEachRow(row -> columns.forEach(
                    column -> Stamp.provenOrder(row.cell(column.index()).text()).ifPresent(found::add)));
            proven = found;
        }
        return proven;
    }
}
