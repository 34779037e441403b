package dev.flexsum.device.value;

/** The unit in which a field is held. */
public enum Unit {
    KW,
    KVA,
    KVAR,
    KWH,
    FRACTION,
    CELSIUS,
    NONE
}
