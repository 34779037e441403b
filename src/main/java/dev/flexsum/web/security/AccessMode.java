package dev.flexsum.web.security;

import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.core.NestedExceptionUtils;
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
        Access access = read(environment);
        if (!access.apiKeys().isEmpty() || takesTokens(environment)) {
            return CREDENTIALS;
        }
        return access.gateway() ? GATEWAY : LOOPBACK;
    }

    /** A misspelt restriction must stop the start: ignored, it would leave a key open to every fleet. */
    private static Access read(Environment environment) {
        try {
            return Binder.get(environment)
                    .bindOrCreate(
                            Access.PREFIX,
                            Bindable.of(Access.class),
                            new NoUnboundElementsBindHandler(BindHandler.DEFAULT));
        } catch (BindException e) {
            // Not passed on as the cause, because Spring's report prints the values, and one may be a key.
            throw new UnsafeSettings(
                    "The access settings cannot be read: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage(),
                    "See docs/operations.md. In the environment a name drops its dashes, as in FLEXSUM_ACCESS_APIKEYS_0_NAME.");
        }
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
