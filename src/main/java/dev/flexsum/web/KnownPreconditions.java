package dev.flexsum.web;

import dev.flexsum.fault.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Refuses a precondition that a route would not check, so that nobody takes an unguarded write for a guarded one. */
final class KnownPreconditions implements HandlerInterceptor {
    private static final List<String> HEADERS = List.of(HttpHeaders.IF_MATCH, HttpHeaders.IF_NONE_MATCH);
    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (!SAFE_METHODS.contains(request.getMethod()) && handler instanceof HandlerMethod route) {
            for (String header : HEADERS) {
                if (request.getHeader(header) != null && !takes(route, header)) {
                    throw new Refusal(
                            Refusal.Kind.INVALID,
                            "precondition-unsupported",
                            "this route cannot check " + header + ", so nothing was done; PUT, PATCH and DELETE of one"
                                    + " device take If-Match, and its PUT takes If-None-Match");
                }
            }
        }
        return true;
    }

    private static boolean takes(HandlerMethod route, String header) {
        return Arrays.stream(route.getMethodParameters())
                .map(parameter -> parameter.getParameterAnnotation(RequestHeader.class))
                .anyMatch(taken -> taken != null && taken.name().equals(header));
    }
}
