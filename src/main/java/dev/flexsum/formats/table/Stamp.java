package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.table.Dialect.DateOrder;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time as it is spelled, which may lack an offset and a time of day.
 *
 * @param dateOnly whether no time of day was given, so that {@code local} is midnight
 */
public record Stamp(LocalDateTime local, @Nullable ZoneOffset offset, boolean dateOnly) {
    /** Says whether day or month comes first; asked only where the date itself does not. */
    @FunctionalInterface
    interface Order {
        DateOrder of(String date) throws Unreadable;
    }

    private static final int LONGEST = 100;
    private static final String WEEKDAY = "(?:\\p{L}{2,10}\\.?,? )??";
    private static final String REST = "(?!\\d)\\.?(?<rest>.*)";
    private static final Pattern YEAR_FIRST =
            Pattern.compile("(?<y>\\d{4})(?<s>[-/.]?)(?<m>\\d\\d?)\\k<s>(?<d>\\d\\d?)" + REST);
    private static final Pattern YEAR_LAST =
            Pattern.compile(WEEKDAY + "(?<a>\\d\\d?)(?<s>[-/.]) ?(?<b>\\d\\d?)\\k<s> ?(?<y>\\d{4}|\\d\\d)" + REST);
    private static final List<Pattern> NAMED_MONTH = List.of(
            Pattern.compile(
                    WEEKDAY + "(?<d>\\d\\d?)\\.?[-/ ]?(?<m>\\p{L}{3,10})\\.?,?[-/ ]?(?<y>\\d{4}|\\d\\d)" + REST),
            Pattern.compile(WEEKDAY + "(?<m>\\p{L}{3,10})\\.? (?<d>\\d\\d?)(?:st|nd|rd|th)?,? (?<y>\\d{4})" + REST));
    private static final Pattern CLOCK = Pattern.compile(
            "[T ,_]+(?:at |kl\\.? |- )?(?<h>\\d\\d?)(?:[:.h]?(?<m>\\d\\d)(?:[:.]?(?<s>\\d\\d)(?:[.,](?<f>\\d{1,9}))?)?)?"
                    + " ?(?:(?<half>[ap])\\.?m\\.?|uhr)? ?(?<zone>.*)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern COUNT = Pattern.compile("\\d{5}(?:[.,]\\d+)?|\\d{10}(?:\\.\\d+)?|\\d{12,14}");
    private static final Map<String, Month> MONTHS = monthNames();
    private static final LocalDateTime SERIAL_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

    /** Whether a text starts with a date that is written out, as a count of days or seconds is not. */
    public static boolean looksLike(String text) {
        if (text.length() > LONGEST || text.length() < 6) {
            return false;
        }
        String plain = Cell.plain(text);
        Matcher yearFirst = YEAR_FIRST.matcher(plain);
        return (yearFirst.matches() && (!yearFirst.group("s").isEmpty() || plain.matches("\\d{8}[T ].*")))
                || YEAR_LAST.matcher(plain).matches()
                || namedMonth(plain).isPresent();
    }

    /** The order that a date proves by a part over 12. */
    static Optional<DateOrder> provenOrder(String text) {
        Matcher date = YEAR_LAST.matcher(Cell.plain(text));
        if (!date.matches() || (number(date, "a") > 12) == (number(date, "b") > 12)) {
            return Optional.empty();
        }
        return Optional.of(number(date, "a") > 12 ? DateOrder.DMY : DateOrder.MDY);
    }

    static Stamp parse(String spelled, Order order) throws Unreadable {
        String text = spelled.length() > LONGEST ? "" : Cell.plain(spelled);
        try {
            if (COUNT.matcher(text).matches()) {
                return ofCount(text);
            }
            Matcher date = YEAR_FIRST.matcher(text);
            if (date.matches() && (!date.group("s").isEmpty() || date.start("rest") == 8)) {
                return at(LocalDate.of(number(date, "y"), number(date, "m"), number(date, "d")), date);
            }
            date = YEAR_LAST.matcher(text);
            if (date.matches()) {
                int a = number(date, "a");
                int b = number(date, "b");
                boolean dayFirst = a == b || order.of(text) == DateOrder.DMY;
                return at(LocalDate.of(year(date), dayFirst ? b : a, dayFirst ? a : b), date);
            }
            date = namedMonth(text).orElseThrow(() -> new DateTimeException("write it like 2026-06-01T14:30+02:00"));
            return at(LocalDate.of(year(date), MONTHS.get(Column.key(date.group("m"))), number(date, "d")), date);
        } catch (DateTimeException e) {
            throw new Unreadable(Faults.quote(spelled) + " is not a time: " + e.getMessage());
        }
    }

    /** A spreadsheet's count of days, to the second. */
    static LocalDateTime ofSerial(double days) {
        return SERIAL_ZERO.plusSeconds(Math.round(days * 86_400));
    }

    /** The offsets that it may have, the earlier moment first: none in a skipped hour, two in a repeated one. */
    public List<ZoneOffset> offsets(ZoneId zone) {
        return offset == null ? zone.getRules().getValidOffsets(local) : List.of(offset);
    }

    /** A spreadsheet's days, Unix seconds or milliseconds, or the digits of a date and a time run together. */
    private static Stamp ofCount(String text) {
        BigDecimal count = new BigDecimal(text.replace(',', '.'));
        int digits = count.precision() - count.scale();
        if (digits == 12 || digits == 14) {
            LocalDate day =
                    LocalDate.parse(text.substring(0, 4) + "-" + text.substring(4, 6) + "-" + text.substring(6, 8));
            return at(day, " " + text.substring(8));
        }
        if (digits == 5) {
            return new Stamp(ofSerial(count.doubleValue()), null, false);
        }
        if (!text.startsWith("1")) {
            throw new DateTimeException("as a Unix time it does not lie between 2001 and 2033");
        }
        Instant moment =
                Instant.ofEpochMilli(count.movePointRight(digits == 10 ? 3 : 0).longValue());
        return new Stamp(LocalDateTime.ofInstant(moment, ZoneOffset.UTC), ZoneOffset.UTC, false);
    }

    private static Stamp at(LocalDate day, Matcher date) {
        return at(day, date.group("rest"));
    }

    private static Stamp at(LocalDate day, String rest) {
        if (rest.isEmpty()) {
            return new Stamp(day.atStartOfDay(), null, true);
        }
        Matcher clock = CLOCK.matcher(rest);
        if (!clock.matches()) {
            throw new DateTimeException("write its time of day like 14:30");
        }
        int hour = number(clock, "h");
        if (clock.group("half") != null) {
            if (hour > 12) {
                throw new DateTimeException("an hour over 12 takes no AM or PM");
            }
            hour = hour % 12 + (clock.group("half").equalsIgnoreCase("p") ? 12 : 0);
        }
        int minute = number(clock, "m");
        int second = number(clock, "s");
        int nanos = clock.group("f") == null ? 0 : Integer.parseInt((clock.group("f") + "00000000").substring(0, 9));
        LocalDateTime local = hour == 24 && minute + second + nanos == 0
                ? day.plusDays(1).atStartOfDay()
                : day.atTime(hour, minute, second, nanos);
        return new Stamp(local, Zones.offsetAfterTime(clock.group("zone")).orElse(null), false);
    }

    private static Optional<Matcher> namedMonth(String text) {
        return NAMED_MONTH.stream()
                .map(pattern -> pattern.matcher(text))
                .filter(date -> date.matches() && MONTHS.containsKey(Column.key(date.group("m"))))
                .findFirst();
    }

    private static int year(Matcher date) {
        return number(date, "y") + (date.group("y").length() == 2 ? 2000 : 0);
    }

    private static int number(Matcher matcher, String group) {
        return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
    }

    private static Map<String, Month> monthNames() {
        Map<String, Month> names = new HashMap<>(Map.of("mrz", Month.MARCH));
        for (String language : List.of("en", "de", "fr", "es", "it", "nl", "sv", "da", "nb", "pt")) {
            for (Month month : Month.values()) {
                for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
                    names.put(Column.key(month.getDisplayName(style, Locale.forLanguageTag(language))), month);
                }
            }
        }
        return Map.copyOf(names);
    }
}
