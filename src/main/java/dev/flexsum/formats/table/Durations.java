package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads lengths of time, such as {@code PT2H30M}, {@code 2:30}, {@code 2 h 30 min} and {@code 1,5 h}. Their units are not
 * among those that {@link Measure#parse} knows, since in any other column {@code min} and {@code s} mean something else.
 */
public final class Durations {
    /** Reads the number in a duration with the decimal mark of wherever it stands. */
    public interface Decimals {
        BigDecimal read(String number) throws UnreadableCell;
    }

    private static final int MINUTE = 60;
    private static final int HOUR = 3600;
    private static final String MINUTES_AND_SECONDS = "mm?:ss";
    private static final Map<String, Integer> SECONDS_BY_SPELLING = Map.of(
            "s|secs?|seconds?|sek|sekunden?",
            1,
            "m|mins?|minutes?|minuten|" + MINUTES_AND_SECONDS,
            MINUTE,
            "h|hrs?|hours?|std|stunden?",
            HOUR,
            "d|days?",
            24 * HOUR);

    private static final int LONGEST = 300;
    private static final BigDecimal MOST_SECONDS = BigDecimal.valueOf(Long.MAX_VALUE);
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d))? ?(\\p{L}*)\\.?");
    private static final Pattern TERM = Pattern.compile("([.,]?\\d(?:[\\d.,'’]| (?=\\d{3}))*) ?(\\p{L}*)[., ]*");
    /** Neither "hh:mm" nor "15 min" is the unit of a bare number. */
    private static final Pattern CLOCK_OR_MULTIPLE = Pattern.compile("(?i)h:m|\\d[ _-]?\\p{L}+\\W*$");

    private static final Pattern PLURAL = Pattern.compile("(?i)(day|hour|hr|minute|min)\\(s\\)");
    private static final Pattern WORD_BREAK = Pattern.compile("(?:[^\\p{L}\\d:]|(?<!m):)+|(?<=\\p{Ll})(?=\\p{Lu})");

    private Durations() {}

    /** The unit of time that a text names. It converts to seconds. */
    public static Optional<Measure> unit(String symbol) {
        String key = symbol.strip().toLowerCase(Locale.ROOT);
        return SECONDS_BY_SPELLING.entrySet().stream()
                .filter(spelling -> key.matches(spelling.getKey()))
                .findFirst()
                .map(found -> new Measure(key, Measure.Dimension.TIME, BigDecimal.valueOf(found.getValue()), 0));
    }

    /** The unit with which a column's caption ends. Only there does "min" not stand for a minimum. */
    public static Optional<Measure> unitOf(Column column) {
        String caption = Cell.plain(column.caption());
        if (caption.length() > LONGEST || CLOCK_OR_MULTIPLE.matcher(caption).find()) {
            return Optional.empty();
        }
        List<String> words = WORD_BREAK
                .splitAsStream(PLURAL.matcher(caption).replaceAll("$1"))
                .toList();
        return words.isEmpty() ? Optional.empty() : unit(words.get(words.size() - 1));
    }

    /**
     * All but ISO 8601 is rounded to whole seconds.
     *
     * @param unit that of a bare number
     * @param remedy says how else a bare number could get a unit
     */
    public static Duration read(Cell cell, @Nullable Measure unit, Decimals decimals, String remedy)
            throws UnreadableCell {
        if (cell.elapsed() != null) {
            return cell.elapsed();
        }
        String text = Cell.plain(cell.text());
        if (text.isEmpty() || text.length() > LONGEST) {
            throw unreadable(text);
        } else if (Character.toUpperCase(text.charAt(0)) == 'P') {
            return ofIso(text);
        }
        Matcher clock = CLOCK.matcher(text);
        return clock.matches() ? ofClock(clock, unit) : ofTerms(text, unit, decimals, remedy);
    }

    private static Duration ofIso(String text) throws UnreadableCell {
        try {
            return Duration.parse(text);
        } catch (DateTimeParseException e) {
            throw unreadable(text);
        }
    }

    /** Two parts are hours and minutes, unless a shorter unit casts doubt on that. */
    private static Duration ofClock(Matcher clock, @Nullable Measure ofColumn) throws UnreadableCell {
        String text = clock.group();
        Measure unit =
                clock.group(4).isEmpty() ? ofColumn : unit(clock.group(4)).orElseThrow(() -> unreadable(text));
        long sixtieths = Long.parseLong(clock.group(1)) * MINUTE + Long.parseLong(clock.group(2));
        if (clock.group(3) != null) {
            return Duration.ofMinutes(sixtieths).plusSeconds(Long.parseLong(clock.group(3)));
        } else if (unit == null || unit.factor().intValue() == HOUR) {
            return Duration.ofMinutes(sixtieths);
        } else if (unit.symbol().matches(MINUTES_AND_SECONDS)) {
            return Duration.ofSeconds(sixtieths);
        }
        throw new UnreadableCell(Faults.quote(text) + " is ambiguous where the unit is " + unit.symbol()
                + "; write hours, minutes and seconds, as in 2:30:00");
    }

    /** Units must get shorter from term to term. Minutes after hours may go without theirs, as in 1h30. */
    private static Duration ofTerms(String text, @Nullable Measure ofColumn, Decimals decimals, String remedy)
            throws UnreadableCell {
        BigDecimal seconds = BigDecimal.ZERO;
        int longer = Integer.MAX_VALUE;
        Matcher term = TERM.matcher(text);
        for (int at = 0; at < text.length(); at = term.end()) {
            if (!term.region(at, text.length()).lookingAt()) {
                throw unreadable(text);
            }
            boolean bare = term.group(2).isEmpty();
            Optional<Measure> unit = bare && longer == HOUR ? unit("min") : unit(term.group(2));
            if (bare && at == 0 && term.end() == text.length()) {
                if (ofColumn == null) {
                    throw new UnreadableCell(
                            Faults.quote(text) + " has no unit; write it as in '90 min' or '1.5 h'" + remedy);
                }
                unit = Optional.of(ofColumn);
            }
            BigDecimal factor = unit.orElseThrow(() -> unreadable(text)).factor();
            if (factor.intValue() >= longer) {
                throw unreadable(text);
            }
            longer = factor.intValue();
            seconds = seconds.add(
                    decimals.read(Objects.requireNonNull(term.group(1))).multiply(factor));
        }
        return Duration.ofSeconds(
                seconds.min(MOST_SECONDS).setScale(0, RoundingMode.HALF_UP).longValue());
    }

    private static UnreadableCell unreadable(String text) {
        return new UnreadableCell(
                Faults.quote(text) + " is not a duration; write it as in '2:30', '90 min', '1.5 h' or 'PT2H30M'");
    }
}
