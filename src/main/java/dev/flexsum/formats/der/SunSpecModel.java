package dev.flexsum.formats.der;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** The points of one SunSpec model. It remembers which were read, so that the rest can be noted. */
final class SunSpecModel {
    private static final int NOT_IMPLEMENTED = 0xFFFF;

    private final int id;
    private final JsonNode points;
    private final Faults at;
    private final Notes notes;
    private final Set<String> read = new HashSet<>(Set.of("ID", "L"));

    SunSpecModel(int id, JsonNode points, Faults at, Notes notes) {
        this.id = id;
        this.points = points;
        this.at = at;
        this.notes = notes;
    }

    /** A table of points that has gaps is often saved with its whole numbers as 500.0. */
    static Optional<Integer> whole(JsonNode point) {
        return point.isNumber() && point.canConvertToInt() ? Optional.of(point.intValue()) : Optional.empty();
    }

    boolean has(String name) {
        return points.has(name);
    }

    /** Whether a point holds a value in a range, without reading it. */
    boolean holds(String name, int least, int most) {
        return whole(points.path(name))
                .filter(value -> value >= least && value <= most)
                .isPresent();
    }

    Faults at(String name) {
        return at.at(name);
    }

    Optional<Integer> register(String name) {
        read.add(name);
        JsonNode point = points.path(name);
        if (holds(name, 0, NOT_IMPLEMENTED - 1)) {
            return Optional.of(point.intValue());
        } else if (point.isNull() || holds(name, NOT_IMPLEMENTED, NOT_IMPLEMENTED)) {
            notes.addItem("points of model " + id + " that are not implemented (65535 or null) were not used", name);
        } else if (!point.isMissingNode()) {
            at(name).add("must be the register's whole number from 0 to 65535, before scaling, not "
                    + Faults.quote(point.toString()));
        }
        return Optional.empty();
    }

    /** A value is its point times ten to the power of its scale factor. */
    Optional<BigDecimal> scaled(String name, String scale) {
        Optional<Integer> value = register(name);
        if (value.isPresent() && !holds(scale, -10, 10)) {
            at(scale).add("must be a whole number from -10 to 10, as " + name + " has a value");
            return Optional.empty();
        }
        return value.map(
                digits -> BigDecimal.valueOf(digits, -points.path(scale).intValue()));
    }

    Optional<BigDecimal> fraction(String name) {
        Optional<BigDecimal> fraction = scaled(name, "Pct_SF").map(percent -> percent.movePointLeft(2));
        fraction.filter(value -> value.compareTo(BigDecimal.ONE) > 0)
                .ifPresent(value -> at(name).add("is " + Faults.number(100 * value.doubleValue())
                        + "% once scaled, and must be at most 100%"));
        return fraction;
    }

    void noteUnread() {
        points.propertyNames().stream()
                .filter(name -> !read.contains(name)
                        && !name.endsWith("_SF")
                        && !points.path(name).isNull())
                .forEach(name -> notes.addItem("points of model " + id + " that were not used", Faults.quote(name)));
    }
}
