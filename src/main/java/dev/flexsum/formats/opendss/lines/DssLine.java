package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssClass;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.circuit.EarthModel;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Terminal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A line or a switch. Whichever way of giving its impedance comes last holds. */
public final class DssLine extends CircuitElement {
    public static final DssClass TYPE = DssClass.of("Line", """
            bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units
            spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype""" + DssClass.DELIVERY, DssLine::new);

    private static final double DEFAULT_AMPERES = 400;
    private static final double SWITCH_LENGTH = 0.001;
    private static final Set<String> CAPACITANCES = Set.of("c1", "c0", "b1", "b0", "cmatrix");

    private LineImpedance impedance = new LineImpedance();

    /** Whether the matrices are older than the values by sequence. */
    private boolean matricesStale;

    private boolean capacitanceGiven;
    private double length = 1;
    private LengthUnit unit = LengthUnit.NONE;

    /** That of its line code, for as long as it goes by one. */
    private @Nullable LengthUnit codeUnit;

    /** How many units of its length make the length that its impedances are for. */
    private double unitsPerImpedance = 1;

    private @Nullable LineGeometry geometry;
    private @Nullable ConductorLayout spacing;
    private EarthModel earthModel = EarthModel.DERI;
    private @Nullable Double ratedAmperes;

    @Override
    protected void begin() {
        super.begin();
        earthModel = circuit().options().earthModel();
    }

    @Override
    protected boolean set(String property, Argument value) {
        switch (property) {
            case "linecode" -> take(circuit().require(LineCode.TYPE, LineCode.class, value));
            case "length" -> length = value.positive();
            case "units" -> setUnit(LengthUnit.of(value));
            case "phases" -> setPhases(value);
            case "switch" -> {
                if (value.yes()) {
                    impedance.makeSwitch();
                    length = SWITCH_LENGTH;
                    useOwnImpedance();
                }
            }
            case "geometry" -> take(circuit().require(LineGeometry.TYPE, LineGeometry.class, value));
            case "spacing" -> take(circuit().require(LineSpacing.TYPE, LineSpacing.class, value));
            case "wires", "cncables", "tscables" -> {
                if (spacing == null) {
                    throw value.refuse("must come after spacing");
                }
                spacing.hangAll(property, value, phases, circuit());
                ratedAmperes = spacing.ratedAmperes();
            }
            case "earthmodel" -> earthModel = EarthModel.of(value);
            case "normamps" -> ratedAmperes = value.number() < 0 ? null : value.number();
            default -> {
                return setImpedance(property, value) || super.set(property, value);
            }
        }
        return true;
    }

    private boolean setImpedance(String property, Argument value) {
        if (LineImpedance.BY_MATRIX.contains(property) && impedance.order() != phases) {
            impedance.fillMatrices(phases, phases == 1);
        }
        boolean known = impedance.set(property, value, phases, baseFrequency);
        capacitanceGiven |= CAPACITANCES.contains(property);
        if (LineImpedance.BY_SEQUENCE.contains(property) || LineImpedance.BY_MATRIX.contains(property)) {
            useOwnImpedance();
        }
        return known;
    }

    /** Impedances on the line itself are per unit of its length, whatever that is. */
    private void useOwnImpedance() {
        forgetSources();
        matricesStale = impedance.isBySequence();
        unit = LengthUnit.NONE;
        unitsPerImpedance = 1;
    }

    private void forgetSources() {
        codeUnit = null;
        geometry = null;
        spacing = null;
    }

    private void setUnit(LengthUnit next) {
        unitsPerImpedance = codeUnit != null ? codeUnit.in(next) : unitsPerImpedance * unit.in(next);
        unit = next;
    }

    private void setPhases(Argument value) {
        int count = value.integer(1, MOST_CONDUCTORS);
        if (count != phases && (geometry != null || spacing != null || !impedance.isBySequence())) {
            note(
                    "as in OpenDSS, these lines keep the phases of their matrices or geometry, whatever is set afterwards");
        } else if (count != phases) {
            phases = count;
            fillMatrices();
        }
    }

    private void fillMatrices() {
        impedance.fillMatrices(phases, phases == 1);
        matricesStale = false;
    }

    private void take(LineCode code) {
        forgetSources();
        impedance.take(code.impedance());
        phases = impedance.order();
        baseFrequency = code.baseFrequency();
        ratedAmperes = code.ratedAmperes();
        codeUnit = code.unit();
        unitsPerImpedance = code.unit().in(unit);
        matricesStale = false;
        if (impedance.isBySequence()) {
            fillMatrices();
        }
    }

    private void take(LineGeometry given) {
        forgetSources();
        geometry = given;
        phases = given.conductors();
        ratedAmperes = given.ratedAmperes();
    }

    private void take(LineSpacing given) {
        forgetSources();
        ConductorLayout layout = new ConductorLayout(given.conductors());
        given.place(layout);
        spacing = layout;
        phases = given.phases();
    }

    @Override
    protected DssObject copy() {
        DssLine copy = (DssLine) super.copy();
        copy.impedance = impedance.copy();
        copy.spacing = spacing == null ? null : spacing.copy();
        return copy;
    }

    @Override
    protected void keepFrom(DssObject replaced) {
        super.keepFrom(replaced);
        if (unitsPerImpedance != 1 || geometry != null || spacing != null) {
            note("these lines took their units and geometry along with like, which OpenDSS itself leaves behind");
        }
    }

    @Override
    public int terminals() {
        return 2;
    }

    @Override
    protected void addTo(FeederAssembly feeder) {
        ZMatrixRMaj admittance = admittance();
        int conductors = admittance.numRows / 2;
        List<Terminal> ends = List.of(
                feeder.terminal(bus(0), conductors, conductors), feeder.terminal(bus(1), conductors, conductors));
        int loaded = conductors;
        while (loaded > 1 && isNeutral(ends.get(0).conductors()[loaded - 1])) {
            loaded--;
        }
        if (ratedAmperes == null) {
            circuit().notes().add("lines with no normamps are rated at OpenDSS's default of 400 A");
        }
        double amperes = Objects.requireNonNullElse(ratedAmperes, DEFAULT_AMPERES);
        feeder.add(this, new Branch(id(), Branch.Kind.LINE, ends, admittance, loaded, new double[] {amperes, amperes}));
    }

    private static boolean isNeutral(int node) {
        return node == Terminal.GROUND || node == Terminal.NEUTRAL;
    }

    private ZMatrixRMaj admittance() {
        double frequency = circuit().options().frequency();
        CrossSection section = geometry != null
                ? geometry.crossSection()
                : spacing != null ? spacing.crossSection(phases, phases, this) : null;
        if (section != null) {
            circuit().limits().assembly().spend((long)
                    Math.pow(section.conductors().size(), 3));
            EarthReturn earth = new EarthReturn(earthModel, impedance.resistivity(), frequency);
            return section.constants(earth, geometry != null ? geometry : this).section(length * unit.metres());
        }
        LineImpedance values = impedance;
        if (matricesStale) {
            values = impedance.copy();
            values.scaleCapacitance(capacitanceGiven ? 1 : unit.in(LengthUnit.KFT));
            values.fillMatrices(phases, phases == 1);
        }
        return values.at(frequency, baseFrequency).section(length / unitsPerImpedance);
    }
}
