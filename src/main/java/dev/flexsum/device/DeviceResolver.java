package dev.flexsum.device;

import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.SeriesWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Makes a device ready for one window: replaces the names in its fields by their series, or says why it can take no part. */
public record DeviceResolver(SeriesWindow series, boolean instant) {

    /** A device that names no series is returned itself, at the cost of {@link Device#whyExcluded} alone. */
    public Resolution<Device> resolve(Device device) {
        // A name covers no window, so a device that passes has none.
        if (device.whyExcluded(series.window(), instant).isEmpty()) {
            return Resolution.of(device);
        }
        Resolution<Device> throughEnd = resolve(device, series::throughEnd);
        // A series may end with the window, so a bad value that only begins there does no harm.
        return throughEnd.whyNot().isEmpty() ? throughEnd : resolve(device, series::within);
    }

    @SuppressWarnings("ReferenceEquality")
    private Resolution<Device> resolve(Device device, BiFunction<Series.Named, Range, Resolution<Series>> lookUp) {
        List<String> reasons = new ArrayList<>(0);
        Device resolved = device.type().replaceNames(device, (field, named) -> {
            Resolution<Series> found = lookUp.apply(named, field.range());
            found.whyNot().ifPresent(why -> reasons.add(field.name() + " " + why));
            return found.value();
        });
        if (reasons.isEmpty()) {
            resolved.whyExcluded(series.window(), instant).ifPresent(reasons::add);
        }
        if (reasons.isEmpty() && resolved != device) {
            resolved.check((field, detail) -> reasons.add("with its named series, " + field + " " + detail));
        }
        return reasons.isEmpty() ? Resolution.of(resolved) : Resolution.failed(device, reasons.get(0));
    }
}
