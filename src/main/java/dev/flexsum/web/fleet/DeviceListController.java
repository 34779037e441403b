package dev.flexsum.web.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Faults;
import dev.flexsum.fleet.Registry;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A fleet's devices, page by page. {@link DeviceExportController} gives the same list as a file. */
@RestController
@RequestMapping(path = "/api/v1/fleets/{fleet}/devices", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Devices")
class DeviceListController {
    static final int LARGEST_PAGE = 10_000;

    private final Registry registry;

    DeviceListController(Registry registry) {
        this.registry = registry;
    }

    @GetMapping
    @Operation(summary = "List devices, ordered by id")
    DevicePage listDevices(
            @PathVariable String fleet,
            @RequestParam(defaultValue = "1000")
                    @Parameter(description = "The most devices on a page, from 1 to 10,000", example = "20")
                    int limit,
            @RequestParam(required = false) @Parameter(description = "The 'next' of the page before") @Nullable
                    String cursor,
            @RequestParam(required = false)
                    @Parameter(description = "Only ids that contain this, in any case")
                    @Nullable
                    String search,
            @RequestParam(required = false)
                    @Parameter(description = "Only this type", schema = @Schema(implementation = DeviceType.class))
                    @Nullable
                    String type) {
        if (limit < 1 || limit > LARGEST_PAGE) {
            throw DevicePage.badParameter("limit must be from 1 to " + LARGEST_PAGE + ", not " + limit);
        }
        Predicate<Device> filter = ofType(type).and(withIdPart(search));
        String after = cursor == null ? "" : DevicePage.idBefore(cursor);
        return DevicePage.of(registry.snapshot(fleet).devicesAfter(after), filter, limit);
    }

    private static Predicate<Device> ofType(@Nullable String word) {
        if (word == null || word.isEmpty()) {
            return device -> true;
        }
        DeviceType type = DeviceType.named(word)
                .orElseThrow(() -> DevicePage.badParameter(
                        "type must be one of " + DeviceType.words() + ", not " + Faults.quote(word)));
        return device -> device.type() == type;
    }

    private static Predicate<Device> withIdPart(@Nullable String search) {
        String part = search == null ? "" : search.toLowerCase(Locale.ROOT);
        return device -> part.isEmpty() || device.id().toLowerCase(Locale.ROOT).contains(part);
    }
}
