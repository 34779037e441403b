package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flexsum.testing.Api;
import dev.flexsum.testing.Metrics;
import java.io.IOException;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

/** Holds {@code docs/operations.md} against the settings records and the metrics. */
class OperationsPageTest {
    /** A default is given in code type; one that is worked out or absent is given in words, and is empty here. */
    record Setting(String name, String byDefault) {}

    private static final List<Setting> WITHOUT_A_RECORD =
            List.of(new Setting("flexsum.data-dir", "./data"), new Setting("flexsum.demo", "false"));

    @Test
    void everySettingIsListedOnceWithItsDefault() throws IOException {
        Stream<Setting> listed = rows("(flexsum\\.[^`]+)` \\| (?:`([^`]+)` \\|)?")
                .map(row -> new Setting(row.group(1), row.group(2) == null ? "" : row.group(2)));

        assertThat(listed)
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(WITHOUT_A_RECORD.stream(), declared()).toList());
    }

    @Test
    void everyListedMetricIsExported() throws IOException {
        Api api = Api.shared();
        api.post("/fleets/demo/aggregate", "{}").ok();
        api.get("/unknown");
        List<String> listed = rows("([a-z]+_[a-z_]+)`")
                .map(row -> "# TYPE " + row.group(1) + " ")
                .toList();

        await().untilAsserted(() -> assertThat(Metrics.of(api).text()).contains(listed));
    }

    private static Stream<MatchResult> rows(String start) throws IOException {
        return Pattern.compile("(?m)^\\| `" + start)
                .matcher(Files.readString(Path.of("docs/operations.md")))
                .results();
    }

    private static Stream<Setting> declared() {
        var scanner = new ClassPathScanningCandidateComponentProvider(false);
        scanner.addIncludeFilter(new AnnotationTypeFilter(ConfigurationProperties.class));
        return scanner.findCandidateComponents("dev.flexsum").stream()
                .map(found -> ClassUtils.resolveClassName(found.getBeanClassName(), null))
                .flatMap(type -> settings(
                        type.getAnnotation(ConfigurationProperties.class).value(), type));
    }

    private static Stream<Setting> settings(String prefix, Class<?> type) {
        return Arrays.stream(type.getDeclaredConstructors()[0].getParameters())
                .flatMap(member -> settings(prefix, member));
    }

    private static Stream<Setting> settings(String prefix, Parameter member) {
        Name renamed = member.getAnnotation(Name.class);
        String own = renamed == null ? member.getName() : renamed.value();
        String name = prefix + "." + own.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
        if (member.getParameterizedType() instanceof ParameterizedType list
                && list.getActualTypeArguments()[0] instanceof Class<?> element
                && element.isRecord()) {
            return settings(name + "[n]", element);
        }
        DefaultValue byDefault = member.getAnnotation(DefaultValue.class);
        return Stream.of(new Setting(name, byDefault == null ? "" : String.join(",", byDefault.value())));
    }
}
