package dev.flexsum.fleet;

import com.zaxxer.hikari.HikariDataSource;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;

/** The registry's tables, on H2 and PostgreSQL. */
@Component
class Database {
    private static final int PIECE_SEGMENTS = 32;
    private static final int PIECE_WEIGHT = 2 << 20;
    private static final int NETWORK_ROW_BYTES = 128 << 10;
    private static final String ROWS =
            "SELECT name, present, version, stamp, devices, weight, log_weight, last_segment, series_version,"
                    + " network_version, network_weight FROM fleet";

    record Segment(long number, byte[] body) {}

    record SegmentWeight(long number, long weight) {}

    record SeriesRow(String name, long version, long weight) {}

    private final JdbcTemplate jdbc;
    private final @Nullable H2Durability h2;
    private final Transactions transactions;

    Database(JdbcTemplate jdbc, PlatformTransactionManager manager, HikariDataSource pool) {
        this.jdbc = jdbc;
        ConnectionCallback<String> product =
                connection -> connection.getMetaData().getDatabaseProductName();
        h2 = "H2".equals(jdbc.execute(product)) ? new H2Durability(jdbc) : null;
        transactions = new Transactions(jdbc, manager, pool, h2);
    }

    <T> T write(Supplier<T> work) {
        return transactions.write(work);
    }

    <T> T read(Supplier<T> work) {
        return transactions.read(work);
    }

    FleetRow row(String fleet) {
        return Transactions.orRefuse(() -> find(ROWS + " WHERE name = ?", fleet))
                .orElse(FleetRow.unused(fleet));
    }

    List<FleetRow> presentRows() {
        return Transactions.orRefuse(() -> jdbc.query(ROWS + " WHERE present", Database::toFleetRow));
    }

    long presentFleets() {
        return number("SELECT COUNT(*) FROM fleet WHERE present");
    }

    /** The fleet's row, made if need be, and kept from other writers until the transaction ends. */
    FleetRow lock(String fleet) {
        return find(ROWS + " WHERE name = ? FOR UPDATE", fleet).orElseGet(() -> {
            jdbc.update("INSERT INTO fleet VALUES (?, FALSE, 0, 0, 0, 0, 0, 0, 0, 0, 0)", fleet);
            return FleetRow.unused(fleet);
        });
    }

    void save(FleetRow row) {
        jdbc.update(
                "UPDATE fleet SET present = ?, version = ?, stamp = ?, devices = ?, weight = ?, log_weight = ?,"
                        + " last_segment = ?, series_version = ?, network_version = ?, network_weight = ? WHERE name = ?",
                row.present(),
                row.version(),
                row.stamp(),
                row.devices(),
                row.weight(),
                row.logWeight(),
                row.lastSegment(),
                row.seriesVersion(),
                row.networkVersion(),
                row.networkWeight(),
                row.name());
    }

    long weightOfAllFleets() {
        return number("SELECT COALESCE(SUM(weight), 0) FROM fleet");
    }

    void append(String fleet, long number, long stamp, long weight, byte[] body) {
        jdbc.update("INSERT INTO segment VALUES (?, ?, ?, ?, ?)", fleet, number, stamp, weight, body);
        if (h2 != null) {
            h2.changed(body.length);
        }
    }

    /** Whether the log still holds the write that an earlier row ended with. */
    boolean continuesFrom(FleetRow earlier) {
        String sql = "SELECT stamp FROM segment WHERE fleet = ? AND number = ?";
        return jdbc.queryForList(sql, Long.class, earlier.name(), earlier.lastSegment())
                .contains(earlier.stamp());
    }

    /** What a replica must read to get from one row to the other. */
    long weightBetween(FleetRow earlier, FleetRow later) {
        String sql = "SELECT COALESCE(SUM(weight), 0) FROM segment WHERE fleet = ? AND number > ? AND number <= ?";
        String ofSeries = "SELECT COALESCE(SUM(weight), 0) FROM series WHERE fleet = ? AND version > ?";
        return number(sql, later.name(), earlier.lastSegment(), later.lastSegment())
                + (later.seriesVersion() > earlier.version() ? number(ofSeries, later.name(), earlier.version()) : 0)
                + (later.networkVersion() > earlier.version() ? later.networkWeight() : 0);
    }

    List<SeriesRow> seriesRows(String fleet) {
        return jdbc.query(
                "SELECT name, version, weight FROM series WHERE fleet = ?",
                (row, index) -> new SeriesRow(row.getString(1), row.getLong(2), row.getLong(3)),
                fleet);
    }

    StoredSeries series(String fleet, SeriesRow listed) {
        byte[] body = jdbc.queryForObject(
                "SELECT body FROM series WHERE fleet = ? AND name = ?", byte[].class, fleet, listed.name());
        return new StoredSeries(listed.name(), SegmentReader.series(Objects.requireNonNull(body)), listed.version());
    }

    void addSeries(String fleet, StoredSeries stored) {
        jdbc.update(
                "INSERT INTO series VALUES (?, ?, ?, ?, ?)",
                fleet,
                stored.name(),
                stored.version(),
                stored.weight(),
                SegmentWriter.ofSeries(stored.name(), stored.series()));
    }

    void dropSeries(String fleet, String name) {
        jdbc.update("DELETE FROM series WHERE fleet = ? AND name = ?", fleet, name);
    }

