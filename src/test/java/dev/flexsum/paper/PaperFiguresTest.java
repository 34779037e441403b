package dev.flexsum.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class PaperFiguresTest {

    @Test
    void theManualShowsWhatTheCodeGives() throws IOException {
        String manual = String.join("\n", Files.readAllLines(Path.of("docs/paper.md"))) + "\n";
        assertThat(PaperFigures.tables()).allSatisfy(table -> assertThat(manual).contains(table));
    }
}
