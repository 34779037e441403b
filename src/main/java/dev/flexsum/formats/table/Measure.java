package dev.flexsum.formats.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A unit as a file spells it, and the way from it to the API's: kW, kWh, a fraction, °C, or whole currency per kWh.
 * Letter case is not trusted, so {@code mw} is a megawatt.
 */
public record Measure(String symbol, Dimension dimension, BigDecimal factor, int zero) {
    /** What is measured. Real, apparent and reactive power are one, as nameplates mix them. */
    public enum Dimension {
        POWER,
        ENERGY,
        FRACTION,
        TEMPERATURE,
        PRICE,
        /** Found only by {@link Durations}. */
        TIME,
        /** A currency alone, which leaves open what it buys. */
        MONEY,
        /** Recognised only so that it is not taken for one of the others. */
        OTHER
    }

    private static final String CENTS = "c|cts?\\.?|cents?|centimes?|p|pence|gbx|øre|öre|ore|snt|rp\\.?|rappen|gr|¢"
            + "|c€|€c|€ct|(?:eur|us|au|nz|za)ct?|(?:euro?|€|us)-?cents?";
    private static final String CURRENCIES = "[€$£¥]|eur|euros?|usd|gbp|chf|nok|sek|dkk|pln|czk|huf|ron|bgn|aud|cad|nzd"
            + "|jpy|inr|try|uah|rsd|kr|zł|kč|lei|лв|brl|mxn|zar|cny|krw|[₺₹₩₴]|(?:r|a|au|c|ca|nz|us)\\$|currency";
    /** Forint and lira, which alone may as well be other words. */
    private static final String PRICED_IN = CURRENCIES + "|ft|tl";

    private static final Pattern ELECTRIC = Pattern.compile("([kmg]?)(?:(whr?)|w|wp|wac|wel|va|var)");
    private static final Pattern PRICE = Pattern.compile("(?:(" + CENTS + ")|" + PRICED_IN
            + ")?(?:/|per)([kmg]?)whr?|(?:(" + CENTS + ")|" + PRICED_IN + ")([kmg])whr?");
    private static final Pattern MONEY = Pattern.compile(CURRENCIES + "|ct|cents?|øre|öre|pence|gbx");
    private static final Pattern PAID_IN = Pattern.compile(
            "(?:c?(€)|(" + CURRENCIES + "|p|pence|gbx))(?:-?c(?:t|ents?)?)?(?:/|per|[kmg]wh).*");
    /** These outweigh a unit in a field's name, as in {@code capacityKwh (Ah)}. */
    private static final Pattern FOREIGN = Pattern.compile("(?i)m?ah?|[kmg]?j|hp|btu");

