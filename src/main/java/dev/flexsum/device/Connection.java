package dev.flexsum.device;

/** Whether an inverter is on the grid and in working order. */
public enum Connection {
    CONNECTED,
    DISCONNECTED
}
