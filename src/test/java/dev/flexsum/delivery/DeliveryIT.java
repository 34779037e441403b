package dev.flexsum.delivery;

import static dev.flexsum.testing.ApiKeys.sha256;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.flexsum.testing.Client;
import dev.flexsum.testing.Gzip;
import dev.flexsum.testing.JarProcess;
import dev.flexsum.testing.Metrics;
import dev.flexsum.testing.Postgres;
import dev.flexsum.testing.RawHttp;
import dev.flexsum.web.security.Issuer;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Boots the jar with the environment that the image, the chart and the compose file give it. Only what a cluster
 * would supply is put in: free ports, the secrets, the memory limit, and where the database and the issuer are.
 */
class DeliveryIT {
    private static final String LOAD = """
            {"devices": [{"id": "l1", "type": "load", "minKw": 1, "maxKw": 2}]}""";
    private static final String[] OPERATOR = {"X-API-Key", "operator-secret"};
    private static final List<String> IN_3_GB = List.of("-XX:MaxRAM=3g", "-XX:TieredStopAtLevel=1");

    private final int port = JarProcess.freePort();

    @Test
    void theImageCopiesEveryLayerOfTheJarAndDropsRoot() throws Exception {
        String dockerfile = Files.readString(Path.of("Dockerfile"));
        try (JarFile jar = new JarFile("target/flexsum.jar")) {
            String index = new String(
                    jar.getInputStream(jar.getEntry("BOOT-INF/layers.idx")).readAllBytes(), UTF_8);

            assertThat(matches("/build/layers/(\\S+)/ ", dockerfile))
                    .isNotEmpty()
                    .isEqualTo(matches("(?m)^- \"(.+)\":", index));
        }
        assertThat(matches("(?m)^USER (\\d+)", dockerfile))
                .containsExactly(Chart.forUtility()
                        .pod()
                        .at("/securityContext/runAsUser")
                        .asString());
    }

