package dev.flexsum.device;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Picks the devices that match all that is given. */
public record Selection(
        Map<String, String> tags,
        @Nullable Set<DeviceType> types,
        @Nullable Set<String> ids) {
    public static final Selection ALL = new Selection(Map.of(), null, null);

    public boolean matches(Device device) {
        if ((types != null && !types.contains(device.type())) || (ids != null && !ids.contains(device.id()))) {
            return false;
        }
        if (tags.isEmpty()) {
            return true;
        }
        for (Map.Entry<String, String> tag : tags.entrySet()) {
            if (!tag.getValue().equals(device.tags().get(tag.getKey()))) {
                return false;
            }
        }
        return true;
    }
}
