package dev.flexsum.formats.opendss.controls;

import dev.flexsum.formats.opendss.circuit.BusConnection;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.equipment.CapacitorBank;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** Switches a capacitor's steps by a current, a voltage, a reactive power, a power factor or the time of day. */
public final class CapacitorControl extends Control {
    public static final DssClass TYPE = DssClass.of("CapControl", """
            element terminal capacitor type ptratio ctratio onsetting offsetting delay voltoverride vmax vmin delayoff
            deadtime ctphase ptphase vbus eventlog usermodel userdata pctminkvar reset controlsignal basefreq enabled like""", CapacitorControl::new);

    private @Nullable Argument element;
    private @Nullable Argument capacitor;
    private int terminal;
    private String type = "current";
    private double ptRatio = 60;
    private double ctRatio = 60;
    private @Nullable Double on;
    private @Nullable Double off;
    private double onDelay = 15;
    private double offDelay = 15;
    private boolean voltageOverrides;
    private double highestVolts = 126;
    private double lowestVolts = 115;
    private PhaseChoice ctPhase = PhaseChoice.FIRST;
    private PhaseChoice ptPhase = PhaseChoice.FIRST;
    private @Nullable BusConnection overrideBus;
    private double leastKvarPercent = 50;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "element" -> element = value;
            case "capacitor" -> capacitor = value;
            case "terminal" -> terminal = value.integer(1, MOST_TERMINALS) - 1;
            case "type" -> type = value.choice("current voltage kvar pf time follow");
            case "ptratio" -> ptRatio = value.positive();
            case "ctratio" -> ctRatio = value.positive();
            case "onsetting" -> on = value.number();
            case "offsetting" -> off = value.number();
            case "delay" -> onDelay = value.number();
            case "delayoff" -> offDelay = value.number();
            case "voltoverride" -> voltageOverrides = value.yes();
            case "vmax" -> highestVolts = value.number();
            case "vmin" -> lowestVolts = value.number();
            case "ctphase" -> ctPhase = PhaseChoice.of(value);
            case "ptphase" -> ptPhase = PhaseChoice.of(value);
            case "vbus" -> overrideBus = BusConnection.of(value);
            case "pctminkvar" -> leastKvarPercent = value.number();
            case "usermodel" -> throw value.unsupported();
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    private CapacitorBank bank() {
        return circuit().existing(CapacitorBank.TYPE, CapacitorBank.class, needed(capacitor, "capacitor"));
    }

    @Override
    Optional<Move> sample(Measurements flow) {
        if (type.equals("follow")) {
            throw refuse("follows a signal, which changes voltages and is not supported");
        }
        CapacitorBank bank = bank();
        int closed = bank.stepsClosed();
        return (type.equals("time") && !voltageOverrides ? Optional.of(byClock(closed > 0)) : byFlow(flow, closed > 0))
                .map(direction -> closed + direction)
                .filter(next -> next != closed && next >= 0 && next <= bank.steps())
                .map(next -> new Move(next > closed ? onDelay : offDelay, () -> bank.closeSteps(next)));
    }

    private double closeAt() {
        return on != null ? on : type.equals("pf") ? 0.95 : 300;
    }

    private double openAt() {
        return off != null ? off : type.equals("pf") ? -0.95 : 200;
    }

    /** The hour to open may be on the next day. */
    private int byClock(boolean closed) {
        double hour = circuit().options().hourOfDay();
        boolean sameDay = openAt() > closeAt();
        return direction(
                closed,
                hour >= closeAt() && (!sameDay || hour < openAt()),
                sameDay ? hour >= openAt() || hour < closeAt() : hour >= openAt() && hour < closeAt());
    }

    private Optional<Integer> byFlow(Measurements flow, boolean closed) {
        CircuitElement watched = circuit().element(needed(element, "element"));
        if (terminal >= watched.terminals()) {
            throw refuse("names a terminal that " + watched.id() + " does not have");
        }
        if (watched.isEnabled() && flow.feeder().branchOf(watched).isEmpty()) {
            throw refuse("watches " + watched.id() + ", which is not a branch; that is not supported");
        }
        return flow.at(watched, terminal).map(at -> direction(flow, at, watched.phases(), closed));
    }

    /** 1 to close a step, and -1 to open one. */
    private int direction(Measurements flow, Measurements.AtTerminal at, int phases, boolean closed) {
        double volts = volts(at.volts().subList(0, phases));
        if (voltageOverrides && !type.equals("voltage")) {
            double watched = overrideBus == null ? volts : volts(flow.voltsAt(overrideBus, phases, phases, this));
            if (closed ? watched > highestVolts : watched < lowestVolts) {
                return closed ? -1 : 1;
            }
        }
        if (type.equals("pf")) {
            double lead = lead(Math.copySign(at.kva().getReal() / at.kva().norm(), at.kva().i));
            boolean worthIt = at.kva().i > bank().ratedKvar() / bank().steps() * leastKvarPercent / 100;
            return direction(closed, worthIt && lead < lead(closeAt()), lead > lead(openAt()));
        }
        if (type.equals("time")) {
            return byClock(closed);
        }
        if (type.equals("voltage")) {
            return direction(closed, volts < closeAt(), volts > openAt());
        }
        double value =
                type.equals("kvar") ? at.kva().i : ctPhase.size(at.amperes().subList(0, phases)) / ctRatio;
        return direction(closed, value > closeAt(), value < openAt());
    }

    private static int direction(boolean closed, boolean wantsMore, boolean wantsLess) {
        return closed && wantsLess ? -1 : wantsMore ? 1 : 0;
    }

    /** A scale that runs from 0 for a lagging power factor, through 1 at unity, to 2 for a leading one, which is negative. */
    private static double lead(double powerFactor) {
        return powerFactor < 0 ? 2 + powerFactor : powerFactor;
    }

    private double volts(List<ComplexNumber> toGround) {
        int count = toGround.size();
        if (bank().isDelta() && count > 1 && ptPhase.rule().isEmpty()) {
            int phase = ptPhase.among(toGround);
            return toGround.get(phase)
                            .subtract(toGround.get((phase + 1) % count))
                            .norm()
                    / ptRatio;
        }
        return ptPhase.size(toGround) / ptRatio;
    }

    @Override
    double position() {
        return bank().stepsClosed();
    }

    @Override
    void report() {
        CapacitorBank bank = bank();
        int closed = bank.stepsClosed();
        circuit()
                .notes()
                .addItem(
                        "capacitors were settled on the file's own loads, and stay so",
                        bank.id()
                                + (closed == 0
                                        ? " off"
                                        : closed == bank.steps() ? " on" : " with " + closed + " of its steps on"));
    }
}
