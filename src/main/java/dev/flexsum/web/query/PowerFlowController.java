package dev.flexsum.web.query;

import dev.flexsum.query.answer.PowerFlowAnswer;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** Solves a fleet's feeder for given setpoints. */
@RestController
@Tag(name = "Queries")
final class PowerFlowController {
    private static final String ROUTE = "/api/v1/fleets/{fleet}/powerflow";
    private static final String NATURAL = """
            {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT1H", "steps": 2}}""";

    private final Queries queries;
    private final JsonMapper mapper;

    PowerFlowController(Queries queries, JsonMapper mapper) {
        this.queries = queries;
        this.mapper = mapper;
    }

    @PostMapping(path = ROUTE, produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "What do these setpoints do to the feeder?",
            description =
                    "The unbalanced AC power flow of the fleet's network, step by step." + QueryController.STREAMS)
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples = @ExampleObject(name = "Natural schedules", value = NATURAL)))
    PowerFlowAnswer powerflow(
            @Parameter(example = "demo-street") @PathVariable String fleet, @RequestBody PowerFlowRequest request) {
        return queries.answer(fleet, request);
    }

    @Hidden
    @PostMapping(path = ROUTE, produces = MediaType.APPLICATION_NDJSON_VALUE)
    void streamPowerFlow(
            @PathVariable String fleet, @RequestBody PowerFlowRequest request, HttpServletResponse response) {
        ProgressStream.serve(response, mapper, watcher -> queries.answer(fleet, request, watcher));
    }
}
