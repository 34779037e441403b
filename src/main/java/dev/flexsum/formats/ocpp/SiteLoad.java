package dev.flexsum.formats.ocpp;

import dev.flexsum.formats.Flow;
import dev.flexsum.formats.SiteHeadroom;

/** What the cars behind one site draw through one step, against the room there. All else counts at its mean. */
final class SiteLoad {
    private final SiteHeadroom room;
    private final int seconds;
    private final double importRoomWatts;
    private final double exportRoomWatts;
    private final Staircase watts = new Staircase();
    private double plannedJoules;
    private double joules;
    private double extraImportJoules;
    private double extraExportJoules;
    private double largestLeastWatts;
    private double roundedMinimumJoules;

    SiteLoad(SiteHeadroom room, int step, int seconds) {
        this.room = room;
        this.seconds = seconds;
        this.importRoomWatts = 1000 * room.kw(Flow.IMPORT, step);
        this.exportRoomWatts = 1000 * room.kw(Flow.EXPORT, step);
    }

    SiteHeadroom room() {
        return room;
    }

    int seconds() {
        return seconds;
    }

    void expect(double carJoules, double leastWatts) {
        plannedJoules += carJoules;
        largestLeastWatts = Math.max(largestLeastWatts, leastWatts);
    }

    void expectRoundedMinimum(double aboveJoules) {
        roundedMinimumJoules += aboveJoules;
    }

    /** What cars must draw beyond their plans, because they are planned at a minimum that lies between two rates. */
    double roundedMinimumJoules() {
        return roundedMinimumJoules;
    }

    /** A rate counts in full at each moment, though a car draws no more than its rating. */
    void add(int from, int to, double rateWatts, double drawnWatts) {
        watts.add(from, to, rateWatts);
        joules += drawnWatts * (to - from);
    }

    int nextEdge(int second) {
        return watts.nextEdge(second);
    }

    /** How much more may flow one way at every moment of a span. Negative where the limit is passed. */
    double spareWatts(Flow flow, int from, int to) {
        double most = roomWatts(flow) + flow.sign() * plannedJoules / seconds;
        return Double.isInfinite(most) ? most : most - watts.peak(flow.sign(), from, to);
    }

    /** The same for the mean of the step. */
    double spareJoules(Flow flow) {
        return roomWatts(flow) * seconds + flow.sign() * (plannedJoules - joules);
    }

    /** By how much one more car may pass its plan, even if all that are short of theirs come up to it. */
    double unclaimedJoules(Flow flow) {
        return roomWatts(flow) * seconds - (flow == Flow.IMPORT ? extraImportJoules : extraExportJoules);
    }

    /** A car that stays short of its plan for good leaves the difference to the next. */
    void claim(Flow flow, double extraJoules) {
        if (flow == Flow.IMPORT) {
            extraImportJoules += extraJoules;
        } else {
            extraExportJoules += extraJoules;
        }
    }

    /** What periods of whole seconds cannot settle between two limits: a watt, and one second of a turn. */
    double resolutionJoules() {
        return seconds + largestLeastWatts;
    }

    private double roomWatts(Flow flow) {
        return flow == Flow.IMPORT ? importRoomWatts : exportRoomWatts;
    }
}
