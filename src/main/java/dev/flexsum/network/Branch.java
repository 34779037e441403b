package dev.flexsum.network;

import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * A linear, passive element.
 *
 * @param id unique among the branches
 * @param admittance its primitive admittance matrix in siemens, which gives the currents into it from the voltages to ground.
 *     Rows and columns follow the conductors, terminal by terminal
 * @param phases how many of each terminal's first conductors count toward its loading
 * @param ratedAmperes by terminal; 0 where its current has no limit
 */
public record Branch(
        String id, Kind kind, List<Terminal> terminals, ZMatrixRMaj admittance, int phases, double[] ratedAmperes) {
    public enum Kind {
        /** Switches too. */
        LINE,
        /** Regulators too. */
        TRANSFORMER,
        /** A capacitor or a reactor, in series or as a shunt. */
        COMPENSATION
    }
}
