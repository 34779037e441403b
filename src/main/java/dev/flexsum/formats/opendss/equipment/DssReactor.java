package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.script.Argument;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** An impedance, given by its kvar, in ohms, as matrices or by sequence. Whichever comes last holds. */
public final class DssReactor extends Compensator {
    public static final DssClass TYPE = DssClass.of(
            "Reactor",
            "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh"
                    + DssClass.DELIVERY,
            DssReactor::new);

    private enum Given {
        KVAR,
        OHMS,
        MATRICES,
        SEQUENCES
    }

    private Given given = Given.KVAR;
    private double kvar = 100;
    private double resistance;
    private double reactance;
    private double parallelResistance;
    private double[][] resistances = {};
    private double[][] reactances = {};
    private boolean matricesInParallel;
    private ComplexNumber positive = ComplexNumber.ZERO;
    private @Nullable ComplexNumber negative;
    private @Nullable ComplexNumber zero;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "kvar" -> kvar = value.number();
            case "r" -> resistance = value.number();
            case "x" -> reactance = value.number();
            case "lmh" -> reactance = 2e-3 * Math.PI * baseFrequency * value.number();
            case "z" -> {
                resistance = value.complex().getReal();
                reactance = value.complex().i;
            }
            case "rp" -> parallelResistance = value.number();
            case "rmatrix" -> resistances = value.symmetricMatrix(phases);
            case "xmatrix" -> reactances = value.symmetricMatrix(phases);
            case "parallel" -> matricesInParallel = value.yes();
            case "z1" -> positive = value.complex();
            case "z2" -> negative = value.complex();
            case "z0" -> zero = value.complex();
            case "rcurve", "lcurve" -> throw value.unsupported();
            default -> {
                return super.set(property, value);
            }
        }
        given = switch (property) {
            case "kvar" -> Given.KVAR;
            case "x", "lmh", "z" -> Given.OHMS;
            case "rmatrix", "xmatrix" -> Given.MATRICES;
            case "z1" -> Given.SEQUENCES;
            default -> given;
        };
        return true;
    }

    @Override
    ZMatrixRMaj legAdmittances() {
        if (isDelta() && (given == Given.MATRICES || given == Given.SEQUENCES)) {
            throw refuse("is a delta with coupled legs, which changes voltages and is not supported");
        }
        return switch (given) {
            case KVAR, OHMS ->
                uncoupled(impedance(resistance, given == Given.KVAR ? 1 / susceptance(kvar) : reactance)
                        .invert()
                        .add(parallelResistance == 0 ? 0 : 1 / parallelResistance));
            case MATRICES -> ofMatrices();
            case SEQUENCES ->
                Admittances.inverse(
                        Admittances.ofSequences(phases, sequence(null), sequence(negative), sequence(zero)));
        };
    }

    private ZMatrixRMaj ofMatrices() {
        if (resistances.length != phases || reactances.length != phases) {
            throw refuse("needs both rmatrix and xmatrix, after its phases");
        }
        if (!matricesInParallel) {
            return Admittances.inverse(
                    Admittances.matrix(phases, (i, j) -> impedance(resistances[i][j], reactances[i][j])));
        }
        ZMatrixRMaj real = Admittances.inverse(Admittances.matrix(phases, (i, j) -> impedance(resistances[i][j], 0)));
        ZMatrixRMaj imaginary =
                Admittances.inverse(Admittances.matrix(phases, (i, j) -> impedance(0, reactances[i][j])));
        return Admittances.matrix(phases, (i, j) -> Admittances.get(real, i, j).add(Admittances.get(imaginary, i, j)));
    }

    /** One that is not given equals the positive one, as all do on a single phase. */
    private ComplexNumber sequence(@Nullable ComplexNumber own) {
        ComplexNumber ohms = own == null || phases == 1 ? positive : own;
        return impedance(ohms.getReal(), ohms.i);
    }

    private ComplexNumber impedance(double real, double imaginary) {
        return ComplexNumber.of(real, imaginary * frequencyRatio());
    }
}
