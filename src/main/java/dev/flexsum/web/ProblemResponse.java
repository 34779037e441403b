package dev.flexsum.web;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.http.HttpStatus;

/** An error as RFC 9457 has it. Its type is the default, {@code about:blank}: programs go by the code. */
@Schema(name = "Problem", description = "An error, as in RFC 9457")
public record ProblemResponse(
        String type,
        String title,
        int status,
        @Schema(description = "Stable, for programs") String code,
        @Schema(description = "For people") String detail,

        @ArraySchema(arraySchema = @Schema(description = "The faults in the input, up to 1,000")) @Nullable
        List<Fault> errors,

        @Schema(description = "The request's id in the service's log") @Nullable
        String requestId) {

    public static ProblemResponse of(Refusal refusal) {
        return of(statusOf(refusal.kind()).value(), refusal.code(), refusal.detail(), refusal.faults());
    }

    public static ProblemResponse of(int status, String code, String detail) {
        return of(status, code, detail, List.of());
    }

    private static ProblemResponse of(int status, String code, String detail, List<Fault> faults) {
        HttpStatus known = HttpStatus.resolve(status);
        String title = known == null ? "Error" : known.getReasonPhrase();
        return new ProblemResponse(
                "about:blank", title, status, code, detail, faults.isEmpty() ? null : faults, MDC.get("requestId"));
    }

    /** For an error of which only the status is known. */
    static ProblemResponse of(int status) {
        return switch (status) {
            case 400 ->
                of(
                        status,
                        "malformed-request",
                        "the request is not valid HTTP: check the percent-encoding of its address, and the size of its headers");
            case 401 -> of(status, "unauthenticated", "the request needs credentials");
            case 403 -> of(status, "forbidden", "the request is not allowed");
            case 404 -> of(status, "route-not-found", "there is no such route; /swagger-ui.html lists them");
            case 405 -> of(status, "method-not-allowed", "the route does not take this method");
            case 406 -> of(status, "not-acceptable", "the route cannot answer in a type that Accept allows");
            case 413 -> of(status, "body-too-large", "the request is too large");
            case 415 -> of(status, "unsupported-media-type", "the route does not take this Content-Type");
            case 500 -> of(status, "internal-error", "the service failed; its log has the cause");
            case 503 -> of(status, "unavailable", "the service cannot answer now");
            default -> of(status, "unsupported-request", "the service cannot take this request");
        };
    }

    private static HttpStatus statusOf(Refusal.Kind kind) {
        return switch (kind) {
            case INVALID -> HttpStatus.BAD_REQUEST;
            case FORBIDDEN -> HttpStatus.FORBIDDEN;
            case NOT_FOUND -> HttpStatus.NOT_FOUND;
            case CONFLICT -> HttpStatus.CONFLICT;
            case STALE -> HttpStatus.PRECONDITION_FAILED;
            case TOO_LARGE -> HttpStatus.CONTENT_TOO_LARGE;
            case UNANSWERABLE -> HttpStatus.UNPROCESSABLE_CONTENT;
            case BUSY -> HttpStatus.TOO_MANY_REQUESTS;
            case UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
        };
    }
}
