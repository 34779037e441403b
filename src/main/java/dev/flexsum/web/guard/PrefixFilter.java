package dev.flexsum.web.guard;

import dev.flexsum.fault.Refusal;
import dev.flexsum.web.Problems;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.regex.Pattern;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Refuses a gateway's path prefix that is not a plain path. Spring would copy it into links and scripts unchecked. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 2)
final class PrefixFilter extends OncePerRequestFilter {
    private static final Pattern PLAIN_PATH = Pattern.compile("(?:/[A-Za-z0-9._~:@-]++)*+");

    private final Problems problems;

    PrefixFilter(Problems problems) {
        this.problems = problems;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (PLAIN_PATH.matcher(request.getContextPath()).matches()) {
            chain.doFilter(request, response);
        } else {
            problems.write(
                    request,
                    response,
                    new Refusal(
                            Refusal.Kind.INVALID,
                            "malformed-request",
                            "X-Forwarded-Prefix must be a plain path, such as /flexsum"));
        }
    }
}
