package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Decodes what a {@link SegmentWriter} wrote. It fails on anything that it does not know: no limit is ever dropped. */
final class SegmentReader {
    private final List<String> texts = new ArrayList<>();
    private final ByteBuffer in;

    private SegmentReader(byte[] body) {
        in = ByteBuffer.wrap(body);
        byte format = in.get();
        if (format != SegmentWriter.FORMAT) {
            throw unknown("format version " + format);
        }
    }

    /** Tells, in order, of each device with its version and of each removed id. */
    static void read(byte[] body, ObjLongConsumer<Device> onDevice, Consumer<String> onRemoval) {
        new SegmentReader(body).readAll(onDevice, onRemoval);
    }

    /** The inverse of {@link SegmentWriter#ofSeries}. */
    static Series series(byte[] body) {
        SegmentReader reader = new SegmentReader(body);
        byte mark = reader.in.get();
        reader.text();
        return (Series) reader.value(mark);
    }

    private void readAll(ObjLongConsumer<Device> onDevice, Consumer<String> onRemoval) {
        while (in.hasRemaining()) {
            byte mark = in.get();
            switch (mark) {
                case SegmentWriter.DEVICE -> {
                    long version = in.getLong();
                    onDevice.accept(device(), version);
                }
                case SegmentWriter.REMOVAL -> onRemoval.accept(text());
                default -> throw unknown("mark " + mark);
            }
        }
    }

    private Device device() {
        String id = text();
        String word = text();
        DeviceType type = DeviceType.named(word).orElseThrow(() -> unknown("type " + word));
        DeviceDraft draft = new DeviceDraft(type, id);
        for (int tags = count(); tags > 0; tags--) {
            draft.tag(text(), text());
        }
        for (byte mark = in.get(); mark != SegmentWriter.END_OF_FIELDS; mark = in.get()) {
            String name = text();
            draft.set(type.field(name).orElseThrow(() -> unknown("field " + name)), value(mark));
        }
        return draft.restore();
    }

    private FieldValue value(byte mark) {
        return switch (mark) {
            case SegmentWriter.NUMBER -> new Series.Constant(in.getDouble());
            case SegmentWriter.SERIES -> new Series.Stepped(time(), Duration.ofNanos(in.getLong()), numbers());
            case SegmentWriter.NAMED_SERIES -> new Series.Named(text(), in.getDouble(), in.getDouble());
            case SegmentWriter.TIME -> new FieldValue.Time(time());
            case SegmentWriter.DURATION -> new FieldValue.Length(Duration.ofNanos(in.getLong()));
            case SegmentWriter.FLAG -> new FieldValue.Flag(count() == 1);
            case SegmentWriter.WORD -> new FieldValue.Word(text());
            case SegmentWriter.NUMBERS -> new FieldValue.Numbers(numbers());
            case SegmentWriter.ROWS -> new FieldValue.Rows(rows());
            case SegmentWriter.HORIZON -> new Horizon(time(), Duration.ofNanos(in.getLong()), count());
            case SegmentWriter.HORIZON_WITH_FIRST_STEP ->
                new Horizon(time(), Duration.ofNanos(in.getLong()), count(), Duration.ofNanos(in.getLong()));
            case SegmentWriter.SERIES_BY_NAME -> seriesByName();
            default -> throw unknown("mark " + mark);
        };
    }

    private FieldValue seriesByName() {
        Map<String, Series> values = new HashMap<>();
        for (byte mark = in.get(); mark != SegmentWriter.END_OF_FIELDS; mark = in.get()) {
            values.put(text(), (Series) value(mark));
        }
        return new FieldValue.SeriesByName(values);
    }

    private OffsetDateTime time() {
        return Instant.ofEpochSecond(in.getLong(), in.getInt()).atOffset(ZoneOffset.ofTotalSeconds(in.getInt()));
    }

    private double[][] rows() {
        double[][] rows = new double[count()][];
        Arrays.setAll(rows, row -> numbers());
        return rows;
    }

    private double[] numbers() {
        double[] values = new double[count()];
        in.asDoubleBuffer().get(values);
        in.position(in.position() + values.length * Double.BYTES);
        return values;
    }

    private String text() {
        int index = count();
        if (index == texts.size()) {
            byte[] utf8 = new byte[count()];
            in.get(utf8);
            texts.add(new String(utf8, StandardCharsets.UTF_8));
        }
        return texts.get(index);
    }

    private int count() {
        int count = 0;
        for (int shift = 0; ; shift += 7) {
            byte part = in.get();
            count |= (part & 0x7F) << shift;
            if (part >= 0) {
                return count;
            }
        }
    }

    private static IllegalStateException unknown(String what) {
        return new IllegalStateException("the database holds the unknown " + what + "; did a newer flexsum write it?");
    }
}
