package dev.flexsum.device.value;

/** The unit in which a field is held. */
public enum Unit {
    KW,
    KVA,
    KVAR,
    KWH,
    FRACTION,
    CELSIUS,
    /** Whole currency for a kWh, as are the next two for a kW and for a °C that lasts an hour. */
    PER_KWH,
    PER_KW,
    PER_CELSIUS_HOUR,
    NONE
}
