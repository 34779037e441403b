package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** A real kill meets a bad moment only by luck. This builds the file that one would leave, in each of many commits. */
class H2DurabilityTest {
    private static final int BLOCK = 4096;
    private static final int HEADER = 2 * BLOCK;
    private static final String SETTINGS = ";WRITE_DELAY=0;RETENTION_TIME=0;MAX_COMPACT_TIME=0";

    @Test
    void aCommitThatIsTornLosesNoneBeforeIt(@TempDir Path directory) throws IOException {
        Random random = new Random(1);
        Path file = directory.resolve("live.mv.db");
        try (SingleConnectionDataSource source = new SingleConnectionDataSource(url(directory, "live"), true)) {
            JdbcTemplate sql = new JdbcTemplate(source);
            H2Durability durability = new H2Durability(sql);
            sql.execute("CREATE TABLE log (number INT PRIMARY KEY, body BYTEA); INSERT INTO log VALUES (0, NULL)");
            for (int number = 1; number <= 400; number++) {
                byte[] before = Files.readAllBytes(file);
                append(sql, durability, number, random);
                Files.write(directory.resolve("torn.mv.db"), torn(before, Files.readAllBytes(file)));

                JdbcTemplate recovered = new JdbcTemplate(new DriverManagerDataSource(url(directory, "torn")));
                assertThat(recovered.queryForObject("SELECT MAX(number) FROM log", Integer.class))
                        .isBetween(number - 1, number);
            }
        }
    }

    /** Rows vary in size and lifetime, so that space is reused in many patterns. */
    private static void append(JdbcTemplate sql, H2Durability durability, int number, Random random) {
        byte[] body = new byte[random.nextInt(3) == 0 ? random.nextInt(40_000) : random.nextInt(2) * 3000];
        durability.commit(() -> {
            sql.execute("BEGIN");
            sql.update("INSERT INTO log VALUES (?, ?)", number, body);
            sql.update("DELETE FROM log WHERE number < ?", number - (number / 50 % 2 == 0 ? 3 : 25));
            return sql.update("COMMIT");
        });
    }

    /** The file as it was, with only the first block of the next commit written. */
    private static byte[] torn(byte[] before, byte[] after) {
        int same = Arrays.mismatch(before, HEADER, before.length, after, HEADER, after.length);
        int start = HEADER + same / BLOCK * BLOCK;
        byte[] torn = Arrays.copyOf(before, Math.max(before.length, start + BLOCK));
        System.arraycopy(after, start, torn, start, BLOCK);
        return torn;
    }

    private static String url(Path directory, String name) {
        return "jdbc:h2:file:" + directory.resolve(name) + SETTINGS;
    }
}
