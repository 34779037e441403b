package dev.flexsum.web.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.sheet.CsvExport;
import dev.flexsum.formats.sheet.DeviceTable;
import dev.flexsum.formats.sheet.WorkbookExport;
import dev.flexsum.web.guard.RequestMemory;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** The list of devices as CSV or xlsx. Without a limit it is the whole list, since a file has no place for a cursor. */
@Hidden
@RestController
class DeviceExportController {
    private static final String PATH = "/api/v1/fleets/{fleet}/devices";
    private static final int BYTES_PER_LISTED_DEVICE = 8;

    /** A number of 8 bytes takes up to 25 as text, and a cell is built before it is copied into its row. */
    private static final int ROW_BYTES_PER_DEVICE_BYTE = 6;

    /** As many columns as a spreadsheet has. Every row has a cell for each, so the file can grow as the fleet squared. */
    private static final int MOST_TAG_NAMES = 16_384;

    private record Listing(DeviceTable table, @Nullable String next) {
        OutputStream open(HttpServletResponse response, String contentType) throws IOException {
            if (next != null) {
                response.setHeader("Flexsum-Next", next);
            }
            response.setContentType(contentType);
            return response.getOutputStream();
        }
    }

    private final DeviceListController list;
    private final JsonMapper json;

    DeviceExportController(DeviceListController list, JsonMapper json) {
        this.list = list;
        this.json = json;
    }

    @GetMapping(path = PATH, produces = "text/csv")
    void exportCsv(
            @PathVariable String fleet,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable String cursor,
            @RequestParam(required = false) @Nullable String search,
            @RequestParam(required = false) @Nullable String type,
            HttpServletResponse response)
            throws IOException {
        Listing listing = list(fleet, limit, cursor, search, type);
        CsvExport.devices(listing.table(), listing.open(response, "text/csv;charset=UTF-8"));
    }

    @GetMapping(path = PATH, produces = WorkbookExport.MEDIA_TYPE)
    void exportWorkbook(
            @PathVariable String fleet,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable String cursor,
            @RequestParam(required = false) @Nullable String search,
            @RequestParam(required = false) @Nullable String type,
            HttpServletResponse response)
            throws IOException {
        Listing listing = list(fleet, limit, cursor, search, type);
        WorkbookExport workbook = WorkbookExport.of(listing.table());
        workbook.write(listing.open(response, WorkbookExport.MEDIA_TYPE));
    }

    private Listing list(
            String fleet,
            @Nullable Integer limit,
            @Nullable String cursor,
            @Nullable String search,
            @Nullable String type) {
        List<Device> devices = new ArrayList<>();
        String next = cursor;
        do {
            DevicePage page = list.listDevices(
                    fleet, Objects.requireNonNullElse(limit, DeviceListController.LARGEST_PAGE), next, search, type);
            reserve((long) BYTES_PER_LISTED_DEVICE * page.devices().size());
            devices.addAll(page.devices());
            next = page.next();
        } while (next != null && limit == null);
        reserveForRows(devices);
        return new Listing(new DeviceTable(devices, json), next);
    }

    private static void reserveForRows(List<Device> devices) {
        Set<String> tagNames = new HashSet<>();
        long heaviest = 0;
        for (Device device : devices) {
            heaviest = Math.max(heaviest, HeapEstimate.of(device));
            tagNames.addAll(device.tags().keySet());
            if (tagNames.size() > MOST_TAG_NAMES) {
                throw tooLarge("the devices have more than " + MOST_TAG_NAMES + " tag names, and each needs a column");
            }
        }
        reserve(ROW_BYTES_PER_DEVICE_BYTE * heaviest
                + 2 * tagNames.stream().mapToLong(HeapEstimate::of).sum());
    }

    private static void reserve(long bytes) {
        try {
            RequestMemory.current().reserve(bytes);
        } catch (Refusal refusal) {
            throw refusal.kind() == Refusal.Kind.TOO_LARGE
                    ? tooLarge("writing these devices as a table takes more heap than one request may")
                    : refusal;
        }
    }

    private static Refusal tooLarge(String cause) {
        return Refusal.tooLarge(
                "export-too-large", cause + "; choose fewer with limit, search or type, or ask for JSON");
    }
}
