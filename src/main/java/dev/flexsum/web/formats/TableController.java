package dev.flexsum.web.formats;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetMemory;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.WriteResult;
import dev.flexsum.formats.sheet.DeviceImport;
import dev.flexsum.formats.sheet.ImportOptions;
import dev.flexsum.formats.sheet.Mapping;
import dev.flexsum.formats.table.Table;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.settings.Limits;
import dev.flexsum.web.ProblemResponse;
import dev.flexsum.web.Problems;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** CSV files, workbooks and other exports in. {@link TableDocs} describes their bodies and parameters. */
@RestController
@RequestMapping(path = "/api/v1", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(
        name = "Files",
        description = "Spreadsheets and market exports. Devices from a file go to POST /fleets/{fleet}/devices")
class TableController {
    static final String CSV = "text/csv";
    static final String XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private static final int SKIPPED_ROW_BYTES = 100;

    record Imported(
            @JsonUnwrapped WriteResult written,
            @JsonUnwrapped FileReport report) {}

    record Refused(
            @JsonUnwrapped ProblemResponse problem,
            @JsonUnwrapped FileReport report) {}

    private final Registry registry;
    private final FleetMemory memory;
    private final Admission admission;
    private final SeriesUpload seriesUpload;
    private final JsonMapper json;
    private final Limits limits;

    TableController(
            Registry registry,
            FleetMemory memory,
            Admission admission,
            SeriesUpload seriesUpload,
            JsonMapper json,
            Limits limits) {
        this.registry = registry;
        this.memory = memory;
        this.admission = admission;
        this.seriesUpload = seriesUpload;
        this.json = json;
        this.limits = limits;
    }

    /** Browsers on Windows label a CSV file as an Excel one; the file's own bytes decide. */
    @Hidden
    @PostMapping(
            path = "/fleets/{fleet}/devices",
            consumes = {
                CSV,
                XLSX,
                "text/tab-separated-values",
                "application/csv",
                "application/vnd.ms-excel",
                MediaType.MULTIPART_FORM_DATA_VALUE
            })
    ResponseEntity<Record> importDevices(@PathVariable String fleet, HttpServletRequest request) throws IOException {
        try (TableRequest upload = new TableRequest(admission, limits)) {
            record Asked(ImportOptions options, boolean dryRun) {}
            Asked asked = upload.receive(request, given -> new Asked(ImportOptions.from(given), given.flag("dryRun")));
            ImportOptions options = asked.options();
            Table table = upload.table(options::expects);
            Mapping mapping = new Mapping(table, options, () -> registry.siteIds(fleet));
            try {
                return ResponseEntity.ok(store(fleet, table, mapping, options, asked.dryRun()));
            } catch (Refusal refusal) {
                if (refusal.kind() != Refusal.Kind.INVALID) {
                    throw refusal;
                }
                request.setAttribute(Problems.CODE_ATTRIBUTE, refusal.code());
                return ResponseEntity.badRequest()
                        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                        .body(new Refused(ProblemResponse.of(refusal), FileReport.of(table, mapping, null)));
            }
        }
    }

    private Imported store(String fleet, Table table, Mapping mapping, ImportOptions options, boolean dryRun) {
        ImportedRows rows = new ImportedRows(mapping, options.skipBadRows());
        try (FleetMemory.Lease lease = memory.lease()) {
            new DeviceImport(table, mapping, options, json, limits)
                    .read(
                            (device, line) -> {
                                lease.add(HeapEstimate.of(device));
                                rows.add(device, line);
                            },
                            fault -> {
                                lease.add(SKIPPED_ROW_BYTES + HeapEstimate.of(fault.detail()));
                                rows.skip(fault);
                            });
            WriteResult written = dryRun
                    ? registry.preview(fleet, rows, rows::devicesFor)
                    : registry.updateOrCreate(fleet, rows, rows::devicesFor);
            return new Imported(written, FileReport.of(table, mapping, options.skipBadRows() ? rows.skipped() : null));
        }
    }

    @PostMapping("/tables")
    @Operation(
            summary = "Show a file's headers and first rows",
            description = "Also says which device field each column would give. Stores nothing, and checks no row.")
    FileReport inspectTable(HttpServletRequest request) throws IOException {
        try (TableRequest upload = new TableRequest(admission, limits)) {
            ImportOptions options = upload.receive(request, ImportOptions::from);
            Table table = upload.table(options::expects);
            return FileReport.of(table, new Mapping(table, options, Set::of), null);
        }
    }

    @PostMapping("/series")
    @Operation(
            summary = "Turn a price or load export into a series",
            description =
                    "Takes CSV, xlsx, NEM12, an ENTSO-E market document or a JSON list of objects. Prices come out"
                            + " per kWh, and power or energy in kW. Flexsum-Note headers say what the reader decided. Stores nothing.")
    Series.Stepped readSeries(HttpServletRequest request, HttpServletResponse response) throws IOException {
        return seriesUpload.ofFile(request, response);
    }
}
