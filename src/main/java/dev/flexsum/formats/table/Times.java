package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Dialect.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's times. The order of day and month is one for the whole file: any date with a part over 12 proves
 * it. Without such a date, one with dots has its day first, as it has wherever dots are used, and any other is an error.
 * So is one like 26-06-13, which is as often written with its year first.
 */
public final class Times {
    private static final Set<String> ZONE_HEADERS =
            Set.of("timezone", "tz", "utcoffset", "zeitzone", "tidszon", "tidszone", "tidssone", "tijdzone");

    private static final int FIRST_YEAR = 1800;
    private static final Pattern DAY_ZERO = Pattern.compile("^(?:1899-12-3[01]|1900-01-01|1970-01-01)[T ]");

    private final Table table;
    private final Optional<Column> zoneColumn;
    private final List<Column> columns;
    private final Map<Column, Optional<ZoneId>> zones = new HashMap<>();
    private @Nullable Set<DateOrder> proven;

    /** @param columns those that hold dates */
    public Times(Table table, List<Column> columns) {
        this.table = table;
        this.columns = columns;
        this.zoneColumn = table.columns().stream()
                .filter(column -> ZONE_HEADERS.contains(Column.key(column.header())))
                .findFirst();
    }

    /** The time that a parameter gives, if it is given. */
    public static Optional<OffsetDateTime> ofParameter(Parameters parameters, String name, @Nullable ZoneId zone) {
        Optional<String> text = parameters.text(name);
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(ofParameter(text.get(), zone));
        } catch (UnreadableCell e) {
            throw Parameters.invalid(name, e.detail());
        }
    }

    /** A time from a parameter. One without an offset is in the dialect's zone. */
    public static OffsetDateTime ofParameter(String text, @Nullable ZoneId zone) throws UnreadableCell {
        // An unescaped plus sign arrives as a space.
        ParsedTime stamp = ParsedTime.parse(
                text.replaceFirst("(T[\\d:.]+) (\\d\\d(:?\\d\\d)?)$", "$1+$2"),
                null,
                date -> {
                    throw new UnreadableCell(Faults.quote(text) + " must be written like 2026-06-01T14:30+02:00");
                },
                zone);
        ZoneId known = stamp.zone() == null ? zone : stamp.zone();
        if (known == null) {
            throw lacksZone(text);
        }
        if (stamp.offsets(known).size() != 1) {
            throw new UnreadableCell(Faults.quote(text) + " falls in a clock change in " + known + "; give its offset");
        }
        return stamp.local().atZone(known).toOffsetDateTime();
    }

    /** A year of two digits that was padded with zeros, as in 0014, lies in this century. */
    public ParsedTime read(String text) throws UnreadableCell {
        ParsedTime stamp = ParsedTime.parse(
                text, table.dialect().dates(), this::order, table.dialect().zone());
        LocalDateTime local = stamp.local();
        if (local.getYear() >= FIRST_YEAR) {
            return stamp;
        } else if (local.getYear() < 2 || local.getYear() > 99) {
            throw new UnreadableCell(Faults.quote(text) + " lies in the year " + local.getYear()
                    + ", which stands for no date or is a mistake; write the year in full");
        }
        table.notes()
                .addOnce(
                        "padded year",
                        "the year in " + Faults.quote(text) + " was read as " + (local.getYear() + 2000)
                                + ", and others like it likewise");
        return new ParsedTime(local.plusYears(2000), stamp.zone(), stamp.dateOnly());
    }

    /** A date and a time of day from two cells as one text. Spreadsheets add a midnight to one and a day zero to the other. */
    static String join(String date, String clock) {
        String day = date.matches("\\d{5}")
                ? ParsedTime.ofSerial(Integer.parseInt(date)).toLocalDate().toString()
                : ParsedTime.withoutMidnight(date);
        return day + " " + DAY_ZERO.matcher(clock).replaceFirst("");
    }

    /** The zone that one of the columns' headers names, or else the row's column of zones, or else the caller. */
    public Optional<ZoneId> zoneOf(List<Column> timed, Row row) throws UnreadableCell {
        try {
            return timed.stream()
                    .flatMap(column -> zones.computeIfAbsent(column, this::ofHeader).stream())
                    .findFirst()
                    .or(() -> zoneColumn.flatMap(column -> ofCell(row.cell(column.index()), column)))
                    .or(() -> Optional.ofNullable(table.dialect().zone()));
        } catch (DateTimeException e) {
            throw new UnreadableCell(String.valueOf(e.getMessage()));
        }
    }

    /** The zone in which to place a time that some columns of a row hold. */
    public ZoneId zoneOf(ParsedTime stamp, List<Column> timed, Row row) throws UnreadableCell {
        return stamp.zone() != null
                ? stamp.zone()
                : zoneOf(timed, row).orElseThrow(() -> lacksZone(stamp.local().toString()));
    }

    private Optional<ZoneId> ofHeader(Column column) {
        ZoneId given = table.dialect().zone();
        Optional<ZoneId> zone = Zones.ofHeader(column.caption(), given);
        String read = "times in " + Faults.quote(column.header()) + " are read ";
        if (given != null && zone.isPresent()) {
            if (!zone.get().equals(given)) {
                table.notes().add(read + "as its header says, not in " + given);
            } else if (Zones.namesOneOffsetOf(column.caption(), given)) {
                table.notes()
                        .add(read + "on the clock of " + given
                                + ", which changes in summer; if they keep one offset all year, give a zone that does");
            }
        } else if (given != null) {
            Zones.doubtfulName(column.caption())
                    .ifPresent(name -> table.notes()
                            .add(read + "in " + given + "; if " + Faults.quote(name)
                                    + " names their zone, give that as zone"));
        }
        return zone;
    }

    private Optional<ZoneId> ofCell(Cell cell, Column column) {
        if (cell.isMissing()) {
            return Optional.empty();
        }
        table.notes()
                .addOnce(
                        "zones",
                        "times without an offset are read in the zone that " + Faults.quote(column.header())
                                + " gives");
        return Optional.of(Zones.ofCell(cell.text(), table.dialect().zone()));
    }

    private static UnreadableCell lacksZone(String text) {
        return new UnreadableCell(
                Faults.quote(text) + " has no offset. Give its zone, as in zone=Europe/Oslo or zone=UTC");
    }

    private DateOrder order(ParsedTime.Digits date) throws UnreadableCell {
        // A middle number over 12 is no month, so a file that has one does not put its years first.
        if (date.shortYear() && !proven().equals(Set.of(DateOrder.MDY))) {
            if (date.separator().equals("-")) {
                throw new UnreadableCell(Faults.quote(date.text())
                        + " is ambiguous: its year may come first or last. Give dates=ymd, dates=dmy or dates=mdy");
            }
            table.notes()
                    .addOnce(
                            "short year",
                            "dates such as " + Faults.quote(date.text())
                                    + " were read with the year last; if it comes first, give dates=ymd");
        }
        if (date.symmetric()) {
            return DateOrder.DMY;
        }
        Set<DateOrder> orders = proven();
        if (orders.size() == 1) {
            return orders.iterator().next();
        }
        if (orders.isEmpty() && date.separator().equals(".")) {
            return DateOrder.DMY;
        }
        throw new UnreadableCell(Faults.quote(date.text()) + " is ambiguous: "
                + (orders.isEmpty()
                        ? "no date in the file shows whether day or month comes first"
                        : "some dates in the file have the day first and some the month")
                + ". Give dates=dmy or dates=mdy");
    }

    private Set<DateOrder> proven() {
        if (proven == null) {
            Set<DateOrder> found = EnumSet.noneOf(DateOrder.class);
            table.forEachRow(row -> columns.forEach(column ->
                    ParsedTime.provenOrder(row.cell(column.index()).text()).ifPresent(found::add)));
            proven = found;
        }
        return proven;
    }
}
