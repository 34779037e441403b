package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import java.util.Map;
import java.util.Objects;

/**
 * Estimates, in bytes and on the high side, of the heap that a device and its parts take when nothing is shared.
 * The database holds sums of them, so the estimate of a device must not change without a migration.
 */
public final class HeapEstimate {
    private static final int DEVICE = 96;
    private static final int TEXT = 48;
    private static final int NUMBER = 24;
    private static final int ARRAY = 24;
    private static final int TIME = 96;

    private HeapEstimate() {}

    public static long of(Device device) {
        long bytes = DEVICE + of(device.id()) + of(device.tags());
        for (DeviceField field : device.type().fields()) {
            FieldValue value = field.of(device).orElse(null);
            bytes += value == null ? 0 : of(value);
        }
        return bytes;
    }

    private static long of(Map<String, String> tags) {
        long bytes = 0;
        for (Map.Entry<String, String> tag : tags.entrySet()) {
            bytes += of(tag.getKey()) + of(tag.getValue());
        }
        return bytes;
    }

    public static long of(String text) {
        return TEXT + 2L * text.length();
    }

    public static long of(FieldValue value) {
        if (value instanceof Series.Constant) {
            return NUMBER;
        } else if (value instanceof Series.Stepped series) {
            return TIME + 2 * NUMBER + ofDoubles(series.samples().length());
        } else if (value instanceof Series.Named named) {
            return 2 * NUMBER + of(named.name());
        } else if (value instanceof FieldValue.Numbers numbers) {
            return ofDoubles(numbers.values().length);
        } else if (value instanceof FieldValue.Word word) {
            return of(word.value());
        } else if (value instanceof FieldValue.SeriesByName named) {
            return 3 * ARRAY
                    + named.values().entrySet().stream()
                            .mapToLong(entry -> ARRAY + of(entry.getKey()) + of(entry.getValue()))
                            .sum();
        } else if (value instanceof FieldValue.Rows rows) {
            long bytes = ARRAY;
            for (double[] row : rows.values()) {
                bytes += ofDoubles(row.length);
            }
            return bytes;
        }
        return TIME + 2 * NUMBER;
    }

    /** What a device takes beside another version of it, with which a patch leaves it sharing most parts. */
    @SuppressWarnings("ReferenceEquality")
    public static long beside(Device device, Device other) {
        if (device == other) {
            return 0;
        } else if (device.type() != other.type()) {
            return of(device);
        }
        long bytes = DEVICE + (device.tags() == other.tags() ? 0 : of(device.tags()));
        for (DeviceField field : device.type().fields()) {
            FieldValue value = field.of(device).orElse(null);
            FieldValue theirs = field.of(other).orElse(null);
            boolean shared = (value instanceof Series.Stepped mine && theirs instanceof Series.Stepped series)
                    ? mine.samples() == series.samples()
                    : Objects.equals(value, theirs);
            bytes += value == null || shared ? Double.BYTES : of(value);
        }
        return bytes;
    }

    private static long ofDoubles(int length) {
        return ARRAY + (long) Double.BYTES * length;
    }
}
