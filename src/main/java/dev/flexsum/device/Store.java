package dev.flexsum.device;

import dev.flexsum.geometry.storage.StorageBuilder;

/** A device with a state that must stay within limits. */
public sealed interface Store extends Device permits Battery, Ev, Thermal {
    /** The field is the state times {@code perState}. */
    record StateField(String name, double perState) {}

    /** How its state reads as one of its own fields. */
    StateField stateField();

    /** Its limits as its owner states them, before any that is out of reach has moved. */
    StorageBuilder stated(ModelOptions options);
}
