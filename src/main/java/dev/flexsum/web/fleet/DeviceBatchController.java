package dev.flexsum.web.fleet;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.Device;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fleet.FaultPlaces;
import dev.flexsum.fleet.FleetMemory;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.SiteHierarchy;
import dev.flexsum.fleet.WriteResult;
import dev.flexsum.json.DeviceReader;
import dev.flexsum.json.Patches;
import dev.flexsum.json.Patches.Patched;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Writes many devices at once. */
@RestController
@RequestMapping(path = "/api/v1/fleets/{fleet}/devices", produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Devices")
class DeviceBatchController {
    static final String MERGE_PATCH = "application/merge-patch+json";

    /** What a write of a batch did. */
    record Written(
            @JsonUnwrapped WriteResult result,

            @Schema(description = "For patches with onError=skip: the first fault of each that was left out") @Nullable
            List<Fault> skipped) {}

    private final Registry registry;
    private final FleetMemory memory;
    private final DeviceReader reader;

    DeviceBatchController(Registry registry, FleetMemory memory, DeviceReader reader) {
        this.registry = registry;
        this.memory = memory;
        this.reader = reader;
    }

    @PostMapping(consumes = MediaType.APPLICATION_JSON_VALUE)
    @Operation(summary = "Add or replace devices", description = "All or nothing. Creates the fleet if there is none.")
    @RequestBody(
            required = true,
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            schema = @Schema(ref = "DeviceBatch"),
                            examples = {
                                @ExampleObject(name = "Devices of each kind", value = DeviceExamples.BATCH),
                                @ExampleObject(name = "Home with a tariff", value = DeviceExamples.HOME),
                                @ExampleObject(
                                        name = "Charger with a minimum, and an appliance",
                                        value = DeviceExamples.SWITCHING)
                            }))
    Written addDevices(
            @PathVariable @Parameter(example = DeviceExamples.OWN_FLEET) String fleet,
            @RequestParam(required = false)
                    @Parameter(description = "Check and answer, but store nothing", schema = @Schema(type = "boolean"))
                    @Nullable
                    String dryRun,
            InputStream body) {
        try (FleetMemory.Lease lease = memory.lease()) {
            boolean preview = isOn(dryRun);
            List<Device> devices = reader.devices(body, lease::add);
            return new Written(preview ? registry.preview(fleet, devices) : registry.put(fleet, devices), null);
        }
    }

    @PatchMapping(consumes = {MediaType.APPLICATION_JSON_VALUE, MERGE_PATCH})
    @Operation(
            summary = "Merge fields into existing devices",
            description = "All or nothing, unless onError is skip. This is the route for telemetry.")
    @RequestBody(
            required = true,
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            schema = @Schema(ref = "DevicePatchBatch"),
                            examples = @ExampleObject(DeviceExamples.PATCHES)))
    Written patchDevices(
            @PathVariable String fleet,
            @RequestParam(required = false)
                    @Parameter(
                            description = "With skip, the good patches are stored and the others are listed",
                            schema = @Schema(allowableValues = {"reject", "skip"}))
                    @Nullable
                    String onError,
            InputStream body) {
        if (onError != null && !List.of("reject", "skip").contains(onError)) {
            throw DevicePage.badParameter("onError must be reject or skip, not " + Faults.quote(onError));
        }
        boolean skipBad = "skip".equals(onError);
        try (FleetMemory.Lease lease = memory.lease()) {
            Patches patches = reader.patches(body, skipBad, lease::add);
            if (!skipBad) {
                return new Written(
                        registry.update(
                                fleet, FaultPlaces.BATCH, current -> devicesOf(patches.applyTo(current::device))),
                        null);
            }
            WriteResult result = registry.updateIfAny(
                    fleet,
                    FaultPlaces.BATCH,
                    current -> devicesOf(withSoundLinks(patches.applyTo(current::device), current)));
            return new Written(result, patches.skipped());
        }
    }

    private static List<Device> devicesOf(List<Patched> patched) {
        return patched.stream().map(Patched::device).toList();
    }

    private static List<Patched> withSoundLinks(List<Patched> patched, FleetSnapshot fleet) {
        return SiteHierarchy.withoutBroken(
                patched,
                Patched::device,
                fleet,
                (bad, link) -> bad.faults().at(link.field()).add(link.detail()));
    }

    private static boolean isOn(@Nullable String dryRun) {
        if (dryRun != null && !List.of("", "true", "false").contains(dryRun)) {
            throw DevicePage.badParameter("dryRun must be true or false, not " + Faults.quote(dryRun));
        }
        return dryRun != null && !dryRun.equals("false");
    }
}
