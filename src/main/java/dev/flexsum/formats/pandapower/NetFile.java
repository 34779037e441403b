package dev.flexsum.formats.pandapower;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The tables of a pandapower network. Its JSON wraps each Python object as {@code {"_class", "_object"}}, often with the
 * object as JSON within a text. They are only unwrapped: no class that the file names is ever looked up.
 */
final class NetFile {
    private static final int MOST_ROWS = 100_000;
    private static final int HEAP_PER_TOKEN = 400;
    private static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxTokenCount(Runtime.getRuntime().maxMemory() / HEAP_PER_TOKEN)
                            .build())
                    .build())
            .build();

    private final JsonNode net;
    private final Map<String, NetTable> tables = new LinkedHashMap<>();
    private final Map<String, NetRow> standardTypes = new HashMap<>();
    private final Map<String, Map<String, NetRow>> characteristics = new HashMap<>();

    NetFile(byte[] file) {
        try {
            net = unwrap("", JSON.readTree(file));
        } catch (JacksonException e) {
            throw unreadable("", e);
        }
        if (!net.path("bus").isObject()) {
            throw Refusal.invalid(
                    "", "the JSON has no table bus, so it is no pandapower network; write it with pandapower.to_json");
        }
    }

    private static Refusal unreadable(String pointer, JacksonException e) {
        if (e instanceof StreamConstraintsException) {
            return Refusal.tooLarge("json-too-large", "the JSON is nested too deeply, or has too many values");
        }
        String detail = "is not valid JSON, or is cut short";
        return pointer.isEmpty() && e.getLocation() != null
                ? Refusal.invalid(Fault.inFile(Math.max(1, e.getLocation().getLineNr()), null, "the file " + detail))
                : Refusal.invalid(pointer, detail);
    }

    private static JsonNode unwrap(String pointer, JsonNode wrapped) {
        JsonNode inner = wrapped.has("_class") ? wrapped.path("_object") : wrapped;
        return inner.isString() && inner.asString().stripLeading().startsWith("{") ? parse(pointer, inner) : inner;
    }

    /** The JSON within a text. */
    static JsonNode parse(String pointer, JsonNode text) {
        try {
            return JSON.readTree(text.asString());
        } catch (JacksonException e) {
            throw unreadable(pointer, e);
        }
    }

    /** What the network has beside its tables, such as {@code f_hz}. The oldest files keep that in a table of its own. */
    NetRow parameters() {
        ObjectNode values = JSON.createObjectNode();
        JsonNode old = unwrap("/parameters", net.path("parameters")).findPath("f_hz");
        values.set("f_hz", net.has("f_hz") ? net.get("f_hz") : old);
        return NetTable.ofOneRow("", values);
    }

    /** The options of {@code runpp} that are stored with the network. */
    NetRow options() {
        return NetTable.ofOneRow("user_pf_options", unwrap("/user_pf_options", net.path("user_pf_options")));
    }

    /** No rows where the file lacks the table. */
    List<NetRow> rows(String table) {
        return tables.computeIfAbsent(table, this::read).rows();
    }

    /**
     * The row that has an element's zero sequence: its own if that has a value in a column, or else its standard type. pandapower
     * copies those values into the tables only on request.
     */
    NetRow zeroSequenceOf(NetRow element, String column) {
        String table = element.table().name();
        String name = element.cell("std_type").asString("");
        JsonNode type = net.path("std_types").path(table).path(name);
        if (!element.lacks(column) || !type.has(column)) {
            return element;
        }
        return standardTypes.computeIfAbsent("std_types/" + table + "/" + name, path -> NetTable.ofOneRow(path, type));
    }

    /** The row of a table of characteristics that holds an element's values at one step. */
    NetRow characteristic(String table, NetRow element, double step) {
        Map<String, NetRow> byKey = characteristics.computeIfAbsent(table, name -> {
            Map<String, NetRow> rows = new HashMap<>();
            rows(name).forEach(row -> rows.put(row.text("id_characteristic") + " " + row.number("step"), row));
            return rows;
        });
        NetRow found = byKey.get(element.reference("id_characteristic_table") + " " + step);
        if (found == null) {
            throw element.refusal(
                    "id_characteristic_table", "has no row for step " + Faults.number(step) + " in " + table);
        }
        return found;
    }

    private NetTable read(String name) {
        NetTable table = NetTable.of(name, unwrap("/" + name, net.path(name)));
        if (table.rows().size() > MOST_ROWS) {
            throw Refusal.tooLarge(
                    "network-too-large", "the table " + Faults.quote(name) + " has more than " + MOST_ROWS + " rows");
        }
        return table;
    }

    /**
     * Refuses an element in service from a table that nobody has asked for, and notes every other table and column that has
     * values and was not read.
     */
    void accountForTheRest(Notes notes) {
        tables.values()
                .forEach(table ->
                        table.unreadColumns().forEach(column -> notes.addItem("these columns were not used", column)));
        Set<String> asked = new HashSet<>(tables.keySet());
        List<String> unused = new ArrayList<>();
        net.forEachEntry((name, value) -> {
            if (!asked.contains(name) && value.isObject() && !name.startsWith("_") && hasContent(name, value)) {
                unused.add(name.startsWith("res_") ? "the results" : name);
            }
        });
        unused.stream()
                .filter(name ->
                        !name.equals("user_pf_options") && (!name.equals("std_types") || standardTypes.isEmpty()))
                .forEach(name -> notes.addItem("these parts of the file were not used", name));
    }

    private boolean hasContent(String name, JsonNode value) {
        if (!value.path("_class").asString("").endsWith("DataFrame") && !value.has("in_service")) {
            return !value.isEmpty()
                    && (!value.has("_class") || value.path("_object").isContainer());
        }
        JsonNode frame = unwrap("/" + name, value);
        JsonNode columns = frame.path("columns");
        List<String> names = columns.isArray()
                ? columns.valueStream().map(column -> column.asString("")).toList()
                : List.copyOf(frame.propertyNames());
        if (names.contains("in_service") && names.stream().anyMatch(column -> column.matches("(.+_)?bus(_dc.*)?"))) {
            NetTable.of(name, frame).rows().stream()
                    .filter(NetRow::inService)
                    .findFirst()
                    .ifPresent(row -> {
                        throw row.refusal("is in service, and a " + Faults.quote(name)
                                + " is not supported; replace it by a load or an sgen with its solved power, or take it"
                                + " out of service");
                    });
        }
        return columns.isArray()
                ? !frame.path("data").isEmpty()
                : frame.valueStream().anyMatch(column -> !column.isEmpty());
    }
}
