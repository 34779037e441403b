package dev.flexsum.web.query;

import dev.flexsum.query.answer.EnvelopesAnswer;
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

/** Shares the room on a fleet's feeder between its sites. */
@RestController
@Tag(name = "Queries")
final class EnvelopesController {
    private static final String ROUTE = "/api/v1/fleets/{fleet}/envelopes";
    private static final String EXPORT = """
            {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT1H", "steps": 2}, "sides": "export"}""";

    private final Queries queries;
    private final JsonMapper mapper;

    EnvelopesController(Queries queries, JsonMapper mapper) {
        this.queries = queries;
        this.mapper = mapper;
    }

    @PostMapping(path = ROUTE, produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "What may each site draw and give?",
            description = "Operating envelopes that keep the network's limits however each site uses its own."
                    + QueryController.STREAMS)
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples = @ExampleObject(name = "Export limits for each home", value = EXPORT)))
    EnvelopesAnswer envelopes(
            @Parameter(example = "demo-street") @PathVariable String fleet, @RequestBody EnvelopesRequest request) {
        return queries.answer(fleet, request);
    }

    @Hidden
    @PostMapping(path = ROUTE, produces = MediaType.APPLICATION_NDJSON_VALUE)
    void streamEnvelopes(
            @PathVariable String fleet, @RequestBody EnvelopesRequest request, HttpServletResponse response) {
        ProgressStream.serve(response, mapper, watcher -> queries.answer(fleet, request, watcher));
    }
}
