package dev.flexsum.web;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/**
 * Refuses a parameter that a route does not have: a misspelt {@code dryRun} must not store a batch. A route that takes
 * the whole request reads its own parameters, and refuses the others itself.
 */
final class KnownParameters implements HandlerInterceptor {
    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (request.getQueryString() != null && handler instanceof HandlerMethod route && !readsItsOwn(route)) {
            List<String> known = Arrays.stream(route.getMethod().getParameters())
                    .filter(parameter -> parameter.isAnnotationPresent(RequestParam.class))
                    .map(Parameter::getName)
                    .toList();
            for (String name : request.getParameterMap().keySet()) {
                if (!known.contains(name)) {
                    String takes = known.isEmpty() ? "none" : String.join(", ", known);
                    throw new Refusal(
                            Refusal.Kind.INVALID,
                            "invalid-parameter",
                            "the parameter " + Faults.quote(name) + " is not known; this route takes " + takes);
                }
            }
        }
        return true;
    }

    private static boolean readsItsOwn(HandlerMethod route) {
        return Arrays.asList(route.getMethod().getParameterTypes()).contains(HttpServletRequest.class);
    }
}
