package dev.flexsum.formats.opendss;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** An object of which the feeder has no model. It is listed in a note if it leaves the voltages alone, and refused if not. */
final class UnmodelledObject extends CircuitElement {
    private enum Effect {
        NONE,
        WHILE_CONTROLS_ARE_ON,
        ALWAYS
    }

    static final List<DssClass> TYPES = Stream.of(
                    types(
                            Effect.NONE,
                            "Monitor EnergyMeter Sensor FMonitor Spectrum TCC_Curve GrowthShape TShape PriceShape DynamicExp"),
                    types(
                            Effect.WHILE_CONTROLS_ARE_ON,
                            "InvControl ExpControl StorageController GenDispatcher UPFCControl ESPVLControl"),
                    types(
                            Effect.ALWAYS,
                            "Isource Fault AutoTrans VCCS UPFC VSConverter IndMach012 WindGen Generic5 GICLine GICTransformer GICsource Equivalent"))
            .flatMap(List::stream)
            .toList();

    private final Effect effect;

    private UnmodelledObject(Effect effect) {
        this.effect = effect;
    }

    private static List<DssClass> types(Effect effect, String names) {
        return Arrays.stream(names.split(" ", -1))
                .map(name -> DssClass.partial(name, "- element enabled", () -> new UnmodelledObject(effect)))
                .toList();
    }

    @Override
    protected boolean set(String property, Argument value) {
        return property.equals("enabled") && super.set(property, value);
    }

    @Override
    public int terminals() {
        return 2;
    }

    @Override
    protected void addTo(FeederAssembly feeder) {}

    /** For the end of the script, since it may yet be disabled until then. */
    void noteOrRefuse() {
        if (effect == Effect.NONE) {
            circuit()
                    .notes()
                    .addItem("objects of these classes do not change voltages, and were left out", type().name());
        } else if (isEnabled()
                && (effect == Effect.ALWAYS || circuit().options().controlsOn())) {
            throw refuse("changes voltages and is not supported; disable it or take it out");
        } else if (isEnabled()) {
            note("these controls were left out, since the file turns controls off");
        }
    }
}
