package dev.flexsum.web.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.formats.sheet.CsvExport;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
            devices.addAll(page.devices());
            next = page.next();
        } while (next != null && limit == null);
        if (next != null) {
            response.setHeader("Flexsum-Next", next);
        }
        response.setContentType("text/csv;charset=UTF-8");
        CsvExport.devices(devices, json, response.getOutputStream());
    }
}
