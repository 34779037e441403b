package dev.flexsum.web.fleet;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetMemory;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.WriteResult;
import dev.flexsum.web.formats.SeriesUpload;
import dev.flexsum.work.LazyList;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** A fleet's named series. */
@RestController
@RequestMapping("/api/v1/fleets/{fleet}/series")
@Tag(
        name = "Series",
        description = "Prices and forecasts that are stored once, and that devices and queries use by name")
class SeriesController {
    private static final String JSON = MediaType.APPLICATION_JSON_VALUE;
    private static final String NAME = "The series' name";

    @Schema(description = "A named series without its values. A constant has no times")
    record SeriesOutline(
            @Schema(description = NAME) String name,

            @Schema(description = "When its first value begins to hold") @Nullable
            OffsetDateTime start,

            @Nullable Duration step,

            @Schema(description = "How many values it has, each of which holds for one step") @Nullable
            Integer steps) {
        static SeriesOutline of(String name, Series series) {
            return series instanceof Series.Stepped stepped
                    ? new SeriesOutline(
                            name,
                            stepped.start(),
                            stepped.step(),
                            stepped.samples().length())
                    : new SeriesOutline(name, null, null, null);
        }
    }

    record SeriesList(
            @Schema(description = "Ordered by name") List<SeriesOutline> series) {}

    record SeriesWritten(
            @Schema(description = "The fleet's name") String fleet,

            @Schema(description = "The fleet's version after this write")
            long version,

            @JsonUnwrapped SeriesOutline outline) {}

    private final Registry registry;
    private final FleetMemory memory;
    private final SeriesUpload upload;

    SeriesController(Registry registry, FleetMemory memory, SeriesUpload upload) {
        this.registry = registry;
        this.memory = memory;
        this.upload = upload;
    }

    @GetMapping(produces = JSON)
    @Operation(summary = "List the named series, ordered by name")
    SeriesList listSeries(@PathVariable @Parameter(example = DeviceExamples.HOMES_FLEET) String fleet) {
        FleetSnapshot snapshot = registry.snapshot(fleet);
        List<String> names = List.copyOf(snapshot.series().names());
        return new SeriesList(new LazyList<>(
                names.size(), i -> SeriesOutline.of(names.get(i), snapshot.requireSeries(names.get(i)))));
    }

    @GetMapping(path = "/{name}", produces = JSON)
    @Operation(summary = "Show a named series")
    @ApiResponse(
            responseCode = "200",
            description = "The series",
            content = @Content(schema = @Schema(ref = "StoredSeries")))
    Series getSeries(
            @PathVariable @Parameter(example = DeviceExamples.HOMES_FLEET) String fleet,
            @PathVariable @Parameter(description = NAME, example = "spot") String name) {
        return registry.snapshot(fleet).requireSeries(name);
    }

    @PutMapping(path = "/{name}", produces = JSON)
    @Operation(
            summary = "Add or replace a named series",
            description = "Creates the fleet if there is none. Takes a series, or any file that POST /series takes;"
                    + " the parameters are for files.")
    @RequestBody(
            required = true,
            content =
                    @Content(
                            mediaType = JSON,
                            schema = @Schema(ref = "StoredSeries"),
                            examples = @ExampleObject(DeviceExamples.SERIES)))
    @ApiResponse(responseCode = "200", description = "Replaced")
    @ApiResponse(responseCode = "201", description = "Added")
    ResponseEntity<SeriesWritten> putSeries(
            @PathVariable @Parameter(example = DeviceExamples.OWN_FLEET) String fleet,
            @PathVariable @Parameter(description = NAME, example = "day-ahead") String name,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        Series.Named.nameFault(name).ifPresent(fault -> {
            throw new Refusal(Refusal.Kind.INVALID, "invalid-series-name", "a series' name " + fault);
        });
        Series series = storable(upload.ofJsonOrFile(request, response));
        try (FleetMemory.Lease lease = memory.lease()) {
            lease.add(HeapEstimate.of(series));
            WriteResult written = registry.putSeries(fleet, name, series);
            return ResponseEntity.status(written.created() > 0 ? HttpStatus.CREATED : HttpStatus.OK)
                    .body(new SeriesWritten(fleet, written.version(), SeriesOutline.of(name, series)));
        }
    }

    private static Series storable(Series series) {
        if (series instanceof Series.PerStep || series instanceof Series.Named) {
            String cause = series instanceof Series.Named
                    ? "a stored series cannot name another"
                    : "a bare array has no times";
            throw Refusal.invalid("", "the body must be a number or {start, step, values}; " + cause);
        }
        series.fault(Range.ANY).ifPresent(fault -> {
            throw Refusal.invalid(series instanceof Series.Stepped ? "/values" : "", fault);
        });
        return series;
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(
            summary = "Delete a named series",
            description = "Devices that name it are left out of queries until it is back.")
    void deleteSeries(
            @PathVariable @Parameter(example = DeviceExamples.OWN_FLEET) String fleet,
            @PathVariable @Parameter(description = NAME, example = "day-ahead") String name) {
        registry.removeSeries(fleet, name);
    }
}
