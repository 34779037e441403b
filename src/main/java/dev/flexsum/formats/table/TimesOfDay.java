package dev.flexsum.formats.table;

import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spellings of a part of a day without its date: by the clock, or by its number. */
public final class TimesOfDay {
    private static final String TIME = "\\d\\d?:\\d\\d(?::\\d\\d)? ?(?:[ap]m|uhr)?";
    private static final Pattern CLOCK = Pattern.compile("(?i)(?:kl\\.? ?)?(?:" + TIME
            + "(?: ?(?:[-–]|to|bis) ?\\d\\d?:\\d\\d.{0,6})?|\\d\\d?h? ?[-–] ?\\d\\d?(?::59|h| ?uhr)?)");
    private static final Pattern NUMBER = Pattern.compile(
            "(?i)(?:(?:he?|hr|hour(?: ending)?|hora|ora|heure|stunde|uur|period|interval|hh)[ _]?)?(\\d{1,3})(?:[ab]|\\.0)?");
    private static final Pattern QUARTER = Pattern.compile("(?i)H(\\d\\d?)Q([1-4])");

    private TimesOfDay() {}

    /** As in {@code 14:30}, {@code 2:30 PM}, {@code 14:30-14:45} or {@code 14 - 15}. */
    public static boolean isClock(String text) {
        return CLOCK.matcher(text).matches();
    }

    /** The number in {@code 7}, {@code HE07} or {@code 3B}. That of {@code H2Q1} is 5, as it counts quarter hours. */
    public static OptionalInt number(String text) {
        Matcher number = NUMBER.matcher(text);
        if (number.matches()) {
            return OptionalInt.of(Integer.parseInt(number.group(1)));
        }
        Matcher quarter = QUARTER.matcher(text);
        return quarter.matches()
                ? OptionalInt.of(
                        Math.max(0, 4 * (Integer.parseInt(quarter.group(1)) - 1) + Integer.parseInt(quarter.group(2))))
                : OptionalInt.empty();
    }

    public static boolean isQuarter(String text) {
        return QUARTER.matcher(text).matches();
    }
}
