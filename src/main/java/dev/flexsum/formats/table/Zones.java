package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import java.text.DateFormatSymbols;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The zones and offsets that files name: after a time, in a column of zones, or in the header of a column of times. */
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
    /** Names for a region's clock, summer time included. */
    private static final Map<String, ZoneId> REGIONS = regions(Map.of(
            "Europe/Brussels", "CET MEZ CET/CEST MEZ/MESZ",
            "Europe/Helsinki", "EET EET/EEST",
            "Europe/Lisbon", "WET WET/WEST",
            "Europe/London", "BST GMT/BST",
            "America/New_York", "ET EPT EST/EDT",
            "America/Chicago", "CT CPT CST/CDT",
            "America/Denver", "MT MPT MST/MDT",
            "America/Los_Angeles", "PT PPT PST/PDT"));

    private static final String OFFSET = "([-+])(\\d\\d?)(?::?(\\d\\d))?(?::(\\d\\d))?";
    private static final String NAME = "[A-Z]{2,5}(?:/[A-Z]{3,5})?";
    private static final Pattern AFTER_TIME = Pattern.compile(
            "\\(?(?:(?:UTC|GMT)? ?" + OFFSET + "(?: ?[A-Z]{3,5})?|(?<name>Z|" + NAME + "))\\)?(?:\\[.*])?");
    private static final Pattern UTC = Pattern.compile("(?<![A-Z])(?:UTC|GMT)(?![A-Z])(?: ?" + OFFSET + ")?");
    private static final Pattern REGION = Pattern.compile("(?<![A-Z])(CET|MEZ|EET|WET|BST|CEST|MESZ|EEST)(?![A-Z])");
    /** Capitals, the end of a name in code, or an American name in brackets; "Est. arrival" and "Gate west" name no zone. */
    private static final Pattern WORD = Pattern.compile("(?<!\\p{Lu})" + NAME + "(?![\\p{L}\\d.])|(?<=_)[a-z]{2,3}t$"
            + "|(?<=[(\\[] ?)(?i:[cmp][sdp]t|e[dp]t|est/edt)(?=[)\\]])");

    private static final Pattern BRACKETED = Pattern.compile("(?<=[(\\[])\\p{Alpha}{2,5}(?=[)\\]])");

    private static final Pattern ID = Pattern.compile("[A-Z][a-z]+(?:/[A-Z][\\w+-]+){1,2}");
    private static final Set<String> IDS = Set.copyOf(ZoneId.getAvailableZoneIds());
    private static final Instant STANDARD_AS_OF = Instant.parse("2025-01-01T00:00:00Z");

    private Zones() {}

    /** Every abbreviation that the JDK knows. They are slow to load, and few files need them. */
    private static final class Abbreviations {
        static final Set<String> ALL = Arrays.stream(
                        DateFormatSymbols.getInstance(Locale.US).getZoneStrings())
                .flatMap(names -> Stream.of(names[2], names[4]))
                .collect(Collectors.toSet());

        private Abbreviations() {}
    }

    /** The zone that stands after a time or in a cell of its own. A name such as CET means its one offset here. */
    static ZoneId ofCell(String text, @Nullable ZoneId given) {
        Matcher found = AFTER_TIME.matcher(text.toUpperCase(Locale.ROOT));
        if (IDS.contains(text) && text.contains("/")) {
            return ZoneId.of(text);
        } else if (!found.matches()) {
            throw new DateTimeException(Faults.quote(text) + " is no offset or zone");
        }
        String name = found.group("name");
        return name == null ? offset(found) : ofName(name, given);
    }

    /**
     * The zone that a header names. Exports say CET or EST for the region's clock, summer time included, so a given zone
     * that goes by that name is taken as the finer statement.
     */
    static Optional<ZoneId> ofHeader(String header, @Nullable ZoneId given) {
        String words = header.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|(?=\\p{Lu}\\p{Ll})", " ");
        Matcher region = REGION.matcher(words.toUpperCase(Locale.ROOT));
        if (region.find()) {
            return Optional.of(ofColumnName(region.group(1), given));
        }
        Matcher utc = UTC.matcher(words.toUpperCase(Locale.ROOT));
        if (utc.find()) {
            return Optional.of(utc.group(1) == null ? ZoneOffset.UTC : offset(utc));
        }
        return ID.matcher(header)
                .results()
                .map(MatchResult::group)
                .filter(IDS::contains)
                .findFirst()
                .map(ZoneId::of)
                .or(() -> nameIn(words).map(name -> ofColumnName(name, given)));
    }

    /** Whether a header names one offset, as EST does, though its times are read on a clock that has two. */
    static boolean namesOneOffsetOf(String header, ZoneId zone) {
        return TimeZone.getTimeZone(zone).useDaylightTime()
                && nameIn(header)
                        .filter(name -> !REGIONS.containsKey(name)
                                && ownOffset(name, zone).isPresent())
                        .isPresent();
    }

    /** A word in brackets that would name a zone if it were in capitals, but may be a word: "est" is also "estimated". */
    static Optional<String> doubtfulName(String header) {
        return BRACKETED
                .matcher(header)
                .results()
                .map(MatchResult::group)
                .filter(word -> isName(word.toUpperCase(Locale.ROOT)))
                .findFirst();
    }

    private static Optional<String> nameIn(String header) {
        return WORD.matcher(header)
                .results()
                .map(word -> word.group().toUpperCase(Locale.ROOT))
                .filter(Zones::isName)
                .findFirst();
    }

    private static boolean isName(String name) {
        return HOURS.containsKey(name)
                || REGIONS.containsKey(name)
                || Abbreviations.ALL.contains(name.split("/", -1)[0]);
    }

    private static ZoneId ofColumnName(String name, @Nullable ZoneId given) {
        if (given != null && ownOffset(name, given).isPresent()) {
            return given;
        }
        return region(name, given).orElseGet(() -> ofName(name, given));
    }

    /** The given zone's own names go first, as many a name is used in several parts of the world. */
    private static ZoneId ofName(String name, @Nullable ZoneId given) {
        if (given != null
                && name.contains("/")
                && Arrays.stream(name.split("/", -1))
                        .allMatch(part -> ownOffset(part, given).isPresent())) {
            return given;
        }
        return Optional.ofNullable(given)
                .<ZoneId>flatMap(zone -> ownOffset(name, zone))
                .or(() -> Optional.ofNullable(HOURS.get(name)).map(ZoneOffset::ofHours))
                .or(() -> region(name, given))
                .orElseThrow(() -> new DateTimeException("the zone " + Faults.quote(name) + " is not known"
                        + (given == null ? "" : " as a name of " + given)
                        + ". Give a zone that goes by that name, as zone=Asia/Tokyo does by JST"));
    }

    /** Two letters, such as PT, may as well be a country, so they only confirm the given zone. */
    private static Optional<ZoneId> region(String name, @Nullable ZoneId given) {
        return Optional.ofNullable(REGIONS.get(name))
                .map(named -> given != null && standard(given).equals(standard(named)) ? given : named)
                .filter(zone -> name.length() > 2 || zone.equals(given));
    }

    private static Optional<ZoneOffset> ownOffset(String name, ZoneId given) {
        TimeZone zone = TimeZone.getTimeZone(given);
        boolean summer = zone.useDaylightTime() && name.equals(zone.getDisplayName(true, TimeZone.SHORT, Locale.US));
        return summer || name.equals(zone.getDisplayName(false, TimeZone.SHORT, Locale.US))
                ? Optional.of(
                        ZoneOffset.ofTotalSeconds((zone.getRawOffset() + (summer ? zone.getDSTSavings() : 0)) / 1000))
                : Optional.empty();
    }

    private static Map<String, ZoneId> regions(Map<String, String> namesByZone) {
        Map<String, ZoneId> regions = new HashMap<>();
        namesByZone.forEach(
                (zone, names) -> List.of(names.split(" ", -1)).forEach(name -> regions.put(name, ZoneId.of(zone))));
        return Map.copyOf(regions);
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
