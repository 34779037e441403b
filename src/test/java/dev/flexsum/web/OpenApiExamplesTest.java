package dev.flexsum.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Sends every example of the OpenAPI document as Swagger UI would, to an instance of its own with the demo fleet. */
class OpenApiExamplesTest {
    private static final Pattern OTHER_FLEET = Pattern.compile("set fleet to ([\\w-]+)");

    @AutoClose
    private final Api api = Api.start("--flexsum.demo=true");

    private record Operation(String method, String path, JsonNode spec) {
        /** Deletions come last, and the deeper ones first among them. */
        int turn() {
            return method.equals("DELETE") ? 1000 - path.length() : 0;
        }
    }

    private record Body(String name, String type, JsonNode example) {
        byte[] bytes() {
            return (example.isString() ? example.asString() : example.toString()).getBytes(UTF_8);
        }
    }

    @TestFactory
    Stream<DynamicTest> everyExampleWorksAsItStands() {
        List<Operation> operations = new ArrayList<>();
        api.root()
                .get("/v3/api-docs")
                .ok()
                .path("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry(
                        (method, spec) -> operations.add(new Operation(method.toUpperCase(Locale.ROOT), path, spec))));
        assertThat(operations).hasSizeGreaterThan(12);
        return operations.stream()
                .sorted(Comparator.comparingInt(Operation::turn))
                .flatMap(operation -> bodies(operation).stream()
                        .map(body -> dynamicTest(name(operation, body), () -> run(operation, body))));
    }

    private void run(Operation operation, Body body) {
        String name = name(operation, body);
        assertThat(operation.spec().path("summary").asString())
                .as("the summary of " + name)
                .isNotBlank();
        boolean bodiless = body.type().isEmpty();
        assertThat(bodiless || !body.example().isMissingNode())
                .as(name + " has an example")
                .isTrue();

        send(operation, body, address(operation));
        Matcher fleet = OTHER_FLEET.matcher(body.name());
        if (fleet.find()) {
            JsonNode answer = send(operation, body, operation.path().replace("{fleet}", fleet.group(1)))
                    .json();
            assertThat(answer.path("status").asString()).as(name).isIn("optimal", "delivered");
            assertThat(answer.at(answer.has("cost") ? "/cost" : "/costs/bills").asDouble())
                    .as("the bills of " + name)
                    .isNotZero();
        }
    }

    private Answer send(Operation operation, Body body, String address) {
        String name = name(operation, body);
        Answer answer = api.root()
                .send(
                        operation.method(),
                        address,
                        body.type().isEmpty() ? null : body.type(),
                        body.bytes(),
                        "Accept",
                        accept(operation));

        assertThat(answer.status()).as(name + " answered " + answer.text()).isBetween(200, 299);
        assertThat(operation.spec().path("responses").propertyNames())
                .as("the documented answers of " + name)
                .contains(String.valueOf(answer.status()));
        return answer;
    }

    private static List<Body> bodies(Operation operation) {
        List<Body> bodies = new ArrayList<>();
        operation.spec().at("/requestBody/content").forEachEntry((type, media) -> {
            media.path("examples")
                    .forEachEntry((name, example) -> bodies.add(new Body(name, type, example.path("value"))));
            if (media.path("examples").isEmpty()) {
                bodies.add(new Body("", type, exampleOf(media)));
            }
        });
        // A file picker can have no example; the same routes take the file as the body too.
        bodies.removeIf(body -> body.type().equals("multipart/form-data") && bodies.size() > 1);
        return bodies.isEmpty() ? List.of(new Body("", "", MissingNode.getInstance())) : bodies;
    }

    private static String address(Operation operation) {
        String path = operation.path();
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        for (JsonNode parameter : operation.spec().path("parameters")) {
            String name = parameter.path("name").asString();
            JsonNode example = exampleOf(parameter);
            if (example.isMissingNode()) {
                assertThat(parameter.path("required").asBoolean(false))
                        .as(name + " is required, and has no example")
                        .isFalse();
            } else if (parameter.path("in").asString().equals("path")) {
                path = path.replace("{" + name + "}", encode(example.asString()));
            } else if (example.isObject()) {
                example.forEachEntry((member, value) -> query.add(encode(member) + "=" + encode(value.asString())));
            } else {
                query.add(encode(name) + "=" + encode(example.asString()));
            }
        }
        return path + query;
    }

    private static JsonNode exampleOf(JsonNode holder) {
        return Stream.of("/example", "/schema/example", "/schema/default")
                .map(holder::at)
                .filter(example -> !example.isMissingNode())
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    /** Swagger UI asks for the first type of the first answer. */
    private static String accept(Operation operation) {
        return operation.spec().at("/responses/200/content").propertyNames().stream()
                .findFirst()
                .orElse("*/*");
    }

    private static String name(Operation operation, Body body) {
        return String.join(" ", operation.method(), operation.path(), body.type(), body.name())
                .strip();
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
