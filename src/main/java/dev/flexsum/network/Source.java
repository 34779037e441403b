package dev.flexsum.network;

import org.ejml.data.ZMatrixRMaj;

/**
 * The grid behind the feeder, as a grounded Thévenin equivalent.
 *
 * @param volts a column, with the open-circuit phasor of each conductor
 * @param admittance the inverse of its impedance matrix, in siemens
 * @param voltagePu the set point that {@code volts} stand for
 */
public record Source(String id, Terminal terminal, ZMatrixRMaj volts, ZMatrixRMaj admittance, double voltagePu) {}
