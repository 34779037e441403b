package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Node;
import dev.flexsum.network.Terminal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;
import org.ojalgo.scalar.ComplexNumber;

/** A transformer or a regulator. Each winding has a terminal, whose last conductor is the neutral. */
public final class DssTransformer extends CircuitElement {
    public static final DssClass TYPE = DssClass.of("Transformer", """
            phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl xht xlt xscarray thermal
            n m flrise hsrise %loadloss %noloadloss normhkva emerghkva sub maxtap mintap numtaps subname %imag
            ppm_antifloat %rs bank xfmrcode xrconst x12 x13 x23 leadlag wdgcurrents core rdcohms seasons ratings""" + DssClass.DELIVERY, DssTransformer::new);

    private TransformerDesign design = new TransformerDesign();

    /** Whether the lower voltage leads the higher by 30°, where one winding is a delta and the other a wye. */
    private boolean lowSideLeads;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "phases" -> phases = value.integer(1, Terminal.PHASES);
            case "bus" -> connect(design.activeWinding(), value);
            case "buses" -> design.forEachWinding(value, (bus, winding) -> connect(winding, bus));
            case "leadlag" -> lowSideLeads = Set.of("lead", "euro").contains(value.choice("lag lead ansi euro"));
            case "xfmrcode" -> {
                TransformerCode code = circuit().require(TransformerCode.TYPE, TransformerCode.class, value);
                phases = code.phases();
                design = code.design().copy();
            }
            default -> {
                return design.set(property, value) || super.set(property, value);
            }
        }
        return true;
    }

    @Override
    protected DssObject copy() {
        DssTransformer copy = (DssTransformer) super.copy();
        copy.design = design.copy();
        return copy;
    }

    /** OpenDSS's {@code like} does not copy these. */
    @Override
    protected void keepFrom(DssObject replaced) {
        super.keepFrom(replaced);
        design.takeShuntReactances(((DssTransformer) replaced).design);
        lowSideLeads = ((DssTransformer) replaced).lowSideLeads;
    }

    @Override
    public int terminals() {
        return design.windings().size();
    }

    /** From 0, as are phases and conductors. */
    public Winding winding(int index) {
        return design.windings().get(index);
    }

    /** Across one phase of a winding. */
    public double ratedVolts(int winding) {
        return legVolts(winding(winding).kv, winding(winding).delta);
    }

    /** The conductor at which a phase of a winding ends. It starts at the phase's own. */
    public int farEnd(int winding, int phase) {
        if (phases == 1 || !winding(winding).delta) {
            return phases;
        }
        Winding high = winding(winding(0).kv >= winding(1).kv ? 0 : 1);
        boolean backward = winding(0).delta != winding(1).delta && high.delta != lowSideLeads;
        return (phase + (backward ? 2 : 1)) % Terminal.PHASES;
    }

    @Override
    protected void addTo(FeederAssembly feeder) {
        List<Terminal> ends = new ArrayList<>();
        double[] amperes = new double[terminals()];
        for (int winding = 0; winding < terminals(); winding++) {
            Terminal end = feeder.terminal(bus(winding), phases, phases + 1);
            ends.add(end);
            boolean delta = phases > 1 && winding(winding).delta;
            boolean betweenPhases = delta
                    || (phases == 1 && Arrays.stream(end.conductors()).allMatch(node -> new Node(0, node).isPhase()));
            feeder.rate(end, ratedVolts(winding) / (betweenPhases ? Math.sqrt(3) : 1));
            amperes[winding] =
                    1000 * design.normalKva(winding) / phases / ratedVolts(winding) * (delta ? Math.sqrt(3) : 1);
        }
        feeder.add(this, new Branch(id(), Branch.Kind.TRANSFORMER, ends, admittance(), phases, amperes));
    }

    private ZMatrixRMaj admittance() {
        int conductors = phases + 1;
        double voltAmperes = 1000 * winding(0).kva / phases;
        ZMatrixRMaj perUnit = design.admittancePu(frequencyRatio());
        ZMatrixRMaj admittance = new ZMatrixRMaj(terminals() * conductors, terminals() * conductors);
        for (int i = 0; i < terminals(); i++) {
            for (int j = 0; j < terminals(); j++) {
                ComplexNumber siemens = Admittances.get(perUnit, i, j)
                        .multiply(voltAmperes / (ratedVolts(i) * winding(i).tap * ratedVolts(j) * winding(j).tap));
                for (int phase = 0; phase < phases; phase++) {
                    int farRow = i * conductors + farEnd(i, phase);
                    int farColumn = j * conductors + farEnd(j, phase);
                    Admittances.add(admittance, i * conductors + phase, j * conductors + phase, siemens);
                    Admittances.add(admittance, farRow, farColumn, siemens);
                    Admittances.add(admittance, i * conductors + phase, farColumn, siemens.negate());
                    Admittances.add(admittance, farRow, j * conductors + phase, siemens.negate());
                }
            }
            addGrounding(admittance, i, voltAmperes);
        }
        return admittance;
    }

    /** A tiny reactor at each end of each phase keeps a floating winding solvable. */
    private void addGrounding(ZMatrixRMaj admittance, int index, double voltAmperes) {
        int first = index * (phases + 1);
        ComplexNumber antifloat =
                ComplexNumber.of(0, -design.antifloatPu() * voltAmperes / Math.pow(ratedVolts(index), 2) / 2);
        for (int phase = 0; phase < phases; phase++) {
            Admittances.add(admittance, first + phase, first + phase, antifloat);
            Admittances.add(admittance, first + farEnd(index, phase), first + farEnd(index, phase), antifloat);
        }
        Winding winding = winding(index);
        if (!winding.delta) {
            ComplexNumber neutral = winding.neutralOhms < 0
                    ? antifloat
                    : Admittances.ofGrounding(winding.neutralOhms, winding.neutralReactance * frequencyRatio());
            Admittances.add(admittance, first + phases, first + phases, neutral);
        }
    }
}
