package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.DssObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.ojalgo.scalar.ComplexNumber;

/**
 * Conductors in their places, from which a line's constants per metre follow. Cables' screens are modelled as in Kersting's
 * Distribution System Modeling and Analysis.
 *
 * @param phases how many of the first conductors are phases
 * @param kept how many the line has; the others are grounded all along
 */
record CrossSection(List<Placed> conductors, int phases, int kept) {
    private static final double PERMITTIVITY = 8.854e-12;

    /** In metres. A cable's height may be negative. */
    record Placed(ConductorData data, double x, double height) {
        double distanceTo(Placed other) {
            return Math.hypot(x - other.x, height - other.height);
        }
    }

    /** A conductor itself, or the screen around it. */
    private record Path(int conductor, ConductorData.@Nullable Screen screen) {}

    /** @param owner what is refused if the conductors cannot lie so */
    LineConstants constants(EarthReturn earth, DssObject owner) {
        boolean underground =
                conductors.stream().anyMatch(placed -> placed.data().isCable());
        List<Path> paths = new ArrayList<>();
        for (int i = 0; i < conductors.size(); i++) {
            paths.add(new Path(i, null));
            if (!underground && conductors.get(i).height() <= 0) {
                throw owner.refuse("needs a height above 0 for its conductor " + (i + 1));
            }
            for (int j = 0; j < i; j++) {
                if (conductors.get(i).distanceTo(conductors.get(j)) == 0) {
                    throw owner.refuse("has its conductors " + (j + 1) + " and " + (i + 1) + " in the same place");
                }
            }
        }
        IntStream.range(0, phases)
                .filter(i -> conductors.get(i).data().isCable())
                .forEach(i -> paths.add(new Path(i, conductors.get(i).data().screen())));
        ZMatrixRMaj impedance =
                Admittances.matrix(paths.size(), (i, j) -> impedance(paths.get(i), paths.get(j), earth));
        ZMatrixRMaj relative = underground ? cablesCapacitance() : Admittances.inverse(potentialCoefficients());
        double siemens = 2 * Math.PI * earth.frequency() * 2 * Math.PI * PERMITTIVITY;
        return new LineConstants(
                Admittances.reduced(impedance, kept),
                Admittances.matrix(kept, (i, j) -> ComplexNumber.of(0, siemens * relative.getReal(i, j))));
    }

    private ComplexNumber impedance(Path one, Path other, EarthReturn earth) {
        Placed a = conductors.get(one.conductor());
        Placed b = conductors.get(other.conductor());
        ConductorData.Screen screen = one.screen() != null ? one.screen() : other.screen();
        double distance = a.distanceTo(b);
        double resistance = 0;
        if (one.equals(other)) {
            distance = screen == null ? a.data().gmr() : screen.gmr();
            resistance = screen == null ? earth.resistance(a.data()) : screen.resistance();
        } else if (screen != null && one.conductor() == other.conductor()) {
            distance = screen.radius();
        } else if (screen != null && screen.strands() > 0 && (one.screen() == null || other.screen() == null)) {
            distance *= Math.pow(1 - Math.pow(screen.radius() / distance, screen.strands()), 1.0 / screen.strands());
        }
        return earth.impedance(distance, a.x() - b.x(), Math.abs(a.height()) + Math.abs(b.height()))
                .add(resistance);
    }

    private ZMatrixRMaj cablesCapacitance() {
        return Admittances.matrix(kept, (i, j) -> {
            ConductorData data = conductors.get(i).data();
            return ComplexNumber.valueOf(i.equals(j) && i < phases && data.isCable() ? data.relativeCapacitance() : 0);
        });
    }

    private ZMatrixRMaj potentialCoefficients() {
        return Admittances.matrix(conductors.size(), (i, j) -> {
            Placed a = conductors.get(i);
            Placed b = conductors.get(j);
            double toImage = Math.hypot(a.x() - b.x(), a.height() + b.height());
            return ComplexNumber.valueOf(
                    Math.log(toImage / (i.equals(j) ? a.data().radius() : a.distanceTo(b))));
        });
    }
}
