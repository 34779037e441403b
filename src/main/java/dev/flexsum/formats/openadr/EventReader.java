package dev.flexsum.formats.openadr;

import dev.flexsum.device.Horizon;
import dev.flexsum.device.Range;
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

/** Lays an event's intervals out in time. One without a start follows the one before; one without a duration has the event's. */
final class EventReader {
    private static final String NOW = "0001-01-01";

    private final Event event;
    private final Notes notes;
    private final int mostSpans;
    private final IntervalPeriod usual;
    private final Map<Signal, String> units = new EnumMap<>(Signal.class);
    private final List<Span> spans = new ArrayList<>();
    private final OffsetDateTime start;
    private OffsetDateTime end;

    /** @param now what the standard's start of "0001-01-01" stands for */
    EventReader(Event event, OffsetDateTime now, Notes notes, int mostSpans) {
        this.event = event;
        this.notes = notes;
        this.mostSpans = mostSpans;
        this.usual = Objects.requireNonNullElse(event.intervalPeriod(), IntervalPeriod.NONE);
        List<Event.Interval> intervals = orNone(event.intervals());
        if (intervals.isEmpty()) {
            throw Refusal.invalid("/intervals", "must hold at least one interval");
        }
        this.start = firstStart(intervals.get(0), now);
        this.end = start;
        OffsetDateTime next = start;
        for (int i = 0; i < intervals.size(); i++) {
            next = interval(intervals.get(i), next, "/intervals/" + i);
            end = next.isAfter(end) ? next : end;
        }
        checkCurrencies();
    }

    List<Span> spans() {
        return spans;
    }

    OffsetDateTime start() {
        return start;
    }

    /** Where the last interval ends. */
    OffsetDateTime end() {
        return end;
    }

    /** Where the event's own duration ends it, which may cut its intervals short or have them repeat. */
    Optional<OffsetDateTime> statedEnd() {
        return Optional.ofNullable(event.duration())
                .map(text -> after(start, text, "/duration"))
                .filter(start::isBefore);
    }

    private OffsetDateTime firstStart(Event.Interval first, OffsetDateTime now) {
        String own =
                first.intervalPeriod() == null ? null : first.intervalPeriod().start();
        if (own != null && !own.startsWith(NOW)) {
            return time(own, "/intervals/0/intervalPeriod/start");
        } else if (usual.start() != null && !usual.start().startsWith(NOW)) {
            return time(usual.start(), "/intervalPeriod/start");
        } else if (own == null && usual.start() == null) {
            throw Refusal.invalid("/intervalPeriod/start", "is required, here or in the first interval");
        }
        return now;
    }

    private OffsetDateTime interval(Event.Interval interval, OffsetDateTime following, String pointer) {
        IntervalPeriod own = Objects.requireNonNullElse(interval.intervalPeriod(), IntervalPeriod.NONE);
        OffsetDateTime from = own.start() == null || own.start().startsWith(NOW)
                ? following
                : time(own.start(), pointer + "/intervalPeriod/start");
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
            double value = value(signal.get(), values.get(v), seconds, pointer + "/values/" + v);
            spans.add(new Span(signal.get(), from + v * seconds, from + (v + 1) * seconds, value, pointer));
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
        for (int i = 0; i < descriptors.size(); i++) {
            String stated = descriptors.get(i).units();
            if (Signal.named(Objects.toString(descriptors.get(i).payloadType(), ""))
                            .equals(Optional.of(signal))
                    && stated != null) {
                if (!usable.contains(stated.toUpperCase(Locale.ROOT))) {
                    throw Refusal.unanswerable(
                            "unit-unsupported",
                            "/payloadDescriptors/" + i + "/units",
                            "must be " + String.join(" or ", usable) + " for " + signal + ", not "
                                    + Faults.quote(stated));
                }
                return stated.toUpperCase(Locale.ROOT);
            }
        }
        notes.add("the event gives no units for " + signal + ", so they were taken as " + usable.get(0));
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

    private static <T> List<T> orNone(@Nullable List<T> list) {
        return list == null ? List.of() : list;
    }
}
