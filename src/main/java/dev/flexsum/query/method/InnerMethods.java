package dev.flexsum.query.method;

import dev.flexsum.query.context.QueryContext;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.stereotype.Component;

/** Finds the bean for a method, and runs it on each convex side of a fleet. */
@Component
public final class InnerMethods {
    private final Map<Method, InnerMethod> byMethod = new EnumMap<>(Method.class);

    InnerMethods(List<InnerMethod> methods) {
        methods.forEach(method -> byMethod.put(method.method(), method));
    }

    public List<InnerMethod.Approximation> approximate(Method method, QueryContext context, BoxSettings settings) {
        InnerMethod inner = Objects.requireNonNull(byMethod.get(method));
        return context.fleets().stream()
                .map(sets -> inner.approximate(context, sets, settings))
                .toList();
    }
}
