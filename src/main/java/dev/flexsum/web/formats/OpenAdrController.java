package dev.flexsum.web.formats;

import dev.flexsum.formats.Notes;
import dev.flexsum.formats.openadr.Event;
import dev.flexsum.formats.openadr.Signals;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.settings.Limits;
import dev.flexsum.web.query.DispatchRequest;
import dev.flexsum.web.query.OptimizeRequest;
import dev.flexsum.web.query.Queries;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** An OpenADR event in, as a query. {@link StandardsDocs} describes the body and the parameters. */
@RestController
@Tag(name = StandardsDocs.TAG)
class OpenAdrController {
    record EventAnswer(
            @Schema(allowableValues = {"optimize", "dispatch"})
            String route,

            @Schema(
                    description = "The event as that route's body",
                    anyOf = {OptimizeRequest.class, DispatchRequest.class})
            Record query,

            @Schema(description = "What the reader decided or left out")
            List<String> notes,

            @Schema(
                    description = "That route's answer; absent in a dry run",
                    anyOf = {OptimizeAnswer.class, DispatchAnswer.class})
            @Nullable
            Record answer) {}

    private final Queries queries;
    private final Limits limits;

    OpenAdrController(Queries queries, Limits limits) {
        this.queries = queries;
        this.limits = limits;
    }

    @PostMapping(path = "/api/v1/fleets/{fleet}/openadr", produces = MediaType.APPLICATION_JSON_VALUE)
    @Operation(
            summary = "Answer an OpenADR 3.1 event",
            description =
                    "A dispatch setpoint becomes a dispatch query; prices and capacity limits become an optimize query.")
    EventAnswer answerEvent(
            @PathVariable String fleet,
            @RequestBody @Schema(implementation = Object.class) Event event,
            HttpServletRequest request) {
        Notes notes = new Notes();
        EventQuery query = Submission.parameters(
                request,
                given -> new EventQuery(
                        new Signals(event, given, OffsetDateTime.now(ZoneOffset.UTC), limits, notes), given, notes));
        boolean dryRun = query.isDryRun();
        if (query.isDispatch()) {
            DispatchRequest dispatch = query.dispatch();
            return new EventAnswer("dispatch", dispatch, notes.list(), dryRun ? null : queries.answer(fleet, dispatch));
        }
        OptimizeRequest optimize = query.optimize();
        return new EventAnswer("optimize", optimize, notes.list(), dryRun ? null : queries.answer(fleet, optimize));
    }
}
