package dev.flexsum.web.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.util.UriUtils;

class PathsAndHeadersTest {
    private static final String LOAD = "{\"type\": \"load\", \"minKw\": 0, \"maxKw\": 2}";
    private static final String[] GATEWAY = {
        "X-Forwarded-Prefix", "/flex", "X-Forwarded-Host", "grid.example", "X-Forwarded-Proto", "https"
    };

    private final Api api = Api.shared();

    @ParameterizedTest
    @ValueSource(
            strings = {"a/b", "//", "../..", "a/./b", "100%", "%2F", "%00", "%0A", "a;b=c", "..\\a", "...", "é 🔋+?#"})
    void anyPrintableIdPassesDirectlyAndThroughAGateway(String id) {
        String path = Client.newFleet() + "/devices/" + UriUtils.encode(id, UTF_8);
        api.put(path, LOAD).ok();

        assertThat(api.get(path).ok().path("id").asString()).isEqualTo(id);
        assertThat(api.get(path, GATEWAY).ok().path("id").asString()).isEqualTo(id);
    }

    @Test
    void aBareSemicolonDoesNotReachAnotherDevice() {
        String path = Client.newFleet() + "/devices/a";
        api.put(path, LOAD).ok();

        api.delete(path + ";b").problem(400, "malformed-request");
        api.get(path).ok();
    }

    @Test
    void swaggerUiFollowsAGatewaysPrefix() {
        Client root = api.root();

        assertThat(root.get("/swagger-ui.html", GATEWAY).header("Location")).endsWith("/flex/swagger-ui/index.html");
        assertThat(root.get("/swagger-ui/swagger-initializer.js", GATEWAY).text())
                .contains("\"/flex/v3/api-docs/swagger-config\"");
        assertThat(root.get("/v3/api-docs/swagger-config", GATEWAY)
                        .ok()
                        .path("url")
                        .asString())
                .isEqualTo("/flex/v3/api-docs");
        assertThat(root.get("/v3/api-docs", GATEWAY).ok().at("/servers/0/url").asString())
                .isEqualTo("https://grid.example/flex");
    }

    @Test
    void oneCallersPrefixIsNotServedToTheNext() {
        api.root().get("/swagger-ui/swagger-initializer.js", GATEWAY);
        api.root().get("/v3/api-docs/swagger-config", GATEWAY);
        api.root().get("/v3/api-docs", GATEWAY);

        assertThat(api.root().get("/swagger-ui/swagger-initializer.js").text()).doesNotContain("/flex/");
        assertThat(api.root().get("/v3/api-docs/swagger-config").text()).doesNotContain("/flex/");
        assertThat(api.root().get("/v3/api-docs").text()).doesNotContain("grid.example/flex");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "X-Forwarded-Port",
                "X-Forwarded-Host",
                "X-Forwarded-Proto",
                "X-Forwarded-For",
                "X-Forwarded-Prefix"
            })
    void aMalformedForwardedHeaderIsNoServerError(String header) {
        assertThat(api.get("/fleets", header, "[a:%zz b").status()).isIn(200, 400);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/swagger-ui/index.html", "/api/v1/fleets"})
    void answersLoadNothingFromElsewhereAndCannotBeFramed(String path) {
        Answer answer = api.root().get(path);

        assertThat(answer.header("Content-Security-Policy")).contains("default-src 'self';", "frame-ancestors 'none'");
        assertThat(answer.header("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(answer.header("Set-Cookie")).isEmpty();
    }
}
