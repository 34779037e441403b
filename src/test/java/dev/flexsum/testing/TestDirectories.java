package dev.flexsum.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Directories for what outlives one test, under the build's own directory. */
public final class TestDirectories {
    private TestDirectories() {}

    public static Path create(String purpose) {
        try {
            return Files.createTempDirectory(Files.createDirectories(Path.of("target", "scratch")), purpose)
                    .toAbsolutePath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
