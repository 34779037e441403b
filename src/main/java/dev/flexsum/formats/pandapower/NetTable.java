package dev.flexsum.formats.pandapower;

import dev.flexsum.fault.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;

/** One data frame, under the column names and in the units of today's pandapower. It remembers which columns were read. */
final class NetTable {
    private static final int MOST_COLUMNS = 1000;

    /** @param factor brings its numbers to today's unit */
    private record NetColumn(IntFunction<JsonNode> cells, double factor) {}

    private final String name;
    private final Map<String, NetColumn> columns = new LinkedHashMap<>();
    private final Set<String> read = new HashSet<>();
    private final List<NetRow> rows = new ArrayList<>();

    private NetTable(String name) {
        this.name = name;
    }

    /** From pandas' layout {@code split} or, in the oldest files, {@code columns}. */
    static NetTable of(String name, JsonNode frame) {
        NetTable table = new NetTable(name);
        if (frame.path("columns").isArray()) {
            table.addSplit(frame.path("columns"), frame.path("index"), frame.path("data"));
        } else if (frame.isObject() && frame.valueStream().allMatch(JsonNode::isObject)) {
            Set<String> labels = new LinkedHashSet<>();
            frame.forEach(column -> labels.addAll(column.propertyNames()));
            List<String> index = List.copyOf(labels);
            index.forEach(table::addRow);
            frame.forEachEntry((column, cells) -> table.addColumn(column, row -> cells.path(index.get(row))));
        } else if (!frame.isMissingNode() && !frame.isNull()) {
            throw Refusal.invalid("/" + name, "must be a table, as pandapower.to_json writes it");
        }
        return table;
    }

    static NetRow ofOneRow(String name, JsonNode values) {
        NetTable table = new NetTable(name);
        table.addRow("");
        values.forEachEntry((column, value) -> table.addColumn(column, row -> value));
        return table.rows.get(0);
    }

    private void addSplit(JsonNode names, JsonNode index, JsonNode data) {
        if (!data.isArray() || !index.isArray() || index.size() != data.size()) {
            throw Refusal.invalid("/" + name, "must have as many entries in index as rows in data");
        }
        boolean ofElements =
                names.valueStream().anyMatch(column -> column.asString("").matches("(.+_)?bus|vn_kv"));
        Set<String> seen = new HashSet<>();
        for (int row = 0; row < data.size(); row++) {
            String label = NetRow.labelOf(index.get(row));
            addRow(label);
            if (ofElements && !seen.add(label)) {
                throw rows.get(row).refusal("is the index of two rows");
            }
            if (!data.get(row).isArray() || data.get(row).size() != names.size()) {
                throw rows.get(row).refusal("must have one value for each of the " + names.size() + " columns");
            }
        }
        IntStream.range(0, names.size())
                .forEach(place -> addColumn(
                        names.get(place).asString(""), row -> data.get(row).get(place)));
    }

    private void addRow(String label) {
        rows.add(new NetRow(this, rows.size(), label));
    }

    /** Before version 2, powers were in kW and generation was negative. */
    private void addColumn(String given, IntFunction<JsonNode> cells) {
        if (columns.size() == MOST_COLUMNS) {
            throw Refusal.invalid("/" + name, "has more than " + MOST_COLUMNS + " columns");
        }
        String column = given.equals("imax_ka") ? "max_i_ka" : given;
        if (column.startsWith("tp_") || column.startsWith("vsc")) {
            column = column.replace("tp_", "tap_")
                    .replace("_st_", "_step_")
                    .replace("_mid", "_neutral")
                    .replace("vsc", "vk");
        }
        double factor = 1;
        if (!column.equals("pfe_kw") && column.matches(".*_k(w|wh|var|va)")) {
            factor = name.equals("sgen") && !column.endsWith("kva") ? -1e-3 : 1e-3;
            column = column.replaceFirst("_k(\\w{1,3})$", "_m$1");
        }
        columns.putIfAbsent(column, new NetColumn(cells, factor));
    }

    String name() {
        return name;
    }

    List<NetRow> rows() {
        return rows;
    }

    boolean has(String column) {
        return columns.containsKey(column);
    }

    /** Missing where the column is, and where the cell is null or NaN. */
    JsonNode cell(int row, String column) {
        read.add(column);
        return peek(row, column);
    }

    private JsonNode peek(int row, String name) {
        NetColumn column = columns.get(name);
        JsonNode cell =
                column == null ? MissingNode.getInstance() : column.cells().apply(row);
        if (cell.has("_class")) {
            cell = cell.path("_object");
        }
        if (column == null || cell.isNull() || (cell.isDouble() && Double.isNaN(cell.doubleValue()))) {
            return MissingNode.getInstance();
        }
        return column.factor() != 1 && cell.isNumber()
                ? JsonNodeFactory.instance.numberNode(column.factor() * NetRow.numberOf(cell))
                : cell;
    }

    /** Those that have a value somewhere, each as {@code table.column}. */
    List<String> unreadColumns() {
        return columns.keySet().stream()
                .filter(column -> !read.contains(column))
                .filter(column -> IntStream.range(0, rows.size())
                        .anyMatch(row -> !peek(row, column).isMissingNode()))
                .map(column -> name + "." + column)
                .toList();
    }
}
