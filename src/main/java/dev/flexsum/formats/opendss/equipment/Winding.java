package dev.flexsum.formats.opendss.equipment;

import dev.flexsum.formats.opendss.script.Argument;

/** One winding of a transformer, with OpenDSS's defaults. */
public final class Winding implements Cloneable {
    boolean delta;
    double kv = 12.47;
    double kva = 1000;
    double resistancePu = 0.002;
    double tap = 1;

    /** Negative for a neutral that only its bus's node connects. */
    double neutralOhms = -1;

    double neutralReactance;
    private double lowestTap = 0.9;
    private double highestTap = 1.1;
    private int steps = 32;

    boolean set(String property, Argument value) {
        switch (property) {
            case "conn" -> delta = value.isDelta();
            case "kv" -> kv = value.positive();
            case "kva" -> kva = value.positive();
            case "tap" -> tap = value.positive();
            case "%r" -> resistancePu = value.number() / 100;
            case "rneut" -> neutralOhms = value.number();
            case "xneut" -> neutralReactance = value.number();
            case "mintap" -> lowestTap = value.notNegative();
            case "maxtap" -> highestTap = value.positive();
            case "numtaps" -> steps = value.integer(0, 100_000);
            default -> {
                return false;
            }
        }
        return true;
    }

    Winding copy() {
        try {
            return (Winding) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Per unit, as are the others. */
    public double tap() {
        return tap;
    }

    public double tapStep() {
        return steps == 0 ? 0 : (highestTap - lowestTap) / steps;
    }

    public double middleTap() {
        return (highestTap + lowestTap) / 2;
    }

    /** The nearest to a wanted tap that is within its range. */
    public double reachable(double wanted) {
        return Math.max(Math.max(lowestTap, tapStep()), Math.min(highestTap, wanted));
    }

    public void moveTap(double wanted) {
        tap = reachable(wanted);
    }
}
