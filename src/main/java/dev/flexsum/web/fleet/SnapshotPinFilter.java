package dev.flexsum.web.fleet;

import dev.flexsum.fleet.FleetMemory;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Counts the snapshots that a request reads against the registry's memory, until its answer is written. */
@Component
final class SnapshotPinFilter extends OncePerRequestFilter {
    private final FleetMemory memory;

    SnapshotPinFilter(FleetMemory memory) {
        this.memory = memory;
    }

    @Override
    @SuppressWarnings("try")
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try (FleetMemory.Pins pins = memory.pinsOfThisThread()) {
            chain.doFilter(request, response);
        }
    }
}
