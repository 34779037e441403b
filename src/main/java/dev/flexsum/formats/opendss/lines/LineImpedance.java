package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ojalgo.scalar.ComplexNumber;

/** What a line code and a line say alike, per unit of length: in ohms and nanofarads, by sequence or as matrices. */
final class LineImpedance {
    static final Set<String> BY_SEQUENCE = Set.of("r1", "x1", "r0", "x0", "c1", "c0", "b1", "b0");
    static final Set<String> BY_MATRIX = Set.of("rmatrix", "xmatrix", "cmatrix");

    // OpenDSS's defaults, which are per 1000 ft.
    private double r1 = 0.058;
    private double x1 = 0.1206;
    private double r0 = 0.1784;
    private double x0 = 0.4047;
    private double c1 = 3.4;
    private double c0 = 1.6;
    private double earthResistance = 0.01805;
    private double earthReactance = 0.155081;
    private double resistivity = 100;

    private boolean bySequence = true;
    private double[][] resistance = balanced(3, r1, r0);
    private double[][] reactance = balanced(3, x1, x0);
    private double[][] capacitance = balanced(3, c1, c0);

    LineImpedance copy() {
        LineImpedance copy = new LineImpedance();
        copy.takeSequences(this);
        copy.take(this);
        return copy;
    }

    /** A code that is given by matrices leaves the values by sequence alone. */
    void take(LineImpedance code) {
        if (code.bySequence) {
            takeSequences(code);
        }
        bySequence = code.bySequence;
        resistance = code.resistance;
        reactance = code.reactance;
        capacitance = code.capacitance;
        earthResistance = code.earthResistance;
        earthReactance = code.earthReactance;
        resistivity = code.resistivity;
    }

    private void takeSequences(LineImpedance other) {
        r1 = other.r1;
        x1 = other.x1;
        r0 = other.r0;
        x0 = other.x0;
        c1 = other.c1;
        c0 = other.c0;
    }

    boolean set(String property, Argument value, int phases, double frequency) {
        double nanofaradsPerMicrosiemens = 1000 / (2 * Math.PI * frequency);
        switch (property) {
            case "r1" -> r1 = value.number();
            case "x1" -> x1 = value.number();
            case "r0" -> r0 = value.number();
            case "x0" -> x0 = value.number();
            case "c1" -> c1 = value.number();
            case "c0" -> c0 = value.number();
            case "b1" -> c1 = value.number() * nanofaradsPerMicrosiemens;
            case "b0" -> c0 = value.number() * nanofaradsPerMicrosiemens;
            case "rmatrix" -> resistance = value.symmetricMatrix(phases);
            case "xmatrix" -> reactance = value.symmetricMatrix(phases);
            case "cmatrix" -> capacitance = value.symmetricMatrix(phases);
            case "rg" -> earthResistance = value.number();
            case "xg" -> earthReactance = value.number();
            case "rho" -> resistivity = value.positive();
            default -> {
                return false;
            }
        }
        bySequence = BY_SEQUENCE.contains(property) || (bySequence && !BY_MATRIX.contains(property));
        return true;
    }

    void makeSwitch() {
        r1 = 1;
        x1 = 1;
        r0 = 1;
        x0 = 1;
        c1 = 1.1;
        c0 = 1;
        bySequence = true;
    }

    void scaleCapacitance(double factor) {
        c1 *= factor;
        c0 *= factor;
    }

    boolean isBySequence() {
        return bySequence;
    }

    int order() {
        return resistance.length;
    }

    /** Of the earth, in ohm metres. */
    double resistivity() {
        return resistivity;
    }

    /** @param positiveOnly whether the zero sequence is set to the positive one, which it then keeps for more phases too */
    void fillMatrices(int phases, boolean positiveOnly) {
        if (positiveOnly) {
            r0 = r1;
            x0 = x1;
            c0 = c1;
        }
        resistance = balanced(phases, r1, r0);
        reactance = balanced(phases, x1, x0);
        capacitance = balanced(phases, c1, c0);
    }

    private static double[][] balanced(int phases, double positive, double zero) {
        return table(phases, (i, j) -> (zero + (i.equals(j) ? 2 * positive : -positive)) / 3);
    }

    private static double[][] table(int order, BiFunction<Integer, Integer, Double> entry) {
        return IntStream.range(0, order)
                .mapToObj(i -> IntStream.range(0, order)
                        .mapToDouble(j -> entry.apply(i, j))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Takes out a conductor that is grounded at both ends, counted from 0. */
    void eliminate(int conductor) {
        int left = order() - 1;
        IntUnaryOperator old = k -> k == left ? conductor : k < conductor ? k : k + 1;
        ZMatrixRMaj reduced = Admittances.reduced(
                Admittances.matrix(
                        order(),
                        (i, j) -> ComplexNumber.of(
                                resistance[old.applyAsInt(i)][old.applyAsInt(j)],
                                reactance[old.applyAsInt(i)][old.applyAsInt(j)])),
                left);
        resistance = table(left, reduced::getReal);
        reactance = table(left, reduced::getImag);
        capacitance = table(left, (i, j) -> capacitance[old.applyAsInt(i)][old.applyAsInt(j)]);
    }

    /** Away from the frequency of its values, the path through the earth changes as Carson's equations say. */
    LineConstants at(double frequency, double baseFrequency) {
        double ratio = frequency / baseFrequency;
        double moreResistance = earthResistance * (ratio - 1);
        double lessReactance =
                earthReactance * Math.log(ratio) / 2 / Math.log(EarthReturn.depth(resistivity, baseFrequency));
        return new LineConstants(
                Admittances.matrix(
                        order(),
                        (i, j) -> ComplexNumber.of(
                                resistance[i][j] + moreResistance, (reactance[i][j] - lessReactance) * ratio)),
                Admittances.matrix(
                        order(), (i, j) -> ComplexNumber.of(0, 2e-9 * Math.PI * frequency * capacitance[i][j])));
    }
}
