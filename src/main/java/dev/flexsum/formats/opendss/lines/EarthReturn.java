package dev.flexsum.formats.opendss.lines;

import dev.flexsum.formats.opendss.circuit.EarthModel;
import org.ojalgo.scalar.ComplexNumber;

/**
 * The impedances of long parallel conductors over the earth, in ohms per metre, by the equations that OpenDSS uses: those of
 * Carson (1926), and those of Deri, Tevan, Semlyen and Castanheira (1981).
 *
 * @param resistivity of the earth, in ohm metres
 */
record EarthReturn(EarthModel model, double resistivity, double frequency) {
    private static final double PERMEABILITY = 4e-7 * Math.PI;

    /** Beyond this argument, the Bessel functions I0 and I1 are taken to be equal. */
    private static final double THIN_SKIN = 35;

    /** Of Carson's equivalent return conductor, in metres. */
    static double depth(double resistivity, double frequency) {
        return 658.5 * Math.sqrt(resistivity / frequency);
    }

    /**
     * Without the conductor's own resistance.
     *
     * @param distance between the two, or the geometric mean radius of one
     * @param across their horizontal distance
     * @param heights the sum of their distances from the surface
     */
    ComplexNumber impedance(double distance, double across, double heights) {
        double perLogarithm = frequency * PERMEABILITY;
        ComplexNumber logarithm = switch (model) {
            case CARSON -> ComplexNumber.of(Math.log(depth(resistivity, frequency)), -Math.PI / 4);
            case FULLCARSON -> carsonSeries(across, heights);
            case DERI -> complexImage(across, heights);
        };
        return logarithm.subtract(Math.log(distance)).multiply(ComplexNumber.of(0, perLogarithm));
    }

    /** The logarithm of the distance to an image that lies two complex depths further down. */
    private ComplexNumber complexImage(double across, double heights) {
        ComplexNumber depth = ComplexNumber.makePolar(
                Math.sqrt(resistivity / (2 * Math.PI * frequency * PERMEABILITY)), -Math.PI / 4);
        ComplexNumber down = depth.multiply(2.0).add(heights);
        ComplexNumber square = down.multiply(down).add(across * across);
        return ComplexNumber.of(Math.log(square.norm()) / 2, Math.atan2(square.i, square.getReal()) / 2);
    }

    /** Carson's P and Q up to the fourth power, as a logarithm of the same kind. */
    private ComplexNumber carsonSeries(double across, double heights) {
        double toImage = Math.hypot(across, heights);
        double angle = Math.atan2(Math.abs(across), heights);
        double k = toImage * Math.sqrt(2 * Math.PI * frequency * PERMEABILITY / resistivity);
        double first = k * Math.cos(angle) / (3 * Math.sqrt(2));
        double second = k * k / 16;
        double third = Math.pow(k, 3) * Math.cos(3 * angle) / (45 * Math.sqrt(2));
        double fourth = Math.pow(k, 4) / 384;
        double p = Math.PI / 8
                - first
                + second * ((1.3659315 - Math.log(k)) * Math.cos(2 * angle) + angle * Math.sin(2 * angle))
                + third
                - fourth * Math.PI / 4 * Math.cos(4 * angle);
        double q = Math.log(1.85138 / k) / 2
                + first
                - second * Math.PI / 4 * Math.cos(2 * angle)
                + third
                - fourth * ((1.7825982 - Math.log(k)) * Math.cos(4 * angle) + angle * Math.sin(4 * angle));
        return ComplexNumber.of(Math.log(toImage) + 2 * q, -2 * p);
    }

    /** With Deri's model, OpenDSS works it out from the resistance to direct current and the skin effect of a solid wire. */
    double resistance(ConductorData conductor) {
        if (model != EarthModel.DERI) {
            return conductor.acResistance();
        }
        double direct = conductor.dcResistance();
        double size = Math.sqrt(frequency * PERMEABILITY / direct);
        ComplexNumber half = ComplexNumber.of(size / 2, size / 2);
        if (2 * half.norm() > THIN_SKIN) {
            return direct * size / 2;
        }
        ComplexNumber term = ComplexNumber.ONE;
        ComplexNumber zeroth = term;
        ComplexNumber firstOverHalf = term;
        for (int k = 1; term.norm() > 1e-17; k++) {
            term = term.multiply(half).multiply(half).divide((double) k * k);
            zeroth = zeroth.add(term);
            firstOverHalf = firstOverHalf.add(term.divide(k + 1.0));
        }
        return direct * zeroth.divide(firstOverHalf).getReal();
    }
}
