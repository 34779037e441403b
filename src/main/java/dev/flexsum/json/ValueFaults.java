package dev.flexsum.json;

import dev.flexsum.fault.Fault;
import java.util.List;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DatabindException;

/** The faults of one value, with pointers from that value. Jackson adds the path to it on the way up. */
final class ValueFaults extends DatabindException {
    private static final long serialVersionUID = 1L;

    private final transient List<Fault> faults;

    ValueFaults(JsonParser json, List<Fault> faults) {
        super(json, faults.get(0).describe());
        this.faults = faults;
    }

    List<Fault> faults() {
        return faults;
    }
}
