package dev.flexsum.web.query;

import dev.flexsum.query.answer.DecomposeAnswer;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Shows the boxes that the methods {@code boxes} and {@code hull} take from one device. */
@RestController
@Tag(name = "Queries")
final class DecomposeController {
    private static final String IN_THE_PLANE = """
            {"instant": {"at": "2026-06-01T12:00:00+02:00"}, "boxes": {"stages": 2}}""";
    private static final String ON_A_HORIZON = """
            {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT30M", "steps": 4}}""";

    private final Queries queries;

    DecomposeController(Queries queries) {
        this.queries = queries;
    }

    @PostMapping(path = "/api/v1/fleets/{fleet}/devices/{id}/decompose", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "What are one device's boxes?",
            description = "The largest box in the device's set, then stage by stage the largest beyond each face.")
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON_VALUE,
                            examples = {
                                @ExampleObject(name = "Its P-Q chart to stage 2", value = IN_THE_PLANE),
                                @ExampleObject(name = "Over two hours", value = ON_A_HORIZON)
                            }))
    DecomposeAnswer decompose(
            @PathVariable String fleet,
            @Parameter(description = "The device's id, percent-encoded", example = "battery-1") @PathVariable String id,
            @RequestBody DecomposeRequest request) {
        return queries.answer(fleet, request.of(id));
    }
}
