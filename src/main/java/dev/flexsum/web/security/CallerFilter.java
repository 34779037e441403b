package dev.flexsum.web.security;

import dev.flexsum.fault.Refusal;
import dev.flexsum.web.Problems;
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

/** Tells the access rules and the log who is calling. The filter that gave the request its id clears the log's context. */
final class CallerFilter extends OncePerRequestFilter {
    private final Function<HttpServletRequest, Optional<Caller>> identify;
    private final Problems problems;

    /** @param identify empty for an unknown caller; it may also refuse the request outright */
    CallerFilter(Function<HttpServletRequest, Optional<Caller>> identify, Problems problems) {
        this.identify = identify;
        this.problems = problems;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try {
            identify.apply(request).ifPresent(CallerFilter::announce);
        } catch (Refusal refusal) {
            problems.write(request, response, refusal);
            return;
        }
        chain.doFilter(request, response);
    }

    private static void announce(Caller caller) {
        SecurityContextHolder.setContext(
                new SecurityContextImpl(new PreAuthenticatedAuthenticationToken(caller, null, List.of())));
        MDC.put("caller", caller.name().replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?"));
    }
}
