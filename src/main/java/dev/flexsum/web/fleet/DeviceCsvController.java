package dev.flexsum.web.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.sheet.CsvExport;
import dev.flexsum.web.guard.RequestMemory;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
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

/** The list of devices as CSV. Without a limit it is the whole list, since a file has no place for a cursor. */
@Hidden
@RestController
class DeviceCsvController {
    private static final int PAGE = 10_000;
    private static final int BYTES_PER_LISTED_DEVICE = 8;

    /** A number of 8 bytes takes up to 25 as text, and a cell is built before it is copied into its row. */
    private static final int ROW_BYTES_PER_DEVICE_BYTE = 6;

    /** As many columns as a spreadsheet has. Every row has a cell for each, so the file can grow as the fleet squared. */
    private static final int MOST_TAG_NAMES = 16_384;

    private final DeviceBatchController list;
    private final JsonMapper json;

    DeviceCsvController(DeviceBatchController list, JsonMapper json) {
        this.list = list;
        this.json = json;
    }

    @GetMapping(path = "/api/v1/fleets/{fleet}/devices", produces = "text/csv")
    void exportDevices(
            @PathVariable String fleet,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(required = false) @Nullable String cursor,
            @RequestParam(required = false) @Nullable String search,
            @RequestParam(required = false) @Nullable String type,
            HttpServletResponse response)
            throws IOException {
        List<Device> devices = new ArrayList<>();
        String next = cursor;
        do {
            DevicePage page = list.listDevices(fleet, Objects.requireNonNullElse(limit, PAGE), next, search, type);
            reserve((long) BYTES_PER_LISTED_DEVICE * page.devices().size());
            devices.addAll(page.devices());
            next = page.next();
        } while (next != null && limit == null);
        reserveForRows(devices);
        if (next != null) {
            response.setHeader("Flexsum-Next", next);
        }
        response.setContentType("text/csv;charset=UTF-8");
        CsvExport.devices(devices, json, response.getOutputStream());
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
                    ? tooLarge("writing these devices as CSV takes more heap than one request may")
                    : refusal;
        }
    }

    private static Refusal tooLarge(String cause) {
        return Refusal.tooLarge(
                "export-too-large", cause + "; choose fewer with limit, search or type, or ask for JSON");
    }
}
