package dev.flexsum.delivery;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** The chart as Helm renders it. */
record Chart(List<JsonNode> resources) {
    static final Helm HELM = new Helm(Path.of("helm/flexsum"));

    static Chart with(Map<String, String> values) {
        TemplateCommand template = template();
        values.forEach(template::set);
        return new Chart(Yaml.documents(template.call()));
    }

    /** With every option on. */
    static Chart forUtility() {
        return new Chart(Yaml.documents(template()
                .withValuesFile(Path.of("src/test/resources/delivery/utility-values.yaml"))
                .call()));
    }

    private static TemplateCommand template() {
        return HELM.template().withName("grid").withNamespace("power").withKubeVersion("1.30.0");
    }

    List<JsonNode> all(String kind) {
        return resources.stream()
                .filter(resource -> resource.path("kind").asString().equals(kind))
                .toList();
    }

    JsonNode spec(String kind) {
        return all(kind).get(0).path("spec");
    }

    JsonNode pod() {
        return spec("Deployment").at("/template/spec");
    }

    JsonNode container() {
        return pod().at("/containers/0");
    }
}
