package dev.flexsum.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Api;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openapitools.openapidiff.core.OpenApiCompare;
import org.openapitools.openapidiff.core.model.ChangedOpenApi;
import org.openapitools.openapidiff.core.output.ConsoleRender;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Holds the documents in {@code openapi/} to what the service says of itself. */
class OpenApiDocumentTest {
    private static final Path DOCUMENT = Path.of("openapi", "flexsum.json");
    private static final Path BASELINE = Path.of("openapi", "baseline.json");
    private static final String WRITE = "mvn test -Dtest=OpenApiDocumentTest -Dopenapi.write=";

    private static final String DEVICE_TYPES = "/components/schemas/Device/discriminator/mapping";

    private static ObjectNode served;

    @BeforeAll
    static void fetchAndWriteIfAsked() throws IOException {
        served = (ObjectNode) Api.shared().root().get("/v3/api-docs").ok();
        served.putArray("servers").addObject().put("url", "http://127.0.0.1:8080");
        String write = System.getProperty("openapi.write", "");
        if (write.equals("document") || write.equals("baseline")) {
            Files.writeString(DOCUMENT, print(served));
        }
        if (write.equals("baseline")) {
            Files.writeString(BASELINE, print(served));
        }
    }

    @Test
    void theDocumentIsCurrent() throws IOException {
        assertThat(differences("", JsonMapper.shared().readTree(Files.readString(DOCUMENT)), served))
                .as("where %s is stale; write it again: %sdocument", DOCUMENT, WRITE)
                .isEmpty();
    }

    private static Stream<String> differences(String pointer, JsonNode kept, JsonNode current) {
        if (!kept.isObject() || !current.isObject()) {
            return kept.equals(current) ? Stream.empty() : Stream.of(pointer + ": " + kept + " is now " + current);
        }
        return Stream.concat(kept.propertyNames().stream(), current.propertyNames().stream())
                .distinct()
                .flatMap(name -> differences(pointer + "/" + name, kept.path(name), current.path(name)));
    }

    @Test
    void nothingThatTheBaselinePromisesIsBroken() throws IOException {
        JsonNode baseline = JsonMapper.shared().readTree(Files.readString(BASELINE));

        assertThat(breaks(baseline, withoutWhatMustBeStoredFirst(baseline)))
                .as("what would break clients of " + BASELINE)
                .isEmpty();
    }

    /**
     * The library calls every new alternative in an answer a break. A new device type, a named series, or a series in
     * a field that took only a number is in an answer only once somebody has stored one, so these alone are left out of
     * the comparison.
     */
    private static JsonNode withoutWhatMustBeStoredFirst(JsonNode baseline) {
        ObjectNode document = served.deepCopy();
        ObjectNode types = document.withObject(DEVICE_TYPES);
        Set<String> newTypes = new HashSet<>(types.propertyNames());
        newTypes.removeAll(baseline.at(DEVICE_TYPES).propertyNames());
        Set<String> newSchemas = new HashSet<>(Set.of("#/components/schemas/NamedSeries"));
        newSchemas.removeIf(reference -> baseline.at(reference.substring(1)).isObject());
        newTypes.forEach(type -> newSchemas.add(types.remove(type).asString()));
        for (JsonNode alternatives : document.findValues("oneOf")) {
            ((ArrayNode) alternatives)
                    .removeIf(schema -> newSchemas.contains(schema.path("$ref").asString()));
        }
        for (JsonNode words : document.findValues("enum")) {
            if (words.valueStream().anyMatch(word -> word.asString().equals("battery"))) {
                ((ArrayNode) words).removeIf(word -> newTypes.contains(word.asString()));
            }
        }
        baseline.at("/components/schemas")
                .forEachEntry((name, schema) -> schema.path("properties").forEachEntry((field, was) -> {
                    if (was.path("type").asString().equals("number")
                            && document.at("/components/schemas/" + name + "/properties/" + field)
                                    instanceof ObjectNode now
                            && now.at("/oneOf/0/type").asString().equals("number")) {
                        now.setAll((ObjectNode) now.remove("oneOf").get(0));
                    }
                }));
        return document;
    }

    @Test
    void theCheckSeesABreakingChange() {
        assertBreaking(api -> api.withObject("/paths").remove("/api/v1/fleets"));
        assertBreaking(api ->
                api.withObject("/components/schemas/FleetSummary/properties").remove("version"));
        assertBreaking(api ->
                api.withObject("/components/schemas/Written/properties/created").put("type", "string"));
        assertBreaking(api ->
                api.withArray("/components/schemas/BatteryDevice/required").add("finalSoc"));
        assertBreaking(api ->
                api.withObject("/components/schemas/DevicePatch/properties").remove("soc"));
    }

    @Test
    void everyReferenceLeadsSomewhere() {
        assertThat(served.findValuesAsString("$ref"))
                .isNotEmpty()
                .allSatisfy(reference -> assertThat(
                                served.at(reference.substring(1)).isObject())
                        .as(reference)
                        .isTrue());
    }

    @Test
    void aFieldGivesItsDefaultWithoutTheKeywordThatGeneratorsTakeForRequired() {
        JsonNode schemas = served.at("/components/schemas");
        JsonNode tolerance = schemas.at("/OptimizeRequest/properties/tolerance");

        assertThat(schemas.findParents("default")).isEmpty();
        assertThat(tolerance.path("x-default").asDouble()).isEqualTo(0.0001);
        assertThat(tolerance.path("description").asString()).endsWith("; 0.0001 by default");
    }

    @Test
    void theExampleOfADurationIsOne() {
        assertThat(served.findParents("format"))
                .filteredOn(schema -> schema.path("format").asString().equals("duration") && schema.has("example"))
                .isNotEmpty()
                .allSatisfy(schema -> assertThat(
                                Duration.parse(schema.path("example").asString()))
                        .isPositive());
    }

    private static void assertBreaking(Consumer<ObjectNode> change) {
        ObjectNode changed = served.deepCopy();
        change.accept(changed);
        assertThat(breaks(served, changed)).isNotEmpty();
    }

    /** The library lets an optional field vanish, which here would make a request a 400; so that is looked for too. */
    private static List<String> breaks(JsonNode before, JsonNode after) {
        List<String> breaks = new ArrayList<>();
        ChangedOpenApi change = OpenApiCompare.fromContents(print(before), print(after));
        if (change.isIncompatible()) {
            breaks.add(describe(change));
        }
        before.at("/components/schemas")
                .forEachEntry((name, schema) -> schema.path("properties").propertyNames().stream()
                        .filter(field -> !after.at("/components/schemas")
                                .path(name)
                                .path("properties")
                                .has(field))
                        .forEach(field -> breaks.add(name + " has lost its field " + field)));
        return breaks;
    }

    private static String describe(ChangedOpenApi change) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        new ConsoleRender().render(change, new OutputStreamWriter(text, StandardCharsets.UTF_8));
        return text.toString(StandardCharsets.UTF_8);
    }

    private static String print(JsonNode document) {
        Separators colon = Separators.createDefaultInstance().withObjectNameValueSpacing(Separators.Spacing.AFTER);
        DefaultPrettyPrinter printer =
                new DefaultPrettyPrinter(colon).withObjectIndenter(new DefaultIndenter("  ", "\n"));
        return JsonMapper.shared().writer().with(printer).writeValueAsString(document) + "\n";
    }
}
