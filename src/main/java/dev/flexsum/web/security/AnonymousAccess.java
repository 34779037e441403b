package dev.flexsum.web.security;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/**
 * Lets callers in without credentials, except a browser that acts for another site. Such a site can post here
 * directly, which the browser's own headers give away, or point its own name at this address, which Host gives away.
 */
final class AnonymousAccess {
    private static final Pattern LOOPBACK_HOST = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Pattern PORT = Pattern.compile(":\\d*$");
    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");
    private static final Set<String> OWN_SITE = Set.of("same-origin", "none");

    private final Access access;

    AnonymousAccess(Access access) {
        this.access = access;
    }

    Optional<Caller> identify(HttpServletRequest request) {
        // The header as sent. The server name follows X-Forwarded-Host, which a page can set for its own origin.
        String host = Objects.requireNonNullElse(request.getHeader(HttpHeaders.HOST), "");
        if (!serves(PORT.matcher(host).replaceFirst("").toLowerCase(Locale.ROOT))) {
            throw new Refusal(
                    Refusal.Kind.FORBIDDEN,
                    "host-not-allowed",
                    "the Host header " + Faults.quote(host)
                            + " is neither a loopback name nor in flexsum.access.allowed-hosts");
        }
        if (!SAFE_METHODS.contains(request.getMethod()) && isCrossSite(request, host)) {
            throw new Refusal(
                    Refusal.Kind.FORBIDDEN, "cross-site-request", "a page of another site may not send this request");
        }
        return Optional.of(new Caller(name(request), EnumSet.allOf(AccessScope.class), null));
    }

    private boolean serves(String hostName) {
        return (access.gateway() && access.allowedHosts().isEmpty())
                || LOOPBACK_HOST.matcher(hostName).matches()
                || access.allowedHosts().stream().anyMatch(hostName::equalsIgnoreCase);
    }

    /** Browsers send Sec-Fetch-Site to HTTPS and loopback, and Origin with any write. Other clients send neither. */
    private static boolean isCrossSite(HttpServletRequest request, String host) {
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return !OWN_SITE.contains(site);
        }
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        return origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase(forwardedOrigin(request));
    }

    private static String forwardedOrigin(HttpServletRequest request) {
        int usualPort = request.isSecure() ? 443 : 80;
        String port = request.getServerPort() == usualPort ? "" : ":" + request.getServerPort();
        return request.getScheme() + "://" + request.getServerName() + port;
    }

    private String name(HttpServletRequest request) {
        if (!access.gateway()) {
            return "loopback";
        }
        String user = StringUtils.hasText(access.callerHeader()) ? request.getHeader(access.callerHeader()) : null;
        return user == null ? "gateway" : "gateway:" + user;
    }
}
