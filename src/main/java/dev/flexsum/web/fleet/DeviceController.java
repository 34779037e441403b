package dev.flexsum.web.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.fleet.FaultPlaces;
import dev.flexsum.fleet.FleetMemory;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.WriteResult;
import dev.flexsum.json.DeviceReader;
import dev.flexsum.json.Patches;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.headers.Header;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** One device, with optimistic locking. */
@RestController
@RequestMapping("/api/v1/fleets/{fleet}/devices/{id}")
@Tag(name = "Devices")
class DeviceController {
    private static final String JSON = MediaType.APPLICATION_JSON_VALUE;
    private static final String ID = "The device's id, percent-encoded";
    private static final String IF_MATCH = "Write only if the device still has this ETag";
    private static final String ETAG = "Changes with every write to the device";

    private final Registry registry;
    private final FleetMemory memory;
    private final DeviceReader reader;

    DeviceController(Registry registry, FleetMemory memory, DeviceReader reader) {
        this.registry = registry;
        this.memory = memory;
        this.reader = reader;
    }

    @GetMapping(produces = JSON)
    @Operation(summary = "Show a device, with its defaults filled in")
    @ApiResponse(
            responseCode = "200",
            description = "The device",
            headers = @Header(name = HttpHeaders.ETAG, description = ETAG, schema = @Schema(type = "string")))
    ResponseEntity<Device> getDevice(
            @PathVariable String fleet, @PathVariable @Parameter(description = ID, example = "battery-1") String id) {
        FleetSnapshot snapshot = registry.snapshot(fleet);
        Device device = snapshot.require(id);
        return answer(HttpStatus.OK, device, snapshot.versionOf(id).orElseThrow());
    }

    @PutMapping(consumes = JSON, produces = JSON)
    @Operation(
            summary = "Add or replace a device",
            description = "Creates the fleet if there is none. The body may leave out the id.")
    @RequestBody(
            required = true,
            content = @Content(schema = @Schema(ref = "Device"), examples = @ExampleObject(DeviceExamples.DEVICE)))
    @ApiResponse(responseCode = "200", description = "Replaced")
    @ApiResponse(responseCode = "201", description = "Added")
    ResponseEntity<Device> putDevice(
            @PathVariable @Parameter(example = DeviceExamples.OWN_FLEET) String fleet,
            @PathVariable @Parameter(description = ID, example = "load-2") String id,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Parameter(description = IF_MATCH) @Nullable
                    String ifMatch,
            @RequestHeader(name = HttpHeaders.IF_NONE_MATCH, required = false)
                    @Parameter(description = "With *, write only if there is no such device")
                    @Nullable
                    String ifNoneMatch,
            InputStream body) {
        try (FleetMemory.Lease lease = memory.lease()) {
            Device device = reader.device(body, id, lease::add);
            WriteResult written = registry.updateOrCreate(fleet, FaultPlaces.SINGLE, current -> {
                new Preconditions(ifMatch, ifNoneMatch).check(current, id);
                return List.of(device);
            });
            return answer(written.created() > 0 ? HttpStatus.CREATED : HttpStatus.OK, device, written.version());
        }
    }

    @PatchMapping(
            consumes = {JSON, DeviceBatchController.MERGE_PATCH},
            produces = JSON)
    @Operation(summary = "Merge fields into a device")
    @RequestBody(
            required = true,
            content =
                    @Content(
                            mediaType = JSON,
                            schema = @Schema(ref = "DevicePatch"),
                            examples = @ExampleObject(DeviceExamples.PATCH)))
    ResponseEntity<Device> patchDevice(
            @PathVariable String fleet,
            @PathVariable @Parameter(description = ID, example = "battery-1") String id,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Parameter(description = IF_MATCH) @Nullable
                    String ifMatch,
            InputStream body) {
        try (FleetMemory.Lease lease = memory.lease()) {
            Patches patch = reader.patch(body, id, lease::add);
            List<Device> merged = new ArrayList<>(1);
            WriteResult written = registry.update(fleet, FaultPlaces.SINGLE, current -> {
                current.require(id);
                new Preconditions(ifMatch, null).check(current, id);
                patch.applyTo(current::device).forEach(patched -> merged.add(patched.device()));
                return merged;
            });
            return answer(HttpStatus.OK, merged.get(0), written.version());
        }
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(
            summary = "Delete a device",
            description =
                    "A site with devices behind it gets 409. The example deletes a device that no other example needs.")
    void deleteDevice(
            @PathVariable String fleet,
            @PathVariable @Parameter(description = ID, example = "load-3") String id,
            @RequestHeader(name = HttpHeaders.IF_MATCH, required = false) @Parameter(description = IF_MATCH) @Nullable
                    String ifMatch) {
        registry.remove(fleet, id, current -> new Preconditions(ifMatch, null).check(current, id));
    }

    private static ResponseEntity<Device> answer(HttpStatus status, Device device, long version) {
        return ResponseEntity.status(status).eTag(Preconditions.etag(version)).body(device);
    }
}
