package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.Admittances;
import org.ejml.data.ZMatrixRMaj;
import org.ojalgo.scalar.ComplexNumber;

/** A line's series impedance and shunt admittance, per unit of length. */
record LineConstants(ZMatrixRMaj impedance, ZMatrixRMaj shunt) {
    /** The primitive admittance matrix of a pi section. */
    ZMatrixRMaj section(double length) {
        int order = impedance.numRows;
        ZMatrixRMaj section = Admittances.inSeries(Admittances.inverse(Admittances.matrix(
                order, (i, j) -> Admittances.get(impedance, i, j).multiply(length))));
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < order; j++) {
                ComplexNumber half = Admittances.get(shunt, i, j).multiply(length / 2);
                Admittances.add(section, i, j, half);
                Admittances.add(section, order + i, order + j, half);
            }
        }
        return section;
    }
}
