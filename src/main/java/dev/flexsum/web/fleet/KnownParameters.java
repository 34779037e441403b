package dev.flexsum.web.fleet;

import dev.flexsum.fault.Faults;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Refuses a parameter that one of these routes does not have: a misspelt {@code dryRun} must not store a batch. */
@Component
class KnownParameters implements WebMvcConfigurer, HandlerInterceptor {
    @Override
    public void addInterceptors(InterceptorRegistry interceptors) {
        interceptors.addInterceptor(this);
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (request.getQueryString() != null
                && handler instanceof HandlerMethod route
                && route.getBeanType().getPackageName().equals(getClass().getPackageName())) {
            List<String> known = Arrays.stream(route.getMethod().getParameters())
                    .filter(parameter -> parameter.isAnnotationPresent(RequestParam.class))
                    .map(Parameter::getName)
                    .toList();
            for (String name : request.getParameterMap().keySet()) {
                if (!known.contains(name)) {
                    String takes = known.isEmpty() ? "none" : String.join(", ", known);
                    throw DevicePage.badParameter(Faults.quote(name) + " is not known; this route takes " + takes);
                }
            }
        }
        return true;
    }
}
