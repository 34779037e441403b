package dev.flexsum.web.security;

import dev.flexsum.fault.Refusal;
import dev.flexsum.web.Problems;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.AuthenticationEntryPoint;
import org.springframework.security.web.access.AccessDeniedHandler;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.stereotype.Component;

/** Answers the requests that security turns away. */
@Component
final class Denials implements AuthenticationEntryPoint, AccessDeniedHandler, RequestRejectedHandler {
    private final Problems problems;

    Denials(Problems problems) {
        this.problems = problems;
    }

    @Override
    public void commence(HttpServletRequest request, HttpServletResponse response, AuthenticationException cause)
            throws IOException {
        response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer realm=\"flexsum\"");
        problems.write(
                request,
                response,
                HttpServletResponse.SC_UNAUTHORIZED,
                "unauthenticated",
                "send a valid API key or an unexpired token for this service, as 'Authorization: Bearer ...'");
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, AccessDeniedException cause)
            throws IOException {
        problems.write(
                request,
                response,
                cause instanceof AuthorizationDeniedException denied
                                && denied.getAuthorizationResult() instanceof AccessRules.Denied rule
                        ? rule.refusal()
                        : new Refusal(Refusal.Kind.FORBIDDEN, "forbidden", "this request is not allowed"));
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, RequestRejectedException cause)
            throws IOException {
        problems.write(
                request,
                response,
                new Refusal(
                        Refusal.Kind.INVALID,
                        "malformed-request",
                        "the method, path or a parameter name is not allowed; a path has no empty, '.' or '..' segments and no"
                                + " control characters, and ';' in an id must be percent-encoded"));
    }
}
