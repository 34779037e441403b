package dev.flexsum.formats.opendss.controls;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.opendss.circuit.BusConnection;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.equipment.DssTransformer;
import dev.flexsum.formats.opendss.equipment.Winding;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/** Moves a transformer's tap until a voltage, less the drop in a model of the line, is within a band. */
public final class RegulatorControl extends Control {
    public static final DssClass TYPE = DssClass.of("RegControl", """
            transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx tapdelay
            debugtrace maxtapchange inversetime tapwinding vlimit ptphase revthreshold revdelay revneutral eventlog
            remoteptratio tapnum reset ldc_z rev_z cogen basefreq enabled like""", RegulatorControl::new);

    /** OpenDSS goes this share of the way at a time, so that regulators in series do not overshoot. */
    private static final double STRIDE = 0.7;

    /** The settings in volts, by property. Those that start with rev are for power that flows backward. */
    private Map<String, Double> volts =
            new HashMap<>(Map.of("vreg", 120.0, "band", 3.0, "revvreg", 120.0, "revband", 3.0));

    private @Nullable Argument transformer;
    private int winding;
    private int tapWinding;
    private double ptRatio = 60;
    private double remotePtRatio = 60;
    private double ctAmperes = 300;
    private @Nullable BusConnection remoteBus;
    private PhaseChoice phase = PhaseChoice.FIRST;
    private double delaySeconds = 15;
    private boolean inverseTime;
    private int mostSteps = 16;
    private boolean reversible;
    private boolean cogeneration;
    private boolean neutralInReverse;
    private double reverseKw = 100;

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "transformer" -> transformer = value;
            case "winding" -> {
                winding = value.integer(1, MOST_TERMINALS) - 1;
                tapWinding = winding;
            }
            case "tapwinding" -> tapWinding = value.integer(1, MOST_TERMINALS) - 1;
            case "vreg", "band", "r", "x", "ldc_z", "revvreg", "revband", "revr", "revx", "vlimit" ->
                volts.put(property, value.number());
            case "rev_z" -> volts.put("revldc_z", value.number());
            case "ptratio" -> {
                ptRatio = value.positive();
                remotePtRatio = ptRatio;
            }
            case "remoteptratio" -> remotePtRatio = value.positive();
            case "ctprim" -> ctAmperes = value.notNegative();
            case "bus" -> remoteBus = BusConnection.of(value);
            case "ptphase" -> phase = PhaseChoice.of(value);
            case "delay" -> delaySeconds = value.number();
            case "inversetime" -> inverseTime = value.yes();
            case "maxtapchange" -> mostSteps = value.integer(0, 100_000);
            case "reversible" -> reversible = value.yes();
            case "cogen" -> cogeneration = value.yes();
            case "revneutral" -> neutralInReverse = value.yes();
            case "revthreshold" -> reverseKw = value.number();
            case "tapnum" ->
                tapped().moveTap(tapped().middleTap() + value.integer(-100_000, 100_000) * tapped().tapStep());
            default -> {
                return super.set(property, value);
            }
        }
        return true;
    }

    @Override
    protected DssObject copy() {
        RegulatorControl copy = (RegulatorControl) super.copy();
        copy.volts = new HashMap<>(volts);
        return copy;
    }

    private DssTransformer transformer() {
        DssTransformer found =
                circuit().existing(DssTransformer.TYPE, DssTransformer.class, needed(transformer, "transformer"));
        if (Math.max(winding, tapWinding) >= found.terminals()) {
            throw refuse("names a winding that " + found.id() + " does not have");
        }
        return found;
    }

    private Winding tapped() {
        return transformer().winding(tapWinding);
    }

    private double setting(String property, boolean backward) {
        return volts.getOrDefault(backward ? "rev" + property : property, 0.0);
    }

    @Override
    Optional<Move> sample(Measurements flow) {
        return mostSteps == 0 || tapped().tapStep() <= 0
                ? Optional.empty()
                : flow.at(transformer(), winding).flatMap(terminal -> sample(flow, terminal));
    }

    private Optional<Move> sample(Measurements flow, Measurements.AtTerminal terminal) {
        boolean backward = (reversible || cogeneration)
                && remoteBus == null
                && terminal.kva().getReal() > reverseKw;
        if (backward && neutralInReverse) {
            return move(1 - tapped().tap(), delaySeconds);
        }
        boolean reversed = backward && !cogeneration;
        List<ComplexNumber> local = acrossWinding(terminal.volts(), ptRatio);
        double seen = remoteBus == null
                ? compensated(local, terminal, backward)
                : phase.size(
                        acrossWinding(flow.voltsAt(remoteBus, local.size(), local.size() + 1, this), remotePtRatio));
        double error = setting("vreg", backward) - (reversed ? seen / tapped().tap() : seen);
        double band = setting("band", backward);
        double limit = setting("vlimit", false);
        boolean overLimit = limit > 0 && phase.size(local) > limit;
        if (!overLimit && Math.abs(error) <= band / 2) {
            return Optional.empty();
        }
        double boost = (overLimit ? limit - phase.size(local) : error)
                * ptRatio
                / transformer().ratedVolts(winding);
        return move(
                tapWinding != winding || reversed ? -boost : boost,
                inverseTime ? delaySeconds / Math.min(10, 2 * Math.abs(error) / band) : delaySeconds);
    }

    private List<ComplexNumber> acrossWinding(List<ComplexNumber> toGround, double ratio) {
        DssTransformer own = transformer();
        return IntStream.range(0, own.phases())
                .mapToObj(k -> toGround.get(k)
                        .subtract(toGround.get(own.farEnd(winding, k)))
                        .divide(ratio))
                .toList();
    }

    private double compensated(List<ComplexNumber> local, Measurements.AtTerminal terminal, boolean backward) {
        int watched = phase.among(local);
        ComplexNumber current = ctAmperes == 0
                ? ComplexNumber.ZERO
                : terminal.amperes().get(watched).divide(ctAmperes);
        if (setting("ldc_z", false) != 0) {
            return local.get(watched).norm() - current.norm() * setting("ldc_z", backward);
        }
        return local.get(watched)
                .add(current.multiply(ComplexNumber.of(setting("r", backward), setting("x", backward))))
                .norm();
    }

    private Optional<Move> move(double change, double delay) {
        Winding tapped = tapped();
        double steps = Math.rint(change / tapped.tapStep());
        double stride = Math.signum(steps) * Math.min(mostSteps, Math.max(1, Math.floor(STRIDE * Math.abs(steps))));
        double next = tapped.reachable(tapped.tap() + stride * tapped.tapStep());
        return (next - tapped.tap()) * stride > 1e-9
                ? Optional.of(new Move(delay, () -> tapped.moveTap(next)))
                : Optional.empty();
    }

    @Override
    double position() {
        return Math.rint(tapped().tap() * 1e9) / 1e9;
    }

    @Override
    void report() {
        circuit()
                .notes()
                .addItem(
                        "taps were settled on the file's own loads, and stay there",
                        transformer().id() + " at " + Faults.number(position()));
    }
}
