package dev.flexsum.device;

import java.util.Map;

/** Estimates, in bytes and on the high side, of the heap that a device and its parts take when nothing is shared. */
public final class Footprint {
    private static final int DEVICE = 96;
    private static final int TEXT = 48;
    private static final int NUMBER = 24;
    private static final int ARRAY = 24;
    private static final int TIME = 96;

    private Footprint() {}

    public static long of(Device device) {
        long bytes = DEVICE + of(device.id());
        for (Map.Entry<String, String> tag : device.tags().entrySet()) {
            bytes += of(tag.getKey()) + of(tag.getValue());
        }
        for (DeviceField field : device.type().fields()) {
            FieldValue value = field.of(device).orElse(null);
            bytes += value == null ? 0 : of(value);
        }
        return bytes;
    }

    public static long of(String text) {
        return TEXT + 2L * text.length();
    }

    public static long of(FieldValue value) {
        if (value instanceof Series.Constant) {
            return NUMBER;
        } else if (value instanceof Series series) {
            return TIME + 2 * NUMBER + of(series.values());
        } else if (value instanceof FieldValue.Numbers numbers) {
            return of(numbers.values());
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
                bytes += of(row);
            }
            return bytes;
        }
        return TIME + 2 * NUMBER;
    }

    private static long of(double[] values) {
        return ARRAY + (long) Double.BYTES * values.length;
    }
}
