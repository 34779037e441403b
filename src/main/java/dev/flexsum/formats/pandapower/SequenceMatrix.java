package dev.flexsum.formats.pandapower;

import java.util.Arrays;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/** The nodal admittance matrix of one element in one symmetrical component, with a row for each of its ends and inner nodes. */
final class SequenceMatrix {
    static final Complex_F64 ONE = new Complex_F64(1, 0);

    private final ZMatrixRMaj y;

    SequenceMatrix(int nodes) {
        y = new ZMatrixRMaj(nodes, nodes);
    }

    static Complex_F64 polar(double size, double degrees) {
        return new Complex_F64(size * Math.cos(Math.toRadians(degrees)), size * Math.sin(Math.toRadians(degrees)));
    }

    static Complex_F64 times(Complex_F64 value, double factor) {
        return new Complex_F64(factor * value.real, factor * value.imaginary);
    }

    Complex_F64 get(int row, int column) {
        return new Complex_F64(y.getReal(row, column), y.getImag(row, column));
    }

    SequenceMatrix add(int row, int column, Complex_F64 value) {
        y.set(row, column, y.getReal(row, column) + value.real, y.getImag(row, column) + value.imaginary);
        return this;
    }

    SequenceMatrix shunt(int node, Complex_F64 admittance) {
        return add(node, node, admittance);
    }

    SequenceMatrix series(int from, int to, Complex_F64 impedance) {
        Complex_F64 admittance = ONE.divide(impedance);
        Complex_F64 negated = times(admittance, -1);
        return shunt(from, admittance)
                .shunt(to, admittance)
                .add(from, to, negated)
                .add(to, from, negated);
    }

    /** Connects the first nodes of a part to some of these. */
    SequenceMatrix add(SequenceMatrix part, int... nodes) {
        for (int i = 0; i < nodes.length; i++) {
            for (int j = 0; j < nodes.length; j++) {
                add(nodes[i], nodes[j], part.get(i, j));
            }
        }
        return this;
    }

    /** Kron's reduction of a node into which no current flows. Its row and column are zero afterwards. */
    SequenceMatrix eliminate(int node) {
        Complex_F64 pivot = get(node, node);
        for (int i = 0; i < y.numRows && pivot.getMagnitude2() != 0; i++) {
            for (int j = 0; j < y.numRows; j++) {
                if (i != node && j != node) {
                    add(i, j, times(get(i, node).times(get(node, j)).divide(pivot), -1));
                }
            }
        }
        for (int k = 0; k < y.numRows; k++) {
            y.set(k, node, 0, 0);
            y.set(node, k, 0, 0);
        }
        return this;
    }

    /**
     * Goes from per unit of 1 MVA to siemens, by an ideal transformer at each of the first nodes.
     *
     * @param kv between phases, at which the node has 1 per unit; its angle is a phase shift
     */
    SequenceMatrix inSiemens(Complex_F64... kv) {
        SequenceMatrix scaled = new SequenceMatrix(kv.length);
        for (int i = 0; i < kv.length; i++) {
            Complex_F64 conjugate = new Complex_F64(kv[i].real, -kv[i].imaginary);
            for (int j = 0; j < kv.length; j++) {
                scaled.add(i, j, get(i, j).divide(conjugate.times(kv[j])));
            }
        }
        return scaled;
    }

    SequenceMatrix inSiemens(double... kv) {
        return inSiemens(
                Arrays.stream(kv).mapToObj(size -> new Complex_F64(size, 0)).toArray(Complex_F64[]::new));
    }

    SequenceMatrix transposed() {
        SequenceMatrix transposed = new SequenceMatrix(y.numRows);
        for (int i = 0; i < y.numRows; i++) {
            for (int j = 0; j < y.numRows; j++) {
                transposed.add(j, i, get(i, j));
            }
        }
        return transposed;
    }

    /** Fortescue's transformation to the phases a, b and c of some nodes, node by node. */
    static ZMatrixRMaj byPhase(SequenceMatrix zero, SequenceMatrix positive, SequenceMatrix negative, int... nodes) {
        ZMatrixRMaj phases = new ZMatrixRMaj(3 * nodes.length, 3 * nodes.length);
        for (int row = 0; row < phases.numRows; row++) {
            for (int column = 0; column < phases.numCols; column++) {
                int i = nodes[row / 3];
                int j = nodes[column / 3];
                int degrees = 120 * (column % 3 - row % 3);
                Complex_F64 sum = zero.get(i, j)
                        .plus(positive.get(i, j).times(polar(1, degrees)))
                        .plus(negative.get(i, j).times(polar(1, -degrees)));
                phases.set(row, column, sum.real / 3, sum.imaginary / 3);
            }
        }
        return phases;
    }
}
