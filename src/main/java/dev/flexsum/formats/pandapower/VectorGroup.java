package dev.flexsum.formats.pandapower;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;

/** How a transformer's windings are connected, from the highest voltage down. That decides where zero-sequence current can flow. */
record VectorGroup(List<Wiring> windings) {
    private static final Pattern WINDING = Pattern.compile("\\G(yn|zn|y|z|d)\\d{0,2}");

    enum Wiring {
        /** Passes it on to the other windings. */
        YN,
        /** Leads it to the ground by itself. */
        ZN,
        /** Blocks it. */
        Y,
        Z,
        /** Blocks it at its own terminals, and lets that of the other windings circulate. */
        D
    }

    /** A delta with grounded wyes below it. */
    static VectorGroup usual(int windings) {
        List<Wiring> wirings = new ArrayList<>(Collections.nCopies(windings, Wiring.YN));
        wirings.set(0, Wiring.D);
        return new VectorGroup(wirings);
    }

    /** Clock numbers are passed over, as the shift has a column of its own. */
    static Optional<VectorGroup> parse(String text, int windings) {
        Matcher winding = WINDING.matcher(text.toLowerCase(Locale.ROOT));
        List<Wiring> wirings = new ArrayList<>();
        int end = 0;
        while (winding.find()) {
            wirings.add(Wiring.valueOf(winding.group(1).toUpperCase(Locale.ROOT)));
            end = winding.end();
        }
        return end == text.length() && wirings.size() == windings
                ? Optional.of(new VectorGroup(wirings))
                : Optional.empty();
    }

    /** Whether a winding gives its side a ground that does not depend on another side's, through a delta or through the core. */
    boolean earths(int winding, boolean magnetised) {
        return windings.get(winding) == Wiring.ZN
                || (windings.get(winding) == Wiring.YN && (magnetised || windings.contains(Wiring.D)));
    }

    /**
     * The zero-sequence circuit, with a node for each winding.
     *
     * @param legs by winding, the impedance between it and the star point
     * @param magnetising the admittance at the star point
     */
    SequenceMatrix zeroSequence(List<Complex_F64> legs, Complex_F64 magnetising) {
        int star = legs.size();
        SequenceMatrix matrix = new SequenceMatrix(star + 1).shunt(star, magnetising);
        Complex_F64 whole = legs.get(0).plus(legs.get(star - 1));
        IntStream.range(0, star).forEach(winding -> {
            switch (windings.get(winding)) {
                case YN -> matrix.series(winding, star, legs.get(winding));
                case ZN -> matrix.shunt(winding, SequenceMatrix.ONE.divide(whole));
                case D -> matrix.shunt(star, SequenceMatrix.ONE.divide(legs.get(winding)));
                case Y, Z -> {}
            }
        });
        return matrix.eliminate(star);
    }
}
