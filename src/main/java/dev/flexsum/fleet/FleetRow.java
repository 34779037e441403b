package dev.flexsum.fleet;

/**
 * A fleet's row in the database, which says where its log ends.
 *
 * @param present false before the first write and after deletion
 * @param stamp random and new with every write, so that a database restored from a backup is never taken for the
 *     one that it replaced
 * @param weight the heap that the devices, the named series and the network take, in bytes
 * @param logWeight the same for all that the log holds, outdated entries included
 * @param seriesVersion the version at which a named series was last written or deleted; 0 if none ever was
 * @param networkVersion the version at which the network was written; 0 while there is none
 * @param networkWeight the network's part of {@code weight}
 */
record FleetRow(
        String name,
        boolean present,
        long version,
        long stamp,
        int devices,
        long weight,
        long logWeight,
        long lastSegment,
        long seriesVersion,
        long networkVersion,
        long networkWeight) {

    static FleetRow unused(String name) {
        return new FleetRow(name, false, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    }

    FleetRow deleted() {
        return new FleetRow(name, false, version + 1, 0, 0, 0, 0, lastSegment, 0, 0, 0);
    }

    FleetSummary summary() {
        return new FleetSummary(name, version, devices);
    }
}
