package dev.flexsum.formats.opendss.script;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Numbers, and OpenDSS's arithmetic in reverse Polish notation. Angles are in degrees. What cannot be read is NaN. */
final class Rpn {
    private static final Pattern DECIMAL = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
    private static final int LONGEST_NUMBER = 100;

    private static final Map<String, DoubleBinaryOperator> BINARY = Map.of(
            "+", (a, b) -> a + b,
            "-", (a, b) -> a - b,
            "*", (a, b) -> a * b,
            "/", (a, b) -> a / b,
            "^", Math::pow,
            "atan2", (a, b) -> Math.toDegrees(Math.atan2(a, b)));

    private static final Map<String, DoubleUnaryOperator> UNARY = Map.ofEntries(
            Map.entry("sqrt", Math::sqrt),
            Map.entry("sqr", a -> a * a),
            Map.entry("inv", a -> 1 / a),
            Map.entry("ln", Math::log),
            Map.entry("exp", Math::exp),
            Map.entry("log10", Math::log10),
            Map.entry("sin", a -> Math.sin(Math.toRadians(a))),
            Map.entry("cos", a -> Math.cos(Math.toRadians(a))),
            Map.entry("tan", a -> Math.tan(Math.toRadians(a))),
            Map.entry("asin", a -> Math.toDegrees(Math.asin(a))),
            Map.entry("acos", a -> Math.toDegrees(Math.acos(a))),
            Map.entry("atan", a -> Math.toDegrees(Math.atan(a))));

    private Rpn() {}

    static double decimal(String text) {
        return text.length() <= LONGEST_NUMBER && DECIMAL.matcher(text).matches()
                ? Double.parseDouble(text)
                : Double.NaN;
    }

    /** The value left on top of the stack. */
    static double evaluate(String expression, UnaryOperator<Token> variables) {
        Deque<Double> stack = new ArrayDeque<>();
        Tokenizer words = new Tokenizer(expression);
        for (Token token = words.next(); token != null; token = words.next()) {
            if (!token.name().isEmpty() || !apply(variables.apply(token).text().toLowerCase(Locale.ROOT), stack)) {
                return Double.NaN;
            }
        }
        return stack.isEmpty() ? Double.NaN : stack.pop();
    }

    private static boolean apply(String word, Deque<Double> stack) {
        DoubleBinaryOperator binary = BINARY.get(word);
        DoubleUnaryOperator unary = UNARY.get(word);
        if (binary != null && stack.size() >= 2) {
            double last = stack.pop();
            stack.push(binary.applyAsDouble(stack.pop(), last));
        } else if (unary != null && !stack.isEmpty()) {
            stack.push(unary.applyAsDouble(stack.pop()));
        } else if (word.equals("swap") && stack.size() >= 2) {
            double last = stack.pop();
            double before = stack.pop();
            stack.push(last);
            stack.push(before);
        } else {
            double number = word.equals("pi") ? Math.PI : decimal(word);
            stack.push(number);
            return !Double.isNaN(number) && stack.size() < LONGEST_NUMBER;
        }
        return true;
    }
}
