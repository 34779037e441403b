package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ojalgo.scalar.ComplexNumber;

/** A capacitor or a reactor: in series between two buses, or a shunt in wye or delta. Its current has no limit. */
abstract class Compensator extends CircuitElement {
    private double kv = 12.47;
    private boolean delta;

    /** Between the two ends of its legs, in siemens. In a delta only the diagonal counts. */
    abstract ZMatrixRMaj legAdmittances();

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "kv" -> kv = value.positive();
            case "conn" -> delta = value.isDelta();
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    public final boolean isDelta() {
        return delta;
    }

    /** Of a leg, when all legs together have this many kvar at the rated voltage. */
    final double susceptance(double kvar) {
        return 1000 * kvar / phases / Math.pow(legVolts(kv, delta), 2);
    }

    final ZMatrixRMaj uncoupled(ComplexNumber admittance) {
        return Admittances.matrix(phases, (i, j) -> i.equals(j) ? admittance : ComplexNumber.ZERO);
    }

    @Override
    public final int terminals() {
        return delta ? 1 : 2;
    }

    @Override
    protected final void addTo(FeederAssembly feeder) {
        ZMatrixRMaj legs = legAdmittances();
        int conductors = delta ? deltaConductors() : phases;
        List<Terminal> ends = new ArrayList<>(List.of(feeder.terminal(bus(0), phases, conductors)));
        ZMatrixRMaj admittance = delta ? new ZMatrixRMaj(conductors, conductors) : Admittances.inSeries(legs);
        if (delta) {
            IntStream.range(0, phases)
                    .forEach(leg -> Admittances.addBetween(
                            admittance, leg, (leg + 1) % conductors, Admittances.get(legs, leg, leg)));
        } else {
            ends.add(feeder.terminal(isConnected(1) ? bus(1) : bus(0).grounded(), phases, conductors));
        }
        feeder.add(this, new Branch(id(), Branch.Kind.COMPENSATION, ends, admittance, phases, new double[ends.size()]));
    }
}
