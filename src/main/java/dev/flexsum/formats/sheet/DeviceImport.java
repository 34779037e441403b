package dev.flexsum.formats.sheet;

import dev.flexsum.device.Device;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.settings.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** Reads a table as devices, one a row, holding no more than the row in hand. */
public final class DeviceImport {
    private final Table table;
    private final ImportOptions options;
    private final Limits limits;
    private final RowReader reader;
    private final Faults faults = new Faults();
    private final Map<String, Integer> lineById = new HashMap<>();
    private int rows;

    public DeviceImport(Table table, Mapping mapping, ImportOptions options, JsonMapper json, Limits limits) {
        mapping.check();
        this.table = table;
        this.options = options;
        this.limits = limits;
        this.reader = new RowReader(table, mapping, options, new FieldText(json, limits));
    }

    /**
     * Hands over each good row's device with its line. Bad rows refuse the whole file, unless they are to be skipped and
     * one is good.
     *
     * @param skipped hears of each bad row once, if they are to be skipped
     */
    public void read(ObjIntConsumer<Device> devices, Consumer<Fault> skipped) {
        table.forEachRow(row -> {
            if (++rows > limits.devicesPerBatch()) {
                throw Refusal.tooLarge(
                        "batch-too-large", "a file may have at most " + limits.devicesPerBatch() + " rows; split it");
            }
            List<Fault> found = new ArrayList<>();
            read(row, found::add).ifPresent(device -> devices.accept(device, row.line()));
            found.forEach(faults::add);
            if (!found.isEmpty() && options.skipBadRows()) {
                String details = found.stream().map(Fault::detail).collect(Collectors.joining("; "));
                skipped.accept(Fault.inFile(row.line(), found.get(0).column(), details));
            }
        });
        if (rows == 0) {
            throw table.lacksRows();
        }
        if (!options.skipBadRows() || lineById.isEmpty()) {
            faults.refuseIfAny();
        }
    }

    private Optional<Device> read(Row row, Consumer<Fault> found) {
        Optional<Device> device = reader.read(row, found);
        Integer first =
                device.map(good -> lineById.putIfAbsent(good.id(), row.line())).orElse(null);
        if (first == null) {
            return device;
        }
        String id = Faults.quote(device.orElseThrow().id());
        found.accept(reader.fault(row, FieldNames.ID, "id " + id + " is already on line " + first));
        return Optional.empty();
    }
}
