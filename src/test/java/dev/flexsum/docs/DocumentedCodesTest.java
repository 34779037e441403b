package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DocumentedCodesTest {
    private static final Pattern REFUSAL =
            Pattern.compile("(?:Refusal\\.(?:tooLarge|unanswerable)\\(|Kind\\.[A-Z_]+,)\\s*\"([a-z-]+)\"");

    @Test
    void theManualListsTheCodeOfEveryRefusal() throws IOException {
        Set<String> codes = new TreeSet<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                REFUSAL.matcher(Files.readString(file)).results().forEach(found -> codes.add(found.group(1)));
            }
        }
        String manual = Files.readString(Path.of("docs/api.md"));

        assertThat(codes).contains("tag-unusable", "precondition-failed");
        assertThat(codes).filteredOn(code -> !manual.contains("`" + code + "`")).isEmpty();
    }
}
