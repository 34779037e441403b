package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Encodes one segment of a fleet's log, in format version 1: that number, then devices and removals, each behind its
 * mark. Fields go by name, so a type can gain an optional field without a new format. A text is spelled out the
 * first time that it occurs in the segment, and is a number after that.
 */
final class SegmentWriter {
    static final byte FORMAT = 1;

    static final byte DEVICE = 'D';
    static final byte REMOVAL = 'X';

    static final byte END_OF_FIELDS = 0;
    static final byte NUMBER = 'n';
    static final byte SERIES = 's';
    static final byte NAMED_SERIES = 'r';
    static final byte TIME = 't';
    static final byte DURATION = 'd';
    static final byte FLAG = 'y';
    static final byte WORD = 'w';
    static final byte NUMBERS = 'v';
    static final byte ROWS = 'm';
    static final byte HORIZON = 'h';
    static final byte HORIZON_WITH_FIRST_STEP = 'f';
    static final byte SERIES_BY_NAME = 'b';

    private final Map<String, Integer> texts = new HashMap<>();
    private ByteBuffer out = ByteBuffer.allocate(1024).put(FORMAT);

    /** The body of a row of table {@code series}: the format's version, then the series as a field. */
    static byte[] ofSeries(String name, Series series) {
        SegmentWriter writer = new SegmentWriter();
        writer.field(name, series);
        return writer.bytes();
    }

    void device(Device device, long version) {
        room(1 + Long.BYTES).put(DEVICE).putLong(version);
        text(device.id());
        text(device.type().word());
        count(device.tags().size());
        device.tags().forEach((name, value) -> {
            text(name);
            text(value);
        });
        for (DeviceField field : device.type().fields()) {
            field.of(device).ifPresent(value -> field(field.name(), value));
        }
        room(1).put(END_OF_FIELDS);
    }

    void removal(String id) {
        room(1).put(REMOVAL);
        text(id);
    }

    int size() {
        return out.position();
    }

    byte[] bytes() {
        return Arrays.copyOf(out.array(), out.position());
    }

    private void field(String name, FieldValue value) {
        if (value instanceof Series.Constant number) {
            begin(NUMBER, name);
            room(Double.BYTES).putDouble(number.value());
        } else if (value instanceof Series.Stepped series) {
            begin(SERIES, name);
            grid(series.start(), series.step());
            numbers(series.values());
        } else if (value instanceof Series.Named named) {
            begin(NAMED_SERIES, name);
            text(named.name());
            room(2 * Double.BYTES).putDouble(named.scale()).putDouble(named.offset());
        } else if (value instanceof FieldValue.Time time) {
            begin(TIME, name);
            time(time.value());
        } else if (value instanceof FieldValue.Length length) {
            begin(DURATION, name);
            room(Long.BYTES).putLong(length.value().toNanos());
        } else if (value instanceof FieldValue.Flag flag) {
            begin(FLAG, name);
            count(flag.value() ? 1 : 0);
        } else if (value instanceof FieldValue.Word word) {
            begin(WORD, name);
            text(word.value());
        } else if (value instanceof FieldValue.Numbers numbers) {
            begin(NUMBERS, name);
            numbers(numbers.values());
        } else if (value instanceof FieldValue.Rows rows) {
            begin(ROWS, name);
            count(rows.values().length);
            Arrays.stream(rows.values()).forEach(this::numbers);
        } else if (value instanceof FieldValue.SeriesByName named) {
            begin(SERIES_BY_NAME, name);
            named.values().forEach(this::field);
            room(1).put(END_OF_FIELDS);
        } else if (value instanceof Horizon horizon) {
            begin(horizon.hasEqualSteps() ? HORIZON : HORIZON_WITH_FIRST_STEP, name);
            grid(horizon.start(), horizon.step());
            count(horizon.steps());
            if (!horizon.hasEqualSteps()) {
                room(Long.BYTES).putLong(horizon.firstStep().toNanos());
            }
        } else {
            throw new IllegalArgumentException("a device cannot hold " + value);
        }
    }

    private void begin(byte mark, String name) {
        room(1).put(mark);
        text(name);
    }

    private void grid(OffsetDateTime start, Duration step) {
        time(start);
        room(Long.BYTES).putLong(step.toNanos());
    }

    private void time(OffsetDateTime time) {
        room(Long.BYTES + 2 * Integer.BYTES)
                .putLong(time.toEpochSecond())
                .putInt(time.getNano())
                .putInt(time.getOffset().getTotalSeconds());
    }

    private void numbers(double[] values) {
        count(values.length);
        room(values.length * Double.BYTES).asDoubleBuffer().put(values);
        out.position(out.position() + values.length * Double.BYTES);
    }

    private void text(String text) {
        int next = texts.size();
        Integer known = texts.putIfAbsent(text, next);
        count(known == null ? next : known);
        if (known == null) {
            byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
            count(utf8.length);
            room(utf8.length).put(utf8);
        }
    }

    /** Seven bits a byte, the lowest first; the top bit says that more follow. */
    private void count(int count) {
        int rest = count;
        for (; rest >= 0x80; rest >>>= 7) {
            room(1).put((byte) (rest | 0x80));
        }
        room(1).put((byte) rest);
    }

    private ByteBuffer room(int bytes) {
        if (out.remaining() < bytes) {
            out = ByteBuffer.allocate(2 * out.position() + bytes).put(out.flip());
        }
        return out;
    }
}
