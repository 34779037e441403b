package dev.flexsum.formats.der;

import java.util.Arrays;
import java.util.Optional;

/** The states of SunSpec's {@code InvSt}, by its codes. Those of IEEE 2030.5's {@code inverterStatus} are one higher. */
enum InverterState {
    OFF(0),
    SLEEPING(1),
    STARTING(2),
    RUNNING(3),
    THROTTLED(4),
    SHUTTING_DOWN(5),
    FAULT(6),
    /** While the unit is serviced. */
    STANDBY(7);

    static final int LAST_CODE = 7;

    private final int code;

    InverterState(int code) {
        this.code = code;
    }

    static Optional<InverterState> of(int code) {
        return Arrays.stream(values()).filter(state -> state.code == code).findFirst();
    }

    /** An inverter that sleeps wakes by itself, as PV does each morning. */
    boolean isOutOfService() {
        return this == OFF || this == SHUTTING_DOWN || this == FAULT || this == STANDBY;
    }
}
