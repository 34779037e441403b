package dev.flexsum.console;

import dev.flexsum.testing.TestDirectories;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The one browser that the tests share. Where there is none they are skipped, unless {@code CI} is set. */
final class Chromium implements ExecutionCondition {
    static final Path DOWNLOADS = TestDirectories.create("downloads");

    private static final String MISSING = "chromium and chromedriver are not both on the PATH";
    private static final Optional<File> BROWSER = onPath("chromium", "chromium-browser", "google-chrome");
    private static final Optional<File> DRIVER = onPath("chromedriver");

    /** Selenium warns that it lacks bindings for this version of the DevTools protocol, which no test uses. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    private static @Nullable ChromeDriver running;

    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        if (BROWSER.isPresent() && DRIVER.isPresent()) {
            return ConditionEvaluationResult.enabled("there is a browser");
        }
        if (System.getenv("CI") != null) {
            throw new IllegalStateException(MISSING + ", and CI is set");
        }
        System.err.println("SKIPPED the browser tests of " + context.getDisplayName() + ": " + MISSING);
        return ConditionEvaluationResult.disabled(MISSING);
    }

    static synchronized ChromeDriver driver() {
        if (running == null) {
            SELENIUM.setLevel(Level.SEVERE);
            ChromeDriverService service = new ChromeDriverService.Builder()
                    .usingDriverExecutable(DRIVER.orElseThrow())
                    .build();
            running = new ChromeDriver(service, options());
            Runtime.getRuntime().addShutdownHook(new Thread(running::quit));
            running.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", "Europe/Berlin"));
            running.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", 1366, "height", 850, "deviceScaleFactor", 1, "mobile", false));
        }
        return running;
    }

    private static ChromeOptions options() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(BROWSER.orElseThrow())
                .addArguments("--headless", "--window-size=1400,1100", "--disable-gpu", "--disable-quic")
                .addArguments("--disable-background-networking", "--disable-component-update", "--disable-sync")
                .addArguments("--disable-dev-shm-usage")
                .setExperimentalOption("prefs", Map.of("download.default_directory", DOWNLOADS.toString()));
        options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
        // Chromium's sandbox will not start as root.
        return "root".equals(System.getProperty("user.name")) ? options.addArguments("--no-sandbox") : options;
    }

    static Optional<File> onPath(String... names) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
                .flatMap(directory -> Stream.of(names).map(name -> new File(directory, name)))
                .filter(File::canExecute)
                .findFirst();
    }
}
