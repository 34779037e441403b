package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.testing.TestLimits;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/** Writes devices as the API takes them, without a running service. */
public final class DeviceJson {
    private static final JsonMapper MAPPER =
            JsonMapper.builder().addModule(ValuesModule.of(TestLimits.SMALL)).build();

    private DeviceJson() {}

    public static String batch(List<Device> devices) {
        return MAPPER.writeValueAsString(Map.of("devices", devices));
    }
}
