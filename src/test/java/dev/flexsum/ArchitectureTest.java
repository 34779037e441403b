package dev.flexsum;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A request flows down the layers and never back up. */
class ArchitectureTest {
    private static final Path SOURCES = Path.of("src/main/java/dev/flexsum");
    private static final JavaClasses SERVICE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.flexsum");

    /** What each package may use, beside {@code fault} and {@code work}, which all may. */
    private static final Map<String, String> MAY_USE = Map.ofEntries(
            Map.entry("web", "formats query fleet json market optimize aggregate device network linalg settings"),
            Map.entry("demo", "formats query fleet optimize device network"),
            Map.entry("formats", "json device network geometry linalg settings"),
            Map.entry("query", "fleet market optimize aggregate decompose device geometry network linalg settings"),
            Map.entry("fleet", "device network settings"),
            Map.entry("json", "device settings"),
            Map.entry("market", "optimize network geometry linprog linalg"),
            Map.entry("optimize", "aggregate network geometry linprog linalg"),
            Map.entry("linprog", "linalg"),
            Map.entry("aggregate", "decompose geometry linalg"),
            Map.entry("decompose", "geometry linalg"),
            Map.entry("device", "geometry linalg"),
            Map.entry("network", "linalg"),
            Map.entry("geometry", "linalg"),
            Map.entry("linalg", ""),
            Map.entry("settings", ""),
            Map.entry("work", ""),
            Map.entry("fault", ""));

    @Test
    void eachPackageUsesOnlyThoseBelowIt() {
        MAY_USE.forEach((user, used) -> {
            List<String> allowed = Arrays.asList((user + " fault work " + used).split(" "));
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(Stream.of(user)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(MAY_USE.keySet().stream().filter(name -> !allowed.contains(name))))
                    .allowEmptyShould(true)
                    .check(SERVICE);
        });
    }

    /** Goes by the sources, since the use of a constant leaves no trace in a class file. */
    @Test
    void nothingIsAllowedThatIsNotUsed() throws IOException {
        for (Map.Entry<String, String> rule : MAY_USE.entrySet()) {
            String sources = sourcesOf(rule.getKey());
            assertThat(rule.getValue().split(" ", -1))
                    .filteredOn(used -> !used.isEmpty() && !sources.contains("dev.flexsum." + used + "."))
                    .as("what %s may use and does not", rule.getKey())
                    .isEmpty();
        }
    }

    private static String sourcesOf(String name) throws IOException {
        StringBuilder sources = new StringBuilder();
        try (Stream<Path> files = Files.walk(SOURCES.resolve(name))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                sources.append(Files.readString(file));
            }
        }
        return sources.toString();
    }

    @Test
    void everyPackageHasItsPlaceAndNoneIsInACycle() {
        classes()
                .that()
                .resideOutsideOfPackage("dev.flexsum")
                .should()
                .resideInAnyPackage(packages(MAY_USE.keySet().stream()))
                .check(SERVICE);
        slices().matching("dev.flexsum.(*)..").should().beFreeOfCycles().check(SERVICE);
    }

    /** Each package counts for itself here, so a sub-package may use its parent or be used by it, but not both. */
    @Test
    void noSubPackageIsInACycle() {
        slices().matching("dev.flexsum.(**)").should().beFreeOfCycles().check(SERVICE);
    }

    @Test
    void everyPackageSaysItsJobAndIsNullMarked() throws IOException {
        try (Stream<Path> paths = Files.walk(SOURCES)) {
            assertThat(paths.filter(Files::isDirectory))
                    .isNotEmpty()
                    .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                            .content()
                            .startsWith("/**")
                            .contains("@NullMarked"));
        }
    }

    @Test
    void noNameStandsForTwoClasses() {
        assertThat(SERVICE.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
                .filteredOn(name -> !name.equals("package-info"))
                .doesNotHaveDuplicates();
    }

    @Test
    void theSolversPartsKnowNothingOfItsEntryPoints() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(
                        Stream.of("objective", "problem", "coupling", "dual").map(part -> "optimize." + part)))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.flexsum.optimize", "dev.flexsum.optimize.modes", "dev.flexsum.optimize.ties")
                .check(SERVICE);
    }

    @Test
    void theMathematicsKnowsNoSpringJsonOrSql() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(Stream.of(
                        "market",
                        "optimize",
                        "aggregate",
                        "decompose",
                        "device",
                        "network",
                        "geometry",
                        "linprog",
                        "linalg",
                        "work",
                        "fault")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.springframework..", "tools.jackson..", "com.fasterxml..", "io.swagger..", "java.sql..")
                .check(SERVICE);
    }

    @Test
    void httpStaysInTheWebLayer() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.flexsum.web..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("jakarta.servlet..", "org.springframework.http..", "org.springframework.web..")
                .check(SERVICE);
    }

    @Test
    void sqlStaysInTheRegistry() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.flexsum.fleet..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "javax.sql..", "org.springframework.jdbc..")
                .check(SERVICE);
    }

    private static String[] packages(Stream<String> names) {
        return names.map(name -> "dev.flexsum." + name + "..").toArray(String[]::new);
    }
}
