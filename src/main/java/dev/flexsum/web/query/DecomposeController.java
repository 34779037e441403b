package dev.flexsum.web.query;

import dev.flexsum.device.Selection;
import dev.flexsum.query.DecomposeQuery;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.DecomposeAnswer;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.Method;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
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
    private final DecomposeQuery decomposing;

    DecomposeController(Queries queries, DecomposeQuery decomposing) {
        this.queries = queries;
        this.decomposing = decomposing;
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
        RequestReader reader = queries.reader(request);
        Method method = reader.method("to decompose a device", Method.BOXES);
        BoxSettings settings = reader.boxes();
        boolean sampled = reader.sampled(request.coverage());
        QueryParameters parameters = reader.finish(fleet);
        decomposing.require(parameters, id);
        return queries.run(
                "decompose",
                method,
                narrowed(parameters, id, settings),
                MemoryNeed.SETS,
                context -> decomposing.answer(context, id, settings, sampled));
    }

    /** Other devices take part only as far as the prototype needs them. */
    private static QueryParameters narrowed(QueryParameters parameters, String id, BoxSettings settings) {
        if (settings.prototypeAspect() && settings.prototype() == null) {
            return parameters;
        }
        Set<String> ids = new HashSet<>(Set.of(id));
        if (settings.prototype() != null) {
            ids.add(settings.prototype());
        }
        return parameters.selecting(new Selection(Map.of(), null, ids));
    }
}
