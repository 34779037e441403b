package dev.flexsum.formats.pandapower;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * One element. A fault in it is refused with the pointer {@code /table/index/column}.
 *
 * @param index its label in pandapower, which need not be its position
 */
record NetRow(NetTable table, int position, String index) {
    private static final double LARGEST = 1e15;
    private static final int LONGEST_LABEL = 100;

    /** How pandas and Python write a missing value as text. */
    private static final Set<String> BLANKS = Set.of("", "nan", "none", "<na>");

    /** An index as text. pandas writes whole numbers as 3.0 once a column has had a gap. */
    static String labelOf(JsonNode value) {
        double number = value.isNumber() ? numberOf(value) : Double.NaN;
        if (!value.isIntegralNumber() && number == Math.rint(number) && Math.abs(number) < LARGEST) {
            return Long.toString((long) number);
        }
        String text = value.isString() ? value.asString() : value.toString();
        return text.length() > LONGEST_LABEL ? text.substring(0, LONGEST_LABEL) : text;
    }

    /** NaN for what is no number. */
    static double numberOf(JsonNode value) {
        if (value.isNumber()) {
            return value.numberValue().doubleValue();
        }
        return value.isString() && value.asString().matches("-?\\d{1,30}(\\.\\d{0,30})?([eE][-+]?\\d{1,3})?")
                ? Double.parseDouble(value.asString())
                : Double.NaN;
    }

    /** As in {@code line.12}. */
    String id() {
        return table.name() + "." + index;
    }

    JsonNode cell(String column) {
        return table.cell(position, column);
    }

    boolean lacks(String column) {
        JsonNode cell = cell(column);
        return cell.isMissingNode()
                || (cell.isString() && BLANKS.contains(cell.asString().toLowerCase(Locale.ROOT)));
    }

    OptionalDouble find(String column) {
        if (lacks(column)) {
            return OptionalDouble.empty();
        }
        double number = numberOf(cell(column));
        if (!(Math.abs(number) <= LARGEST)) {
            throw refusal(column, "must be a number within ±1e15, not " + Faults.quote(labelOf(cell(column))));
        }
        return OptionalDouble.of(number);
    }

    double number(String column) {
        return find(column).orElseThrow(() -> refusal(column, "is required"));
    }

    double number(String column, double orElse) {
        return find(column).orElse(orElse);
    }

    double positive(String column) {
        return requirePositive(column, number(column));
    }

    double positive(String column, double orElse) {
        return requirePositive(column, number(column, orElse));
    }

    private double requirePositive(String column, double number) {
        if (number < 1 / LARGEST) {
            throw refusal(column, "must be positive, not " + Faults.number(number));
        }
        return number;
    }

    /** A limit, which is 0 where it is missing or infinite. */
    double rating(String column) {
        return numberOf(cell(column)) > LARGEST ? 0 : Math.max(0, number(column, 0));
    }

    /** Empty where it is missing. */
    String text(String column) {
        return lacks(column) ? "" : labelOf(cell(column));
    }

    /** The index of a row of another table. */
    String reference(String column) {
        if (lacks(column)) {
            throw refusal(column, "is required");
        }
        return text(column);
    }

    boolean flag(String column, boolean orElse) {
        return switch (text(column).toLowerCase(Locale.ROOT)) {
            case "" -> orElse;
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw refusal(column, "must be true or false, not " + Faults.quote(text(column)));
        };
    }

    boolean inService() {
        return flag("in_service", true);
    }

    /** The same, with a note where it is not. */
    boolean inService(Notes notes) {
        if (!inService()) {
            notes.addItem("these are out of service, and were left out", id());
        }
        return inService();
    }

    Refusal refusal(String detail) {
        return refusal("", detail);
    }

    Refusal refusal(String column, String detail) {
        return Refusal.invalid(
                Stream.of(table.name(), index, column)
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining("/", "/", "")),
                detail);
    }
}
