package dev.flexsum.formats.opendss.controls;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A switch's control, a fuse, a relay or a recloser. It may hold an element open from the start, but it never trips. */
public final class Switchgear extends CircuitElement {
    private static final String PROTECTION = "monitoredobj monitoredterm switchedobj switchedterm";
    private static final String POSITION = " action normal state enabled like";

    public static final List<DssClass> TYPES = List.of(
            DssClass.partial(
                    "SwtControl",
                    "switchedobj switchedterm action lock delay normal state reset basefreq enabled like",
                    Switchgear::new),
            DssClass.partial("Fuse", PROTECTION + " fusecurve ratedcurrent delay" + POSITION, Switchgear::new),
            DssClass.partial(
                    "Relay",
                    PROTECTION + " type phasecurve groundcurve phasetrip groundtrip" + POSITION,
                    Switchgear::new),
            DssClass.partial(
                    "Recloser",
                    PROTECTION + " numfast phasefast phasedelayed groundfast grounddelayed" + POSITION,
                    Switchgear::new));

    private @Nullable Argument switched;
    private int terminal;
    private boolean stateGiven;

    /** What the line that is being read asks for: one position for all phases, or one for each. */
    private @Nullable Argument position;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "monitoredobj", "switchedobj" -> switched = value;
            case "monitoredterm", "switchedterm" -> terminal = value.integer(1, MOST_TERMINALS) - 1;
            case "action", "state" -> {
                position = value;
                stateGiven = true;
            }
            case "normal" -> position = stateGiven ? position : value;
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    @Override
    protected void endEdit() {
        if (position == null || switched == null || !isEnabled()) {
            return;
        }
        CircuitElement element = circuit().element(switched);
        if (terminal >= element.terminals()) {
            throw refuse("names a terminal that " + element.id() + " does not have");
        }
        List<Argument> byPhase = position.items();
        for (int phase = 0; phase < Math.min(byPhase.size(), element.phases()); phase++) {
            boolean opened = !byPhase.get(phase).choice("close open trip").equals("close");
            element.setOpen(terminal, byPhase.size() == 1 ? 0 : phase + 1, opened);
        }
        position = null;
    }

    @Override
    protected void addTo(FeederAssembly feeder) {
        circuit()
                .notes()
                .addItem("switches and protection stay as the file leaves them, and never trip", type().name());
    }
}
