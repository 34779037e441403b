package dev.flexsum.fleet;

import com.zaxxer.hikari.HikariDataSource;
import dev.flexsum.fault.Refusal;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs transactions on H2 or PostgreSQL, and turns a database that fails into a refusal. */
final class Transactions {
    private static final Logger log = LoggerFactory.getLogger(Transactions.class);
    private static final int CONNECTIONS_FOR_READS = 2;
    private static final int LONGEST_WAIT_SECONDS = 30;

    /** PostgreSQL's lock_not_available, which follows {@code lock_timeout}, and deadlock_detected. */
    private static final Set<String> LOCK_STATES = Set.of("55P03", "40P01");

    private final JdbcTemplate jdbc;
    private final TransactionTemplate writes;
    private final TransactionTemplate reads;
    private final @Nullable H2Durability h2;

    /** Writes that wait for locks must not take every connection: reads and probes would then report an outage. */
    private final Semaphore writers;

    Transactions(
            JdbcTemplate jdbc, PlatformTransactionManager manager, HikariDataSource pool, @Nullable H2Durability h2) {
        this.jdbc = jdbc;
        writes = new TransactionTemplate(manager);
        writes.setIsolationLevel(TransactionDefinition.ISOLATION_READ_COMMITTED);
        reads = new TransactionTemplate(manager);
        reads.setIsolationLevel(TransactionDefinition.ISOLATION_REPEATABLE_READ);
        this.h2 = h2;
        writers = new Semaphore(Math.max(1, pool.getMaximumPoolSize() - CONNECTIONS_FOR_READS), true);
    }

    /** Runs a transaction, and returns once it is on disk. */
    <T> T write(Supplier<T> work) {
        return orRefuse(() -> h2 == null ? onPostgres(work) : h2.commit(() -> transaction(writes, work)));
    }

    private <T> T onPostgres(Supplier<T> work) {
        Supplier<T> bounded = () -> {
            // A replica that is cut off in mid-write must not hold its fleet's row for ever.
            jdbc.execute("SET LOCAL idle_in_transaction_session_timeout = '2min'");
            return work.get();
        };
        awaitTurnToWrite();
        try {
            return transaction(writes, bounded);
        } catch (DuplicateKeyException anotherReplicaCreatedTheFleet) {
            return transaction(writes, bounded);
        } finally {
            writers.release();
        }
    }

    private void awaitTurnToWrite() {
        try {
            if (writers.tryAcquire(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(Refusal.Kind.BUSY, "busy", "other writes hold the database's connections; try again shortly");
    }

    private static <T> T transaction(TransactionTemplate kind, Supplier<T> work) {
        return Objects.requireNonNull(kind.execute(status -> work.get()));
    }

    /** Runs statements that all see the database as it was at one moment. */
    <T> T read(Supplier<T> work) {
        return orRefuse(() -> transaction(reads, work));
    }

    static <T> T orRefuse(Supplier<T> work) {
        try {
            return work.get();
        } catch (DataAccessException | TransactionException e) {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
            if (cause instanceof SQLException sql && LOCK_STATES.contains(String.valueOf(sql.getSQLState()))) {
                log.warn("The database gave up waiting for a lock: {}", cause.toString());
                throw new Refusal(
                        Refusal.Kind.BUSY,
                        "lock-timeout",
                        "another database session, such as a long write or a restore, holds a lock that this request"
                                + " needs; it can be sent again");
            }
            log.warn("The database failed: {}", cause.toString());
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    "database-unavailable",
                    "the database does not answer; a write is stored whole or not at all, and can be sent again");
        }
    }
}
