package dev.flexsum.web.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Telemetry with {@code onError=skip}. */
class SkippedPatchesTest {
    private final String fleet = Api.shared()
            .register(
                    IntStream.range(0, 6).mapToObj(i -> """
                            {"id": "b%d", "type": "battery", "capacityKwh": 10, "soc": 0.5, "maxChargeKw": 5, "maxDischargeKw": 5}""".formatted(i)).collect(Collectors.joining(", ", "[", "]")));

    private Answer patch(String onError, String body) {
        return Api.shared().patch(fleet + "/devices?onError=" + onError, body.replace('\'', '"'));
    }

    private List<Double> socs() {
        return Api.shared().get(fleet + "/devices").ok().findValues("soc").stream()
                .map(JsonNode::asDouble)
                .toList();
    }

    @Test
    void goodPatchesAreStoredAndNoPartOfABadOne() {
        JsonNode answer = patch("skip", """
                {'devices': [{'id': 'b0', 'soc': 1.002}, {'id': 'gone', 'soc': 1}, {'id': 'b1', 'soc': 0.1}, 7, {'soc': 1},
                  {'id': 'b2', 'soc': 0.2, 'tags': 3, 'colour': 'red'}, {'id': 'b3', 'soc': 0.3, 'site': 'nowhere'},
                  {'id': 'b1', 'soc': 0.9}, {'id': 'b4', 'soc': 0.4, 'minSoc': 0.9, 'maxSoc': 0.8}, {'id': 'b5', 'soc': 1}]}""").ok();

        assertThat(answer.get("updated").asInt()).isEqualTo(2);
        assertThat(socs()).containsExactly(0.5, 0.1, 0.5, 0.5, 0.5, 1.0);
        assertThat(answer.get("skipped").findValuesAsString("pointer"))
                .startsWith(
                        "/devices/0/soc",
                        "/devices/1/id",
                        "/devices/3",
                        "/devices/4/id",
                        "/devices/5/tags",
                        "/devices/6/site",
                        "/devices/7/id")
                .hasSize(8);
        assertThat(answer.at("/skipped/0/detail").asString()).isEqualTo("must be a fraction from 0 to 1, not 1.002");
    }

    @Test
    void everySkippedPatchIsListedEvenIfNoneIsLeft() {
        JsonNode answer = patch(
                        "skip",
                        IntStream.range(0, 1500)
                                .mapToObj("{'id': 'gone-%d', 'soc': 1}"::formatted)
                                .collect(Collectors.joining(", ", "{'devices': [", "]}")))
                .ok();

        assertThat(answer.get("updated").asInt()).isZero();
        assertThat(answer.get("skipped").size()).isEqualTo(1500);
    }

    @Test
    void theFirstGoodPatchOfADeviceIsStoredWhateverBadOnesPrecedeIt() {
        JsonNode answer = patch("skip", """
                {'devices': [{'id': 'b0', 'soc': 'full'}, {'id': 'b0', 'soc': 1.002}, {'id': 'b0', 'site': 'nowhere'},
                  {'id': 'b0', 'site': 'b1'}, {'id': 'b0', 'soc': 0.1}, {'id': 'b0', 'soc': 0.2}, {'id': 'b0', 'site': 'b1'}]}""").ok();

        assertThat(socs()).containsExactly(0.1, 0.5, 0.5, 0.5, 0.5, 0.5);
        assertThat(answer.get("skipped").findValuesAsString("pointer"))
                .containsExactly(
                        "/devices/0/soc",
                        "/devices/1/soc",
                        "/devices/2/site",
                        "/devices/3/site",
                        "/devices/5/id",
                        "/devices/6/site");
        assertThat(answer.at("/skipped/4/detail").asString()).isEqualTo("is also the id of /devices/4");
        assertThat(patch("reject", "{'devices': [{'id': 'b0', 'soc': 2}, {'id': 'b0', 'soc': 1}]}")
                        .errors())
                .contains("/devices/1/id: is also the id of /devices/0");
    }

    @Test
    void aBatchOfWhichNothingIsLeftIsNoWrite() {
        JsonNode skipped = patch("skip", "{'devices': [{'id': 'gone'}, {'id': 'b0', 'site': 'nowhere'}]}")
                .ok();

        assertThat(skipped.get("version").asInt()).isEqualTo(1);
        assertThat(Api.shared().get(fleet).ok().get("version").asInt()).isEqualTo(1);
        assertThat(Api.shared()
                        .patch(fleet + "/devices", "{\"devices\": []}")
                        .ok()
                        .get("version")
                        .asInt())
                .as("without the parameter, an empty batch is a write")
                .isEqualTo(2);
    }

    @Test
    void aFaultOfTheWholeDocumentStillStoresNothing() {
        patch("skip", "{'devices': [{'id': 'b0', 'soc': 1}, {'id': 'gone'}], 'more': 1}")
                .problem(400, "invalid-input");
        patch("reject", "{'devices': [{'id': 'b0', 'soc': 1}, {'id': 'gone'}]}").problem(404, "device-not-found");

        assertThat(patch("ignore", "{'devices': [{'id': 'b0', 'soc': 1}]}").status())
                .isEqualTo(400);
        assertThat(socs()).containsOnly(0.5);
    }
}
