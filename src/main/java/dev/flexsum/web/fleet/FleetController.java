package dev.flexsum.web.fleet;

import dev.flexsum.fleet.FleetSummary;
import dev.flexsum.fleet.Registry;
import dev.flexsum.web.guard.RequestMemory;
import dev.flexsum.web.security.Caller;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Whole fleets. */
@RestController
@RequestMapping("/api/v1/fleets")
@Tag(name = "Fleets", description = "A fleet comes to be with its first devices or series")
class FleetController {
    private static final int BYTES_PER_LISTED_FLEET = 320;

    record FleetList(List<FleetSummary> fleets) {}

    private final Registry registry;

    FleetController(Registry registry) {
        this.registry = registry;
    }

    @GetMapping
    @Operation(summary = "List the fleets that the caller may use")
    FleetList listFleets() {
        RequestMemory.current().reserve(BYTES_PER_LISTED_FLEET * registry.fleetCount());
        return new FleetList(registry.fleets(Caller.current()::mayUse));
    }

    @GetMapping("/{fleet}")
    @Operation(summary = "Show a fleet's version and how many devices it has")
    FleetSummary getFleet(@PathVariable String fleet) {
        return registry.summary(fleet);
    }

    @DeleteMapping("/{fleet}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(
            summary = "Delete a fleet with all of its devices and series",
            description = "The example deletes the fleet that the examples for adding devices create.")
    void deleteFleet(@PathVariable @Parameter(example = DeviceExamples.OWN_FLEET) String fleet) {
        registry.delete(fleet);
    }
}
