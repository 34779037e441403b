package dev.flexsum.web.security;

import java.net.InetAddress;
import java.util.Map;
import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Before any port opens: keeps a service that nobody guards on loopback, and stops one that is set up unsafely. */
final class SafeStart implements EnvironmentPostProcessor {
    @Override
    public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
        if (AccessMode.takesTokens(environment) && !AccessMode.namesAudience(environment)) {
            throw new UnsafeSettings(
                    "Tokens are accepted, but no audience is set, so a token meant for any other service would pass.",
                    "Set " + AccessMode.JWT + ".audiences.");
        }
        if (AccessMode.of(environment) == AccessMode.LOOPBACK) {
            keepOnLoopback(environment, "server.address");
            if (ManagementPortType.get(environment) == ManagementPortType.DIFFERENT) {
                keepOnLoopback(environment, "management.server.address");
            }
        }
    }

    private static void keepOnLoopback(ConfigurableEnvironment environment, String setting) {
        InetAddress address =
                Binder.get(environment).bind(setting, InetAddress.class).orElse(null);
        if (address == null) {
            // First, because an empty value elsewhere would mean every address.
            environment.getPropertySources().addFirst(new MapPropertySource(setting, Map.of(setting, "127.0.0.1")));
        } else if (!address.isLoopbackAddress()) {
            throw new UnsafeSettings(
                    setting + " is " + address.getHostAddress()
                            + ", but no authentication is set up, so anyone who can reach it could change any fleet.",
                    "Set flexsum.access.api-keys or " + AccessMode.JWT + ".issuer-uri. If a gateway checks every"
                            + " caller, set flexsum.access.gateway=true.");
        }
    }
}
