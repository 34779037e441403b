package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one table in a file that has several below each other. A table's rows follow its header, wherever that
 * recurs, and end at another table's header. Short rows of text just above a header are its titles.
 *
 * @param expects whether a text is a header that the caller looks for
 */
record Sections(Grid grid, TableHeader heading, Predicate<String> expects, Notes notes) implements Grid {
    private static final int LONGEST_TITLE = 1000;

    /** The first rows of the table that has most of the expected headers, however far down it starts. */
    static List<Row> headOfExpected(Grid grid, Predicate<String> expects) {
        List<Row> head = grid.head();
        long[] most = {
            TableHeader.find(head, expects).map(TableHeader::expected).orElse(0)
        };
        int[] line = {0};
        int end = head.isEmpty() ? 0 : head.get(head.size() - 1).line();
        grid.scan(row -> {
            if (row.line() > end && row.isHeaderLike() && expected(row, expects) > most[0]) {
                most[0] = expected(row, expects);
                line[0] = row.line();
            }
            return true;
        });
        Grid below = visitor -> grid.scan(row -> row.line() < line[0] || visitor.test(row));
        List<Row> later = line[0] == 0 ? head : below.head();
        return later.stream().anyMatch(Row::hasValue) ? later : head;
    }

    private static long expected(Row row, Predicate<String> expects) {
        return row.filled().map(Cell::text).filter(expects).count();
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        Pass pass = new Pass(visitor);
        grid.scan(pass::see);
        pass.release();
    }

    /** Holds back rows that may be titles or a header, until the next row of data shows what they are. */
    private final class Pass {
        private final Predicate<Row> visitor;
        private final List<Row> held = new ArrayList<>();
        private @Nullable Row otherHeader;
        private boolean inside = true;
        private boolean wanted = true;
        private int timeIndex = -1;

        Pass(Predicate<Row> visitor) {
            this.visitor = visitor;
        }

        boolean see(Row row) {
            if (row.line() <= heading.lastLine() || heading.below().stream().anyMatch(row::repeats)) {
                return true;
            } else if (row.repeats(heading.header())) {
                held.clear();
                inside = true;
                held.add(row);
                return release();
            } else if (held.size() < HEAD_ROWS && (row.isHeaderLike() || row.isTitleLike()) && fits(row)) {
                otherHeader = row.isHeaderLike() ? row : otherHeader;
                held.add(row);
                return true;
            } else if (otherHeader != null
                    && otherHeader.filled().count() >= row.filled().count()) {
                leave(otherHeader, row);
            }
            timeIndex = timeIndex < 0 && inside ? row.timeIndex() : timeIndex;
            held.add(row);
            return release();
        }

        private boolean fits(Row row) {
            return row.characters() < LONGEST_TITLE;
        }

        private void leave(Row header, Row first) {
            if (timeIndex >= 0 && first.timeIndex() == timeIndex && expected(header, expects) >= heading.expected()) {
                throw Parameters.invalid(
                        "column",
                        "must be the start of a header that only one of the file's tables has: line "
                                + heading.header().line() + " has " + names(heading.header()) + ", and line "
                                + header.line() + " has " + names(header));
            }
            notes.addOnce("other table", "the table under line " + header.line() + ", and any like it, was left out");
            inside = false;
        }

        boolean release() {
            for (Row row : held) {
                wanted = wanted && (!inside || visitor.test(row));
            }
            held.clear();
            otherHeader = null;
            return wanted;
        }
    }

    private static String names(Row header) {
        return header.filled().limit(10).map(cell -> Faults.quote(cell.text())).collect(Collectors.joining(", "));
    }
}
