package dev.flexsum.fleet;

import dev.flexsum.device.Device;

/**
 * A stored device.
 *
 * @param version the fleet's version when the device was last written
 * @param segment where in the log it stands
 * @param weight the heap that it takes, in bytes
 */
record Entry(Device device, long version, long segment, long weight) {

    String id() {
        return device.id();
    }

    Entry in(long otherSegment) {
        return new Entry(device, version, otherSegment, weight);
    }
}
