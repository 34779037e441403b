package dev.flexsum.fleet;

import dev.flexsum.fault.Fault;

/** Says where in the request a field of a written device stands, for a fault that only the whole fleet shows. */
@FunctionalInterface
public interface FaultPlaces {
    /** A body of the form {@code {"devices": [...]}}. */
    FaultPlaces BATCH = (index, field, detail) -> Fault.at("/devices/" + index + "/" + field, detail);

    /** A body that is the one device. */
    FaultPlaces SINGLE = (index, field, detail) -> Fault.at("/" + field, detail);

    /** A fault in a field of the device that has this index among those written. */
    Fault at(int index, String field, String detail);
}
