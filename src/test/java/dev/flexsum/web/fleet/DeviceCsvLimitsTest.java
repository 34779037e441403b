package dev.flexsum.web.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Api;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeviceCsvLimitsTest {
    @Test
    void anExportWithMoreTagNamesThanASpreadsheetHasColumnsIsRefused() {
        Api api = Api.shared();
        List<Map<String, Object>> loads = IntStream.range(0, 170)
                .mapToObj(i -> Map.of("id", "d" + i, "type", "load", "minKw", 0, "maxKw", 1, "tags", ownTags(i)))
                .toList();
        String devices = api.register(loads) + "/devices";

        api.get(devices, "Accept", "text/csv").problem(413, "export-too-large");
        assertThat(api.get(devices + "?limit=10", "Accept", "text/csv").text().lines())
                .hasSize(11);
    }

    private static Map<String, String> ownTags(int device) {
        return IntStream.range(0, 100).boxed().collect(Collectors.toMap(k -> device + "." + k, k -> "set"));
    }
}
