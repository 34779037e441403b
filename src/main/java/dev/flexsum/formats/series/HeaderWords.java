package dev.flexsum.formats.series;

import dev.flexsum.formats.table.Column;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a header says of its column, in the languages that exports are commonly in. */
enum HeaderWords {
    START("(?:interval|period|hour)?(?:start|begin|beginn|anfangs?|alku)" + HeaderWords.JOINED
            + "|starting|beginning|von|from|fra|van|début"),
    /** The Australian market's SETTLEMENTDATE and the Horodate of French meters are the end of their interval. */
    END("(?:interval|period|hour)?(?:end|ending|ende|eind|einde|slutt?|stopp?|loppu)" + HeaderWords.JOINED
            + "|ends|bis|to|until|till|til|tot|fin|fine|fim|hasta|koniec|he|settlementdate|horodate"),
    UTC("utc|gmt"),
    TIME("time|timestamp|datetime|date|datum|zeit|epoch|unix|ts|mtu|start|day|data|dato|fecha|giorno|yyyymmdd"),
    /** When a row was written, and not what it is about. */
    REVISION("revision|revised|updated?|modified|created|published|publish|issued"),
    YEAR("year|yr|yyyy|jahr|année|annee|año|anno|ano|jaar|år"),
    MONTH("month|mo|monat|mois|mes|mese|mês|maand|månad|måned"),
    DAY("day|dy|tag|jour|día|dia|giorno|dag"),
    HOUR("hour|hours|hr|he|stunde|heure|hora|ora|uur|godzina|timme"),
    MINUTE("minute|minuto|minut|minuut"),
    PERIOD("period|periodo|período|periode|période|interval|intervall|intervallo|quarter|viertelstunde|isp|ptu"),
    LENGTH("interval|duration|resolution|pas|dauer"),
    /** What no meter calls its running total. */
    PER_ROW("load|demand|usage|forecast|interval|profile|lastgang"),
    CUMULATIVE("cumulative|cumulated|accumulated|kumuliert|register|index|counter|lifetime|meter ?readings?"
            + "|\\p{L}*(?:zähler|zaehler|meter|måler|mätar)(?:stand|ställning)");

    /** What may follow a word for start or end without a space, as in Sluttid. */
    private static final String JOINED =
            "(?:time|date|datetime|tid|tidpunkt|tidspunkt|dato|datum|tijd|zeit|zeitpunkt|aika)?";

    private static final Pattern CAMEL_CASE = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");

    private final Pattern words;

    HeaderWords(String choices) {
        this.words = Pattern.compile("(?<!\\p{L})(?:" + choices + ")(?!\\p{L})");
    }

    boolean in(Column column) {
        return words.matcher(
                        CAMEL_CASE.matcher(column.caption()).replaceAll(" ").toLowerCase(Locale.ROOT))
                .find();
    }

    /** Whether the header is one of the words and nothing more. */
    boolean is(Column column) {
        return words.matcher(Column.key(column.header())).matches();
    }
}
