package dev.flexsum.web.query;

import dev.flexsum.query.answer.AggregateAnswer;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.OptimizeAnswer;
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

/** What a fleet can do, what it should do, and who does what. Each can also stream its progress. */
@RestController
@RequestMapping("/api/v1/fleets/{fleet}")
@Tag(name = "Queries", description = "What a fleet can do, what it should do, and what each device must then do")
final class QueryController {
    static final String STREAMS =
            " With `Accept: application/x-ndjson` the answer is preceded by lines of progress, and hanging up stops the work.";

    private final Queries queries;
    private final JsonMapper mapper;

    QueryController(Queries queries, JsonMapper mapper) {
        this.queries = queries;
        this.mapper = mapper;
    }

    @PostMapping(path = "/aggregate", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "What can the fleet do?",
            description = "Every point of the returned set can be delivered." + STREAMS)
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples = {
                                @ExampleObject(name = "The exact P-Q chart", value = QueryExamples.EXACT_SUM),
                                @ExampleObject(name = "The paper's boxes and their hull", value = QueryExamples.HULL),
                                @ExampleObject(name = "Extreme profiles over a day", value = QueryExamples.VERTICES),
                                @ExampleObject(name = "A virtual battery", value = QueryExamples.VIRTUAL_BATTERY)
                            }))
    AggregateAnswer aggregate(
            @Parameter(example = "demo") @PathVariable String fleet, @RequestBody AggregateRequest request) {
        return queries.answer(fleet, request);
    }

    @PostMapping(path = "/optimize", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "What should the fleet do?",
            description = "Minimises an objective under grid limits, with a proved bound." + STREAMS)
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples = {
                                @ExampleObject(name = "The cheapest day", value = QueryExamples.COST),
                                @ExampleObject(name = "The lowest peak", value = QueryExamples.PEAK),
                                @ExampleObject(
                                        name = "The cheapest day under grid limits",
                                        value = QueryExamples.LIMITED),
                                @ExampleObject(
                                        name = "Nearest to a P-Q point, with setpoints",
                                        value = QueryExamples.TRACK),
                                @ExampleObject(
                                        name = "Homes' own bills" + QueryExamples.FOR_HOMES,
                                        value = QueryExamples.OWN_BILLS),
                                @ExampleObject(
                                        name = "A limit that may be passed at a price" + QueryExamples.FOR_HOMES,
                                        value = QueryExamples.PRICED_LIMIT),
                                @ExampleObject(
                                        name = "Other values for a named series" + QueryExamples.FOR_HOMES,
                                        value = QueryExamples.OTHER_PRICES)
                            }))
    OptimizeAnswer optimize(
            @Parameter(example = "demo") @PathVariable String fleet, @RequestBody OptimizeRequest request) {
        return queries.answer(fleet, request);
    }

    @PostMapping(path = "/dispatch", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "Can it follow this, and who does what?",
            description = "Setpoints for the target, or the nearest point and a cut." + STREAMS)
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples = {
                                @ExampleObject(name = "A P-Q point", value = QueryExamples.DISPATCH_POINT),
                                @ExampleObject(name = "A profile out of reach", value = QueryExamples.DISPATCH_PROFILE),
                                @ExampleObject(
                                        name = "A profile at the least cost to owners" + QueryExamples.FOR_HOMES,
                                        value = QueryExamples.DISPATCH_CHEAPEST)
                            }))
    DispatchAnswer dispatch(
            @Parameter(example = "demo") @PathVariable String fleet, @RequestBody DispatchRequest request) {
        return queries.answer(fleet, request);
    }

    @Hidden
    @PostMapping(path = "/aggregate", produces = MediaType.APPLICATION_NDJSON_VALUE)
    void streamAggregate(
            @PathVariable String fleet, @RequestBody AggregateRequest request, HttpServletResponse response) {
        ProgressStream.serve(response, mapper, watcher -> queries.answer(fleet, request, watcher));
    }

    @Hidden
    @PostMapping(path = "/optimize", produces = MediaType.APPLICATION_NDJSON_VALUE)
    void streamOptimize(
            @PathVariable String fleet, @RequestBody OptimizeRequest request, HttpServletResponse response) {
        ProgressStream.serve(response, mapper, watcher -> queries.answer(fleet, request, watcher));
    }

    @Hidden
    @PostMapping(path = "/dispatch", produces = MediaType.APPLICATION_NDJSON_VALUE)
    void streamDispatch(
            @PathVariable String fleet, @RequestBody DispatchRequest request, HttpServletResponse response) {
        ProgressStream.serve(response, mapper, watcher -> queries.answer(fleet, request, watcher));
    }
}
