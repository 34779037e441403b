package dev.flexsum.delivery;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** The variables that a container gets, worked out from the files as Docker and Kubernetes would. */
final class Environments {
    private static final Pattern IMAGE_VARIABLE = Pattern.compile("(?m)^ENV (\\w+)=\"?(.*?)\"?$");

    private Environments() {}

    static JsonNode composeServices() throws IOException {
        return Yaml.documents(Files.readString(Path.of("docker-compose.yml")))
                .get(0)
                .path("services");
    }

    /** With nothing set in the shell, so every default applies. */
    static Map<String, String> ofCompose() throws IOException {
        Map<String, String> variables = ofImage();
        composeServices()
                .at("/flexsum/environment")
                .forEachEntry(
                        (name, value) -> variables.put(name, value.asString().replaceAll("\\$\\{\\w+:-(.*)}", "$1")));
        return variables;
    }

    /** The secrets are named as {@code secret/key}. */
    static Map<String, String> ofChart(Chart chart, Map<String, String> secrets) throws IOException {
        Map<String, String> variables = ofImage();
        for (JsonNode variable : chart.container().path("env")) {
            String value = valueOf(variable, chart, secrets);
            for (Map.Entry<String, String> earlier : variables.entrySet()) {
                value = value.replace("$(" + earlier.getKey() + ")", earlier.getValue());
            }
            variables.put(variable.path("name").asString(), value);
        }
        return variables;
    }

    private static String valueOf(JsonNode variable, Chart chart, Map<String, String> secrets) {
        if (variable.has("value")) {
            return variable.path("value").stringValue();
        }
        JsonNode secret = variable.at("/valueFrom/secretKeyRef");
        if (secret.isObject()) {
            String name =
                    secret.path("name").asString() + "/" + secret.path("key").asString();
            return Objects.requireNonNull(secrets.get(name), name);
        }
        String resource = variable.at("/valueFrom/resourceFieldRef/resource").stringValue();
        return chart.container().at("/resources/" + resource.replace('.', '/')).stringValue();
    }

    static Map<String, String> ofImage() throws IOException {
        Map<String, String> variables = new LinkedHashMap<>();
        IMAGE_VARIABLE
                .matcher(Files.readString(Path.of("Dockerfile")))
                .results()
                .forEach(line -> variables.put(line.group(1), line.group(2)));
        return variables;
    }
}
