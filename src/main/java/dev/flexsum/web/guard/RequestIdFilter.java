package dev.flexsum.web.guard;

import dev.flexsum.web.Problems;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.UUID;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Gives a request an id for its answer and its log lines, and records its refusal under that id. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
final class RequestIdFilter extends OncePerRequestFilter {
    private static final Logger log = LoggerFactory.getLogger(RequestIdFilter.class);
    private static final String HEADER = "X-Request-Id";
    private static final Pattern PLAIN_ID = Pattern.compile("[A-Za-z0-9._:=-]{1,128}");

    private final MeterRegistry meters;

    RequestIdFilter(MeterRegistry meters) {
        this.meters = meters;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String given = request.getHeader(HEADER);
        String id = given != null && PLAIN_ID.matcher(given).matches()
                ? given
                : UUID.randomUUID().toString();
        response.setHeader(HEADER, id);
        MDC.put("requestId", id);
        try {
            chain.doFilter(request, response);
        } finally {
            if (request.getAttribute(Problems.CODE_ATTRIBUTE) instanceof String code) {
                recordRefusal(request, response.getStatus(), code);
            }
            MDC.clear();
        }
    }

    /** The path is logged as sent, still encoded. The query is not, because a client may have put a secret there. */
    private void recordRefusal(HttpServletRequest request, int status, String code) {
        meters.counter("flexsum.refusals", "status", Integer.toString(status), "code", code)
                .increment();
        log.info("Refused {} {}: {} {}", request.getMethod(), request.getRequestURI(), status, code);
    }
}
