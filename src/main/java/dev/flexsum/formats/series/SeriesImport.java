package dev.flexsum.formats.series;

import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.series.RowTimes.Period;
import dev.flexsum.formats.series.SeriesOptions.TimeMark;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.ParsedTime;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.UnreadableCell;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column of an export as a series. Only rows near the times asked for are held, and only those within them
 * must be sound.
 */
public final class SeriesImport {
    private static final Duration MARGIN = Duration.ofDays(2);
    private static final int MARGIN_ROWS = 6000;
    private static final int HOUR_SECONDS = 3600;

    /** @param currency of a series of prices, where the file or the caller names one */
    public record Imported(Series.Stepped series, Optional<String> currency) {}

    private final Table table;
    private final SeriesOptions options;
    private final int mostValues;
    private final TimeLayout layout;
    private final RowTimes times;
    private final ValueColumn values;
    private final Resampling coverage;
    private final List<Column> identifying;
    private final long from;
    private final long to;
    private final List<Timeline.Entry> entries = new ArrayList<>();
    private LocalDateTime first = LocalDateTime.MAX;
    private LocalDateTime second = LocalDateTime.MAX;
    private LocalDateTime last = LocalDateTime.MIN;
    private int rows;
    private @Nullable Row firstKept;
    private @Nullable Fault footer;

    private SeriesImport(Table table, SeriesOptions options, int mostValues) {
        this.table = table;
        this.options = options;
        this.mostValues = mostValues;
        this.layout = TimeLayout.find(table, options.time());
        this.values = new ValueColumn(table, layout, options);
        this.times = new RowTimes(table, layout, values.column(), options);
        this.from = (options.from() == null ? Instant.MIN : options.from().toInstant()).getEpochSecond();
        this.to = (options.to() == null ? Instant.MAX : options.to().toInstant()).getEpochSecond();
        this.coverage = new Resampling(table, layout, values, options, mostValues);
        this.identifying = table.identifyingColumns();
    }

    public static Imported read(Table table, SeriesOptions options, int mostValues) {
        if (table.firstRows(1).isEmpty()) {
            throw table.lacksRows();
        }
        return new SeriesImport(table, options, mostValues).read();
    }

    private Imported read() {
        table.forEachRow(this::collect);
        if (footer != null) {
            table.notes().add("the lines from " + footer.line() + " on have no time, and were taken as a footer");
        }
        Series.Stepped series = coverage.series(
                entries.isEmpty() ? List.of() : wantedReadings(),
                first.isAfter(last) ? "" : "; the file's rows run from " + first + " to " + last);
        return new Imported(series, values.currency());
    }

    private List<Reading> wantedReadings() {
        Predicate<Reading> wanted = reading -> reading.endSecond() > from && reading.startSecond() < to;
        MeterReadings meter = new MeterReadings(table, values);
        RowValue some = entries.stream()
                .map(Timeline.Entry::value)
                .filter(value -> !value.cell().isMissing())
                .findFirst()
                .orElse(entries.get(0).value());
        if (meter.areCumulative(
                some, Timeline.runBackwards(entries), Duration.between(first, last), options.readings())) {
            ParsedTime end = entries.get(0).period().end();
            boolean atEnds =
                    options.timeMarks() == null ? end != null && !end.dateOnly() : options.timeMarks() == TimeMark.END;
            List<Reading> placed = place(atEnds);
            coverage.checkNoOverlap(placed.stream().filter(wanted).toList());
            return meter.differences(placed, atEnds, wanted);
        }
        return place(marksEnds()).stream().filter(wanted).toList();
    }

    private List<Reading> place(boolean marksEnds) {
        List<Timeline.Entry> dated = times.isDailyPattern()
                ? DailyPattern.onItsDay(entries, marksEnds && Timeline.haveLoneTimes(entries))
                : entries;
        return new Timeline(layout.main(), marksEnds, time -> time.toEpochSecond() >= from && time.toEpochSecond() < to)
                .place(dated);
    }

    /**
     * Exports cover whole days, so one that opens a step after midnight gives its rows' ends. At a step of an hour it may
     * as well cover the days of the next zone, and times with offsets are a program's, whose forecast may start at any step.
     */
    private boolean marksEnds() {
        if (options.timeMarks() != null) {
            return options.timeMarks() == TimeMark.END;
        }
        boolean stated = layout.marksEnds() || times.endsDayAt24();
        if (!Timeline.haveLoneTimes(entries)) {
            return stated;
        }
        long sinceMidnight = first.toLocalTime().toSecondOfDay();
        boolean opensLate = !layout.marksStarts()
                && sinceMidnight > 0
                && Duration.between(first, second).toSeconds() == sinceMidnight;
        boolean local = entries.get(0).period().start().zone() == null;
        if (stated || (opensLate && local && sinceMidnight < HOUR_SECONDS)) {
            table.notes()
                    .add((stated ? "" : "the file opens one step after midnight, so ")
                            + "each time was read as the end of its row; if it is the start, give timeMarks=start");
            return true;
        } else if (opensLate) {
            table.notes()
                    .add("the file opens one step after midnight, but each time was read as the start of its row; if it"
                            + " is the end, give timeMarks=end");
        }
        return false;
    }

    /** Rows without a time, such as a mean and a maximum, may end the file; anywhere else they are errors. */
    private void collect(Row row) {
        int index = rows++;
        try {
            Period period = times.read(row);
            if (footer != null) {
                throw Refusal.invalid(footer);
            }
            keepIfNear(row, index, period);
        } catch (UnreadableCell e) {
            Fault fault = Fault.inFile(row.line(), layout.main().header(), e.detail());
            String time = row.cell(layout.main().index()).text();
            if (footer == null && (time.matches("(?s)\\d.*") || ParsedTime.looksLike(time))) {
                throw Refusal.invalid(fault);
            }
            footer = Objects.requireNonNullElse(footer, fault);
        }
    }

    private void keepIfNear(Row row, int index, Period period) {
        LocalDateTime start = period.start().local();
        LocalDateTime end = period.end() == null ? start : period.end().local();
        if (start.isBefore(first)) {
            second = first;
            first = start;
        } else if (start.isAfter(first) && start.isBefore(second)) {
            second = start;
        }
        last = start.isAfter(last) ? start : last;
        if (values.skips(row)
                || end.plus(MARGIN).toEpochSecond(ZoneOffset.UTC) < from
                || start.minus(MARGIN).toEpochSecond(ZoneOffset.UTC) > to) {
            return;
        }
        table.overflow(row).ifPresent(fault -> {
            throw Refusal.invalid(fault);
        });
        if (entries.size() >= mostValues + MARGIN_ROWS) {
            throw coverage.tooLong();
        }
        firstKept = Objects.requireNonNullElse(firstKept, row);
        RivalSeries.checkSame(firstKept, row, identifying);
        entries.add(new Timeline.Entry(period, values.seconds(row), values.in(row, index)));
    }
}
