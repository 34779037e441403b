package dev.flexsum.formats.series;

import dev.flexsum.device.Horizon;
import dev.flexsum.device.Range;
import dev.flexsum.device.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.series.RowTimes.Period;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Stamp;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Unreadable;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column of an export as a series. Only rows near the times asked for are held, and only those within them
 * must be sound. Nothing is filled in: rows of different lengths are repeated on their common step, and a gap is an error.
 */
public final class SeriesImport {
    private static final Duration MARGIN = Duration.ofDays(2);
    private static final int MARGIN_ROWS = 6000;

    private final Table table;
    private final SeriesOptions options;
    private final int mostValues;
    private final TimeLayout layout;
    private final RowTimes times;
    private final ValueColumn values;
    private final long from;
    private final long to;
    private final List<Timeline.Entry> entries = new ArrayList<>();
    private LocalDateTime first = LocalDateTime.MAX;
    private LocalDateTime last = LocalDateTime.MIN;
    private @Nullable Fault footer;

    private SeriesImport(Table table, SeriesOptions options, int mostValues) {
        this.table = table;
        this.options = options;
        this.mostValues = mostValues;
        this.layout = TimeLayout.find(table, options.time());
        this.times = new RowTimes(table, layout, options);
        this.values = new ValueColumn(table, layout, options);
        this.from = (options.from() == null ? Instant.MIN : options.from().toInstant()).getEpochSecond();
        this.to = (options.to() == null ? Instant.MAX : options.to().toInstant()).getEpochSecond();
    }

    public static Series.Stepped read(Table table, SeriesOptions options, int mostValues) {
        if (table.firstRows(1).isEmpty()) {
            throw table.invalidHeader(null, "there is no row of data to read below this header");
        }
        return new SeriesImport(table, options, mostValues).read();
    }

    private Series.Stepped read() {
        table.forEachRow(this::collect);
        if (footer != null) {
            table.notes().add("the lines from " + footer.line() + " on have no time, and were taken as a footer");
        }
        if (options.timeMarks() == null
                && times.marksEnds()
                && entries.stream().allMatch(entry -> entry.period().end() == null)) {
            table.notes().add("each time was read as the end of its row; if it is the start, give timeMarks=start");
        }
        Timeline timeline = new Timeline(
                layout.main(), times.marksEnds(), time -> time.toEpochSecond() >= from && time.toEpochSecond() < to);
        List<Reading> readings = trim((entries.isEmpty() ? List.<Reading>of() : timeline.place(entries))
                .stream()
                        .filter(reading -> reading.endSecond() > from && reading.startSecond() < to)
                        .toList());
        if (readings.isEmpty()) {
            throw gap(
                    table.headerLine(),
                    "there is no value" + describeWindow()
                            + (first.isAfter(last) ? "" : "; the file's rows run from " + first + " to " + last));
        }
        checkCovered(readings);
        return resample(readings);
    }

    private String describeWindow() {
        return (options.from() == null ? "" : " from " + Horizon.format(options.from()))
                + (options.to() == null ? "" : " before " + Horizon.format(options.to()));
    }

    /** Rows without a time, such as a mean and a maximum, may end the file; anywhere else they are errors. */
    private void collect(Row row) {
        try {
            Period period = times.read(row);
            if (footer != null) {
                throw Refusal.invalid(footer);
            }
            keepIfNear(row, period);
        } catch (Unreadable e) {
            Fault fault = Fault.inFile(row.line(), layout.main().header(), e.detail());
            String time = row.cell(layout.main().index()).text();
            if (footer == null && (time.matches("(?s)\\d.*") || Stamp.looksLike(time))) {
                throw Refusal.invalid(fault);
            }
            footer = Objects.requireNonNullElse(footer, fault);
        }
    }

