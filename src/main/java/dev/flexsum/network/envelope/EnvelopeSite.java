package dev.flexsum.network.envelope;

import dev.flexsum.network.flow.PortShare;
import java.util.List;

/**
 * A site that gets an envelope. Its arrays are by step.
 *
 * @param meter the ports over which its net power is split
 * @param circuits none where all behind the meter is on the meter's ports; otherwise all of it, by its ports
 * @param mostImportKw the most that its envelope may be; so is {@code mostExportKw}
 */
public record EnvelopeSite(
        PortShare meter, List<Circuit> circuits, double[] baseKw, double[] mostImportKw, double[] mostExportKw) {

    /** What lies behind a meter on the same ports, with a range of power that includes 0. */
    public record Circuit(PortShare share, double[] lowKw, double[] highKw) {}
}
