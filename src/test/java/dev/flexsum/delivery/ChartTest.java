package dev.flexsum.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.marcnuri.helm.LintResult;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ChartTest {
    private final Chart chart = Chart.forUtility();

    @Test
    void passesStrictLint() {
        LintResult lint = Chart.HELM.lint().strict().call();

        assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
    }

    @Test
    void everySelectorFindsThePods() {
        JsonNode labels = chart.spec("Deployment").at("/template/metadata/labels");

        assertThat(List.of(
                        chart.spec("Deployment").at("/selector/matchLabels"),
                        chart.all("Service").get(0).at("/spec/selector"),
                        chart.all("Service").get(1).at("/spec/selector"),
                        chart.spec("PodDisruptionBudget").at("/selector/matchLabels"),
                        chart.spec("NetworkPolicy").at("/podSelector/matchLabels")))
                .allMatch(selector -> selects(selector, labels));
        assertThat(chart.spec("HorizontalPodAutoscaler").at("/scaleTargetRef/name"))
                .isEqualTo(chart.all("Deployment").get(0).at("/metadata/name"));
    }

    @Test
    void theMonitorReachesTheManagementPortAndTheIngressDoesNot() {
        JsonNode monitor = chart.spec("ServiceMonitor");
        JsonNode backend = chart.spec("Ingress").at("/rules/0/http/paths/0/backend/service");

        assertThat(chart.all("Service"))
                .filteredOn(service -> selects(monitor.at("/selector/matchLabels"), service.at("/metadata/labels")))
                .singleElement()
                .returns(monitor.at("/endpoints/0/port"), service -> service.at("/spec/ports/0/name"));
        assertThat(chart.all("Service"))
                .filteredOn(service -> service.at("/metadata/name").equals(backend.path("name")))
                .singleElement()
                .returns(List.of("http"), service -> service.findValuesAsString("targetPort"));
    }

    @Test
    void thePodIsLockedDownAndOutlivesItsShutdown() {
        assertThat(chart.pod().at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
        assertThat(chart.container()
                        .at("/securityContext/readOnlyRootFilesystem")
                        .asBoolean())
                .isTrue();
        assertThat(chart.container().path("volumeMounts").findValuesAsString("mountPath"))
                .containsExactly("/tmp", "/ca");
        assertThat(chart.all("Secret")).isEmpty();
        assertThat(Chart.with(Map.of("shutdownSeconds", "600"))
                        .pod()
                        .path("terminationGracePeriodSeconds")
                        .asInt())
                .isGreaterThan(605);
    }

    @Test
    void byDefaultAKeyIsNeededAndOnlyTheNamespaceMayCall() {
        Chart plain = Chart.with(Map.of());

        assertThat(plain.container().path("env").findValuesAsString("name"))
                .contains("FLEXSUM_ACCESS_APIKEYS_0_SHA256")
                .doesNotContain("FLEXSUM_ACCESS_GATEWAY");
        assertThat(plain.spec("NetworkPolicy").at("/ingress/0/from")).hasToString("[{\"podSelector\":{}}]");
        assertThat(plain.all("Ingress")).isEmpty();
    }

    @Test
    void replicasAreLeftToTheAutoscalerWhileItIsOn() {
        Chart fixed = Chart.with(Map.of("autoscaling.enabled", "false", "replicas", "3"));

        assertThat(chart.spec("Deployment").has("replicas")).isFalse();
        assertThat(fixed.spec("Deployment").path("replicas").asInt()).isEqualTo(3);
        assertThat(fixed.all("HorizontalPodAutoscaler")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "replicaCount, 3, replicaCount",
        "heapPercent, 100, heapPercent",
        "database.url, jdbc:h2:mem:x, url",
        "access.jwt.issuerUri, https://login.example, audiences",
        "access.gateway, true, networkPolicy.apiFrom"
    })
    void unsoundValuesAreRefusedByName(String key, String value, String named) {
        assertThatThrownBy(() -> Chart.with(Map.of(key, value))).hasMessageContaining(named);
    }

    private static boolean selects(JsonNode selector, JsonNode labels) {
        return !selector.isEmpty() && labels.properties().containsAll(selector.properties());
    }
}
