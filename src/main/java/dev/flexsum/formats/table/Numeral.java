package dev.flexsum.formats.table;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as it is spelled, read both ways. At least one way makes sense.
 *
 * @param withPoint its value if the decimal mark is a point
 * @param withComma its value if the decimal mark is a comma
 * @param unit the unit typed beside it
 */
record Numeral(
        @Nullable BigDecimal withPoint,
        @Nullable BigDecimal withComma,
        @Nullable Measure unit) {
    private static final int LONGEST = 80;
    private static final Pattern SHAPE = Pattern.compile(
            "([-+]?) ?([€$£¥]?) ?(-?)([.,]?\\d(?:[\\d.,'’]| (?=\\d))*)([eE][-+]?\\d{1,3})?(-?) ?(\\D*)");
    private static final Pattern POINT = Pattern.compile(
            "(?:\\d*|[1-9]\\d{0,2}([, '’])\\d{3}(?:\\1\\d{3})*|[1-9]\\d?(?:,\\d\\d)+,\\d{3})(?:\\.\\d*)?");
    private static final Pattern COMMA =
            Pattern.compile("(?:\\d*|[1-9]\\d{0,2}([. '’])\\d{3}(?:\\1\\d{3})*)(?:,\\d+)?");

    static Optional<Numeral> parse(String spelled) {
        if (spelled.length() > LONGEST) {
            return Optional.empty();
        }
        String text = Cell.plain(spelled);
        boolean bracketed = text.startsWith("(") && text.endsWith(")");
        Matcher shape = SHAPE.matcher(bracketed ? "-" + text.substring(1, text.length() - 1) : text);
        if (!shape.matches()) {
            return Optional.empty();
        }
        String sign = shape.group(1) + shape.group(3) + shape.group(6);
        String symbol = shape.group(2) + shape.group(7);
        Measure unit = symbol.isEmpty() ? null : Measure.parse(symbol).orElse(null);
        if (sign.length() > 1 || (unit == null && !symbol.isEmpty())) {
            return Optional.empty();
        }
        String digits = shape.group(4);
        String exponent = shape.group(5) == null ? "" : shape.group(5);
        BigDecimal point = POINT.matcher(digits).matches() ? value(sign, digits, '.', exponent) : null;
        BigDecimal comma = COMMA.matcher(digits).matches() ? value(sign, digits, ',', exponent) : null;
        if (point != null && !exponent.isEmpty()) {
            // Nobody groups thousands before an exponent.
            BigDecimal only = digits.contains(",") && comma != null ? comma : point;
            return Optional.of(new Numeral(only, only, unit));
        }
        return point == null && comma == null ? Optional.empty() : Optional.of(new Numeral(point, comma, unit));
    }

    private static BigDecimal value(String sign, String digits, char mark, String exponent) {
        StringBuilder plain = new StringBuilder(sign);
        for (int i = 0; i < digits.length(); i++) {
            char c = digits.charAt(i);
            if (c == mark || Character.isDigit(c)) {
                plain.append(c == mark ? '.' : c);
            }
        }
        return new BigDecimal(plain + exponent);
    }

    /** Its value, where the decimal mark makes no difference or only one makes sense. */
    Optional<BigDecimal> certain() {
        if (withPoint == null || withComma == null) {
            return Optional.ofNullable(withPoint == null ? withComma : withPoint);
        }
        return withPoint.compareTo(withComma) == 0 ? Optional.of(withPoint) : Optional.empty();
    }
}
