package dev.flexsum.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.function.UnaryOperator;

/** A token issuer on loopback, with a key of its own. */
public final class Issuer implements AutoCloseable {
    private final RSAKey key = new RSAKeyGenerator(2048).keyID("only").generate();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private volatile boolean down;

    public Issuer() throws IOException, JOSEException {
        serve(
                "/.well-known/openid-configuration",
                "{\"issuer\": \"%s\", \"jwks_uri\": \"%s\"}".formatted(uri(), keysUri()));
        serve("/keys", new JWKSet(key.toPublicJWK()).toString());
        server.start();
    }

    private void serve(String path, String json) {
        server.createContext(path, exchange -> {
            try (exchange) {
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                exchange.sendResponseHeaders(down ? 503 : 200, 0);
                exchange.getResponseBody().write(json.getBytes(UTF_8));
            }
        });
    }

    String uri() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    public String keysUri() {
        return uri() + "/keys";
    }

    void setDown(boolean down) {
        this.down = down;
    }

    /** A valid token for "planner" with both scopes, after the given changes. */
    public String token(UnaryOperator<JWTClaimsSet.Builder> changes) {
        return token(new JWSHeader.Builder(JWSAlgorithm.RS256), changes);
    }

    String tokenOfType(String type) {
        return token(new JWSHeader.Builder(JWSAlgorithm.RS256).type(new JOSEObjectType(type)), claims -> claims);
    }

    private String token(JWSHeader.Builder header, UnaryOperator<JWTClaimsSet.Builder> changes) {
        JWTClaimsSet.Builder claims = new JWTClaimsSet.Builder()
                .issuer(uri())
                .subject("planner")
                .audience("flexsum")
                .claim("exp", Instant.now().getEpochSecond() + 600)
                .claim("scope", "openid flexsum.read flexsum.write");
        SignedJWT token = new SignedJWT(
                header.keyID(key.getKeyID()).build(), changes.apply(claims).build());
        try {
            token.sign(new RSASSASigner(key));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
        return token.serialize();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
