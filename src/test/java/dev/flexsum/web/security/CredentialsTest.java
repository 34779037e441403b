package dev.flexsum.web.security;

import static dev.flexsum.testing.ApiKeys.sha256;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;

@ExtendWith(OutputCaptureExtension.class)
class CredentialsTest {
    private static final String LOAD = """
            {"devices": [{"id": "l1", "type": "load", "minKw": 0, "maxKw": 2}]}""";
    private static final String[] OPERATOR = {"X-API-Key", "operator-secret"};
    private static final String[] NORTH_READER = {"X-API-Key", "reader-secret"};

    private static Issuer issuer;
    private static Api api;
    private static Answer whileIssuerWasDown;

    @BeforeAll
    static void start() throws Exception {
        issuer = new Issuer();
        issuer.setDown(true);
        api = Api.start(
                "--logging.level.dev.flexsum.fleet.Registry=info",
                "--logging.level.dev.flexsum.web.security=info",
                "--spring.security.oauth2.resourceserver.jwt.issuer-uri=" + issuer.uri(),
                "--spring.security.oauth2.resourceserver.jwt.audiences=flexsum",
                "--flexsum.access.api-keys[0].name=operator",
                "--flexsum.access.api-keys[0].sha256=" + sha256(OPERATOR[1]),
                "--flexsum.access.api-keys[0].scopes=read,write",
                "--flexsum.access.api-keys[1].name=reader",
                "--flexsum.access.api-keys[1].sha256=" + sha256(NORTH_READER[1]),
                "--flexsum.access.api-keys[1].fleets=north");
        api.post("/fleets/north/devices", LOAD, OPERATOR).ok();
        api.post("/fleets/south/devices", LOAD, OPERATOR).ok();
        whileIssuerWasDown = api.get("/fleets", token(claims -> claims));
        issuer.setDown(false);
    }

    @AfterAll
    static void stop() {
        api.close();
        issuer.close();
    }

    @Test
    void anIssuerThatIsAwayGivesA503UntilItIsBack() {
        whileIssuerWasDown.problem(503, "issuer-unavailable");
        assertThat(whileIssuerWasDown.header("Retry-After")).isNotEmpty();
        api.get("/fleets", token(claims -> claims)).ok();
    }

