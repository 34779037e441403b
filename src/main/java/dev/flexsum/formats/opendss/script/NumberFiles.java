package dev.flexsum.formats.opendss.script;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Arrays that a script keeps in other files of the upload: as text, or as little-endian floating-point numbers. */
public final class NumberFiles {
    private static final Keywords OPTIONS = new Keywords("file column header sngfile dblfile");

    private NumberFiles() {}

    /** As in {@code (file=name column=2 header=yes)}. */
    static double[] array(Argument array, int most) {
        Map<String, Argument> options = new HashMap<>();
        array.statement()
                .with(array.items().stream().map(Argument::token).toList())
                .forEachProperty(OPTIONS, array.label(), false, options::put);
        Argument single = options.get("sngfile");
        Argument binary = single != null ? single : options.get("dblfile");
        if (binary != null) {
            return binary(binary, single != null, most);
        }
        Argument file = options.get("file");
        if (file == null) {
            throw array.refuse("names no file");
        }
        Argument column = options.get("column");
        Argument header = options.get("header");
        return column(file, column == null ? 0 : column.integer(1, 10_000) - 1, header != null && header.yes(), most);
    }

    /** The column counts from 0. */
    public static double[] column(Argument path, int column, boolean header, int most) {
        ScriptFiles files = path.statement().files();
        String file = files.require(path.text(), path.place());
        DoubleStream.Builder numbers = DoubleStream.builder();
        Iterator<String> lines = files.lines(file);
        int count = 0;
        for (int line = 1; lines.hasNext() && count < most; line++) {
            Tokenizer cells = new Tokenizer(lines.next());
            Token cell = cells.next();
            if (cell == null || (header && line == 1)) {
                continue;
            }
            for (int skipped = 0; skipped < column && cell != null; skipped++) {
                cell = cells.next();
            }
            double number = cell == null ? Double.NaN : Rpn.decimal(cell.text());
            if (!Double.isFinite(number)) {
                throw new ScriptPlace(file, line)
                        .refuse("column " + (column + 1) + " has no number for " + path.label());
            }
            numbers.add(number);
            count++;
        }
        return numbers.build().toArray();
    }

    /** A number has four bytes if it is single, and else eight. */
    public static double[] binary(Argument path, boolean single, int most) {
        ScriptFiles files = path.statement().files();
        ByteBuffer bytes = ByteBuffer.wrap(files.bytes(files.require(path.text(), path.place())))
                .order(ByteOrder.LITTLE_ENDIAN);
        double[] numbers = new double[Math.min(most, bytes.remaining() / (single ? Float.BYTES : Double.BYTES))];
        Arrays.setAll(numbers, k -> single ? bytes.getFloat() : bytes.getDouble());
        if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
            throw path.refuse("holds something that is not a number");
        }
        return numbers;
    }
}
