package dev.flexsum.web.security;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** Which scope and fleet each route needs. A route that is not named here and is not a GET counts as a write. */
final class AccessRules implements AuthorizationManager<RequestAuthorizationContext> {
    static final RequestMatcher PROBES = gets("/actuator/health/**");
    static final RequestMatcher SWAGGER_UI = gets("/swagger-ui.html", "/swagger-ui/**");

    private static final RequestMatcher PUBLIC = new OrRequestMatcher(
            SWAGGER_UI,
            gets("/v3/api-docs/**", "/v3/api-docs.yaml"),
            gets("/", "/index.html", "/favicon.ico", "/favicon.svg", "/console/**", "/webjars/**"));
    private static final RequestMatcher READS = new OrRequestMatcher(
            gets("/**"),
            routes(
                    HttpMethod.POST,
                    "/api/v1/series",
                    "/api/v1/tables",
                    "/api/v1/fleets/*/aggregate",
                    "/api/v1/fleets/*/optimize",
                    "/api/v1/fleets/*/dispatch",
                    "/api/v1/fleets/*/reserve",
                    "/api/v1/fleets/*/offer",
                    "/api/v1/fleets/*/powerflow",
                    "/api/v1/fleets/*/envelopes",
                    "/api/v1/fleets/*/openadr",
                    "/api/v1/fleets/*/ocpp",
                    "/api/v1/fleets/*/der-controls",
                    "/api/v1/fleets/*/devices/*/der-controls",
                    "/api/v1/fleets/*/devices/*/decompose"));
    private static final RequestMatcher FLEET = PathPatternRequestMatcher.pathPattern("/api/v1/fleets/{fleet}/**");
    private static final AuthorizationResult GRANTED = new AuthorizationDecision(true);

    /** A decision that says why. */
    record Denied(Refusal refusal) implements AuthorizationResult {
        Denied(String code, String detail) {
            this(new Refusal(Refusal.Kind.FORBIDDEN, code, detail));
        }

        @Override
        public boolean isGranted() {
            return false;
        }
    }

    @Override
    public AuthorizationResult authorize(
            Supplier<? extends @Nullable Authentication> authentication, RequestAuthorizationContext context) {
        HttpServletRequest request = context.getRequest();
        if (request.getDispatcherType() == DispatcherType.ASYNC || PUBLIC.matches(request)) {
            return GRANTED;
        }
        Caller caller = Caller.of(authentication.get());
        AccessScope needed = READS.matches(request) ? AccessScope.READ : AccessScope.WRITE;
        if (!caller.has(needed)) {
            return new Denied("scope-missing", "this request needs the scope " + needed.claim());
        }
        String fleet = FLEET.matcher(request).getVariables().get("fleet");
        if (fleet != null && !caller.mayUse(fleet)) {
            return new Denied("fleet-not-allowed", "this caller may not use the fleet " + Faults.quote(fleet));
        }
        return GRANTED;
    }

    private static RequestMatcher gets(String... patterns) {
        return new OrRequestMatcher(routes(HttpMethod.GET, patterns), routes(HttpMethod.HEAD, patterns));
    }

    private static RequestMatcher routes(HttpMethod method, String... patterns) {
        return new OrRequestMatcher(Arrays.stream(patterns)
                .<RequestMatcher>map(pattern -> PathPatternRequestMatcher.pathPattern(method, pattern))
                .toList());
    }
}
