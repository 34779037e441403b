package dev.flexsum.formats.series;

import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Table;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds two times of day after a date, as in {@code 2026-01-15 Kl. 20-21}. A cell such as {@code 2026-01-15 07:00-08:00}
 * may as well be a time and its offset, so its column decides: ends move along with their starts, and offsets do not.
 */
final class DatedRanges {
    /** @param start the date and the first time */
    record Range(String start, String end) {}

    private record Minutes(int start, int end) {
        int length() {
            return Math.floorMod(end - start, DAY_MINUTES);
        }
    }

    private static final Pattern RANGE = Pattern.compile("(?i)(?<date>.{5,30}\\d)(?<mark>T|,? +|,? kl\\.? ?)"
            + "(?<start>\\d\\d?(?:[:.]\\d\\d){0,2})h?(?<dash> ?[-–] ?)(?<end>\\d\\d?(?:[:.]\\d\\d){0,2})(?:h| ?uhr)?");
    private static final int DAY_MINUTES = 1440;
    private static final int LARGEST_OFFSET_WEST = 12 * 60;
    private static final int TIMES_COMPARED = 50;

    private final Table table;
    private final Column column;
    private @Nullable Boolean holdsRanges;

    DatedRanges(Table table, Column column) {
        this.table = table;
        this.column = column;
    }

    static boolean mayBeOne(String text) {
        return RANGE.matcher(text).matches();
    }

    Optional<Range> in(String text) {
        Matcher range = RANGE.matcher(text);
        return range.matches() && (!mayBeOffset(range) || (isAlike(range) && holdsRanges()))
                ? Optional.of(new Range(range.group("date") + " " + range.group("start"), range.group("end")))
                : Optional.empty();
    }

    private static boolean mayBeOffset(Matcher range) {
        boolean iso = range.group("mark").equalsIgnoreCase("T");
        return range.group("dash").matches(" ?-")
                && (iso
                        || (range.group("mark").isBlank()
                                && range.group("start").contains(":")))
                && minutes(range.group("end")) <= LARGEST_OFFSET_WEST;
    }

    /** Both ends of a range are spelled to the same precision. */
    private static boolean isAlike(Matcher range) {
        return range.group("start").split(":", -1).length == range.group("end").split(":", -1).length;
    }

    private boolean holdsRanges() {
        if (holdsRanges == null) {
            Set<Minutes> times = new LinkedHashSet<>();
            table.scan(row -> {
                Matcher range = RANGE.matcher(row.cell(column.index()).text());
                if (range.matches()) {
                    times.add(new Minutes(minutes(range.group("start")), minutes(range.group("end"))));
                }
                return times.size() < TIMES_COMPARED;
            });
            long ends = times.stream().map(Minutes::end).distinct().count();
            holdsRanges = ends > 2
                    || times.stream().anyMatch(time -> time.end() > LARGEST_OFFSET_WEST)
                    || (ends == 2
                            && times.stream().map(Minutes::length).distinct().count() == 1);
        }
        return holdsRanges;
    }

    private static int minutes(String clock) {
        String[] parts = clock.split("[:.]", -1);
        return 60 * Integer.parseInt(parts[0]) + (parts.length > 1 ? Integer.parseInt(parts[1]) : 0);
    }
}
