package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Api;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Sends what the README's {@code curl} lines send, and follows the links of all pages. */
class ExamplesTest {
    private static final Pattern CURL =
            Pattern.compile("curl http://127\\.0\\.0\\.1:8080/api/v1(\\S+) -H 'Content-Type: ([^']+)' -d '([^']+)'");
    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]+)(#[^)]*)?\\)");

    @Test
    void curlLinesWorkAsTheyStand() throws IOException {
        String readme = Files.readString(Path.of("README.md"));

        List<JsonNode> answers = CURL.matcher(readme)
                .results()
                .map(line -> Api.shared()
                        .send(
                                "POST",
                                line.group(1),
                                line.group(2),
                                line.group(3).getBytes(StandardCharsets.UTF_8))
                        .ok())
                .toList();

        assertThat(answers).hasSize((int)
                readme.lines().filter(line -> line.startsWith("curl ")).count());
        assertThat(answers.get(0).get("created").asInt()).isEqualTo(2);
        // The battery sells its 5 kWh in the dearest hour, and the car takes 2, 9 and 9 kWh in the others.
        assertThat(answers.get(1).get("status").asString()).isEqualTo("optimal");
        assertThat(answers.get(1).get("value").asDouble())
                .isCloseTo(-5 * 0.34 + 2 * 0.31 + 9 * 0.22 + 9 * 0.15, within(1e-3));
        assertThat(answers.get(2).at("/envelope/maxKw/0").asDouble()).isEqualTo(16);
    }

    @Test
    void linksLeadToFiles() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            for (Path page : Stream.concat(Stream.of(Path.of("README.md")), docs.filter(Files::isRegularFile))
                    .toList()) {
                for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
                    assertThat(page.resolveSibling(link.group(1)))
                            .as("link in %s", page)
                            .exists();
                }
            }
        }
    }
}
