package dev.flexsum.formats.opendss.script;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ojalgo.scalar.ComplexNumber;

/**
 * A value in a script, which its reader takes as the kind that it needs. Any other is refused with its file and line.
 *
 * @param label what messages call it
 */
public record Argument(String label, Token token, Statement statement) {
    private static final int LONGEST_NAME = 255;
    private static final int MOST_ITEMS = 1000;
    private static final double LARGEST = 1e30;

    public String text() {
        return token.text();
    }

    public String lowerCase() {
        return text().toLowerCase(Locale.ROOT);
    }

    public ScriptPlace place() {
        return statement.place();
    }

    /** The cause follows the value, as in "is not a number". */
    public Refusal refuse(String cause) {
        return place().refuse(label + ", " + Faults.quote(text()) + ", " + cause);
    }

    public Refusal unsupported() {
        return refuse("changes voltages and is not supported");
    }

    /** Lists this line under a note. */
    public void note(String note) {
        statement.files().notes().addItem(note, place().describe());
    }

    public String name() {
        if (text().isEmpty() || text().length() > LONGEST_NAME || text().chars().anyMatch(Character::isISOControl)) {
            throw refuse("must have 1 to " + LONGEST_NAME + " printable characters");
        }
        return text();
    }

    /** What is in quotes or brackets is arithmetic. */
    public double numberOrNaN() {
        return token.quoted() ? Rpn.evaluate(text(), statement.variables()) : Rpn.decimal(text());
    }

    public double number() {
        double number = numberOrNaN();
        if (!(Math.abs(number) < LARGEST)) {
            throw refuse("is not a usable number");
        }
        return number;
    }

    public double positive() {
        double number = number();
        if (number <= 0) {
            throw refuse("must be above 0");
        }
        return number;
    }

    public double between(double least, double most) {
        double number = number();
        if (number < least || number > most) {
            throw refuse("must be from " + Faults.number(least) + " to " + Faults.number(most));
        }
        return number;
    }

    public double notNegative() {
        double number = number();
        if (number < 0) {
            throw refuse("must not be negative");
        }
        return number;
    }

    public int integer(int least, int most) {
        return (int) Math.rint(between(least, most));
    }

    public boolean yes() {
        return switch (initial()) {
            case 'y', 't' -> true;
            case 'n', 'f' -> false;
            default -> throw refuse("must be yes or no");
        };
    }

    /** In lower case. OpenDSS tells most choices apart by it alone. */
    public char initial() {
        return text().isEmpty() ? ' ' : Character.toLowerCase(text().charAt(0));
    }

    /** The first of some words, between blanks, that it spells or abbreviates. */
    public String choice(String choices) {
        String word = lowerCase();
        return Arrays.stream(choices.split(" ", -1))
                .filter(choice -> choice.startsWith(word) || word.startsWith(choice))
                .findFirst()
                .orElseThrow(() -> refuse("must be one of " + choices.replace(" ", ", ")));
    }

    /** Whether a connection is between phases. */
    public boolean isDelta() {
        return Set.of("delta", "ll").contains(choice("wye y ln delta ll"));
    }

    /** The members of a short array. */
    public List<Argument> items() {
        List<Argument> items = new ArrayList<>();
        forEachItem(item -> {
            if (items.size() == MOST_ITEMS) {
                throw refuse("has more than " + MOST_ITEMS + " members");
            }
            items.add(item);
        });
        return items;
    }

    private void forEachItem(Consumer<Argument> action) {
        Tokenizer words = new Tokenizer(text());
        for (Token item = words.next(); item != null; item = words.next()) {
            if (!item.text().isEmpty()) {
                action.accept(new Argument(label, statement.variables().apply(item), statement));
            }
        }
    }

    /** An array, written out or as in {@code (file=name)}. */
    public double[] numbers(int most) {
        Token first = new Tokenizer(text()).next();
        if (first != null && !first.name().isEmpty()) {
            return NumberFiles.array(this, most);
        }
        DoubleStream.Builder numbers = DoubleStream.builder();
        forEachItem(item -> numbers.add(item.number()));
        return numbers.build().limit(most).toArray();
    }

    /** A short array. */
    public double[] numbers() {
        double[] numbers = numbers(MOST_ITEMS + 1);
        if (numbers.length > MOST_ITEMS) {
            throw refuse("has more than " + MOST_ITEMS + " members");
        }
        return numbers;
    }

    public ComplexNumber complex() {
        double[] parts = numbers();
        if (parts.length != 2) {
            throw refuse("must be two numbers, as in [1.5, 6]");
        }
        return ComplexNumber.of(parts[0], parts[1]);
    }

    /** Given whole or by its lower triangle, with bars between the rows. */
    public double[][] symmetricMatrix(int order) {
        String[] texts = text().split("\\|", order + 1);
        List<double[]> rows = Arrays.stream(texts)
                .limit(order)
                .map(row -> new Argument(label, new Token("", row, true), statement).numbers())
                .toList();
        if (rows.size() == 1 && order > 1) {
            rows = rowsWithoutBars(rows.get(0), order);
        }
        boolean fits = texts.length <= order || texts[order].isBlank();
        double[][] matrix = new double[order][order];
        for (int i = 0; i < order; i++) {
            double[] row = i < rows.size() ? rows.get(i) : new double[0];
            fits &= row.length > i && row.length <= order;
            for (int j = 0; j <= i && j < row.length; j++) {
                matrix[i][j] = row[j];
                matrix[j][i] = row[j];
            }
        }
        if (!fits) {
            note("as in OpenDSS, a matrix that does not fit its number of phases was cut, or filled with zeros");
        }
        return matrix;
    }

    private static List<double[]> rowsWithoutBars(double[] all, int order) {
        boolean whole = all.length == order * order;
        if (!whole && all.length != order * (order + 1) / 2) {
            return List.of(all);
        }
        return IntStream.range(0, order)
                .mapToObj(i -> {
                    int start = whole ? i * order : i * (i + 1) / 2;
                    return Arrays.copyOfRange(all, start, start + i + 1);
                })
                .toList();
    }
}
