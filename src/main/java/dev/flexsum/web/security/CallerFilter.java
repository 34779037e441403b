package dev.flexsum.web.security;

import dev.flexsum.fault.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.MDC;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.web.filter.OncePerRequestFilter;

/** Tells the access rules and the log who is calling. */
final class CallerFilter extends OncePerRequestFilter {
    private static final String LOG_KEY = "caller";

    private final Function<HttpServletRequest, Optional<Caller>> identify;
    private final Denials denials;

    /** @param identify empty for an unknown caller; it may also refuse the request outright */
    CallerFilter(Function<HttpServletRequest, Optional<Caller>> identify, Denials denials) {
        this.identify = identify;
        this.denials = denials;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try {
            identify.apply(request).ifPresent(CallerFilter::announce);
        } catch (Refusal refusal) {
            denials.refuse(request, response, refusal);
            return;
        }
        try {
            chain.doFilter(request, response);
        } finally {
            MDC.remove(LOG_KEY);
        }
    }

    private static void announce(Caller caller) {
        SecurityContextHolder.setContext(
                new SecurityContextImpl(new PreAuthenticatedAuthenticationToken(caller, null, List.of())));
        MDC.put(LOG_KEY, caller.name().replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?"));
    }
}
