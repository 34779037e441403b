package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.docs.ManualPage.Block;
import dev.flexsum.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the {@code curl} examples of every page in order, and follows its links. A new page is found by itself. */
class ExamplesTest {
    private static final String SCRIPT = "examples/tutorial.sh";
    private static final Pattern LINK = Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)");

    static Stream<ManualPage> pagesWithExamples() throws IOException {
        return ManualPage.all().stream().filter(page -> !page.examples().isEmpty());
    }

    @ParameterizedTest
    @MethodSource("pagesWithExamples")
    void examplesGiveTheAnswersThatAreShown(ManualPage page) throws IOException, InterruptedException {
        Terminal terminal = new Terminal(Api.shared());
        for (Example example : page.examples()) {
            example.check(terminal);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/tutorial.md", "docs/queries.md"})
    void everyRequestOnTheFirstPagesShowsItsAnswer(String path) {
        assertThat(ManualPage.read(path).examples()).isNotEmpty().allMatch(example -> example.answer() != null);
    }

    @Test
    void theTutorialsScriptHasTheCommandsOfItsPage() throws IOException {
        Stream<String> steps = Files.readAllLines(Path.of(SCRIPT)).stream()
                .dropWhile(line -> !line.startsWith("echo "))
                .filter(line -> !line.isEmpty() && !line.startsWith("echo "));

        assertThat(steps)
                .containsExactlyElementsOf(ManualPage.read("docs/tutorial.md").examples().stream()
                        .flatMap(example -> example.commands().lines())
                        .toList());
    }

    @Test
    void theTutorialsScriptRunsTwiceAndStopsAtARefusal() throws IOException, InterruptedException {
        Terminal terminal = new Terminal(Api.shared());
        String script = "no_proxy='*' API=$API bash " + SCRIPT + "\n";

        Terminal.Result twice = terminal.run(script + script);
        Terminal.Result refused = terminal.run("echo time,price > examples/prices.csv\n" + script);

        assertThat(twice.succeeded()).as(twice.output()).isTrue();
        assertThat(twice.output()).containsSubsequence("7. Remove", "1. Register", "7. Remove");
        assertThat(refused.succeeded()).isFalse();
        assertThat(refused.output()).contains("2. Store", "\"code\"").doesNotContain("3. Plan");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"value\": 2.26}",
                "{\"value\": 2}",
                "{\"value\": 2.253}",
                "{\"value\": \"2.251\"}",
                "{\"cost\": 2.25}",
                "{\"kw\": [1]}",
                "{\"kw\": [2, 1]}",
                "{\"status\": \"feasible\"}"
            })
    void aWrongAnswerIsNoticed(String shown) {
        String real = "{\"status\": \"optimal\", \"value\": 2.251, \"kw\": [1, 2]}";
        Example.assertShows(new Block("json", "{\"value\": 2.25, \"kw\": [1, 2]}"), real, "");

        assertThatThrownBy(() -> Example.assertShows(new Block("json", shown), real, ""))
                .isInstanceOf(AssertionError.class);
    }

    @Test
    void linksLeadToFilesAndHeadings() throws IOException {
        for (ManualPage page : ManualPage.all()) {
            for (Matcher link = LINK.matcher(page.text()); link.find(); ) {
                Path target =
                        link.group(1).isEmpty() ? page.path() : page.path().resolveSibling(link.group(1));
                assertThat(target).as("link in %s", page).exists();
                if (link.group(2) != null) {
                    assertThat(ManualPage.read(target.toString()).anchors())
                            .as("link from %s to %s", page, target)
                            .contains(link.group(2));
                }
            }
        }
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        String readme = ManualPage.read("README.md").text();

        assertThat(ManualPage.all().stream().skip(1))
                .allMatch(page -> readme.contains("(docs/" + page.path().getFileName() + ")"));
    }
}
