package dev.flexsum.formats.openadr;

import dev.flexsum.formats.table.Column;
import java.util.Arrays;
import java.util.Optional;

/** The payload types that become part of a query, by their names in the standard. */
public enum Signal {
    PRICE,
    EXPORT_PRICE,
    IMPORT_CAPACITY_LIMIT,
    EXPORT_CAPACITY_LIMIT,
    /** Consumption, as our positive power is. */
    DISPATCH_SETPOINT;

    /** In any case and spacing, so that a limit is not passed over for its spelling. */
    static Optional<Signal> named(String type) {
        return Arrays.stream(values())
                .filter(signal -> Column.key(signal.name()).equals(Column.key(type)))
                .findFirst();
    }

    boolean isPrice() {
        return this == PRICE || this == EXPORT_PRICE;
    }

    boolean isLimit() {
        return this == IMPORT_CAPACITY_LIMIT || this == EXPORT_CAPACITY_LIMIT;
    }
}
