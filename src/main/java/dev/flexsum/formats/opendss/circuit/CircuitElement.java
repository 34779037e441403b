package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.opendss.script.Argument;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** An object that is part of the circuit, unlike the codes and curves that such elements refer to. */
public abstract class CircuitElement extends DssObject {
    /** Of a terminal. */
    public static final int MOST_CONDUCTORS = 24;

    public static final int MOST_TERMINALS = 6;

    protected int phases = 3;
    protected double baseFrequency;
    private boolean enabled = true;
    private Map<Integer, BusConnection> buses = new HashMap<>(4);

    /** By terminal, and then by conductor. */
    private BitSet open = new BitSet(0);

    /** Adds what it is to the feeder. It is enabled. */
    protected abstract void addTo(FeederAssembly feeder);

    @Override
    protected void begin() {
        baseFrequency = circuit().options().baseFrequency();
    }

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "phases" -> phases = value.integer(1, MOST_CONDUCTORS);
            case "bus1" -> connect(0, value);
            case "bus2" -> connect(1, value);
            case "basefreq" -> baseFrequency = value.positive();
            case "enabled" -> enabled = value.yes();
            default -> {
                return false;
            }
        }
        return true;
    }

    @Override
    protected void keepFrom(DssObject replaced) {
        buses = ((CircuitElement) replaced).buses;
        open = ((CircuitElement) replaced).open;
        enabled = true;
    }

    @Override
    protected final int order() {
        return phases;
    }

    public final int phases() {
        return phases;
    }

    public final boolean isEnabled() {
        return enabled;
    }

    public final void enable(boolean on) {
        enabled = on;
    }

    /** Terminals count from 0, here and below. */
    protected final void connect(int terminal, Argument bus) {
        buses.put(terminal, BusConnection.of(bus));
    }

    protected final boolean isConnected(int terminal) {
        return buses.containsKey(terminal);
    }

    protected final BusConnection bus(int terminal) {
        BusConnection bus = buses.get(terminal);
        if (bus == null) {
            throw refuse("has no bus for its terminal " + (terminal + 1));
        }
        return bus;
    }

    public int terminals() {
        return 1;
    }

    /** The conductor counts from 1 here, and 0 stands for all phases. */
    public void setOpen(int terminal, int conductor, boolean opened) {
        int first = terminal * (MOST_CONDUCTORS + 1);
        open.set(first + Math.max(0, conductor - 1), first + (conductor == 0 ? phases : conductor), opened);
    }

    /** The conductor counts from 0. */
    protected final boolean isOpen(int terminal, int conductor) {
        return open.get(terminal * (MOST_CONDUCTORS + 1) + conductor);
    }

    /** Whether all of its phases are open. For an element that is either all there or not at all. */
    protected final boolean isSwitchedOff() {
        boolean all = IntStream.range(0, phases).allMatch(phase -> isOpen(0, phase));
        if (!all && !open.isEmpty()) {
            throw refuse("has only some of its conductors open, which is not supported");
        }
        return all;
    }

    /** How far the circuit's frequency is from the one at which its reactances are given. */
    protected final double frequencyRatio() {
        return circuit().options().frequency() / baseFrequency;
    }

    /** The voltage across one leg or winding. A rating is between phases, unless the element has only one. */
    protected final double legVolts(double kv, boolean delta) {
        return 1000 * (!delta && (phases == 2 || phases == 3) ? kv / Math.sqrt(3) : kv);
    }

    /** How many conductors legs between phases need: one or two legs do not close a ring. */
    protected final int deltaConductors() {
        return phases <= 2 ? phases + 1 : phases;
    }
}
