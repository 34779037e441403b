package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The zones and offsets that files name: after a time, or in the header of a column of times. */
final class Zones {
    private static final Map<String, Integer> HOURS = Map.ofEntries(
            Map.entry("Z", 0),
            Map.entry("UTC", 0),
            Map.entry("GMT", 0),
            Map.entry("WET", 0),
            Map.entry("WEST", 1),
            Map.entry("BST", 1),
            Map.entry("CET", 1),
            Map.entry("CEST", 2),
            Map.entry("MEZ", 1),
            Map.entry("MESZ", 2),
            Map.entry("EET", 2),
            Map.entry("EEST", 3),
            Map.entry("EST", -5),
            Map.entry("EDT", -4),
            Map.entry("CDT", -5),
            Map.entry("MST", -7),
            Map.entry("MDT", -6),
            Map.entry("PST", -8),
            Map.entry("PDT", -7));
    private static final Map<String, String> REGIONS = Map.of(
            "CET", "Europe/Brussels",
            "MEZ", "Europe/Brussels",
            "EET", "Europe/Helsinki",
            "WET", "Europe/Lisbon",
            "BST", "Europe/London");
    private static final String OFFSET = "([-+])(\\d\\d?)(?::?(\\d\\d))?(?::(\\d\\d))?";
    private static final Pattern AFTER_TIME = Pattern.compile(
            "\\(?(?:(?:UTC|GMT)? ?" + OFFSET + "(?: ?[A-Z]{3,5})?|(?<name>Z|[A-Z]{3,5}))\\)?(?:\\[.*])?");
    private static final Pattern UTC = Pattern.compile("(?<![A-Z])(?:UTC|GMT)(?![A-Z])(?: ?" + OFFSET + ")?");
    private static final Pattern REGION = Pattern.compile("(?<![A-Z])(CET|MEZ|EET|WET|BST)(?![A-Z])");
    private static final Instant STANDARD_AS_OF = Instant.parse("2025-01-01T00:00:00Z");

    private Zones() {}

    /** Nothing for no text, or for a name such as CST or CET/CEST that stands for several offsets: the zone then decides. */
    static Optional<ZoneOffset> offsetAfterTime(String text) {
        if (text.isEmpty() || text.matches("\\(?[A-Z]{3}/[A-Z]{3,4}\\)?")) {
            return Optional.empty();
        }
        Matcher found = AFTER_TIME.matcher(text.toUpperCase(Locale.ROOT));
        if (!found.matches()) {
            throw new DateTimeException(Faults.quote(text) + " is no offset");
        }
        return found.group("name") == null
                ? Optional.of(offset(found))
                : Optional.ofNullable(HOURS.get(found.group("name"))).map(ZoneOffset::ofHours);
    }

    /**
     * The zone of a column: the header's word goes before the caller's. Exports say CET for the region's clock, summer
     * time included, so a given zone with the same standard time is taken as the finer statement.
     */
    static Optional<ZoneId> ofColumn(String header, @Nullable ZoneId given) {
        String words = header.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|(?=\\p{Lu}\\p{Ll})", " ")
                .toUpperCase(Locale.ROOT);
        Matcher region = REGION.matcher(words);
        if (region.find()) {
            ZoneId named = ZoneId.of(REGIONS.get(region.group(1)));
            return Optional.of(given != null && standard(given).equals(standard(named)) ? given : named);
        }
        Matcher utc = UTC.matcher(words);
        try {
            return utc.find()
                    ? Optional.of(utc.group(1) == null ? ZoneOffset.UTC : offset(utc))
                    : Optional.ofNullable(given);
        } catch (DateTimeException e) {
            return Optional.ofNullable(given);
        }
    }

    private static ZoneOffset standard(ZoneId zone) {
        return zone.getRules().getStandardOffset(STANDARD_AS_OF);
    }

    private static ZoneOffset offset(Matcher found) {
        int seconds = 0;
        for (int group = 2; group <= 4; group++) {
            seconds = 60 * seconds + (found.group(group) == null ? 0 : Integer.parseInt(found.group(group)));
        }
        return ZoneOffset.ofTotalSeconds(found.group(1).equals("-") ? -seconds : seconds);
    }
}
