package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.Source;
import dev.flexsum.network.Terminal;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** A Thévenin equivalent. Its impedance is given by short-circuit powers, by short-circuit currents, in ohms or per unit. */
public final class VoltageSource extends CircuitElement {
    public static final DssClass TYPE = DssClass.of("Vsource", """
            bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 scantype sequence bus2
            z1 z0 z2 puz1 puz0 puz2 basemva yearly daily duty model puzideal""" + DssClass.CONVERSION, VoltageSource::new);

    private enum Given {
        POWERS,
        CURRENTS,
        OHMS,
        PER_UNIT
    }

    private double kv = 115;
    private double perUnit = 1;
    private double degrees;
    private double frequency;

    /** How many steps each phase lags the one before: 1 for the positive sequence. */
    private int rotation = 1;

    private Given given = Given.POWERS;
    private double threePhaseMva = 2000;
    private double onePhaseMva = 2100;
    private double threePhaseAmperes = 10_000;
    private double onePhaseAmperes = 10_540;
    private double positiveXOverR = 4;
    private double zeroXOverR = 3;
    private double baseMva = 100;
    private ComplexNumber positive = ComplexNumber.of(1.65, 6.6);
    private ComplexNumber zero = ComplexNumber.of(1.9, 5.7);
    private @Nullable ComplexNumber negative;
    private boolean zeroGiven;
    private ComplexNumber positivePu = ComplexNumber.ZERO;
    private @Nullable ComplexNumber negativePu;
    private @Nullable ComplexNumber zeroPu;
    private boolean ideal;
    private ComplexNumber idealPu = ComplexNumber.of(1e-6, 1e-3);

