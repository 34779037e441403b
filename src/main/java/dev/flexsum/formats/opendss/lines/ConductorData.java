package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A bare wire, or a cable with a concentric neutral or a tape shield. What a script leaves out follows from what it gives. */
public final class ConductorData extends DssObject {
    private static final String CORE =
            " rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam seasons ratings capradius like";
    private static final String INSULATION = " epsr inslayer diains diacable";

    public static final DssClass WIRE = DssClass.of("WireData", CORE, ConductorData::new);
    public static final DssClass CONCENTRIC_NEUTRAL =
            DssClass.of("CNData", "k diastrand gmrstrand rstrand" + INSULATION + CORE, ConductorData::new);
    public static final DssClass TAPE_SHIELD =
            DssClass.of("TSData", "diashield tapelayer tapelap" + INSULATION + CORE, ConductorData::new);

    private static final double AC_PER_DC = 1.02;

    /** Of a solid round wire. */
    private static final double GMR_PER_RADIUS = 0.7788;

    private static final double TAPE_OHM_METRES = 2.3718e-8;

    /** A cable's grounded screen, in metres and ohms per metre. A tape has no strands. */
    record Screen(double resistance, double gmr, double radius, int strands) {}

    /** By property, in the script's units. */
    private Map<String, Double> given = new HashMap<>();

    private LengthUnit resistanceUnit = LengthUnit.NONE;
    private LengthUnit gmrUnit = LengthUnit.NONE;
    private LengthUnit radiusUnit = LengthUnit.NONE;

    /** The class that a property of a line or a geometry refers to. */
    static DssClass classFor(String property) {
        return property.startsWith("cn") ? CONCENTRIC_NEUTRAL : property.startsWith("ts") ? TAPE_SHIELD : WIRE;
    }

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "runits" -> resistanceUnit = LengthUnit.of(value);
            case "gmrunits" -> {
                gmrUnit = LengthUnit.of(value);
                radiusUnit = radiusUnit == LengthUnit.NONE ? gmrUnit : radiusUnit;
            }
            case "radunits" -> {
                radiusUnit = LengthUnit.of(value);
                gmrUnit = gmrUnit == LengthUnit.NONE ? radiusUnit : gmrUnit;
            }
            case "diam" -> given.put("radius", value.number() / 2);
            case "k" -> given.put("k", (double) value.integer(1, 1000));
            case "seasons", "ratings" -> {
                return false;
            }
            default -> given.put(property, value.number());
        }
        return true;
    }

    @Override
    protected DssObject copy() {
        ConductorData copy = (ConductorData) super.copy();
        copy.given = new HashMap<>(given);
        return copy;
    }

    private double needed(String property) {
        Double value = given.get(property);
        if (value == null || value <= 0) {
            throw refuse("needs " + property + ", above 0");
        }
        return value;
    }

    /** A property, or else a multiple of another. */
    private double either(String property, double factor, String other) {
        return given.containsKey(property) || !given.containsKey(other) ? needed(property) : factor * needed(other);
    }

    double acResistance() {
        return either("rac", AC_PER_DC, "rdc") / resistanceUnit.metres();
    }

    double dcResistance() {
        return either("rdc", 1 / AC_PER_DC, "rac") / resistanceUnit.metres();
    }

    double gmr() {
        return either("gmrac", GMR_PER_RADIUS, "radius") * gmrUnit.metres();
    }

    /** The one that its capacitance goes by. */
    double radius() {
        return (given.containsKey("capradius") ? needed("capradius") : either("radius", 1 / GMR_PER_RADIUS, "gmrac"))
                * radiusUnit.metres();
    }

    @Nullable
    Double ratedAmperes() {
        double amperes = given.getOrDefault("normamps", given.getOrDefault("emergamps", 0.0) / 1.5);
        return amperes > 0 ? amperes : null;
    }

    boolean isCable() {
        return !type().equals(WIRE);
    }

    Screen screen() {
        double metres = radiusUnit.metres();
        if (type().equals(TAPE_SHIELD)) {
            double diameter = needed("diashield") * metres;
            double thickness = needed("tapelayer") * metres;
            double overlap = Math.sqrt(50 / (100 - given.getOrDefault("tapelap", 20.0)));
            double radius = (diameter - thickness) / 2;
            return new Screen(TAPE_OHM_METRES / (Math.PI * diameter * thickness * overlap), radius, radius, 0);
        }
        int strands = given.getOrDefault("k", 2.0).intValue();
        double radius = (needed("diacable") - needed("diastrand")) / 2 * metres;
        double strandGmr = either("gmrstrand", GMR_PER_RADIUS / 2, "diastrand") * gmrUnit.metres();
        return new Screen(
                needed("rstrand") / resistanceUnit.metres() / strands,
                radius * Math.pow(strandGmr * strands / radius, 1.0 / strands),
                radius,
                strands);
    }

    /** A cable's capacitance to its screen, over 2π times the permittivity of the vacuum. */
    double relativeCapacitance() {
        double outer = needed("diains") / 2;
        return given.getOrDefault("epsr", 2.3) / Math.log(outer / (outer - needed("inslayer")));
    }
}
