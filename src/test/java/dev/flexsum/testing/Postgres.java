package dev.flexsum.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** A database on the one PostgreSQL server of a test run: a container where Docker runs, and embedded elsewhere. */
public record Postgres(String host, int port, String database, String user, String password) {
    private static final AtomicInteger COUNT = new AtomicInteger();

    /** Both kinds of server stop when the JVM does. */
    private static final class Server {
        static final Postgres ADMIN = DockerClientFactory.instance().isDockerAvailable() ? container() : embedded();

        private static Postgres container() {
            PostgreSQLContainer container = new PostgreSQLContainer("postgres:17-alpine");
            container.start();
            return new Postgres(
                    container.getHost(),
                    container.getMappedPort(PostgreSQLContainer.POSTGRESQL_PORT),
                    container.getDatabaseName(),
                    container.getUsername(),
                    container.getPassword());
        }

        private static Postgres embedded() {
            try {
                int port = EmbeddedPostgres.builder()
                        .setServerConfig("synchronous_commit", "on")
                        .start()
                        .getPort();
                return new Postgres("127.0.0.1", port, "postgres", "postgres", "postgres");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** A new, empty database. */
    public static Postgres newDatabase() {
        Postgres admin = Server.ADMIN;
        String name = "flexsum_" + COUNT.incrementAndGet();
        admin.sql().execute("CREATE DATABASE " + name);
        return new Postgres(admin.host, admin.port, name, admin.user, admin.password);
    }

    public String url() {
        return "jdbc:postgresql://" + host + ":" + port + "/" + database;
    }

    /** The arguments that point the service here. */
    public List<String> settings() {
        return List.of(
                "--spring.datasource.url=" + url(),
                "--spring.datasource.username=" + user,
                "--spring.datasource.password=" + password);
    }

    public JdbcTemplate sql() {
        return new JdbcTemplate(new DriverManagerDataSource(url(), user, password));
    }

    /** Cuts all connections to this database, and takes no new ones. */
    public void goAway() {
        JdbcTemplate admin = Server.ADMIN.sql();
        admin.execute("ALTER DATABASE " + database + " ALLOW_CONNECTIONS false");
        admin.queryForList("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = ?", database);
    }

    public void comeBack() {
        Server.ADMIN.sql().execute("ALTER DATABASE " + database + " ALLOW_CONNECTIONS true");
    }
}
