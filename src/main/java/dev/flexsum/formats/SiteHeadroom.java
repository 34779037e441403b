package dev.flexsum.formats;

import dev.flexsum.fault.Faults;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** How far a plan leaves a site's meter from its limits in each step. Rounding may use that room, and no more. */
public final class SiteHeadroom {
    private final String id;
    private final Map<Flow, double[]> knownKw = new EnumMap<>(Flow.class);
    private boolean importUnknown;
    private int setpoints;

    SiteHeadroom(String id) {
        this.id = id;
    }

    /** Names one of its limits in a message. */
    public String describe(Flow flow) {
        return "the " + flow.field() + " of " + Faults.quote(id);
    }

    /** Whether it has such a limit, and that could be checked. */
    public boolean isKnown(Flow flow) {
        return knownKw.containsKey(flow);
    }

    /** Never negative, and infinite without a limit. An import limit that could not be checked is taken to be reached. */
    public double kw(Flow flow, int step) {
        double[] kw = knownKw.get(flow);
        if (kw != null) {
            return Math.max(0, kw[step]);
        }
        return flow == Flow.IMPORT && importUnknown ? 0 : Double.POSITIVE_INFINITY;
    }

    /** What a device may use of the room at all its sites without regard to the others: an equal share. */
    public static double shareKw(List<SiteHeadroom> sites, Flow flow, int step) {
        double share = Double.POSITIVE_INFINITY;
        for (SiteHeadroom site : sites) {
            share = Math.min(share, site.kw(flow, step) / site.setpoints);
        }
        return share;
    }

    void countSetpoint() {
        setpoints++;
    }

    void set(Flow flow, double[] kw) {
        knownKw.put(flow, kw);
    }

    void setUnknown(Flow flow) {
        importUnknown |= flow == Flow.IMPORT;
    }
}