    @Test
    void theBillOfMaterialsNamesEachLibraryInTheJar() throws Exception {
        try (JarFile jar = new JarFile("target/flexsum.jar")) {
            JsonNode bill = JsonMapper.shared()
                    .readTree(jar.getInputStream(jar.getEntry("META-INF/sbom/application.cdx.json")));
            // Spring Boot's plugin adds its tool for layers after the bill is made.
            List<String> libraries = jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.endsWith(".jar") && !name.contains("spring-boot-jarmode-tools"))
                    .toList();

            assertThat(bill.get("components")
                            .valueStream()
                            .map(part -> "BOOT-INF/lib/%s-%s.jar"
                                    .formatted(
                                            part.get("name").asString(),
                                            part.get("version").asString())))
                    .containsAll(libraries);
        }
    }

    @Test
    void theImageAloneRefusesToServeUnguarded() throws Exception {
        try (JarProcess jar = JarProcess.start(IN_3_GB, Environments.ofImage(), List.of("--server.port=" + port))) {
            assertThat(jar.process().waitFor(2, TimeUnit.MINUTES)).isTrue();

            assertThat(jar.process().exitValue()).isNotZero();
            assertThat(jar.log()).contains("no authentication is set up").doesNotContain("\tat ");
        }
    }

    @Test
    void theChartsEnvironmentGivesAGuardedObservableService() throws Exception {
        Chart chart = Chart.forUtility();
        Postgres database = Postgres.newDatabase();
        int managementPort = JarProcess.freePort();
        Map<String, String> environment = Environments.ofChart(
                chart,
                Map.of(
                        "flexsum-database/username", database.user(),
                        "flexsum-database/password", database.password(),
                        "keys/operator", sha256(OPERATOR[1]),
                        "keys/north", sha256("north-secret")));
        try (Issuer issuer = new Issuer()) {
            supply(environment, "SERVER_PORT", port);
            supply(environment, "MANAGEMENT_SERVER_PORT", managementPort);
            supply(environment, "SPRING_DATASOURCE_URL", database.url());
            supply(environment, "SPRING_SECURITY_OAUTH2_RESOURCESERVER_JWT_JWKSETURI", issuer.keysUri());
            try (JarProcess jar = JarProcess.start(IN_3_GB, environment, List.of())) {
                Client management = jar.awaitReady(managementPort).root();
                Client service = new Client(port).root();

                assertGuardedUnderThePrefix(service, issuer);
                assertProbedAndScraped(chart, management, service);
                assertWritesAreLoggedAsJson(jar.log());
                assertThat(database.sql().queryForList("SELECT name FROM fleet", String.class))
                        .contains("north");
            }
        }
    }

    private static void assertGuardedUnderThePrefix(Client service, Issuer issuer) {
        String fleets = "/flex/api/v1/fleets";
        String token = "Bearer " + issuer.token(claims -> claims.claim("grids", List.of("south")));
        service.post(fleets + "/north/devices", LOAD, "X-API-Key", OPERATOR[1], "X-Request-Id", "first-write")
                .ok();
        service.post(fleets + "/south/devices", LOAD, "Authorization", token).ok();

        service.get(fleets).problem(401, "unauthenticated");
        service.get(fleets + "/north", "Authorization", token).problem(403, "fleet-not-allowed");
        assertThat(service.get(fleets, "X-API-Key", "north-secret").ok().findValuesAsString("fleet"))
                .containsExactly("north");
        service.post(fleets + "/north/devices", " ".repeat(20 << 20), OPERATOR).problem(413, "body-too-large");
        service.send(
                        "POST",
                        fleets + "/north/devices",
                        "application/json",
                        Gzip.of(new byte[2 << 20]),
                        "X-API-Key",
                        OPERATOR[1],
                        "Content-Encoding",
                        "gzip")
                .problem(413, "body-too-large");
        assertThat(service.get("/flex/swagger-ui/index.html").status()).isEqualTo(200);
        assertThat(service.get("/flex/v3/api-docs").ok().at("/servers/0/url").asString())
                .endsWith("/flex");
    }

    private static void assertProbedAndScraped(Chart chart, Client management, Client service) {
        for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
            management
                    .get(chart.container().at("/" + probe + "/httpGet/path").stringValue())
                    .ok();
        }
        String path = chart.spec("ServiceMonitor").at("/endpoints/0/path").stringValue();
        Metrics metrics = new Metrics(management.get(path).text());

        assertThat(metrics.sum("jvm_memory_max_bytes", "id=G1 Old Gen") / (3L << 30))
                .isBetween(0.69, 0.71);
        assertThat(metrics.sum("flexsum_refusals_total", "code=unauthenticated"))
                .isOne();
        assertThat(service.get("/flex" + path, OPERATOR).status()).isEqualTo(404);
        assertThat(management.get("/api/v1/fleets").status()).isEqualTo(404);
    }

    private static void assertWritesAreLoggedAsJson(String log) {
        List<JsonNode> lines = log.lines()
                .filter(line -> !line.contains("Picked up"))
                .map(JsonMapper.shared()::readTree)
                .toList();

        assertThat(lines)
                .filteredOn(line -> line.path("requestId").asString().equals("first-write"))
                .singleElement()
                .returns("key:operator", line -> line.path("caller").asString());
    }

    @Test
    void theComposeEnvironmentServesLocalhostAndFinishesAQueryWhenStopped() throws Exception {
        Map<String, String> environment = Environments.ofCompose();
        JsonNode services = Environments.composeServices();
        assertThat(services.at("/flexsum/ports/0").stringValue()).startsWith("127.0.0.1:");
        assertThat(environment.get("SPRING_DATASOURCE_URL"))
                .isEqualTo("jdbc:postgresql://postgres:5432/"
                        + services.at("/postgres/environment/POSTGRES_DB").stringValue());
        assertThat(services.at("/flexsum/environment/SPRING_DATASOURCE_PASSWORD"))
                .isEqualTo(services.at("/postgres/environment/POSTGRES_PASSWORD"));
        Postgres database = Postgres.newDatabase();
        database.sql()
                .execute("CREATE ROLE %s LOGIN PASSWORD '%s'"
                        .formatted(
                                environment.get("SPRING_DATASOURCE_USERNAME"),
                                environment.get("SPRING_DATASOURCE_PASSWORD")));
        database.sql()
                .execute("GRANT ALL ON SCHEMA public TO "
                        + services.at("/postgres/environment/POSTGRES_USER").stringValue());
        supply(environment, "SPRING_DATASOURCE_URL", database.url());

        try (JarProcess jar = JarProcess.start(IN_3_GB, environment, List.of("--server.port=" + port))) {
            Client service = jar.awaitReady(port);
            service.post("/fleets/north/devices", LOAD).ok();

            assertThat(RawHttp.get(service, "/api/v1/fleets", "Host: other.example"))
                    .contains("host-not-allowed");
            service.delete("/fleets/north", "Sec-Fetch-Site", "cross-site").problem(403, "cross-site-request");
            assertThat(queryDuringShutdown(jar, service))
                    .startsWith("HTTP/1.1 200")
                    .contains("\"envelope\"");
            assertThat(jar.process().waitFor(1, TimeUnit.MINUTES)).isTrue();
        }
    }

    /** Holds the end of a query back until the service has been told to stop and has closed its port. */
    private String queryDuringShutdown(JarProcess jar, Client service) throws Exception {
        String padding = " ".repeat(100_000);
        String head = "POST /api/v1/fleets/north/aggregate HTTP/1.0\r\nHost: localhost\r\n"
                + "Content-Type: application/json\r\nContent-Length: " + (padding.length() + 2) + "\r\n\r\n";
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.getOutputStream().write((head + padding).getBytes(UTF_8));
            await().until(() -> Metrics.of(service).sum("flexsum_bodies_reserved_bytes") > padding.length());
            jar.process().destroy();
            await().atMost(Duration.ofSeconds(30))
                    .until(() ->
                            catchThrowable(() -> new Socket(InetAddress.getLoopbackAddress(), port).close()) != null);
            socket.getOutputStream().write("{}".getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static void supply(Map<String, String> environment, String name, Object value) {
        assertThat(environment.put(name, value.toString())).as(name).isNotNull();
    }

    private static List<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
