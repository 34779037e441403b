package dev.flexsum.web.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Sends files to the shared service. Parameters are written as {@code name=value}, unescaped. */
final class Uploads {
    private Uploads() {}

    static Answer send(String path, byte[] file, String... parameters) {
        return Api.shared().send("POST", path + query(parameters), "text/csv", file);
    }

    static Answer send(String path, String file, String... parameters) {
        return send(path, file.getBytes(UTF_8), parameters);
    }

    static Answer form(String path, Map<String, String> fields, String... files) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        String part = "--cut\r\nContent-Disposition: form-data; name=\"%s\"%s\r\n\r\n%s\r\n";
        Arrays.stream(files)
                .forEach(file -> body.writeBytes(
                        part.formatted("file", "; filename=\"f\"", file).getBytes(UTF_8)));
        fields.forEach(
                (name, value) -> body.writeBytes(part.formatted(name, "", value).getBytes(UTF_8)));
        body.writeBytes("--cut--\r\n".getBytes(UTF_8));
        return Api.shared().send("POST", path, "multipart/form-data; boundary=cut", body.toByteArray());
    }

    /** The devices of a new fleet that is made of a file. */
    static JsonNode imported(byte[] file, String... parameters) {
        String devices = Api.newFleet() + "/devices";
        send(devices, file, parameters).ok();
        return Api.shared().get(devices).ok().path("devices");
    }

    static JsonNode imported(String file, String... parameters) {
        return imported(file.getBytes(UTF_8), parameters);
    }

    /** The detail of the problem with which a file of devices is refused. */
    static String refused(String file, String... parameters) {
        Answer answer = send(Api.newFleet() + "/devices", file, parameters);
        assertThat(answer.status()).as(answer.text()).isEqualTo(400);
        return answer.json().path("detail").asString();
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }

    static double[] numbers(JsonNode array) {
        return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    static String query(String... parameters) {
        return Arrays.stream(parameters)
                .map(pair -> URLEncoder.encode(pair, UTF_8).replaceFirst("%3D", "="))
                .collect(Collectors.joining("&", parameters.length == 0 ? "" : "?", ""));
    }
}
