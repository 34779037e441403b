package dev.flexsum.web.query;

import dev.flexsum.query.answer.OfferAnswer;
import dev.flexsum.query.answer.ReserveAnswer;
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
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** What a fleet can sell. Each query can also stream its progress. */
@RestController
@RequestMapping("/api/v1/fleets/{fleet}")
@Tag(name = "Queries")
final class MarketController {
    private final Queries queries;
    private final JsonMapper mapper;

    MarketController(Queries queries, JsonMapper mapper) {
        this.queries = queries;
        this.mapper = mapper;
    }

    @PostMapping(path = "/reserve", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "How much reserve should the fleet sell, and who holds it?",
            description =
                    "The plan and the bids, chosen together and safe under every activation." + QueryController.STREAMS)
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples =
                                    @ExampleObject(
                                            name = "A symmetric product in four-hour blocks",
                                            value = QueryExamples.RESERVE)))
    ReserveAnswer reserve(
            @Parameter(example = "demo") @PathVariable String fleet, @RequestBody ReserveRequest request) {
        return queries.answer(fleet, request);
    }

    @PostMapping(path = "/offer", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "What does a shift cost?",
            description = "The least extra cost of each of several shifts in a window, with its profile."
                    + QueryController.STREAMS)
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples =
                                    @ExampleObject(name = "Drawing less in the evening", value = QueryExamples.OFFER)))
    OfferAnswer offer(@Parameter(example = "demo") @PathVariable String fleet, @RequestBody OfferRequest request) {
        return queries.answer(fleet, request);
    }

    @Hidden
    @PostMapping(path = "/offer", produces = MediaType.APPLICATION_NDJSON_VALUE)
    void streamOffer(@PathVariable String fleet, @RequestBody OfferRequest request, HttpServletResponse response) {
        ProgressStream.serve(response, mapper, watcher -> queries.answer(fleet, request, watcher));
    }

    @Hidden
    @PostMapping(path = "/reserve", produces = MediaType.APPLICATION_NDJSON_VALUE)
    void streamReserve(@PathVariable String fleet, @RequestBody ReserveRequest request, HttpServletResponse response) {
        ProgressStream.serve(response, mapper, watcher -> queries.answer(fleet, request, watcher));
    }
}
