package dev.flexsum.web.guard;

import dev.flexsum.work.Memory;
import java.util.Objects;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** For what a route holds beyond its parsed body, such as a constant that becomes one value per step, or an export's rows. */
public final class RequestMemory {
    static final String ATTRIBUTE = RequestMemory.class.getName();

    private RequestMemory() {}

    /** Counts against the budget for bodies until the current request ends. */
    public static Memory current() {
        return (Memory) Objects.requireNonNull(RequestContextHolder.currentRequestAttributes()
                .getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST));
    }
}
