package dev.flexsum.fleet;

import dev.flexsum.device.Device;

/**
 * A stored device.
 *
 * @param version the fleet's version when the device was last written
 * @param segment where in the log it stands
 * @param weight the heap that it takes, in bytes
 */
record StoredDevice(Device device, long version, long segment, long weight) {

    String id() {
        return device.id();
    }

    StoredDevice in(long otherSegment) {
        return new StoredDevice(device, version, otherSegment, weight);
    }
}
