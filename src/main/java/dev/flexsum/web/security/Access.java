package dev.flexsum.web.security;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/** The access settings. Those of the token issuer are Spring's own; {@code docs/operations.md} lists both. */
@ConfigurationProperties(Access.PREFIX)
record Access(
        @DefaultValue List<ApiKey> apiKeys,
        @DefaultValue("fleets") String fleetsClaim,
        @DefaultValue("false") boolean gateway,
        @Nullable String callerHeader,
        @DefaultValue List<String> allowedHosts) {

    static final String PREFIX = "flexsum.access";

    /**
     * @param sha256 of the key, in hexadecimal
     * @param fleets the only fleets that the key may use; all of them if absent
     */
    record ApiKey(
            String name,
            String sha256,
            @DefaultValue("read") Set<AccessScope> scopes,
            @Nullable Set<String> fleets) {

        ApiKey {
            Assert.isTrue(StringUtils.hasText(name), "an API key needs a name, for the log");
            // The value stays out of the message: it may be the key itself, pasted by mistake.
            Assert.isTrue(
                    sha256 != null && sha256.matches("\\p{XDigit}{64}"),
                    "sha256 of the API key '" + name + "' must be the key's SHA-256 hash, as 64 hexadecimal digits");
        }
    }
}
