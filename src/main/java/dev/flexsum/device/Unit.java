package dev.flexsum.device;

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
