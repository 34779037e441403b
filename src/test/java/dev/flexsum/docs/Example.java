package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.docs.ManualPage.Block;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Shell commands from the manual, and the answer that it shows for them. A shown answer may leave out fields and round
 * numbers to two or more decimals, but may not add fields or shorten arrays. In XML, "…" stands for what is left out.
 */
record Example(String commands, @Nullable Block answer) {
    private static final int LEAST_DECIMALS = 2;

    /** Commands that start a service of their own are not meant for one that is running. */
    static boolean isRequest(Block block) {
        return block.language().equals("sh")
                && block.text().contains("curl ")
                && !block.text().contains("java -jar");
    }

    /** The commands must succeed, unless the answer that is shown is a problem. */
    void check(Terminal terminal) throws IOException, InterruptedException {
        Terminal.Result result = terminal.run(commands);
        boolean refusalShown = answer != null
                && answer.language().equals("json")
                && json(answer.text()).has("code");
        assertThat(result.succeeded())
                .as("success of%n%s%s", commands, result.output())
                .isEqualTo(!refusalShown);
        if (answer != null) {
            assertShows(answer, result.output(), commands);
        }
    }

    static void assertShows(Block shown, String real, String context) {
        if (shown.language().equals("json")) {
            assertShows(json(shown.text()), json(real), context + "\n" + real + "\nat ");
        } else {
            assertThat(real)
                    .as(context)
                    .containsSubsequence(Arrays.stream(shown.text().split("[…\n]"))
                            .map(String::strip)
                            .filter(part -> !part.isEmpty())
                            .toList());
        }
    }

    private static void assertShows(JsonNode shown, JsonNode real, String place) {
        assertThat(real.getNodeType()).as("%s", place).isEqualTo(shown.getNodeType());
        if (shown.isObject()) {
            shown.properties()
                    .forEach(field ->
                            assertShows(field.getValue(), real.path(field.getKey()), place + "/" + field.getKey()));
        } else if (shown.isArray()) {
            assertThat(real.size()).as("%s: length", place).isEqualTo(shown.size());
            for (int i = 0; i < shown.size(); i++) {
                assertShows(shown.get(i), real.get(i), place + "/" + i);
            }
        } else if (shown.isNumber()) {
            int decimals = Math.max(
                    LEAST_DECIMALS, BigDecimal.valueOf(shown.asDouble()).scale());
            assertThat(real.asDouble())
                    .as("%s", place)
                    .isCloseTo(shown.asDouble(), within(0.51 * Math.pow(10, -decimals)));
        } else {
            assertThat(real.asString()).as("%s", place).isEqualTo(shown.asString());
        }
    }

    private static JsonNode json(String text) {
        return JsonMapper.shared().readTree(text);
    }
}
