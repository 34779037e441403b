package dev.flexsum.web.security;

import dev.flexsum.web.Problems;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.header.writers.ReferrerPolicyHeaderWriter.ReferrerPolicy;

/** Puts the filter chains together. */
@Configuration(proxyBeanMethods = false)
class SecuritySetup {
    private static final String CONTENT_POLICY = "default-src 'self'; img-src 'self' data: blob:; object-src 'none';"
            + " base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
    private static final String SWAGGER_CONTENT_POLICY = CONTENT_POLICY + "; style-src 'self' 'unsafe-inline'";

    /** A kubelet and a scraper bring no credentials, and call a pod by its address. */
    @Bean
    @Order(1)
    SecurityFilterChain probesAndManagementPort(HttpSecurity http, Environment environment) {
        return stateless(http)
                .securityMatcher(request -> AccessRules.PROBES.matches(request) || isManagement(request, environment))
                .authorizeHttpRequests(requests -> requests.anyRequest().permitAll())
                .build();
    }

    @Bean
    @Order(2)
    SecurityFilterChain service(
            HttpSecurity http,
            Environment environment,
            Access access,
            ObjectProvider<JwtDecoder> tokens,
            Denials denials,
            Problems problems) {
        CallerFilter callers = new CallerFilter(
                AccessMode.of(environment) == AccessMode.CREDENTIALS
                        ? new Credentials(access, tokens.getIfAvailable())::identify
                        : new AnonymousAccess(access)::identify,
                problems);
        return stateless(http)
                .addFilterBefore(callers, AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(requests -> requests.anyRequest().access(new AccessRules()))
                .exceptionHandling(
                        errors -> errors.authenticationEntryPoint(denials).accessDeniedHandler(denials))
                .headers(headers -> headers.referrerPolicy(referrer -> referrer.policy(ReferrerPolicy.SAME_ORIGIN))
                        .addHeaderWriter((request, response) -> response.setHeader(
                                "Content-Security-Policy",
                                AccessRules.SWAGGER_UI.matches(request) ? SWAGGER_CONTENT_POLICY : CONTENT_POLICY)))
                .build();
    }

    /** Takes the place of the decoder's own check, which does not know RFC 9068's type for access tokens. */
    @Bean
    JwtTypeValidator tokenTypes() {
        JwtTypeValidator types = new JwtTypeValidator("JWT", "application/jwt", "at+jwt", "application/at+jwt");
        types.setAllowEmpty(true);
        return types;
    }

    /** No cookie stands for a caller, so there is no CSRF token. {@link AnonymousAccess} stops cross-site requests. */
    private static HttpSecurity stateless(HttpSecurity http) {
        return http.csrf(AbstractHttpConfigurer::disable)
                .logout(AbstractHttpConfigurer::disable)
                .requestCache(AbstractHttpConfigurer::disable)
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS));
    }

    /** Goes by the socket's own port, which no header can change. */
    private static boolean isManagement(HttpServletRequest request, Environment environment) {
        int port = request.getLocalPort();
        return port == environment.getProperty("local.management.port", Integer.class, -1)
                && port != environment.getProperty("local.server.port", Integer.class, port);
    }
}
