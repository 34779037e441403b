package dev.flexsum.formats.series;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Table;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Makes a series of readings that cover each moment asked for exactly once. Nothing is filled in: rows of different lengths
 * are repeated on their common step, and a gap is an error.
 */
record Resampling(Table table, TimeLayout layout, ValueColumn values, SeriesOptions options, int mostValues) {

    /** @param extent what to tell of the file's times, should none of them be wanted */
    Series.Stepped series(List<Reading> wanted, String extent) {
        checkNoOverlap(wanted);
        List<Reading> readings = trim(wanted);
        if (readings.isEmpty()) {
            throw gap(table.headerLine(), "there is no value" + describeWindow() + extent);
        }
        checkCovered(readings);
        readings.stream()
                .filter(reading -> !reading.parts().isEmpty())
                .findFirst()
                .ifPresent(this::noteExtraRows);
        return resample(readings);
    }

    private void noteExtraRows(Reading divided) {
        Reading extra = divided.parts().stream()
                .filter(part -> !part.value().equals(divided.value()))
                .findFirst()
                .orElseThrow();
        table.notes()
                .add("line " + extra.line() + ", at " + shown(extra) + ", lies between two steps; it and any like it"
                        + " were averaged into their step, each for as long as it holds");
    }

    private String describeWindow() {
        return (options.from() == null ? "" : " from " + Horizon.format(options.from()))
                + (options.to() == null ? "" : " before " + Horizon.format(options.to()));
    }

    /** An export often runs on, empty, into days that have no values yet. An end that the caller left open stops there. */
    private List<Reading> trim(List<Reading> readings) {
        int start = 0;
        int end = readings.size();
        while (options.from() == null && start < end && readings.get(start).isMissing()) {
            start++;
        }
        while (options.to() == null && start < end && readings.get(end - 1).isMissing()) {
            end--;
        }
        if (end - start < readings.size()) {
            table.notes()
                    .add((readings.size() - end + start) + " rows without a value at the start or end were left out");
        }
        return readings.subList(start, end);
    }

    void checkNoOverlap(List<Reading> readings) {
        for (int i = 1; i < readings.size(); i++) {
            Reading previous = readings.get(i - 1);
            Reading reading = readings.get(i);
            if (reading.startSecond() < previous.endSecond()) {
                List<Column> known = new ArrayList<>(layout.columns());
                known.add(values.column());
                throw Refusal.invalid(Fault.inFile(
                        reading.line(),
                        layout.main().header(),
                        "line " + previous.line() + " already has a value for " + shown(reading) + "; "
                                + RivalSeries.advice(table, previous.value(), reading.value(), known)));
            }
        }
    }

    private void checkCovered(List<Reading> readings) {
        Reading previous = null;
        for (Reading reading : readings) {
            long expected = previous != null
                    ? previous.endSecond()
                    : options.from() != null ? options.from().toEpochSecond() : reading.startSecond();
            if (reading.startSecond() > expected) {
                throw gap(reading.line(), "there is no row from " + shown(expected, reading) + " to " + shown(reading));
            } else if (reading.isMissing()) {
                throw gap(reading.line(), "there is no value for " + shown(reading));
            }
            previous = reading;
        }
        if (previous != null
                && options.to() != null
                && previous.endSecond() < options.to().toEpochSecond()) {
            throw gap(
                    previous.line(),
                    "there is no row from " + shown(previous.endSecond(), previous) + " to "
                            + shown(options.to().toEpochSecond(), previous));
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
                throw values.invalid(reading, fault);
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
        return Refusal.of(Refusal.Kind.UNANSWERABLE, "series-gap", fault);
    }

    Refusal tooLong() {
        return Refusal.tooLarge(
                "series-too-long",
                "a series may have at most " + mostValues + " values; ask for a part with from and to");
    }
}
