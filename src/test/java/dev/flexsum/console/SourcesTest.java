package dev.flexsum.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.caoccao.javet.exceptions.JavetException;
import com.caoccao.javet.interop.V8Host;
import com.caoccao.javet.interop.V8Runtime;
import com.caoccao.javet.values.reference.V8ValuePromise;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import tools.jackson.databind.json.JsonMapper;

/** The console's JavaScript passes TypeScript's strict checks, and it and the CSS are as Prettier would write them. */
class SourcesTest {
    private static final Path STATIC = Path.of("src/main/resources/static");
    private static final String WEBJARS = "classpath*:META-INF/resources/webjars/";

    private static V8Runtime v8;

    @BeforeAll
    static void loadTheTools() throws IOException, JavetException {
        v8 = V8Host.getV8Instance().createV8Runtime();
        for (String script : new String[] {
            WEBJARS + "typescript/*/lib/typescript.js",
            WEBJARS + "prettier/*/standalone.js",
            WEBJARS + "prettier/*/plugins/{name:babel|estree|postcss|html}.js",
            "classpath:console/checks.js"
        }) {
            for (Resource resource : resources(script)) {
                v8.getExecutor(resource.getContentAsString(UTF_8)).executeVoid();
            }
        }
    }

    @AfterAll
    static void close() throws JavetException {
        v8.close();
    }

    @Test
    void typesAreSoundAndNothingIsUnused() throws IOException, JavetException {
        Map<String, String> files = sources();
        files.put("/planted.js", "import { el } from './console/ui/dom.js'; el('input').valueAsNumber = 'one';");

        assertThat(typeErrors(files).lines()).singleElement().asString().startsWith("planted.js");
    }

    @Test
    void everyFileIsFormatted() throws IOException, JavetException {
        Map<String, String> files = sources();
        files.put("/planted.css", "a{color:red}");

        assertThat(unformatted(files).lines())
                .as("files for: npx prettier@3.9.6 --write " + STATIC)
                .containsExactly("/planted.css");
    }

    @Test
    void noTextCanBecomeMarkup() throws IOException {
        sources()
                .forEach((path, text) -> assertThat(text)
                        .as(path)
                        .doesNotContainPattern("(inner|outer|insertAdjacent|set)HTML|document\\.write|DOMParser"));
    }

    private static String typeErrors(Map<String, String> files) throws IOException, JavetException {
        Map<String, String> libraries = new HashMap<>();
        for (Resource library : resources(WEBJARS + "typescript/*/lib/lib.*.d.ts")) {
            libraries.put("/" + library.getFilename(), library.getContentAsString(UTF_8));
        }
        libraries.put(
                "/webjars/uplot/dist/uPlot.esm.d.ts",
                resources(WEBJARS + "uplot/*/dist/uPlot.d.ts")[0].getContentAsString(UTF_8));
        String config = Files.readString(Path.of("jsconfig.json"));
        return v8.getGlobalObject().invokeString("typeErrors", json(files), config, json(libraries));
    }

    private static String unformatted(Map<String, String> files) throws IOException, JavetException {
        String config = Files.readString(Path.of(".prettierrc.json"));
        try (V8ValuePromise paths = v8.getGlobalObject().invoke("unformatted", json(files), config)) {
            v8.await();
            return paths.getResult().toString();
        }
    }

    private static Map<String, String> sources() throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(STATIC)) {
            for (Path path : paths.filter(found -> found.toString().matches(".*\\.(js|css|html)"))
                    .toList()) {
                files.put("/" + STATIC.relativize(path), Files.readString(path));
            }
        }
        return files;
    }

    private static Resource[] resources(String pattern) throws IOException {
        return new PathMatchingResourcePatternResolver().getResources(pattern);
    }

    private static String json(Map<String, String> files) {
        return JsonMapper.shared().writeValueAsString(files);
    }
}
