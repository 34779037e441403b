package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.opendss.script.Argument;
import java.util.Arrays;

/** The options of {@code Set} that bear on a circuit's elements. */
public final class CircuitOptions {
    private double baseFrequency;
    private double frequency;
    private EarthModel earthModel = EarthModel.DERI;
    private double loadMultiplier = 1;
    private double generatorMultiplier = 1;
    private int year;
    private double hour;
    private double seconds;
    private double growthPercent = 2.5;
    private boolean controlsOn = true;
    private boolean loadsAsAdmittances;
    private boolean duplicatesAllowed;

    CircuitOptions(double frequency) {
        this.baseFrequency = frequency;
        this.frequency = frequency;
    }

    /** Whether it is one of these. */
    public boolean set(String option, Argument value) {
        switch (option) {
            case "basefrequency", "defaultbasefrequency" -> {
                baseFrequency = value.between(1, 1000);
                frequency = baseFrequency;
            }
            case "frequency" -> frequency = value.between(1, 1000);
            case "earthmodel" -> earthModel = EarthModel.of(value);
            case "loadmult" -> loadMultiplier = value.number();
            case "genmult" -> generatorMultiplier = value.number();
            case "year" -> year = value.integer(0, 100);
            case "hour" -> hour = value.notNegative();
            case "sec" -> seconds = value.notNegative();
            case "time" -> {
                double[] both = Arrays.copyOf(value.numbers(), 2);
                hour = both[0];
                seconds = both[1];
            }
            case "%growth" -> growthPercent = value.between(-99, 100);
            case "controlmode" ->
                controlsOn = !value.choice("off static event time multirate").equals("off");
            case "loadmodel" ->
                loadsAsAdmittances = value.choice("powerflow admittance").equals("admittance");
            case "allowduplicates" -> duplicatesAllowed = value.yes();
            default -> {
                return false;
            }
        }
        return true;
    }

    /** That of the elements which are created from now on. */
    public double baseFrequency() {
        return baseFrequency;
    }

    /** The one at which the circuit is solved. */
    public double frequency() {
        return frequency;
    }

    public EarthModel earthModel() {
        return earthModel;
    }

    public double loadMultiplier() {
        return loadMultiplier;
    }

    public double generatorMultiplier() {
        return generatorMultiplier;
    }

    public int year() {
        return year;
    }

    /** For the controls that go by the clock. */
    public double hourOfDay() {
        return (hour + seconds / 3600) % 24;
    }

    /** Of a load that has no growth shape of its own. */
    public double growth() {
        return year == 0 ? 1 : Math.pow(1 + growthPercent / 100, year - 1);
    }

    public boolean controlsOn() {
        return controlsOn;
    }

    public boolean loadsAsAdmittances() {
        return loadsAsAdmittances;
    }

    boolean duplicatesAllowed() {
        return duplicatesAllowed;
    }
}
