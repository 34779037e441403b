package dev.flexsum.web;

import dev.flexsum.formats.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Arrays;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/**
 * Reads the {@link Parameters} of a route that declares them to Spring, so that unknown ones are refused there too. A route
 * that takes the whole request reads them itself.
 */
final class KnownParameters implements HandlerInterceptor {
    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (request.getQueryString() != null && handler instanceof HandlerMethod route && !readsItsOwn(route)) {
            Parameters.read(
                    Parameters.listed(request.getParameterMap()),
                    given -> Arrays.stream(route.getMethod().getParameters())
                            .filter(declared -> declared.isAnnotationPresent(RequestParam.class))
                            .map(declared -> given.all(declared.getName()))
                            .toList());
        }
        return true;
    }

    private static boolean readsItsOwn(HandlerMethod route) {
        return Arrays.asList(route.getMethod().getParameterTypes()).contains(HttpServletRequest.class);
    }
}
