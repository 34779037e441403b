package dev.flexsum.formats.openadr;

import static dev.flexsum.formats.openadr.Event.orNone;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.openadr.Event.Descriptor;
import dev.flexsum.formats.openadr.Event.IntervalPeriod;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.Period;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Lays an event's intervals out in time, in whatever order they are listed. One without a start follows the one listed
 * before it; one without a duration has the event's.
 */
final class EventReader {
    private final Event event;
    private final Notes notes;
    private final int mostSpans;
    private final IntervalPeriod usual;
    private final Map<Signal, String> units = new EnumMap<>(Signal.class);
    private final List<SignalInterval> spans = new ArrayList<>();
    private OffsetDateTime start = OffsetDateTime.MAX;
    private OffsetDateTime end = OffsetDateTime.MIN;

    /** @param now what the standard's start of "0001-01-01" stands for */
    EventReader(Event event, OffsetDateTime now, Notes notes, int mostSpans) {
        this.event = event;
        this.notes = notes;
        this.mostSpans = mostSpans;
        this.usual = Objects.requireNonNullElse(event.intervalPeriod(), IntervalPeriod.NONE);
        List<Event.Interval> intervals = orNone(event.intervals());
        if (usual.startsAtOnce() && (isZero(usual.duration()) || isZero(event.duration()))) {
            throw cancelled(isZero(usual.duration()) ? "/intervalPeriod/duration" : "/duration");
        } else if (intervals.isEmpty()) {
            throw Refusal.invalid("/intervals", "must hold at least one interval");
        }
        OffsetDateTime next = null;
        for (int i = 0; i < intervals.size(); i++) {
            IntervalPeriod own = Objects.requireNonNullElse(intervals.get(i).intervalPeriod(), IntervalPeriod.NONE);
            String pointer = "/intervals/" + i;
            if (own.startsAtOnce() && isZero(own.duration())) {
                notes.addItem("intervals that are cancelled were not used", pointer);
            } else {
                next = interval(intervals.get(i), own, startOf(own, next, now, pointer), pointer);
            }
        }
        if (next == null) {
            throw cancelled("/intervals/0/intervalPeriod/duration");
        }
        checkCurrencies();
        event.unreadNames()
                .forEach(name -> notes.addItem("members of the event that were not used", Faults.quote(name)));
    }

    /** The standard has no status for this: it moves an event to the beginning of time, and gives it no duration. */
    private static Refusal cancelled(String pointer) {
        return Refusal.unanswerable(
                "event-cancelled",
                pointer,
                "is zero and the start is 0001-01-01, so the event is cancelled and there is nothing to plan");
    }

    private static boolean isZero(@Nullable String duration) {
        return duration != null && duration.matches("-?P[T.YMWDHS]*0[0T.YMWDHS]*");
    }

    List<SignalInterval> spans() {
        return spans;
    }

    /** Where the earliest interval starts. */
    OffsetDateTime start() {
        return start;
    }

    /** Where the latest interval ends. */
    OffsetDateTime end() {
        return end;
    }

    /** Where the event's own duration ends it, which may cut its intervals short or have them repeat. */
    Optional<OffsetDateTime> statedEnd() {
        if (isZero(event.duration())) {
            notes.add(
                    "the event's duration is zero, as the standard has it by default, so its intervals say when it ends");
        }
        return Optional.ofNullable(event.duration())
                .map(text -> after(start, text, "/duration"))
                .filter(start::isBefore);
    }

    /** @param following where the interval before it ends, if there is one */
    private OffsetDateTime startOf(
            IntervalPeriod own, @Nullable OffsetDateTime following, OffsetDateTime now, String pointer) {
        if (own.start() != null && !own.startsAtOnce()) {
            return time(own.start(), pointer + "/intervalPeriod/start");
        } else if (following != null) {
            return following;
        } else if (usual.start() != null && !usual.startsAtOnce()) {
            return time(usual.start(), "/intervalPeriod/start");
        } else if (own.start() == null && usual.start() == null) {
            throw Refusal.invalid("/intervalPeriod/start", "is required, here or in the first interval");
        }
        return now;
    }

    /** Returns where it ends. */
    private OffsetDateTime interval(Event.Interval interval, IntervalPeriod own, OffsetDateTime from, String pointer) {
        String place = (own.duration() == null ? "" : pointer) + "/intervalPeriod/duration";
        OffsetDateTime to = after(
                from,
                Objects.requireNonNullElse(own.duration(), Objects.requireNonNullElse(usual.duration(), "PT0S")),
                place);
        if (to.toEpochSecond() <= from.toEpochSecond()) {
            throw Refusal.invalid(place, "must be given, and at least a second");
        }
        if (Objects.toString(own.randomizeStart(), Objects.toString(usual.randomizeStart(), ""))
                .matches(".*[1-9].*")) {
            notes.add("randomizeStart was not applied");
        }
        List<Event.Payload> payloads = orNone(interval.payloads());
        for (int p = 0; p < payloads.size(); p++) {
            payload(payloads.get(p), from.toEpochSecond(), to.toEpochSecond(), pointer + "/payloads/" + p);
        }
        start = from.isBefore(start) ? from : start;
        end = to.isAfter(end) ? to : end;
        return to;
    }

