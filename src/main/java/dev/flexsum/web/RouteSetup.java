package dev.flexsum.web;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.MediaType;
import org.springframework.web.accept.ContentNegotiationStrategy;
import org.springframework.web.accept.HeaderContentNegotiationStrategy;
import org.springframework.web.servlet.config.annotation.ContentNegotiationConfigurer;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** What is settled for every route before it runs. */
@Configuration(proxyBeanMethods = false)
class RouteSetup implements WebMvcConfigurer {
    private static final String API = "/api/**";

    @Override
    public void addInterceptors(InterceptorRegistry interceptors) {
        interceptors.addInterceptor(new KnownParameters()).addPathPatterns(API);
        interceptors.addInterceptor(new KnownPreconditions()).addPathPatterns(API);
    }

    /** Answers are always UTF-8. Spring would take a charset from Accept, and fail on it only after the route has run. */
    @Override
    public void configureContentNegotiation(ContentNegotiationConfigurer negotiation) {
        ContentNegotiationStrategy accept = new HeaderContentNegotiationStrategy();
        negotiation.strategies(List.of(request -> accept.resolveMediaTypes(request).stream()
                .map(RouteSetup::withoutCharset)
                .toList()));
    }

    private static MediaType withoutCharset(MediaType type) {
        Map<String, String> parameters = new LinkedHashMap<>(type.getParameters());
        parameters.keySet().removeIf("charset"::equalsIgnoreCase);
        return new MediaType(type, parameters);
    }
}
