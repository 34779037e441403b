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
 * A time as it is spelled, which may lack a zone and a time of day.
 *
 * @param zone the offset or the zone that is written with it
 * @param dateOnly whether no time of day was given, so that {@code local} is midnight
 */
public record ParsedTime(LocalDateTime local, @Nullable ZoneId zone, boolean dateOnly) {
    /**
     * A date of three numbers that does not start with a full year.
     *
     * @param shortYear whether its first number might be the year as well as its last
     * @param symmetric whether its first two numbers are the same
     */
    record Digits(String text, String separator, boolean shortYear, boolean symmetric) {}

    /** Says what comes first in a date; asked only where the caller has not said. */
    @FunctionalInterface
    interface Order {
        DateOrder of(Digits date) throws UnreadableCell;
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
            "[T ,_:]+(?:at |kl\\.? ?|- )?(?<h>\\d\\d?)(?:[:.h]?(?<m>\\d\\d)(?:[:.]?(?<s>\\d\\d)(?:[.,](?<f>\\d{1,9}))?)?)?"
                    + " ?(?:(?<half>[ap])\\.?m\\.?|uhr)? ?(?<zone>.*)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern COUNT = Pattern.compile("\\d{5}(?:[.,]\\d+)?|\\d{10}(?:\\.\\d+)?|\\d{12,14}");
    private static final Pattern MIDNIGHT = Pattern.compile(
            "(?i)(?<=\\d)[T ](?:00?:00(?::00(?:\\.0+)?)?|12:00(?::00)? ?AM)(?: ?Z| ?UTC|[-+]\\d\\d(?::?\\d\\d)?)?$");
    private static final Map<String, Month> MONTHS = monthNames();
    private static final LocalDateTime SERIAL_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

    /** Whether a text starts with a date that is written out, as a count of days or seconds is not. */
    public static boolean looksLike(String text) {
        if (text.length() > LONGEST || text.length() < 6) {
            return false;
        }
        String plain = Cell.plain(text);
        Matcher yearFirst = YEAR_FIRST.matcher(plain);
        return (yearFirst.matches() && (!yearFirst.group("s").isEmpty() || plain.matches("\\d{8}[T _:]\\d.*")))
                || YEAR_LAST.matcher(plain).matches()
                || namedMonth(plain).isPresent();
    }

    /** A date as it is spelled, without the midnight and the zone that databases and spreadsheets add to it. */
    public static String withoutMidnight(String text) {
        return MIDNIGHT.matcher(text).replaceFirst("");
    }

    /** The order that a date proves by a part over 12. */
    static Optional<DateOrder> provenOrder(String text) {
        Matcher date = YEAR_LAST.matcher(Cell.plain(text));
        if (!date.matches() || (number(date, "a") > 12) == (number(date, "b") > 12)) {
            return Optional.empty();
        }
        return Optional.of(number(date, "a") > 12 ? DateOrder.DMY : DateOrder.MDY);
    }

    static ParsedTime parse(String spelled, @Nullable DateOrder dates, Order order, @Nullable ZoneId given)
            throws UnreadableCell {
        String text = spelled.length() > LONGEST ? "" : Cell.plain(spelled);
        try {
            if (COUNT.matcher(text).matches()) {
                return ofCount(text);
            }
            Matcher date = YEAR_FIRST.matcher(text);
            if (date.matches() && (!date.group("s").isEmpty() || date.start("rest") == 8)) {
                return at(
                        LocalDate.of(number(date, "y"), number(date, "m"), number(date, "d")),
                        date.group("rest"),
                        given);
            }
            date = YEAR_LAST.matcher(text);
            if (date.matches()) {
                return at(ofDigits(date, dates, order), date.group("rest"), given);
            }
            date = namedMonth(text).orElseThrow(() -> new DateTimeException("write it like 2026-06-01T14:30+02:00"));
            Month month = MONTHS.get(Column.key(date.group("m")));
            LocalDate day = dates == DateOrder.YMD && hasShortYear(date, "d")
                    ? LocalDate.of(2000 + number(date, "d"), month, number(date, "y"))
                    : LocalDate.of(year(date), month, number(date, "d"));
            return at(day, date.group("rest"), given);
        } catch (DateTimeException e) {
            throw new UnreadableCell(Faults.quote(spelled) + " is not a time: " + e.getMessage());
        }
    }

    private static LocalDate ofDigits(Matcher date, @Nullable DateOrder dates, Order order) throws UnreadableCell {
        int a = number(date, "a");
        int b = number(date, "b");
        Digits digits = new Digits(date.group(), date.group("s"), hasShortYear(date, "a"), a == b);
        if (dates == DateOrder.YMD && !digits.shortYear()) {
            throw new DateTimeException("it does not start with its year, as dates=ymd says");
        }
        return switch (dates == null ? order.of(digits) : dates) {
            case DMY -> LocalDate.of(year(date), b, a);
            case MDY -> LocalDate.of(year(date), a, b);
            case YMD -> LocalDate.of(2000 + a, b, number(date, "y"));
        };
    }

    private static boolean hasShortYear(Matcher date, String first) {
        return date.group("y").length() == 2 && date.group(first).length() == 2;
    }

    /** A spreadsheet's count of days, to the second. */
    static LocalDateTime ofSerial(double days) {
        return SERIAL_ZERO.plusSeconds(Math.round(days * 86_400));
    }

    /** The offsets that it may have, the earlier moment first: none in a skipped hour, two in a repeated one. */
    public List<ZoneOffset> offsets(ZoneId otherwise) {
        return (zone == null ? otherwise : zone).getRules().getValidOffsets(local);
    }

    /** A spreadsheet's days, Unix seconds or milliseconds, or the digits of a date and a time run together. */
    private static ParsedTime ofCount(String text) {
        BigDecimal count = new BigDecimal(text.replace(',', '.'));
        int digits = count.precision() - count.scale();
        if (digits == 12 || digits == 14 || text.matches("20\\d{8}")) {
            LocalDate day =
                    LocalDate.parse(text.substring(0, 4) + "-" + text.substring(4, 6) + "-" + text.substring(6, 8));
            return at(day, " " + text.substring(8), null);
        }
        if (digits == 5) {
            return new ParsedTime(ofSerial(count.doubleValue()), null, false);
        }
        if (!text.startsWith("1")) {
            throw new DateTimeException("as a Unix time it does not lie between 2001 and 2033");
        }
        Instant moment =
                Instant.ofEpochMilli(count.movePointRight(digits == 10 ? 3 : 0).longValue());
        return new ParsedTime(LocalDateTime.ofInstant(moment, ZoneOffset.UTC), ZoneOffset.UTC, false);
    }

    private static ParsedTime at(LocalDate day, String rest, @Nullable ZoneId given) {
        if (rest.isEmpty()) {
            return new ParsedTime(day.atStartOfDay(), null, true);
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
        String zone = clock.group("zone");
        return new ParsedTime(local, zone.isEmpty() ? null : Zones.ofCell(zone, given), false);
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
