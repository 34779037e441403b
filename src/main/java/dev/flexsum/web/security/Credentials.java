package dev.flexsum.web.security;

import dev.flexsum.fault.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderInitializationException;
import org.springframework.security.oauth2.jwt.JwtException;
import org.springframework.util.StringUtils;

/** Finds the caller behind an API key or a token. Either may come as a bearer credential, so a client needs one field. */
final class Credentials {
    static final String KEY_HEADER = "X-API-Key";

    private static final Logger log = LoggerFactory.getLogger(Credentials.class);
    private static final String BEARER = "Bearer ";
    private static final List<String> SCOPE_CLAIMS = List.of("scope", "scp", "roles");
    private static final int LONGEST_REASON = 300;

    private final Access access;
    private final @Nullable JwtDecoder tokens;

    Credentials(Access access, @Nullable JwtDecoder tokens) {
        this.access = access;
        this.tokens = tokens;
    }

    /** Empty if the request brings no credential, or one that is not valid. */
    Optional<Caller> identify(HttpServletRequest request) {
        String key = request.getHeader(KEY_HEADER);
        if (StringUtils.hasText(key)) {
            return byKey(key).or(() -> refuse("the API key is not known"));
        }
        return Optional.ofNullable(request.getHeader(HttpHeaders.AUTHORIZATION))
                .filter(header -> StringUtils.startsWithIgnoreCase(header, BEARER))
                .map(header -> header.substring(BEARER.length()).strip())
                .filter(StringUtils::hasText)
                .flatMap(secret -> byKey(secret).or(() -> byToken(secret)));
    }

    private Optional<Caller> byKey(String secret) {
        byte[] hash = sha256(secret);
        return access.apiKeys().stream()
                .filter(key -> MessageDigest.isEqual(hash, HexFormat.of().parseHex(key.sha256())))
                .findFirst()
                .map(key -> new Caller("key:" + key.name(), key.scopes(), key.fleets()));
    }

    private Optional<Caller> byToken(String secret) {
        if (tokens == null) {
            return refuse("it is no known API key, and no token issuer is set");
        }
        try {
            Jwt token = tokens.decode(secret);
            return token.getExpiresAt() == null ? refuse("the token has no exp claim") : Optional.of(bearerOf(token));
        } catch (BadJwtException e) {
            return refuse(reason(e, secret));
        } catch (JwtException | JwtDecoderInitializationException e) {
            log.warn("The token issuer's keys cannot be read: {}", reason(e, secret));
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE, "issuer-unavailable", "the token issuer's keys cannot be read just now");
        }
    }

    private static Optional<Caller> refuse(String reason) {
        log.info("A credential was refused: {}", reason);
        return Optional.empty();
    }

    /** A decoder's message may quote what the caller sent, so it is cleared of the secret and kept to one short line. */
    private static String reason(RuntimeException failure, String secret) {
        String reason =
                String.valueOf(failure.getMessage()).replace(secret, "…").replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
        return reason.substring(0, Math.min(reason.length(), LONGEST_REASON));
    }

    private Caller bearerOf(Jwt token) {
        Set<String> granted =
                SCOPE_CLAIMS.stream().flatMap(claim -> words(token, claim)).collect(Collectors.toSet());
        Set<AccessScope> scopes = Arrays.stream(AccessScope.values())
                .filter(scope -> granted.contains(scope.claim()))
                .collect(Collectors.toSet());
        Set<String> fleets = token.hasClaim(access.fleetsClaim())
                ? words(token, access.fleetsClaim()).collect(Collectors.toSet())
                : null;
        return new Caller("token:" + Objects.requireNonNullElse(token.getSubject(), "no-subject"), scopes, fleets);
    }

    /** A claim is a list of words, or words with spaces between. Any other shape grants nothing. */
    private static Stream<String> words(Jwt token, String claim) {
        Object value = token.getClaims().get(claim);
        if (value instanceof Collection<?> list) {
            return list.stream().filter(String.class::isInstance).map(String.class::cast);
        }
        return value instanceof String text ? Arrays.stream(text.split(" ", -1)) : Stream.empty();
    }

    private static byte[] sha256(String secret) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(secret.getBytes(StandardCharsets.UTF_8));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
