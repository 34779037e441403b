package dev.flexsum.formats.openadr;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Times;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.settings.Limits;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An event's signals as series over one horizon. A limit may pause; a price or a setpoint must cover all of it. */
public final class Signals {
    /** Steps are no longer than this unless asked for, so that devices can act within a long interval. */
    private static final long LONGEST_STEP_SECONDS = 3600;

    private final Map<Signal, Series.Stepped> series = new EnumMap<>(Signal.class);
    private final Horizon horizon;

    /** Reads the parameters {@code from}, {@code to} and {@code step}. */
    public Signals(Event event, Parameters parameters, OffsetDateTime now, Limits limits, Notes notes) {
        Optional<OffsetDateTime> asked = Times.ofParameter(parameters, "from", null);
        EventReader reader = new EventReader(event, asked.orElse(now).withNano(0), notes, limits.seriesLength());
        OffsetDateTime from = asked.orElse(reader.start()).withNano(0);
        OffsetDateTime over = reader.statedEnd().orElse(reader.end());
        long end = Times.ofParameter(parameters, "to", null).orElse(over).toEpochSecond();
        List<SignalInterval> spans = within(reader, from.toEpochSecond(), Math.min(end, over.toEpochSecond()), limits);
        if (spans.isEmpty()) {
            throw Refusal.unanswerable(
                    "event-unusable",
                    "the event has none of " + Arrays.toString(Signal.values()) + " within the time asked for");
        }
        long grain = gcd(LONGEST_STEP_SECONDS, end - from.toEpochSecond());
        for (SignalInterval span : spans) {
            grain = gcd(grain, gcd(span.start() - from.toEpochSecond(), span.end() - span.start()));
        }
        Horizon grid = steps(from, end, grain, limits.seriesLength());
        this.horizon = steps(
                from, end, parameters.text("step").map(Signals::stepSeconds).orElse(grain), limits.steps());
        Map<Signal, double[]> onGrid = new EnumMap<>(Signal.class);
        for (SignalInterval span : spans) {
            fill(onGrid.computeIfAbsent(span.signal(), signal -> Vectors.filled(grid.steps(), Double.NaN)), span, grid);
        }
        onGrid.forEach((signal, values) -> series.put(signal, withoutGaps(signal, values, grid)));
        Set<String> used = spans.stream().map(SignalInterval::pointer).collect(Collectors.toSet());
        reader.spans().stream()
                .filter(span -> !used.contains(span.pointer()))
                .forEach(span -> notes.addItem("values outside the time planned were not used", span.pointer()));
        series.forEach((signal, values) -> {
            if (!Arrays.equals(values.least(horizon), values.most(horizon))) {
                notes.add(signal + " changes within a step, so its " + (signal.isLimit() ? "tightest value" : "mean")
                        + " holds for all of that step");
            }
        });
        if (event.targets() != null && !event.targets().isEmpty()) {
            notes.add("the event's targets were not matched to devices; tag.NAME=VALUE selects some");
        }
    }

    public Horizon horizon() {
        return horizon;
    }

    public @Nullable Series get(Signal signal) {
        return series.get(signal);
    }

    /** The spans between two times, with the intervals repeated for as long as the event lasts. */
    private static List<SignalInterval> within(EventReader reader, long from, long to, Limits limits) {
        long first = reader.start().toEpochSecond();
        long round = reader.end().toEpochSecond() - first;
        List<SignalInterval> found = new ArrayList<>();
        for (long shift = Math.max(0, (from - first) / round) * round;
                first + shift < to && !reader.spans().isEmpty();
                shift += round) {
            for (SignalInterval span : reader.spans()) {
                long start = Math.max(from, span.start() + shift);
                long end = Math.min(to, span.end() + shift);
                if (start < end) {
                    found.add(span.between(start, end));
                }
            }
            if (found.size() > limits.seriesLength()) {
                throw tooLong();
            }
        }
        return found;
    }

    private static long stepSeconds(String text) {
        try {
            Duration step = Duration.parse(text);
            if (step.toNanosPart() == 0 && Horizon.stepFault(step).isEmpty()) {
                return step.toSeconds();
            }
        } catch (DateTimeException e) {
            // Refused below, as one out of range is.
        }
        throw Parameters.invalid("step", "must be a duration of whole seconds, like PT15M");
    }

    private static Horizon steps(OffsetDateTime from, long end, long step, int most) {
        long seconds = end - from.toEpochSecond();
        if (seconds / step > most) {
            throw tooLong();
        } else if (seconds % step != 0) {
            throw Parameters.invalid(
                    "step", "must divide the " + Duration.ofSeconds(seconds) + " that are to be planned");
        }
        return new Horizon(from, Duration.ofSeconds(step), (int) (seconds / step));
    }

    private static Refusal tooLong() {
        return Refusal.tooLarge(
                "event-too-long",
                "the event needs too many steps; plan a part of it with from and to, or give a longer step");
    }

    private static void fill(double[] values, SignalInterval span, Horizon grid) {
        long step = grid.step().toSeconds();
        long origin = grid.start().toEpochSecond();
        for (int t = (int) ((span.start() - origin) / step); t < (span.end() - origin) / step; t++) {
            if (!Double.isNaN(values[t])) {
                throw Refusal.invalid(
                        span.pointer(),
                        "another interval also gives " + span.signal() + " for " + Horizon.format(grid.timeOf(t)));
            }
            values[t] = span.value();
        }
    }

    private static Series.Stepped withoutGaps(Signal signal, double[] values, Horizon grid) {
        for (int t = 0; t < values.length; t++) {
            if (Double.isNaN(values[t]) && !signal.isLimit()) {
                throw Refusal.unanswerable(
                        "series-gap",
                        "/intervals",
                        "there is no " + signal + " for " + Horizon.format(grid.timeOf(t))
                                + "; plan a part with from and to");
            }
            values[t] = Double.isNaN(values[t]) ? Range.UNSIGNED.most() : values[t];
        }
        return new Series.Stepped(grid.start(), grid.step(), values);
    }

    private static long gcd(long one, long other) {
        return BigInteger.valueOf(one).gcd(BigInteger.valueOf(other)).longValue();
    }
}
