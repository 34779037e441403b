package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An ENTSO-E market document with a row for each position of each period. What tells its time series apart, such as
 * {@code psrType} or {@code resolution}, becomes columns. A position that is left out repeats the one before it under the
 * curve type A03, and has no value otherwise.
 */
final class MarketDocumentGrid implements ConvertedGrid {
    private static final int MOST_ROWS = 2_000_000;
    private static final int MOST_COLUMNS = 60;
    private static final String POSITION = "position";
    private static final String RESOLUTION = "resolution";
    /** Codes of UN/CEFACT Recommendation 20 that are not the unit's usual symbol. */
    private static final Map<String, String> SYMBOLS =
            Map.of("MAW", "MW", "KWT", "kW", "MAR", "Mvar", "KVR", "kvar", "MWH", "MWh", "KWH", "kWh", "GWH", "GWh");

    private record Period(
            MarketDocument series, MarketDocument element, OffsetDateTime start, Duration step, int count) {}

    private final List<Period> periods = new ArrayList<>();
    private final List<String> labels;
    private final List<String> amounts;
    private long rows;

    MarketDocumentGrid(MarketDocument document) {
        for (MarketDocument series : document.parts()) {
            if (!series.field("curveType").matches("|A01|A03")) {
                throw series.fault("the curveType " + Faults.quote(series.field("curveType"))
                        + " is not constant within its steps, as A01 and A03 are");
            }
            series.parts().forEach(period -> periods.add(period(series, period)));
        }
        this.amounts = names(points(), MarketDocumentGrid::isAmount);
        if (amounts.isEmpty()) {
            throw document.fault("the XML document has no Point with a quantity or a price"
                    + (document.field("text").isEmpty() ? "" : "; it says: " + document.field("text")));
        }
        this.labels = names(
                Stream.concat(document.parts().stream(), points()),
                name -> !isAmount(name) && !name.matches(POSITION + "|curveType|.*_Unit\\.name|.*DateAndOrTime.*"));
    }

    private Stream<MarketDocument> points() {
        return periods.stream().flatMap(period -> period.element().parts().stream());
    }

    private static boolean isAmount(String name) {
        return name.matches("(?i).*(quantity|amount)");
    }

    private static List<String> names(Stream<MarketDocument> elements, Predicate<String> kind) {
        return elements.flatMap(element -> element.fields().keySet().stream())
                .distinct()
                .filter(kind)
                .limit(MOST_COLUMNS)
                .toList();
    }

    private Period period(MarketDocument series, MarketDocument period) {
        String resolution = period.field(RESOLUTION);
        try {
            OffsetDateTime start = OffsetDateTime.parse(period.field("start"));
            Duration length = Duration.between(start, OffsetDateTime.parse(period.field("end")));
            Duration step = isOneCalendarStep(resolution, length) ? length : Duration.parse(resolution);
            if (step.toSeconds() > 0
                    && step.toNanosPart() == 0
                    && length.toSeconds() > 0
                    && length.toSeconds() % step.toSeconds() == 0) {
                rows += length.dividedBy(step);
                if (rows > MOST_ROWS) {
                    throw Refusal.tooLarge(
                            "series-too-long", "a market document may span at most " + MOST_ROWS + " positions");
                }
                return new Period(series, period, start, step, (int) length.dividedBy(step));
            }
        } catch (DateTimeException e) {
            throw unreadable(period);
        }
        throw unreadable(period);
    }

    /** Days, weeks, months and years follow a local calendar that the document does not name. */
    private static boolean isOneCalendarStep(String resolution, Duration length) {
        long hours = length.toHours();
        return switch (resolution) {
            case "P1D" -> hours >= 23 && hours <= 25;
            case "P7D" -> hours >= 167 && hours <= 169;
            case "P1M" -> hours >= 28 * 24 - 1 && hours <= 31 * 24 + 1;
            case "P1Y" -> hours == 365 * 24 || hours == 366 * 24;
            default -> false;
        };
    }

    private static Refusal unreadable(MarketDocument period) {
        return period.fault("a Period needs a start and an end like 2026-06-01T22:00Z, a whole number of steps of its"
                + " resolution apart; this one has " + Faults.quote(period.field("start")) + ", "
                + Faults.quote(period.field("end")) + " and " + Faults.quote(period.field(RESOLUTION)));
    }

    long rows() {
        return rows;
    }

    @Override
    public List<String> headers() {
        List<String> headers = new ArrayList<>(List.of("start", "end", RESOLUTION));
        headers.addAll(labels);
        amounts.forEach(amount -> headers.addAll(List.of(amount, UNIT)));
        return headers;
    }

    @Override
    public List<Integer> valueIndexes() {
        return IntStream.range(0, amounts.size())
                .mapToObj(i -> 3 + labels.size() + 2 * i)
                .toList();
    }

    @Override
    public boolean identifies(String header) {
        return header.matches("psrType|businessType|.*(Domain\\.mRID|Resource\\.mRID|\\.direction|\\.category)");
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        for (Period period : periods) {
            Map<Integer, MarketDocument> points = byPosition(period);
            boolean repeats = period.series().field("curveType").equals("A03");
            MarketDocument point = null;
            for (int position = 1; position <= period.count(); position++) {
                point = points.getOrDefault(position, repeats ? point : null);
                if (!visitor.test(row(period, position, point))) {
                    return;
                }
            }
        }
    }

    private static Map<Integer, MarketDocument> byPosition(Period period) {
        Map<Integer, MarketDocument> points = new HashMap<>();
        for (MarketDocument point : period.element().parts()) {
            String text = point.field(POSITION);
            int position = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
            if (position < 1 || position > period.count() || points.put(position, point) != null) {
                throw point.fault("a Point's position must be from 1 to " + period.count()
                        + " and occur once in its Period, unlike " + Faults.quote(text));
            }
        }
        return points;
    }

    private Row row(Period period, int position, @Nullable MarketDocument point) {
        OffsetDateTime end = period.start().plus(period.step().multipliedBy(position));
        Map<String, String> fields = point == null ? Map.of() : point.fields();
        List<Cell> cells = new ArrayList<>();
        cells.add(Cell.of(end.minus(period.step()).toString()));
        cells.add(Cell.of(end.toString()));
        cells.add(Cell.of(period.element().field(RESOLUTION)));
        labels.forEach(label ->
                cells.add(Cell.of(fields.getOrDefault(label, period.series().field(label)))));
        for (String amount : amounts) {
            cells.add(new Cell(fields.getOrDefault(amount, ""), true));
            cells.add(Cell.of(unit(period.series(), amount)));
        }
        return new Row(Math.max(1, (point == null ? period.element() : point).line()), cells);
    }

    private static String unit(MarketDocument series, String amount) {
        boolean price = amount.endsWith("mount");
        String kind = price ? "price" : "quantity";
        String code = series.fields()
                .getOrDefault(kind + "_Measure_Unit.name", series.field(kind + "_Measurement_Unit.name"));
        String symbol = SYMBOLS.getOrDefault(code, code);
        if (!price || symbol.isEmpty()) {
            return symbol;
        }
        String named = series.field("currency_Unit.name") + "/" + symbol;
        // A currency's code always means the whole currency, even one that is not known here.
        return Measure.parse(named).filter(Measure::converts).isPresent() ? named : "currency/" + symbol;
    }
}
