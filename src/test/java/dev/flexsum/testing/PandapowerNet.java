package dev.flexsum.testing;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes a network as pandapower does. A row is given as the inside of a JSON object, with bare names and single quotes. */
public final class PandapowerNet {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_UNQUOTED_PROPERTY_NAMES, JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();

    private final Map<String, ArrayNode> tables = new LinkedHashMap<>();
    private final ObjectNode others = JSON.createObjectNode();

    /** Buses of these voltages, with a grid at the first. */
    public static PandapowerNet of(double... kv) {
        PandapowerNet net = new PandapowerNet();
        IntStream.range(0, kv.length).forEach(bus -> net.add("bus", "vn_kv: " + kv[bus]));
        return net.add("ext_grid", "bus: 0, vm_pu: 1");
    }

    /** Where the row names a column twice, the later value counts. */
    public PandapowerNet add(String table, String row) {
        tables.computeIfAbsent(table, name -> JSON.createArrayNode()).add(JSON.readTree("{" + row + "}"));
        return this;
    }

    /** Sets what is no table. */
    public PandapowerNet with(String members) {
        others.setAll((ObjectNode) JSON.readTree("{" + members + "}"));
        return this;
    }

    public byte[] bytes() {
        ObjectNode net = others.deepCopy();
        tables.forEach((name, rows) -> net.putObject(name)
                .put("_module", "pandas.core.frame")
                .put("_class", "DataFrame")
                .put("_object", frame(rows)));
        return JSON.writeValueAsString(Map.of("_class", "pandapowerNet", "_object", net))
                .getBytes(StandardCharsets.UTF_8);
    }

    private static String frame(ArrayNode rows) {
        List<String> columns = rows.valueStream()
                .flatMap(row -> row.propertyNames().stream())
                .distinct()
                .toList();
        Stream<List<JsonNode>> data =
                rows.valueStream().map(row -> columns.stream().map(row::get).toList());
        return JSON.writeValueAsString(Map.of(
                "columns", columns, "index", IntStream.range(0, rows.size()).toArray(), "data", data.toList()));
    }
}
