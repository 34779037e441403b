package dev.flexsum.web;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.json.JsonErrors;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpMediaTypeNotSupportedException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.util.DisconnectedClientHelper;
import tools.jackson.core.JacksonException;

/** Makes a problem of whatever a route, or Spring on the way to one, throws. */
@ControllerAdvice
class ProblemAdvice {
    private static final Logger log = LoggerFactory.getLogger(ProblemAdvice.class);

    private final Problems problems;

    ProblemAdvice(Problems problems) {
        this.problems = problems;
    }

    @ExceptionHandler
    void answer(Exception failure, HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (DisconnectedClientHelper.isClientDisconnectedException(failure) && response.isCommitted()) {
            return;
        }
        if (failure instanceof ErrorResponse error) {
            error.getHeaders().forEach((name, values) -> response.setHeader(name, String.join(", ", values)));
        }
        problems.write(
                request,
                response,
                cause(failure, Refusal.class).map(ProblemResponse::of).orElseGet(() -> explain(failure)));
    }

    private static ProblemResponse explain(Exception failure) {
        if (failure instanceof HttpMessageNotReadableException) {
            return ProblemResponse.of(cause(failure, JacksonException.class)
                    .map(JsonErrors::refusal)
                    .orElseGet(
                            () -> Refusal.invalid("", "the body is empty or unreadable, and must be a JSON object")));
        } else if (failure instanceof MethodArgumentTypeMismatchException mismatch) {
            return badParameter(mismatch.getName(), "cannot be " + Faults.quote(String.valueOf(mismatch.getValue())));
        } else if (failure instanceof MissingServletRequestParameterException missing) {
            return badParameter(missing.getParameterName(), "is required");
        } else if (failure instanceof HttpMediaTypeNotSupportedException media) {
            return unsupported(media.getSupportedMediaTypes());
        } else if (failure instanceof InvalidMediaTypeException) {
            return ProblemResponse.of(415);
        } else if (failure instanceof InvalidParameterException || failure instanceof RequestRejectedException) {
            return ProblemResponse.of(400);
        } else if (failure instanceof ErrorResponse error
                && error.getStatusCode().value() != 500) {
            return ProblemResponse.of(error.getStatusCode().value());
        }
        log.error("A request failed", failure);
        return ProblemResponse.of(500);
    }

    private static ProblemResponse badParameter(String name, String fault) {
        return ProblemResponse.of(400, "invalid-parameter", "the parameter " + name + " " + fault);
    }

    private static ProblemResponse unsupported(List<MediaType> taken) {
        ProblemResponse general = ProblemResponse.of(415);
        String types = taken.stream().map(MediaType::toString).sorted().collect(Collectors.joining(", "));
        return taken.isEmpty()
                ? general
                : ProblemResponse.of(415, general.code(), "set Content-Type to one of " + types);
    }

    private static <T extends Throwable> Optional<T> cause(Throwable failure, Class<T> type) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (type.isInstance(cause)) {
                return Optional.of(type.cast(cause));
            }
        }
        return Optional.empty();
    }
}
