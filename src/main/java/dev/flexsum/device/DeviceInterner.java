package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Lets devices share their equal tags, series, times and groups of fields, which in a large fleet are most of its size. Parts are
 * remembered weakly, one per slot of a fixed table: a collision costs a duplicate, and nothing is kept alive.
 */
public final class DeviceInterner {
    private static final int SLOT_BITS = 16;

    private final AtomicReferenceArray<@Nullable WeakReference<Object>> slots =
            new AtomicReferenceArray<>(1 << SLOT_BITS);

    /** An equal device, made of parts that others already hold where there are such. */
    public Device compact(Device device) {
        return device.type()
                .construct(new RecordLayout.Source(
                        device.id(),
                        shared(device.tags(), this::withSharedText),
                        field -> field.of(device)
                                .map(value -> compact(field, value))
                                .orElse(null),
                        this::shared));
    }

    private FieldValue compact(DeviceField field, FieldValue value) {
        if (value instanceof Series.Stepped series) {
            return shared(series, s -> new Series.Stepped(shared(s.start()), shared(s.step()), s.samples()));
        } else if (value instanceof Series.Named named) {
            return shared(named, n -> new Series.Named(shared(n.name()), n.scale(), n.offset()));
        } else if (value instanceof FieldValue.Time time) {
            return new FieldValue.Time(shared(time.value()));
        }
        return field.kind() == DeviceField.Kind.SERIES ? shared(value) : value;
    }

    private Map<String, String> withSharedText(Map<String, String> tags) {
        Map<String, String> copy = new HashMap<>();
        tags.forEach((name, value) -> copy.put(shared(name), shared(value)));
        return Map.copyOf(copy);
    }

    private <T> T shared(T part) {
        return shared(part, UnaryOperator.identity());
    }

    @SuppressWarnings("unchecked") // What equals a part is of its kind.
    private <T> T shared(T part, UnaryOperator<T> ifNew) {
        int slot = (part.hashCode() * 0x9E3779B9) >>> (Integer.SIZE - SLOT_BITS);
        WeakReference<Object> held = slots.get(slot);
        Object known = held == null ? null : held.get();
        if (known != null && part.equals(known)) {
            return (T) known;
        }
        T kept = ifNew.apply(part);
        slots.set(slot, new WeakReference<>(kept));
        return kept;
    }
}
