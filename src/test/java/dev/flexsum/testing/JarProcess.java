package dev.flexsum.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The packaged jar as a process of its own, in an empty directory. For tests named *IT. Closing kills it. */
public final class JarProcess implements AutoCloseable {
    /** Starts sooner, for tests that compute little. */
    public static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    private final Process process;
    private final Path log;

    private JarProcess(Process process, Path log) {
        this.process = process;
        this.log = log;
    }

    /** Starts the jar with exactly these arguments, and these variables added to the environment. Does not wait. */
    public static JarProcess start(List<String> jvmOptions, Map<String, String> environment, List<String> arguments) {
        Path directory = TestDirectories.create("jar");
        Path log = directory.resolve("log");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions);
        command.addAll(List.of(
                "-jar", Path.of("target", "flexsum.jar").toAbsolutePath().toString()));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        try {
            return new JarProcess(builder.start(), log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts the jar on a port. Does not wait. */
    public static JarProcess start(List<String> jvmOptions, int port, List<String> settings) {
        List<String> arguments = new ArrayList<>(settings);
        arguments.add("--server.port=" + port);
        return start(jvmOptions, Map.of(), arguments);
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0)) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until the readiness probe on a port passes, and gives a client for that port. */
    public Client awaitReady(int port) {
        Client client = new Client(port);
        await().atMost(Duration.ofMinutes(2))
                .ignoreException(UncheckedIOException.class)
                .until(() -> !process.isAlive()
                        || client.root().get("/actuator/health/readiness").status() == 200);
        if (!process.isAlive()) {
            throw new AssertionError("the service did not start:\n" + log());
        }
        return client;
    }

    /** For its pid and exit code, and to stop it gently. */
    public Process process() {
        return process;
    }

    public String log() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** As {@code kill -9}. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
