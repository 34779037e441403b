package dev.flexsum.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What the service answered. */
public record Answer(int status, HttpHeaders headers, String text) {

    public JsonNode json() {
        return JsonMapper.shared().readTree(text);
    }

    /** The body of an answer that must be a success. */
    public JsonNode ok() {
        assertThat(status).as(text).isBetween(200, 299);
        return json();
    }

    /** The body of an answer that must be this problem. */
    public JsonNode problem(int expectedStatus, String code) {
        assertThat(status).as(text).isEqualTo(expectedStatus);
        assertThat(header("Content-Type")).startsWith("application/problem+json");
        assertThat(json().path("code").asString()).as(text).isEqualTo(code);
        return json();
    }

    /** Each of a problem's errors as "pointer: detail". */
    public List<String> errors() {
        return json().path("errors")
                .valueStream()
                .map(error -> error.path("pointer").asString() + ": "
                        + error.path("detail").asString())
                .toList();
    }

    /** Empty where there is no such header. */
    public String header(String name) {
        return headers.firstValue(name).orElse("");
    }
}