    private static final Pattern OTHER = Pattern.compile(FOREIGN + "|k?v|h|min|hz|kg|[kmg]?va?r?h|\\S{1,5}/\\S{1,5}");
    private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]{1,40})[)\\]]");
    /** After a unit, as in {@code Energy Wh (A)}, a letter is a phase, and no ampere or degree. */
    private static final Pattern PHASE = Pattern.compile("(?i)( [kmg]?(?:wh?|var?)) ?[(\\[](?:[abc]|l[123])[)\\]]$");

    private static final Pattern LOOSE_CENTS = Pattern.compile(
            "(?<!\\p{L})(?:GBp|(?iu:pence|cents?|ct|øre|öre|(?<=[(\\[]|in )(?:" + CENTS + ")))(?!\\p{L})");
    /** After a slash or a degree sign, a C is Celsius. */
    private static final Pattern CENTS_PER =
            Pattern.compile("(?iu)(?<![\\p{L}°/]|per )(?:" + CENTS + ")[ _]*(?:/|per|[kmg]wh?(?!\\p{L}))");

    private static final Pattern SPELLED_OUT =
            Pattern.compile("(?i)(?<!\\p{L})(kilo|mega)?watt(?:[-_ ]?(hours?|stunden?)|s)?(?!\\p{L})");
    private static final Pattern WORD_BREAK = Pattern.compile("[\\s_,:]+|(?<=\\p{Ll}{2})(?=[\\p{Lu}%])");
    private static final String MULTIPLE =
            "1?[,.' ]?000(?:[,.' ]?0+)*+|0[.,]0*1|10\\^-?\\d|10[369]|1e-?\\d|(?<=[(\\[x×*/]|in )100?"
                    + "|thousands?|millions?|tausend|tsd\\.?|mio\\.?";
    private static final int LONGEST = 300;

    /** The unit that a text names, with or without brackets around it. */
    public static Optional<Measure> parse(String text) {
        if (text.length() > LONGEST) {
            return Optional.empty();
        }
        String symbol =
                abbreviated(text).replaceAll("^\\s*[(\\[]|[)\\]]\\s*$", "").strip();
        String key = keyOf(symbol);
        Matcher electric = ELECTRIC.matcher(key);
        if (electric.matches()) {
            Dimension dimension = electric.group(2) == null ? Dimension.POWER : Dimension.ENERGY;
            return scaled(symbol, dimension, exponent(electric.group(1)));
        }
        Matcher price = PRICE.matcher(key);
        if (price.matches()) {
            int cents = price.group(1) == null && price.group(3) == null ? 0 : -2;
            return scaled(symbol, Dimension.PRICE, cents - exponent(price.group(price.group(2) == null ? 4 : 2)));
        }
        return switch (key) {
            case "%", "percent", "pct", "%/h" -> scaled(symbol, Dimension.FRACTION, -2);
            case "%/d", "%/day" -> Optional.of(new Measure(symbol, Dimension.FRACTION, ratio(1, 2400), 0));
            case "fraction", "pu", "p.u." -> scaled(symbol, Dimension.FRACTION, 0);
            case "°c", "oc", "c", "degc", "celsius" -> scaled(symbol, Dimension.TEMPERATURE, 0);
            case "°f", "f", "degf", "fahrenheit" ->
                Optional.of(new Measure(symbol, Dimension.TEMPERATURE, ratio(5, 9), 32));
            default ->
                MONEY.matcher(key).matches() || symbol.matches("p|GBp")
                        ? scaled(symbol, Dimension.MONEY, 0)
                        : OTHER.matcher(key).matches() ? scaled(symbol, Dimension.OTHER, 0) : Optional.empty();
        };
    }

    /** The one place where case matters: GBp is pence, and GBP pounds. */
    private static String keyOf(String symbol) {
        return symbol.replace("GBp", "p").toLowerCase(Locale.ROOT).replaceAll("^in |[\\s_]", "");
    }

    /** The unit that a header or a title names: in brackets, as in {@code Load [MW]}, or in words, as in {@code El_kWh}. */
    public static Optional<Measure> within(String header) {
        if (header.length() > LONGEST) {
            return Optional.empty();
        }
        String text = PHASE.matcher(abbreviated(header)).replaceFirst("$1");
        return named(text).map(unit -> unit.inCentsIfNamed(text));
    }

    /** Plain text with symbols for the units that it spells out, as in "kilowatt-hours". */
    public static String abbreviated(String text) {
        return SPELLED_OUT.matcher(Cell.plain(text)).replaceAll(unit -> {
            String prefix = unit.group(1) == null ? "" : unit.group(1).equalsIgnoreCase("kilo") ? "k" : "M";
            return prefix + (unit.group(2) == null ? "W" : "Wh");
        });
    }

    private static Optional<Measure> named(String text) {
        List<Measure> bracketed = BRACKETS.matcher(text)
                .results()
                .flatMap(found -> parse(found.group(1)).stream())
                .toList();
        return bracketed.stream()
                .filter(Measure::converts)
                .findFirst()
                .or(() -> bracketed.stream()
                        .filter(unit -> FOREIGN.matcher(unit.symbol).matches())
                        .findFirst())
                .or(() -> inWords(text).map(unit -> unit.unlessMultiplied(text)))
                .or(() -> bracketed.stream().findFirst());
    }

    /** The longest run of words that is a unit, and of those the last. A lone letter counts only as the last word, and C
     * or F only after a temperature. */
    private static Optional<Measure> inWords(String text) {
        List<String> words =
                List.of(WORD_BREAK.split(text.replaceAll("[()\\[\\]]", " ").strip(), -1));
        List<Measure> found = new ArrayList<>();
        for (int length = 3; length >= 1; length--) {
            for (int end = words.size(); end >= length; end--) {
                String run = String.join(" ", words.subList(end - length, end));
                if (!run.matches("\\p{L}")
                        || (end == words.size()
                                && end > 1
                                && (run.equalsIgnoreCase("w") || text.matches("(?i).*(temp|ambient).*")))) {
                    parse(run).filter(unit -> unit.dimension != Dimension.OTHER).ifPresent(found::add);
                }
            }
        }
        return found.stream()
                .filter(Measure::converts)
                .findFirst()
                .or(() -> found.stream().findFirst());
    }

    /** Whether a header or a unit puts a price in hundredths of its currency. */
    public static boolean namesCents(String text) {
        String words = WORD_BREAK.matcher(text.replace("p.a", "")).replaceAll(" ");
        return LOOSE_CENTS.matcher(words).find() || CENTS_PER.matcher(words).find() || words.matches(".* (?:p|c|¢)");
    }

    /** In {@code Price per kWh (pence)} the currency stands apart. */
    private Measure inCentsIfNamed(String header) {
        Matcher cents = LOOSE_CENTS.matcher(header);
        return dimension == Dimension.PRICE && symbol.matches("(?i)(per|/).*") && cents.find()
                ? parse(cents.group() + " " + symbol).orElse(this)
                : this;
    }

    /** In {@code Load (1000 kW)} the number may scale the values or describe the plant, so the unit is left open. */
    private Measure unlessMultiplied(String header) {
        String unit = Pattern.quote(symbol);
        Matcher multiplied = Pattern.compile("(?i)(?<![\\d.,])(?:" + MULTIPLE + ")[ x×*]+" + unit + "|" + unit
                        + "[ ,]*(?:[x×*/]|in) ?(?:" + MULTIPLE + ")(?!\\d| ?(?:min|h))")
                .matcher(header.replace('_', ' '));
        return multiplied.find() ? new Measure(multiplied.group(), Dimension.OTHER, BigDecimal.ONE, 0) : this;
    }

    /** The whole currency that a price is converted to: its code, or its sign where several share that, as with $. */
    public Optional<String> currency() {
        Matcher paid = PAID_IN.matcher(keyOf(symbol));
        if (dimension != Dimension.PRICE || !paid.matches()) {
            return Optional.empty();
        }
        String name = paid.group(paid.group(1) == null ? 2 : 1);
        return switch (name) {
            case "currency" -> Optional.empty();
            case "€", "euro", "euros" -> Optional.of("EUR");
            case "£", "p", "pence", "gbx" -> Optional.of("GBP");
            case "kr", "zł", "kč", "lei", "лв" -> Optional.of(name);
            default -> Optional.of(name.toUpperCase(Locale.ROOT));
        };
    }

    public boolean isReactive() {
        return dimension == Dimension.POWER && symbol.toLowerCase(Locale.ROOT).endsWith("var");
    }

    public boolean isApparent() {
        return dimension == Dimension.POWER && symbol.toLowerCase(Locale.ROOT).endsWith("va");
    }

    /** Whether a series may be in it: a price, a power or an energy, be it reactive or apparent. */
    public boolean isOfSeries() {
        return dimension == Dimension.PRICE
                || dimension == Dimension.POWER
                || dimension == Dimension.ENERGY
                || (dimension == Dimension.OTHER && symbol.matches("(?i)[kmg]?var?h|.*/[kmg]?wh?"));
    }

    /** As a demand charge is. */
    boolean isPerPower() {
        return dimension == Dimension.OTHER && symbol.matches("(?i).*/ ?[kmg]?w");
    }

    public boolean converts() {
        return dimension != Dimension.MONEY && dimension != Dimension.OTHER;
    }

    /** Scales in decimal, so that 135.45 €/MWh is 0.13545 and not a neighbour of it. */
    public double convert(BigDecimal value) {
        BigDecimal shifted = zero == 0 ? value : value.subtract(BigDecimal.valueOf(zero), MathContext.DECIMAL128);
        return shifted.multiply(factor).doubleValue();
    }

    /** The power of ten from a watt or watt-hour with this prefix, in lower case, to the kilo. */
    public static int exponent(String prefix) {
        return prefix.isEmpty() ? -3 : 3 * "kmg".indexOf(prefix);
    }

    private static Optional<Measure> scaled(String symbol, Dimension dimension, int exponent) {
        return Optional.of(new Measure(symbol, dimension, BigDecimal.ONE.scaleByPowerOfTen(exponent), 0));
    }

    private static BigDecimal ratio(int above, int below) {
        return BigDecimal.valueOf(above).divide(BigDecimal.valueOf(below), MathContext.DECIMAL128);
    }
}
