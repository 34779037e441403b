package dev.flexsum.web.formats;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.StoredNetwork;
import dev.flexsum.fleet.WriteResult;
import dev.flexsum.web.guard.RequestMemory;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** A fleet's feeder. {@link NetworkDocs} describes the bodies and parameters of its upload. */
@RestController
@RequestMapping("/api/v1/fleets/{fleet}/network")
@Tag(name = "Networks", description = "The feeder to which a fleet's devices are connected")
class NetworkController {
    private static final String JSON = MediaType.APPLICATION_JSON_VALUE;
    private static final String OWN_FLEET = "sandbox-feeder";
    private static final int TOPOLOGY_BYTES_PER_BUS = 400;

    record NetworkWritten(
            @JsonUnwrapped NetworkSummary summary,

            @Schema(description = "How many devices loads=devices has added")
            int created,

            @Schema(description = "How many it has replaced")
            int updated) {}

    record NetworkView(@JsonUnwrapped NetworkSummary summary, NetworkTopology topology) {}

    private final Registry registry;
    private final NetworkUpload upload;

    NetworkController(Registry registry, NetworkUpload upload) {
        this.registry = registry;
        this.upload = upload;
    }

    @PutMapping(
            produces = JSON,
            consumes = {
                MediaType.TEXT_PLAIN_VALUE,
                JSON,
                "application/zip",
                "application/x-zip-compressed",
                MediaType.APPLICATION_OCTET_STREAM_VALUE,
                MediaType.MULTIPART_FORM_DATA_VALUE
            })
    @Operation(
            summary = "Add or replace the feeder",
            description = "Creates the fleet if there is none. Takes OpenDSS, as one file or as several in a form or an"
                    + " application/zip archive, or pandapower's JSON.")
    NetworkWritten putNetwork(@PathVariable @Parameter(example = OWN_FLEET) String fleet, HttpServletRequest request)
            throws IOException {
        NetworkUpload.Stored stored = upload.store(fleet, request);
        WriteResult written = stored.written();
        return new NetworkWritten(
                NetworkSummary.of(fleet, written.version(), stored.network()), written.created(), written.updated());
    }

    @GetMapping(produces = JSON)
    @Operation(summary = "Show the feeder, with its topology and coordinates")
    NetworkView getNetwork(@PathVariable @Parameter(example = "demo-street") String fleet) {
        FleetSnapshot snapshot = registry.snapshot(fleet);
        StoredNetwork network = snapshot.requireNetwork();
        RequestMemory.current()
                .reserve(
                        (long) TOPOLOGY_BYTES_PER_BUS * network.feeder().buses().size());
        return new NetworkView(
                NetworkSummary.of(fleet, snapshot.version(), network), NetworkTopology.of(network.feeder()));
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete the feeder", description = "The devices stay, with their buses and phases.")
    void deleteNetwork(@PathVariable @Parameter(example = OWN_FLEET) String fleet) {
        registry.removeNetwork(fleet);
    }
}
