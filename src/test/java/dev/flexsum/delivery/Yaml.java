package dev.flexsum.delivery;

import java.util.List;
import java.util.Objects;
import java.util.stream.StreamSupport;
import org.yaml.snakeyaml.LoaderOptions;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads YAML as JSON trees, which can be searched by pointer. */
final class Yaml {
    private Yaml() {}

    static List<JsonNode> documents(String text) {
        LoaderOptions strict = new LoaderOptions();
        strict.setAllowDuplicateKeys(false);
        return StreamSupport.stream(
                        new org.yaml.snakeyaml.Yaml(strict).loadAll(text).spliterator(), false)
                .filter(Objects::nonNull)
                .<JsonNode>map(JsonMapper.shared()::valueToTree)
                .toList();
    }
}
