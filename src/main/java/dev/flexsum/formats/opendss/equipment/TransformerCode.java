package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.Terminal;

/** A design that many transformers share. A transformer takes it as it is when it names the code. */
public final class TransformerCode extends DssObject {
    public static final DssClass TYPE = DssClass.of("XfmrCode", """
            phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps xhl xht xlt xscarray thermal n m flrise
            hsrise %loadloss %noloadloss normhkva emerghkva maxtap mintap numtaps %imag ppm_antifloat %rs x12 x13 x23
            rdcohms seasons ratings like""", TransformerCode::new);

    private int phases = 3;
    private TransformerDesign design = new TransformerDesign();

    @Override
    protected boolean set(String property, Argument value) {
        if (!property.equals("phases")) {
            return design.set(property, value);
        }
        phases = value.integer(1, Terminal.PHASES);
        return true;
    }

    @Override
    protected DssObject copy() {
        TransformerCode copy = (TransformerCode) super.copy();
        copy.design = design.copy();
        return copy;
    }

    int phases() {
        return phases;
    }

    TransformerDesign design() {
        return design;
    }
}
