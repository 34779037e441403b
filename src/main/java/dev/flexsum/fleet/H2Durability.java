package dev.flexsum.fleet;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * What H2 needs, beyond {@code WRITE_DELAY=0}, for a commit to outlast a crash.
 *
 * <ul>
 *   <li>One writer at a time. A commit also saves other transactions' half-done statements, and after a kill these
 *       can stay in an index as keys that are locked for ever.
 *   <li>Recent versions left in place. H2 finds its newest version along a chain of up to 20 older ones, yet reuses
 *       their space by age alone. A kill just after a link is overwritten loses the commits behind it.
 *   <li>A sync, as a commit leaves the data in the operating system's cache.
 * </ul>
 */
final class H2Durability {
    private static final int VERSIONS_TO_KEEP = 32;
    private static final int MOST_UNCOMMITTED_BYTES = 1 << 20;

    private final ReentrantLock writer = new ReentrantLock(true);
    private final JdbcTemplate jdbc;
    private long uncommittedBytes;
    private Runnable afterCommit = () -> {};

    H2Durability(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    <T> T commit(Supplier<T> transaction) {
        writer.lock();
        try {
            jdbc.execute((ConnectionCallback<Boolean>) H2Durability::keepRecentVersions);
            uncommittedBytes = 0;
            afterCommit = () -> {};
            T result = transaction.get();
            jdbc.execute("CHECKPOINT SYNC");
            afterCommit.run();
            return result;
        } finally {
            writer.unlock();
        }
    }

    /** Sets what follows the running transaction if it commits, before any other. */
    void afterCommit(Runnable step) {
        afterCommit = step;
    }

    /**
     * Counts bytes of segments that the running transaction added or dropped, and commits them every megabyte: H2 writes
     * all rows of a commit through one buffer, which a small heap has no room for. A write is still all or nothing, as
     * segments past the end that the fleet's row names are never read, and no other writer runs meanwhile.
     */
    void changed(long bytes) {
        uncommittedBytes += bytes;
        if (uncommittedBytes > MOST_UNCOMMITTED_BYTES) {
            jdbc.execute("COMMIT");
            uncommittedBytes = 0;
        }
    }

    /** H2 has no SQL for this, and forgets it whenever the pool has closed all connections. */
    private static boolean keepRecentVersions(Connection connection) throws SQLException {
        if (connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal embedded) {
            embedded.getDatabase().getStore().getMvStore().setVersionsToKeep(VERSIONS_TO_KEEP);
            return true;
        }
        return false;
    }
}
