package dev.flexsum.docs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Markdown page of the manual, or one section of it. */
record ManualPage(Path path, String text) {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");

    /** A fenced block of code. */
    record Block(String language, String text) {}

    static ManualPage read(String path) {
        try {
            return new ManualPage(Path.of(path), String.join("\n", Files.readAllLines(Path.of(path))) + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The README and every page under {@code docs}. */
    static List<ManualPage> all() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("docs"))) {
            Stream<String> pages = files.map(Path::toString).filter(name -> name.endsWith(".md"));
            return Stream.concat(Stream.of("README.md"), pages.sorted())
                    .map(ManualPage::read)
                    .toList();
        }
    }

    /** The part from the second-level heading that starts with these words to the next such heading. */
    ManualPage section(String title) {
        return Arrays.stream(text.split("(?m)^## "))
                .filter(part -> part.startsWith(title))
                .findFirst()
                .map(part -> new ManualPage(path, part))
                .orElseThrow(() -> new AssertionError(path + " has no section " + title));
    }

    List<Block> blocks() {
        return BLOCK.matcher(text).results().map(ManualPage::block).toList();
    }

    /** Each shell block that calls the service, with the JSON or XML block that follows it under the same heading. */
    List<Example> examples() {
        List<MatchResult> blocks = BLOCK.matcher(text).results().toList();
        List<Example> examples = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            Block request = block(blocks.get(i));
            if (Example.isRequest(request)) {
                boolean answered = i + 1 < blocks.size() && answers(blocks.get(i + 1), blocks.get(i));
                examples.add(new Example(request.text(), answered ? block(blocks.get(i + 1)) : null));
            }
        }
        return examples;
    }

    /** The cells of each row of the tables whose first column has this title. */
    List<List<String>> rows(String firstColumn) {
        return Arrays.stream(text.split("\n\n"))
                .filter(paragraph -> paragraph.startsWith("| " + firstColumn + " |"))
                .flatMap(table -> table.lines().skip(2))
                .map(row -> Arrays.stream(row.substring(1).split("(?<!\\\\)\\|"))
                        .map(String::strip)
                        .toList())
                .toList();
    }

    /** The fragments by which a link can name each heading, as GitHub makes them. */
    List<String> anchors() {
        return HEADING.matcher(BLOCK.matcher(text).replaceAll(""))
                .results()
                .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
                .map(title -> title.replaceAll("[^\\p{L}\\d _-]", "").replace(' ', '-'))
                .toList();
    }

    private boolean answers(MatchResult answer, MatchResult request) {
        return List.of("json", "xml").contains(answer.group(1))
                && !HEADING.matcher(text.substring(request.end(), answer.start()))
                        .find();
    }

    private static Block block(MatchResult match) {
        return new Block(match.group(1), match.group(2));
    }

    @Override
    public String toString() {
        return path.toString();
    }
}