    @Test
    void aKeyWorksInEitherHeaderAndItsHashDoesNot() throws Exception {
        api.get("/fleets", bearer(OPERATOR[1])).ok();
        api.get("/fleets", "X-API-Key", sha256(OPERATOR[1])).problem(401, "unauthenticated");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/v1/fleets", "/api/v1/fleets/north/devices/l1", "/actuator/prometheus", "/unknown"})
    void allElseNeedsCredentials(String path) {
        Answer answer = api.root().get(path);

        answer.problem(401, "unauthenticated");
        assertThat(answer.header("WWW-Authenticate")).startsWith("Bearer");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/actuator/health/readiness", "/swagger-ui/index.html", "/v3/api-docs/swagger-config"})
    void probesAndPagesNeedNone(String path) {
        assertThat(api.root().get(path).status()).isEqualTo(200);
    }

    @Test
    void swaggerUiIsToldHowToAuthorise() {
        JsonNode document = api.root().get("/v3/api-docs").ok();

        String header = document.at("/components/securitySchemes/apiKey/name").asString();
        api.get("/fleets", header, OPERATOR[1]).ok();
        assertThat(document.path("security")).hasToString("[{\"apiKey\":[]},{\"bearer\":[]}]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"JWT", "at+jwt", "at+JWT", "application/at+jwt"})
    void anAccessTokenMayStateItsType(String type) {
        api.get("/fleets", bearer(issuer.tokenOfType(type))).ok();
    }

    @Test
    void unsoundTokensAreRefusedAndTheLogSaysWhyWithoutThem(CapturedOutput log) throws Exception {
        String unsigned =
                new PlainJWT(SignedJWT.parse(issuer.token(claims -> claims)).getJWTClaimsSet()).serialize();
        try (Issuer other = new Issuer()) {
            Map<String, String> tokensByReason = Map.of(
                    "aud claim", issuer.token(claims -> claims.audience("billing")),
                    "iss claim", issuer.token(claims -> claims.issuer(other.uri())),
                    "expired",
                            issuer.token(
                                    claims -> claims.claim("exp", Instant.now().getEpochSecond() - 600)),
                    "no exp claim", issuer.token(claims -> claims.claim("exp", null)),
                    "typ value", issuer.tokenOfType("logout+jwt"),
                    "signature", other.token(claims -> claims.issuer(issuer.uri())),
                    "algorithm", unsigned,
                    "Malformed", "not.a.token");
            tokensByReason.forEach((reason, token) -> {
                int logged = log.getAll().length();
                api.get("/fleets", bearer(token)).problem(401, "unauthenticated");

                assertThat(log.getAll().substring(logged)).contains(reason).doesNotContain(token);
            });
        }
    }

    @Test
    void readingDoesNotAllowWritingNorAnyUnknownPost() {
        api.post("/fleets/north/devices", LOAD, NORTH_READER).problem(403, "scope-missing");
        api.patch("/fleets/north/devices", LOAD, NORTH_READER).problem(403, "scope-missing");
        api.put("/fleets/north/devices/optimize", "{}", NORTH_READER).problem(403, "scope-missing");
        api.delete("/fleets/north", NORTH_READER).problem(403, "scope-missing");
        api.post("/fleets/north/unknown", "{}", NORTH_READER).problem(403, "scope-missing");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/series",
                "/tables",
                "/fleets/north/aggregate",
                "/fleets/north/optimize",
                "/fleets/north/dispatch",
                "/fleets/north/reserve",
                "/fleets/north/offer",
                "/fleets/north/devices/l1/decompose",
                "/fleets/north/openadr",
                "/fleets/north/ocpp",
                "/fleets/north/der-controls",
                "/fleets/north/devices/l1/der-controls"
            })
    void queriesAndExportsOnlyRead(String route) {
        assertThat(api.post(route, "{}", NORTH_READER).status()).isNotIn(401, 403);
    }

    @Test
    void aReaderMayListSeriesButNotChangeThem() {
        api.get("/fleets/north/series", NORTH_READER).ok();
        api.get("/fleets/south/series", NORTH_READER).problem(403, "fleet-not-allowed");
        api.put("/fleets/north/series/spot", "1", NORTH_READER).problem(403, "scope-missing");
        api.delete("/fleets/north/series/spot", NORTH_READER).problem(403, "scope-missing");
    }

    @Test
    void writingDoesNotAllowReading() {
        String[] feed = token(claims -> claims.claim("scope", null).claim("roles", List.of("flexsum.write")));

        api.post("/fleets/north/devices", LOAD, feed).ok();
        api.get("/fleets/north", feed).problem(403, "scope-missing");
        api.post("/fleets/north/aggregate", "{}", feed).problem(403, "scope-missing");
    }

    @Test
    void aConfinedCallerSeesOnlyItsFleets() {
        for (String[] caller : List.of(NORTH_READER, token(claims -> claims.claim("fleets", List.of("north"))))) {
            assertThat(api.get("/fleets", caller).ok().findValuesAsString("fleet"))
                    .containsExactly("north");
            api.get("/fleets/north/devices/l1", caller).ok();
            for (String fleet : List.of("south", "%73outh/devices", "North", "absent", "north%2F..%2Fsouth")) {
                api.get("/fleets/" + fleet, caller).problem(403, "fleet-not-allowed");
            }
            api.post("/fleets/south/optimize", "{}", caller).problem(403, "fleet-not-allowed");
            api.get("/fleets/north/../south", caller).problem(400, "malformed-request");
        }
    }

    @Test
    void aFleetsClaimThatIsEmptyOrMisshapenGrantsNoFleet() {
        for (Object claim : List.of(List.of(), "", true)) {
            assertThat(api.get("/fleets", token(claims -> claims.claim("fleets", claim)))
                            .ok()
                            .path("fleets"))
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/console", "/actuator/health", "/api/v1/fleets/north"})
    void aForwardedPrefixDoesNotChangeTheRules(String prefix) {
        api.get("/fleets/south", "X-Forwarded-Prefix", prefix).problem(401, "unauthenticated");
        api.get("/fleets/south", "X-Forwarded-Prefix", prefix, NORTH_READER[0], NORTH_READER[1])
                .problem(403, "fleet-not-allowed");
    }

    @Test
    void writesAreLoggedWithTheirCallerAndSecretsAreNot(CapturedOutput log) {
        String token = issuer.token(claims -> claims.subject("planner\nFORGED"));
        api.post("/fleets/by-key/devices", LOAD, OPERATOR).ok();
        api.post("/fleets/by-token/devices", LOAD, bearer(token)).ok();
        api.get("/fleets?key=mistyped-secret", bearer("mistyped-secret")).problem(401, "unauthenticated");

        assertThat(log.getAll().lines())
                .anyMatch(line -> line.contains("by-key") && line.contains("key:operator"))
                .anyMatch(line -> line.contains("by-token") && line.contains("token:planner?FORGED"));
        assertThat(log.getAll()).doesNotContain(OPERATOR[1], token, "mistyped-secret");
    }

    private static String[] token(UnaryOperator<JWTClaimsSet.Builder> changes) {
        return bearer(issuer.token(changes));
    }

    private static String[] bearer(String secret) {
        return new String[] {"Authorization", "Bearer " + secret};
    }
}