    @Override
    protected void begin() {
        super.begin();
        frequency = baseFrequency;
    }

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "basekv" -> kv = value.positive();
            case "pu" -> perUnit = value.positive();
            case "angle" -> degrees = value.number();
            case "frequency" -> frequency = value.positive();
            case "sequence" ->
                rotation = switch (value.choice("positive negative zero")) {
                    case "positive" -> 1;
                    case "negative" -> -1;
                    default -> 0;
                };
            case "x1r1" -> positiveXOverR = value.positive();
            case "x0r0" -> zeroXOverR = value.notNegative();
            case "basemva" -> baseMva = value.positive();
            case "model" -> ideal = value.choice("thevenin ideal").equals("ideal");
            case "puzideal" -> idealPu = value.complex();
            case "puz0" -> zeroPu = value.complex();
            case "puz2" -> negativePu = value.complex();
            default -> {
                return setImpedance(property, value) || super.set(property, value);
            }
        }
        return true;
    }

    private boolean setImpedance(String property, Argument value) {
        switch (property) {
            case "mvasc3" -> threePhaseMva = value.positive();
            case "mvasc1" -> onePhaseMva = value.positive();
            case "isc3" -> threePhaseAmperes = value.positive();
            case "isc1" -> onePhaseAmperes = value.positive();
            case "r1" -> positive = ComplexNumber.of(value.number(), positive.i);
            case "x1" -> positive = ComplexNumber.of(positive.getReal(), value.number());
            case "r0" -> zero = ComplexNumber.of(value.number(), zero.i);
            case "x0" -> zero = ComplexNumber.of(zero.getReal(), value.number());
            case "z1" -> {
                positive = value.complex();
                zero = zeroGiven ? zero : positive;
            }
            case "z0" -> {
                zero = value.complex();
                zeroGiven = true;
            }
            case "z2" -> negative = value.complex();
            case "puz1" -> positivePu = value.complex();
            default -> {
                return false;
            }
        }
        given = switch (property) {
            case "mvasc3", "mvasc1" -> Given.POWERS;
            case "isc3", "isc1" -> Given.CURRENTS;
            case "puz1" -> Given.PER_UNIT;
            default -> Given.OHMS;
        };
        return true;
    }

    /** Brings the other ways of giving the impedance into line, since a later edit may give only a part of one. */
    @Override
    protected void endEdit() {
        double mvaPerAmpere = Math.sqrt(3) * kv / 1000;
        double onePhaseMvaPerAmpere = phases == 1 ? kv / 1000 : mvaPerAmpere;
        if (given == Given.CURRENTS) {
            threePhaseMva = threePhaseAmperes * mvaPerAmpere;
            onePhaseMva = onePhaseAmperes * onePhaseMvaPerAmpere;
        } else if (given == Given.PER_UNIT) {
            positive = ohms(positivePu);
            negative = negativePu == null ? null : ohms(negativePu);
            zero = zeroPu == null ? positive : ohms(zeroPu);
        }
        if (given == Given.POWERS || given == Given.CURRENTS) {
            takeImpedancesFromPowers();
        } else {
            zero = phases == 1 ? positive : zero;
            threePhaseMva = kv * kv / positive.norm();
            onePhaseMva = 3 * kv * kv / positive.multiply(2.0).add(zero).norm();
        }
        threePhaseAmperes = threePhaseMva / mvaPerAmpere;
        onePhaseAmperes = onePhaseMva / onePhaseMvaPerAmpere;
    }

    /** The zero sequence is the one, at its own X/R, for which |2·Z1 + Z0| gives the fault of one phase. */
    private void takeImpedancesFromPowers() {
        positive =
                ComplexNumber.of(1, positiveXOverR).multiply(kv * kv / threePhaseMva / Math.hypot(1, positiveXOverR));
        negative = null;
        double loop = 3 * kv * kv / onePhaseMva;
        double square = 1 + zeroXOverR * zeroXOverR;
        double half = 2 * (positive.getReal() + positive.i * zeroXOverR);
        double rest = 4 * positive.norm() * positive.norm() - loop * loop;
        double resistance = (Math.sqrt(half * half - square * rest) - half) / square;
        zero = ComplexNumber.of(resistance, resistance * zeroXOverR);
    }

    private ComplexNumber ohms(ComplexNumber pu) {
        return pu.multiply(kv * kv / baseMva);
    }

    @Override
    protected void addTo(FeederAssembly feeder) {
        if (isSwitchedOff()) {
            return;
        }
        if (isConnected(1)
                && Arrays.stream(bus(1).conductors(phases, phases)).anyMatch(node -> node != Terminal.GROUND)) {
            throw refuse("has a bus2 other than the ground, which changes voltages and is not supported");
        }
        if (frequency != circuit().options().frequency()) {
            note("these sources were taken at the circuit's frequency, which is not their own");
        }
        double volts = 1000 * (phases == 1 ? kv : kv / 2 / Math.sin(Math.PI / phases));
        ZMatrixRMaj phasors = new ZMatrixRMaj(phases, 1);
        for (int phase = 0; phase < phases; phase++) {
            double angle = Math.toRadians(degrees - rotation * phase * 360.0 / phases);
            phasors.set(phase, 0, perUnit * volts * Math.cos(angle), perUnit * volts * Math.sin(angle));
        }
        Terminal terminal = feeder.terminal(bus(0), phases, phases);
        feeder.rate(terminal, volts);
        feeder.add(new Source(id(), terminal, phasors, admittance(), perUnit));
    }

    private ZMatrixRMaj admittance() {
        ComplexNumber own = ideal ? ohms(idealPu) : positive;
        ZMatrixRMaj admittance = Admittances.inverse(Admittances.ofSequences(
                phases,
                atFrequency(own),
                atFrequency(ideal || negative == null || phases != 3 ? own : negative),
                atFrequency(ideal ? own : zero)));
        if (!Admittances.isFinite(admittance)) {
            throw refuse("has an impedance of zero, or a fault level of one phase too high for that of three");
        }
        return admittance;
    }

    private ComplexNumber atFrequency(ComplexNumber impedance) {
        return ComplexNumber.of(impedance.getReal(), impedance.i * frequencyRatio());
    }
}
