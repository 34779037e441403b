package dev.flexsum.formats.table;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * AEMO's NEM12 meter data, with a row for each interval. A 200 record opens a channel and gives its unit and interval
 * length, a 300 record holds a day, and 400 records give the quality of parts of that day. Times are the market's, UTC+10
 * all year. An interval of quality N has no value, though the file writes 0.
 */
record Nem12Grid(Grid records, Notes notes) implements ConvertedGrid {
    private static final List<String> HEADERS =
            List.of("start", "end", "NMI", "NMISuffix", "MeterSerialNumber", "value", UNIT);
    private static final ZoneOffset MARKET_TIME = ZoneOffset.ofHours(10);
    private static final int DAY_MINUTES = 1440;
    private static final String QUALITY = "[AEFNSV]\\d{0,2}";

    /** Portals often leave out the 100 record. */
    static boolean opens(List<Row> head) {
        return head.stream().limit(5).anyMatch(row -> switch (row.cell(0).text()) {
            case "100" -> row.cell(1).text().equalsIgnoreCase("NEM12");
            case "200" ->
                Measure.parse(row.cell(7).text()).isPresent()
                        && head.stream()
                                .anyMatch(day -> day.cell(0).text().equals("300")
                                        && day.cells().size()
                                                > Math.max(24, row.filled().count()));
            default -> false;
        });
    }

    @Override
    public List<String> headers() {
        return HEADERS;
    }

    @Override
    public List<Integer> valueIndexes() {
        return List.of(HEADERS.indexOf("value"));
    }

    @Override
    public boolean identifies(String header) {
        return header.startsWith("NMI");
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        notes.add("the file is NEM12, whose times are UTC+10 all year");
        Pass pass = new Pass(visitor);
        records.scan(pass::see);
        pass.release();
    }

    /** A day's values, and the first letter of each one's quality. */
    private record Day(Row channel, Row values, char[] quality) {}

    /** Holds a day back until its 400 records have been seen. */
    private final class Pass {
        private final Predicate<Row> visitor;
        private @Nullable Row channel;
        private @Nullable Day day;
        private boolean wanted = true;

        Pass(Predicate<Row> visitor) {
            this.visitor = visitor;
        }

        boolean see(Row row) {
            String type = row.cell(0).text();
            if (type.equals("400") && day != null) {
                int first = number(row, 1, 1, day.quality().length);
                Arrays.fill(day.quality(), first - 1, number(row, 2, first, day.quality().length), quality(row, 3));
                return true;
            }
            release();
            if (type.equals("200")) {
                channel = row;
            } else if (type.equals("300") && channel != null) {
                day = day(channel, row);
            } else if (channel == null ? type.matches("[34]00") : !type.matches("[159]00")) {
                throw fault(row, 0, Faults.quote(type) + " is no NEM12 record that may stand here");
            }
            return wanted;
        }

        void release() {
            for (int i = 0; day != null && wanted && i < day.quality().length; i++) {
                wanted = visitor.test(interval(day, i));
            }
            day = null;
        }
    }

    private static Day day(Row channel, Row row) {
        int minutes = number(channel, 8, 1, DAY_MINUTES);
        if (DAY_MINUTES % minutes != 0) {
            throw fault(channel, 8, "a day cannot be divided into intervals of " + minutes + " minutes");
        }
        char[] quality = new char[DAY_MINUTES / minutes];
        if (!row.cell(2 + quality.length).text().matches(QUALITY)) {
            throw fault(
                    row,
                    2 + quality.length,
                    "a 300 record for intervals of " + minutes + " minutes must have " + quality.length
                            + " values and then their quality, such as A");
        }
        Arrays.fill(quality, quality(row, 2 + quality.length));
        return new Day(channel, row, quality);
    }

    private Row interval(Day day, int index) {
        long minutes = DAY_MINUTES / day.quality().length;
        OffsetDateTime start = midnight(day.values()).plusMinutes(index * minutes);
        char quality = day.quality()[index];
        if (quality == 'E' || quality == 'F' || quality == 'S') {
            notes.addOnce(
                    "estimated",
                    "line " + day.values().line() + ", and any like it, has estimated or substituted values");
        }
        Row channel = day.channel();
        return new Row(
                day.values().line(),
                List.of(
                        Cell.of(start.toString()),
                        Cell.of(start.plusMinutes(minutes).toString()),
                        channel.cell(1).cut(100),
                        channel.cell(4).cut(100),
                        channel.cell(6).cut(100),
                        quality == 'N' ? Cell.EMPTY : value(day.values().cell(2 + index)),
                        channel.cell(7).cut(100)));
    }

    /** The format has decimal points; a spreadsheet may have saved it with commas. */
    private static Cell value(Cell cell) {
        return new Cell(cell.raw(), !cell.raw().contains(","));
    }

    private static OffsetDateTime midnight(Row day) {
        try {
            return LocalDate.parse(day.cell(1).text(), DateTimeFormatter.BASIC_ISO_DATE)
                    .atStartOfDay()
                    .atOffset(MARKET_TIME);
        } catch (DateTimeParseException e) {
            throw fault(day, 1, Faults.quote(day.cell(1).text()) + " is not a date like 20260301");
        }
    }

    private static char quality(Row row, int index) {
        String text = row.cell(index).text();
        if (!text.matches(QUALITY)) {
            throw fault(row, index, Faults.quote(text) + " is no NEM12 quality, such as A or S14");
        }
        return text.charAt(0);
    }

    private static int number(Row row, int index, int least, int most) {
        String text = row.cell(index).text();
        int number = text.matches("\\d{1,4}") ? Integer.parseInt(text) : -1;
        if (number < least || number > most) {
            throw fault(row, index, "must be a number from " + least + " to " + most + ", not " + Faults.quote(text));
        }
        return number;
    }

    private static Refusal fault(Row row, int index, String detail) {
        return Refusal.invalid(Fault.inFile(row.line(), String.valueOf(index + 1), detail));
    }
}
