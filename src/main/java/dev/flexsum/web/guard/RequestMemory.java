package dev.flexsum.web.guard;

import dev.flexsum.work.Memory;
import java.util.Objects;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** For what a route makes of a body beyond parsing it, such as a constant that becomes one value per step. */
public final class RequestMemory {
    static final String ATTRIBUTE = RequestMemory.class.getName();

    private RequestMemory() {}

    /** Counts against the budget for bodies until the current request ends. A GET has none. */
    public static Memory current() {
        return (Memory) Objects.requireNonNull(RequestContextHolder.currentRequestAttributes()
                .getAttribute(ATTRIBUTE, RequestAttributes.SCOPE_REQUEST));
    }
}