    /** Drops as many of a fleet's series as may be dropped at once, and tells whether there were any. */
    private boolean dropSomeSeries(String fleet) {
        long weight = 0;
        for (SeriesRow row : seriesRows(fleet)) {
            if (weight < PIECE_WEIGHT) {
                dropSeries(fleet, row.name());
                weight += row.weight();
            }
        }
        return weight > 0;
    }

    StoredNetwork network(String fleet) {
        List<InputStream> pieces = jdbc.query(
                "SELECT body FROM network WHERE fleet = ? ORDER BY fleet, number",
                (row, index) -> new ByteArrayInputStream(row.getBytes(1)),
                fleet);
        return NetworkCodec.decode(new SequenceInputStream(Collections.enumeration(pieces)));
    }

    void addNetwork(String fleet, StoredNetwork network) {
        byte[] body = NetworkCodec.encode(network);
        for (int from = 0; from < body.length; from += NETWORK_ROW_BYTES) {
            byte[] piece = Arrays.copyOfRange(body, from, Math.min(body.length, from + NETWORK_ROW_BYTES));
            jdbc.update("INSERT INTO network VALUES (?, ?, ?)", fleet, from / NETWORK_ROW_BYTES, piece);
        }
    }

    void dropNetwork(String fleet) {
        jdbc.update("DELETE FROM network WHERE fleet = ?", fleet);
    }

    /** The next piece of the log that ends where a fleet's row says. */
    List<Segment> nextSegments(FleetRow row, long after) {
        return jdbc.query(
                "SELECT number, body FROM segment WHERE fleet = ? AND number > ? AND number <= ? ORDER BY fleet, number",
                (found, index) -> new Segment(found.getLong(1), found.getBytes(2)),
                row.name(),
                after,
                endOfPiece(row.name(), after, row.lastSegment()));
    }

    /** The last of as many segments as may be read or dropped at once; {@code after}, if there are none. */
    private long endOfPiece(String fleet, long after, long upTo) {
        long reached = after;
        long weight = 0;
        for (SegmentWeight segment : weightsAfter(fleet, after, PIECE_SEGMENTS)) {
            if (segment.number() <= upTo && weight < PIECE_WEIGHT) {
                reached = segment.number();
                weight += segment.weight();
            }
        }
        return reached;
    }

    List<SegmentWeight> weightsAfter(String fleet, long number, int most) {
        return jdbc.query(
                "SELECT number, weight FROM segment WHERE fleet = ? AND number > ? ORDER BY fleet, number LIMIT ?",
                (row, index) -> new SegmentWeight(row.getLong(1), row.getLong(2)),
                fleet,
                number,
                most);
    }

    /**
     * Drops segments that the running transaction has made outdated. On H2 that follows the commit; should a crash come
     * between, replaying them does no harm.
     */
    void dropOutdated(String fleet, long upTo) {
        if (h2 == null) {
            drop(fleet, 0, upTo);
        } else {
            h2.afterCommit(() -> writeWhile(() -> dropPiece(fleet, 0, upTo)));
        }
    }

    /** Drops a deleted fleet's log and series, and stops if a write or a restore has brought the fleet back. */
    void dropDeletedLog(String fleet) {
        writeWhile(() -> !lock(fleet).present() && (dropPiece(fleet, 0, Long.MAX_VALUE) || dropSomeSeries(fleet)));
    }

    /** Drops what a crash has left that is no part of a fleet's log: of a deleted one, or on H2 of an unfinished write. */
    void dropLeftovers(FleetRow row) {
        long after = row.present() ? row.lastSegment() : 0;
        if (h2 != null) {
            while (dropPiece(row.name(), after, Long.MAX_VALUE) || (!row.present() && dropSomeSeries(row.name()))) {
                h2.changed(PIECE_WEIGHT);
            }
        } else if (!row.present()) {
            drop(row.name(), after, Long.MAX_VALUE);
            jdbc.update("DELETE FROM series WHERE fleet = ?", row.name());
        }
    }

    private void writeWhile(Supplier<Boolean> step) {
        boolean more = true;
        while (more) {
            more = write(step);
        }
    }

    /** Tells whether there was any. Pieces are small, as H2's undo log holds dozens of deleted rows in one page. */
    private boolean dropPiece(String fleet, long after, long upTo) {
        return drop(fleet, after, endOfPiece(fleet, after, upTo)) > 0;
    }

    private int drop(String fleet, long after, long upTo) {
        return jdbc.update("DELETE FROM segment WHERE fleet = ? AND number > ? AND number <= ?", fleet, after, upTo);
    }

    private long number(String sql, Object... arguments) {
        return Transactions.orRefuse(() -> Objects.requireNonNull(jdbc.queryForObject(sql, Long.class, arguments)));
    }

    private Optional<FleetRow> find(String sql, String fleet) {
        return jdbc.query(sql, Database::toFleetRow, fleet).stream().findFirst();
    }

    private static FleetRow toFleetRow(ResultSet row, int index) throws SQLException {
        return new FleetRow(
                row.getString("name"),
                row.getBoolean("present"),
                row.getLong("version"),
                row.getLong("stamp"),
                row.getInt("devices"),
                row.getLong("weight"),
                row.getLong("log_weight"),
                row.getLong("last_segment"),
                row.getLong("series_version"),
                row.getLong("network_version"),
                row.getLong("network_weight"));
    }
}
