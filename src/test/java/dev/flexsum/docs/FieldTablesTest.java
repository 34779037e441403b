package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Api;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Compares the manual's tables of fields with the OpenAPI document: none may be missing, and none invented. */
class FieldTablesTest {
    private static final JsonNode OPEN_API = JsonMapper.shared().readTree(Path.of("openapi/flexsum.json"));
    private static final JsonNode DEVICE_SCHEMAS = OPEN_API.at("/components/schemas/Device/discriminator/mapping");
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");

    /** Pages that together are the reference for some routes, with those routes. */
    static Stream<Arguments> referencePages() {
        return Stream.of(Arguments.of(
                List.of("docs/queries.md", "docs/networks.md", "docs/envelopes.md", "docs/markets.md"),
                List.of(
                        "aggregate",
                        "devices/{id}/decompose",
                        "optimize",
                        "dispatch",
                        "powerflow",
                        "envelopes",
                        "reserve",
                        "offer")));
    }

    static Stream<String> deviceTypes() {
        return DEVICE_SCHEMAS.propertyNames().stream();
    }

    @ParameterizedTest
    @MethodSource("referencePages")
    void aPageListsTheFieldsOfItsRequestsAndAnswers(List<String> pages, List<String> routes) {
        Set<String> described = new HashSet<>();

        assertThat(listed(pages, "Request field"))
                .containsExactlyInAnyOrderElementsOf(fields(routes, "requestBody", described));
        assertThat(listed(pages, "Answer field"))
                .containsExactlyInAnyOrderElementsOf(fields(routes, "responses/200", described));
    }

    @ParameterizedTest
    @MethodSource("deviceTypes")
    void aDeviceTypeHasATableOfItsFieldsAndDefaults(String type) {
        ManualPage page = ManualPage.read("docs/devices.md");
        JsonNode schema = resolve(DEVICE_SCHEMAS.path(type).asString());
        List<String> required =
                schema.path("required").valueStream().map(JsonNode::asString).toList();
        Map<String, String> defaults = new TreeMap<>();
        Stream.of(page.section("Fields of every device"), page.section("`" + type + "`"))
                .flatMap(section -> section.rows("Field").stream())
                .forEach(row -> names(row.get(0)).forEach(name -> defaults.put(name, row.get(1))));

        assertThat(defaults.keySet())
                .containsExactlyInAnyOrderElementsOf(schema.path("properties").propertyNames());
        defaults.forEach((name, shown) -> {
            assertThat(shown.equals("required")).as("%s is required", name).isEqualTo(required.contains(name));
            JsonNode byDefault = schema.path("properties").path(name).path("x-default");
            if (byDefault.isNumber() || shown.matches("[\\d.]+")) {
                assertThat(byDefault.asString()).as("default of %s", name).isEqualTo(shown);
            }
        });
    }

    @ParameterizedTest
    @MethodSource("deviceTypes")
    void aDeviceTypeHasAnExampleThatTakesPartInAQueryWithoutAWarning(String type) {
        ManualPage section = ManualPage.read("docs/devices.md").section("`" + type + "`");
        JsonNode device = JsonMapper.shared().readTree(section.blocks().get(0).text());
        String fleet = Api.shared().register(List.of(device));

        JsonNode answer = Api.shared()
                .post(fleet + "/aggregate", "{\"instant\": {\"at\": \"2026-06-01T18:00:00+02:00\"}}")
                .ok();

        assertThat(device.path("type").asString()).isEqualTo(type);
        assertThat(answer.path("warnings")).isEmpty();
    }

    private static Set<String> listed(List<String> pages, String firstColumn) {
        Set<String> listed = new TreeSet<>();
        pages.stream()
                .flatMap(page -> ManualPage.read(page).rows(firstColumn).stream())
                .forEach(row -> names(row.get(0)).forEach(listed::add));
        return listed;
    }

    private static Stream<String> names(String cell) {
        return CODE.matcher(cell).results().map(code -> code.group(1));
    }

    private static Set<String> fields(List<String> routes, String body, Set<String> described) {
        Set<String> fields = new TreeSet<>();
        for (String route : routes) {
            JsonNode operation = OPEN_API.path("paths").required("/api/v1/fleets/{fleet}/" + route);
            collect(operation.requiredAt("/post/" + body + "/content/application~1json/schema"), "", described, fields);
        }
        return fields;
    }

    /** Names fields as in {@code limits[].maxImportKw}. A schema's members count only where it is first met. */
    private static void collect(JsonNode schema, String name, Set<String> described, Set<String> fields) {
        if (schema.has("items")) {
            collect(schema.get("items"), name + "[]", described, fields);
        } else if (schema.has("$ref") && described.add(schema.get("$ref").asString())) {
            JsonNode members = resolve(schema.get("$ref").asString()).path("properties");
            for (Map.Entry<String, JsonNode> member : members.properties()) {
                String path = name.isEmpty() ? member.getKey() : name + "." + member.getKey();
                fields.add(path);
                collect(member.getValue(), path, described, fields);
            }
        }
    }

    private static JsonNode resolve(String reference) {
        return OPEN_API.requiredAt(reference.substring(1));
    }
}
