package dev.flexsum.web.guard;

import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Limits;
import dev.flexsum.web.Problems;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Takes in a whole body before its route runs, so no parser meets more than the heap can hold and a slow upload holds
 * no lock. It comes after the access rules: a caller who is turned away takes none of the budget.
 */
@Component
@Order(Ordered.LOWEST_PRECEDENCE)
final class BodyFilter extends OncePerRequestFilter {
    private final BodyBudget budget;
    private final BodyReader reader;
    private final Problems problems;

    BodyFilter(Limits limits, BodyBudget budget, Problems problems) {
        this.budget = budget;
        this.reader = new BodyReader(limits.bodySize(), budget);
        this.problems = problems;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try (BodyBudget.Share share = budget.open()) {
            request.setAttribute(RequestMemory.ATTRIBUTE, share);
            // No route reads the body of a GET, and some GETs need no credentials.
            boolean bodiless =
                    request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
            chain.doFilter(bodiless ? request : new HeldRequest(request, reader.read(request, share)), response);
        } catch (Refusal refusal) {
            problems.write(request, response, refusal);
        }
    }
}
