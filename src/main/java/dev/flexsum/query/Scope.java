package dev.flexsum.query;

import dev.flexsum.device.Horizon;
import dev.flexsum.device.Selection;
import dev.flexsum.work.Deadline;

/**
 * What every query names: which devices, when, and for how long it may run.
 *
 * @param window the horizon, or the one step for which an instant is held
 */
public record Scope(
        String fleet, Horizon window, boolean instant, Selection selection, int polygonSides, Deadline deadline) {

    /** The number of axes: kW and kvar, or one per step. */
    public int dimension() {
        return instant ? 2 : window.steps();
    }
}
