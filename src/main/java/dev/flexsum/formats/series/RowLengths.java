package dev.flexsum.formats.series;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.table.Column;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A row that does not say how long it is lasts for the resolution in force, so that a missing row leaves a gap. */
final class RowLengths {
    /** So many equal distances in a row are a resolution, and not a run of gaps. */
    private static final int STEADY = 12;
    /** Unequal distances that are multiples of this many seconds show missing rows, and not extra ones. */
    private static final int ROUND = 300;

    private static final int LONG_STEP = 7200;

    private RowLengths() {}

    /** @param sorted in order of time, which is each one's end if {@code endsOnly} */
    static List<Reading> measure(List<Reading> sorted, boolean endsOnly, Column time) {
        List<Reading> readings = joinExtraRows(sorted, endsOnly);
        long[] elapsed = new long[readings.size()];
        long[] byClock = new long[readings.size()];
        for (int i = 0; i < elapsed.length; i++) {
            int other = endsOnly ? i - 1 : i + 1;
            if (other >= 0 && other < elapsed.length) {
                elapsed[i] = distance(readings, Math.min(i, other));
                byClock[i] = Duration.between(
                                readings.get(i).start().toLocalDateTime(),
                                readings.get(other).start().toLocalDateTime())
                        .abs()
                        .toSeconds();
            }
        }
        long[] distances = IntStream.range(0, elapsed.length)
                .mapToLong(i -> keepsStepByClock(byClock, i) ? byClock[i] : elapsed[i])
                .toArray();
        long step =
                LongStream.of(distances).filter(distance -> distance > 0).min().orElse(0);
        List<Reading> measured = new ArrayList<>();
        for (int i = 0; i < distances.length; i++) {
            Reading reading = readings.get(i);
            step = reading.seconds() > 0 ? reading.seconds() : isSteady(distances, i) ? distances[i] : step;
            if (step == 0) {
                throw Refusal.invalid(Fault.inFile(
                        reading.line(),
                        time.header(),
                        "the only time is " + Horizon.format(reading.start()) + ", so the step is not known"));
            }
            long seconds = reading.seconds() == 0 && distances[i] > 0 && distances[i] <= step ? elapsed[i] : step;
            measured.add(new Reading(
                    reading.start().minusSeconds(endsOnly ? seconds : 0), seconds, reading.value(), reading.parts()));
        }
        return measured;
    }

    /** Rows every four hours or every midnight stay so by the clock, and one of them takes up its change. */
    private static boolean keepsStepByClock(long[] byClock, int i) {
        return byClock[i] >= LONG_STEP
                && ((i > 0 && byClock[i - 1] == byClock[i])
                        || (i + 1 < byClock.length && byClock[i + 1] == byClock[i]));
    }

    private static boolean isSteady(long[] distances, int from) {
        int to = from;
        while (to < distances.length && to < from + STEADY && distances[to] == distances[from]) {
            to++;
        }
        return distances[from] > 0 && to == from + STEADY;
    }

    /** Rows at odd times between two regular ones, as a market adds when it dispatches again, become parts of their step. */
    private static List<Reading> joinExtraRows(List<Reading> readings, boolean endsOnly) {
        if (readings.stream().anyMatch(reading -> reading.seconds() > 0)) {
            return readings;
        }
        long step = usualDistance(readings);
        List<Reading> joined = new ArrayList<>(readings.subList(0, Math.min(endsOnly ? 1 : 0, readings.size())));
        int first = 0;
        while (first < readings.size() - 1) {
            int last = endOfDividedStep(readings, first, step);
            List<Reading> parts = IntStream.range(first, last)
                    .mapToObj(i -> {
                        Reading part = readings.get(endsOnly ? i + 1 : i);
                        return new Reading(part.start(), distance(readings, i), part.value());
                    })
                    .toList();
            Reading regular = readings.get(endsOnly ? last : first);
            joined.add(parts.size() == 1 ? regular : new Reading(regular.start(), 0, regular.value(), parts));
            first = last;
        }
        joined.addAll(readings.subList(endsOnly ? readings.size() : first, readings.size()));
        return joined;
    }

    /** The row that comes a step after the first, if those between them are at odd times; else the next row. */
    private static int endOfDividedStep(List<Reading> readings, int first, long step) {
        long end = readings.get(first).startSecond() + step;
        int last = first + 1;
        while (last < readings.size() - 1
                && last < first + STEADY
                && readings.get(last).startSecond() < end) {
            last++;
        }
        long[] parts = IntStream.range(first, last)
                .mapToLong(i -> distance(readings, i))
                .toArray();
        long round = LongStream.of(parts).distinct().count() == 1 ? 60 : ROUND;
        boolean odd = LongStream.of(parts).anyMatch(part -> part % round != 0)
                && LongStream.of(parts).allMatch(part -> part > 0);
        return odd && readings.get(last).startSecond() == end ? last : first + 1;
    }

    /** The most common one, and of those the longest. */
    private static long usualDistance(List<Reading> readings) {
        return IntStream.range(0, readings.size() - 1)
                .mapToObj(i -> distance(readings, i))
                .collect(Collectors.groupingBy(distance -> distance, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.<Long, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0L);
    }

    private static long distance(List<Reading> readings, int from) {
        return readings.get(from + 1).startSecond() - readings.get(from).startSecond();
    }
}
