package dev.flexsum.web.security;

import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Who checks callers. It follows from the settings, and the strictest that they allow wins. */
enum AccessMode {
    /** The service does, by API key or token. */
    CREDENTIALS,
    /** A gateway in front of it does. */
    GATEWAY,
    /** Nobody does, so only this machine is served. */
    LOOPBACK;

    static final String JWT = "spring.security.oauth2.resourceserver.jwt";

    static AccessMode of(Environment environment) {
        // A misspelt restriction must stop the start: ignored, it would leave a key open to every fleet.
        Access access = Binder.get(environment)
                .bindOrCreate(
                        Access.PREFIX,
                        Bindable.of(Access.class),
                        new NoUnboundElementsBindHandler(BindHandler.DEFAULT));
        if (!access.apiKeys().isEmpty() || takesTokens(environment)) {
            return CREDENTIALS;
        }
        return access.gateway() ? GATEWAY : LOOPBACK;
    }

    static boolean takesTokens(Environment environment) {
        return Stream.of("issuer-uri", "jwk-set-uri", "public-key-location")
                .anyMatch(source -> StringUtils.hasText(environment.getProperty(JWT + "." + source)));
    }

    static boolean namesAudience(Environment environment) {
        return Binder.get(environment)
                .bind(JWT + ".audiences", Bindable.listOf(String.class))
                .map(audiences -> audiences.stream().anyMatch(StringUtils::hasText))
                .orElse(false);
    }
}
