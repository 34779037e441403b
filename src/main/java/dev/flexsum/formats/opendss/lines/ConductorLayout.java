package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.DssCircuit;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.script.Argument;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The places of some conductors, and what has been hung there so far. Conductors count from 0. */
final class ConductorLayout {
    private final double[] x;
    private final double[] heights;
    private final @Nullable LengthUnit[] units;
    private final @Nullable ConductorData[] data;

    ConductorLayout(int count) {
        this(new double[count], new double[count], new LengthUnit[count], new ConductorData[count]);
    }

    private ConductorLayout(
            double[] x, double[] heights, @Nullable LengthUnit[] units, @Nullable ConductorData[] data) {
        this.x = x;
        this.heights = heights;
        this.units = units;
        this.data = data;
    }

    ConductorLayout copy() {
        return new ConductorLayout(x.clone(), heights.clone(), units.clone(), data.clone());
    }

    int size() {
        return x.length;
    }

    void setX(int conductor, double value) {
        x[conductor] = value;
    }

    void setHeight(int conductor, double value) {
        heights[conductor] = value;
    }

    void setUnit(int conductor, LengthUnit unit) {
        units[conductor] = unit;
    }

    LengthUnit unit(int conductor, LengthUnit otherwise) {
        return Objects.requireNonNullElse(units[conductor], otherwise);
    }

    void hang(int conductor, String property, Argument name, DssCircuit circuit) {
        data[conductor] = circuit.require(ConductorData.classFor(property), ConductorData.class, name);
    }

    /** Wires that follow cables are the neutrals beside them. */
    void hangAll(String property, Argument names, int phases, DssCircuit circuit) {
        List<Argument> items = names.items();
        ConductorData leading = data[0];
        boolean neutrals = property.equals("wires") && leading != null && leading.isCable() && items.size() < size();
        int first = neutrals ? phases : 0;
        if (first + items.size() > size()) {
            throw names.refuse("names more conductors than there are places for");
        }
        for (int k = 0; k < items.size(); k++) {
            hang(first + k, property, items.get(k), circuit);
        }
    }

    /** That of the first conductor. */
    @Nullable
    Double ratedAmperes() {
        ConductorData leading = data[0];
        return leading == null ? null : leading.ratedAmperes();
    }

    CrossSection crossSection(int phases, int kept, DssObject owner) {
        List<CrossSection.Placed> placed = new ArrayList<>();
        for (int k = 0; k < size(); k++) {
            ConductorData conductor = data[k];
            if (conductor == null) {
                throw owner.refuse("has no wire or cable for its conductor " + (k + 1));
            }
            double metres = unit(k, LengthUnit.FT).metres();
            placed.add(new CrossSection.Placed(conductor, x[k] * metres, heights[k] * metres));
        }
        return new CrossSection(placed, Math.min(phases, size()), kept);
    }
}