    private void keepIfNear(Row row, Period period) {
        LocalDateTime start = period.start().local();
        LocalDateTime end = period.end() == null ? start : period.end().local();
        first = start.isBefore(first) ? start : first;
        last = start.isAfter(last) ? start : last;
        if (end.plus(MARGIN).toEpochSecond(ZoneOffset.UTC) < from
                || start.minus(MARGIN).toEpochSecond(ZoneOffset.UTC) > to) {
            return;
        }
        table.overflow(row).ifPresent(fault -> {
            throw Refusal.invalid(fault);
        });
        if (entries.size() >= mostValues + MARGIN_ROWS) {
            throw tooLong();
        }
        entries.add(new Timeline.Entry(row.line(), period, values.cell(row)));
    }

    /** An export often runs on, empty, into days that have no values yet. An end that the caller left open stops there. */
    private List<Reading> trim(List<Reading> readings) {
        int start = 0;
        int end = readings.size();
        while (options.from() == null
                && start < end
                && readings.get(start).value().isMissing()) {
            start++;
        }
        while (options.to() == null
                && start < end
                && readings.get(end - 1).value().isMissing()) {
            end--;
        }
        if (end - start < readings.size()) {
            table.notes()
                    .add((readings.size() - end + start) + " rows without a value at the start or end were left out");
        }
        return readings.subList(start, end);
    }

    private void checkCovered(List<Reading> readings) {
        Reading previous = null;
        for (Reading reading : readings) {
            long expected =
                    previous != null ? previous.endSecond() : options.from() != null ? from : reading.startSecond();
            if (reading.startSecond() > expected) {
                throw gap(reading.line(), "there is no row from " + shown(expected, reading) + " to " + shown(reading));
            } else if (previous != null && reading.startSecond() < expected) {
                throw Refusal.invalid(Fault.inFile(
                        reading.line(),
                        layout.main().header(),
                        "line " + previous.line() + " already has a value for " + shown(reading)
                                + "; if the file holds several series, pick one with where.HEADER=VALUE"));
            } else if (reading.value().isMissing()) {
                throw gap(reading.line(), "there is no value for " + shown(reading));
            }
            previous = reading;
        }
        if (previous != null && options.to() != null && previous.endSecond() < to) {
            throw gap(
                    previous.line(),
                    "there is no row from " + shown(previous.endSecond(), previous) + " to " + shown(to, previous));
        }
    }

    private Series.Stepped resample(List<Reading> readings) {
        long step = readings.stream()
                .map(reading -> BigInteger.valueOf(reading.seconds()))
                .reduce(BigInteger.ZERO, BigInteger::gcd)
                .longValue();
        Reading opening = readings.get(0);
        long count = (readings.get(readings.size() - 1).endSecond() - opening.startSecond()) / step;
        if (count > mostValues) {
            throw tooLong();
        }
        Horizon.stepFault(Duration.ofSeconds(step)).ifPresent(fault -> {
            throw Refusal.invalid(Fault.inFile(opening.line(), layout.main().header(), "the step " + fault));
        });
        double[] series = new double[(int) count];
        int filled = 0;
        for (Reading reading : readings) {
            double value = values.value(reading);
            Range.ANY.fault(value).ifPresent(fault -> {
                throw Refusal.invalid(
                        Fault.inFile(reading.line(), values.column().header(), fault));
            });
            int next = filled + (int) (reading.seconds() / step);
            Arrays.fill(series, filled, next, value);
            filled = next;
        }
        return new Series.Stepped(local(opening.startSecond(), opening), Duration.ofSeconds(step), series);
    }

    private String shown(Reading reading) {
        return shown(reading.startSecond(), reading);
    }

    private String shown(long second, Reading near) {
        return Horizon.format(local(second, near));
    }

    /** In the caller's zone, or else as the file has its times. */
    private OffsetDateTime local(long second, Reading near) {
        ZoneId zone =
                Objects.requireNonNullElse(table.dialect().zone(), near.start().getOffset());
        return OffsetDateTime.ofInstant(Instant.ofEpochSecond(second), zone);
    }

    private Refusal gap(int line, String detail) {
        Fault fault = Fault.inFile(line, values.column().header(), detail);
        return new Refusal(Refusal.Kind.UNANSWERABLE, "series-gap", fault.describe(), List.of(fault));
    }

    private Refusal tooLong() {
        return Refusal.tooLarge(
                "series-too-long",
                "a series may have at most " + mostValues + " values; ask for a part with from and to");
    }
}