    private void payload(Event.Payload payload, long from, long to, String pointer) {
        String type = Objects.toString(payload.type(), "");
        if (type.isBlank()) {
            throw Refusal.invalid(pointer + "/type", "is required");
        }
        Optional<Signal> signal = Signal.named(type);
        if (signal.isEmpty()) {
            notes.add("payloads of type " + Faults.quote(type) + " were not used");
            return;
        }
        List<JsonNode> values = orNone(payload.values());
        if (values.isEmpty() || (to - from) % values.size() != 0) {
            throw Refusal.invalid(
                    pointer + "/values",
                    "must hold one number, or so many that they split the interval into whole seconds");
        } else if (spans.size() + values.size() > mostSpans) {
            throw Refusal.tooLarge("series-too-long", "an event may have at most " + mostSpans + " values");
        } else if (values.size() > 1) {
            notes.add("several values in one payload were taken to split its interval evenly");
        }
        long seconds = (to - from) / values.size();
        for (int v = 0; v < values.size(); v++) {
            String place = pointer + "/values/" + v;
            double value = value(signal.get(), values.get(v), seconds, place);
            spans.add(new SignalInterval(
                    signal.get(),
                    from + v * seconds,
                    from + (v + 1) * seconds,
                    value,
                    values.size() > 1 ? place : pointer));
        }
    }

    private double value(Signal signal, JsonNode given, long seconds, String pointer) {
        if (!given.isNumber()) {
            throw Refusal.invalid(pointer, "must be a number");
        }
        double value = given.numberValue().doubleValue();
        if (value < 0 && !signal.isPrice()) {
            throw Refusal.invalid(pointer, "must not be negative: the standard's " + signal + " has no sign");
        }
        Range.ANY.fault(value).ifPresent(fault -> {
            throw Refusal.invalid(pointer, fault);
        });
        boolean energy = units.computeIfAbsent(signal, this::unit).equals("KWH") && !signal.isPrice();
        return energy ? value * 3600 / seconds : value;
    }

    /** An energy is spread evenly over its interval. */
    private String unit(Signal signal) {
        List<Descriptor> descriptors = orNone(event.payloadDescriptors());
        List<String> usable = signal.isPrice() ? List.of("KWH") : List.of("KW", "KWH");
        String unit = null;
        for (int i = 0; i < descriptors.size(); i++) {
            String stated = descriptors.get(i).units();
            if (Signal.named(Objects.toString(descriptors.get(i).payloadType(), ""))
                            .equals(Optional.of(signal))
                    && stated != null) {
                if (!usable.contains(stated.toUpperCase(Locale.ROOT))) {
                    throw Refusal.unanswerable(
                            "unit-unsupported",
                            "/payloadDescriptors/" + i + "/units",
                            "must be " + String.join(" or ", usable) + " for " + signal
                                    + (unit == null ? "" : ", as an earlier descriptor has it") + ", not "
                                    + Faults.quote(stated));
                }
                unit = stated.toUpperCase(Locale.ROOT);
                usable = List.of(unit);
            }
        }
        if (unit == null) {
            notes.add("the event gives no units for " + signal + ", so they were taken as " + usable.get(0));
        }
        return usable.get(0);
    }

    private void checkCurrencies() {
        long currencies = orNone(event.payloadDescriptors()).stream()
                .filter(descriptor -> Signal.named(Objects.toString(descriptor.payloadType(), ""))
                        .filter(Signal::isPrice)
                        .isPresent())
                .map(Descriptor::currency)
                .filter(Objects::nonNull)
                .distinct()
                .count();
        if (currencies > 1) {
            throw Refusal.unanswerable(
                    "unit-unsupported", "/payloadDescriptors", "the prices are in different currencies");
        }
    }

    private static OffsetDateTime time(String text, String pointer) {
        try {
            OffsetDateTime time = OffsetDateTime.parse(text.replace(' ', 'T')).withNano(0);
            if (Horizon.timeFault(time).isEmpty()) {
                return time;
            }
        } catch (DateTimeException e) {
            // Refused below, as a year out of range is.
        }
        throw Refusal.invalid(
                pointer, "must be a time with an offset, like 2026-06-01T12:00:00Z, not " + Faults.quote(text));
    }

    /** The standard's durations may have years, months and weeks, as Java's do not. */
    private static OffsetDateTime after(OffsetDateTime from, String duration, String pointer) {
        String[] parts = duration.split("T", 2);
        try {
            OffsetDateTime day = parts[0].equals("P") && parts.length == 2 ? from : from.plus(Period.parse(parts[0]));
            OffsetDateTime time = parts.length == 2 ? day.plus(Duration.parse("PT" + parts[1])) : day;
            if (!time.isBefore(from)) {
                return time;
            }
        } catch (DateTimeException | ArithmeticException e) {
            // Refused below, as a negative one is.
        }
        throw Refusal.invalid(pointer, "must be a duration like PT1H, not " + Faults.quote(duration));
    }
}
