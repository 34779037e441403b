package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.flexsum.testing.Client;
import dev.flexsum.testing.TestDirectories;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A reader's shell, with {@code $API} set, in a directory that holds only a copy of the files in {@code examples}. The
 * manual's address is replaced by that of a test service, and each fleet but the demo gets a private name, so that a
 * page cannot depend on another page or test.
 */
final class Terminal {
    private static final String DOCUMENTED_ORIGIN = "http://127.0.0.1:8080";
    private static final Path EXAMPLES = Path.of("examples");
    private static final String PREAMBLE = """
            set -e -o pipefail
            curl() { command curl --disable --silent --show-error --fail-with-body --noproxy '*' --max-time 120 "$@"; }
            """;

    private final String origin;
    private final Path directory = TestDirectories.create("manual");
    private final String fleetPrefix = UUID.randomUUID() + "-";

    record Result(boolean succeeded, String output) {}

    Terminal(Client service) throws IOException {
        if (System.getenv("CI") == null) {
            assumeTrue(isOnPath("bash") && isOnPath("curl"), "bash or curl is not on the PATH");
        }
        this.origin = service.origin();
        Files.createDirectory(directory.resolve(EXAMPLES));
        try (Stream<Path> files = Files.list(EXAMPLES)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Files.copy(file, directory.resolve(file));
            }
        }
    }

    Result run(String commands) throws IOException, InterruptedException {
        String script = commands.replace(DOCUMENTED_ORIGIN, origin)
                .replace("$API", origin + "/api/v1")
                .replaceAll("/fleets/(?!demo\\b)", "/fleets/" + fleetPrefix);
        assertThat(script.lines().filter(line -> line.contains("curl ")))
                .as("an example calls the service, and nothing else")
                .allMatch(line -> line.contains(origin + "/"));
        Path file = Files.writeString(directory.resolve("example.sh"), PREAMBLE + script);
        Process shell = new ProcessBuilder("bash", file.toString())
                .directory(directory.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        shell.getOutputStream().close();
        String output = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Result(shell.waitFor() == 0, output.replace(fleetPrefix, ""));
    }

    private static boolean isOnPath(String program) {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }
}
