package dev.flexsum.formats.der;

import dev.flexsum.device.DeviceType;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Notes;
import java.util.Optional;

/** Reads the elements of IEEE 2030.5's DERStatus. */
final class SepStatusReader {
    static final int HUNDREDTHS_OF_PERCENT = 10_000;

    private static final int CONNECTED_BIT = 1;
    private static final int CONNECTED_AND_ENERGIZED_BITS = 3;
    private static final int TEST_BIT = 8;
    private static final int FAULT_BIT = 16;
    private static final int MODE_OFF = 1;
    private static final int MODE_OPERATIONAL = 2;
    private static final int MODE_TEST = 3;
    private static final int INVERTER_TEST = 9;
    private static final int LOCAL_CONTROL = 0;

    private final DerStatus status;
    private final Notes notes;

    SepStatusReader(DerStatus status, Notes notes) {
        this.status = status;
        this.notes = notes;
    }

    /** Returns whether it is an element that is read. */
    boolean read(XmlElement element, Faults at) {
        String name = element.name();
        switch (name) {
            case "stateOfChargeStatus" ->
                element.member("value", 0, HUNDREDTHS_OF_PERCENT, at).ifPresent(this::stateOfCharge);
            case "genConnectStatus" -> bits(element, at).ifPresent(bits -> connection(name, bits, DeviceType.PV));
            case "storConnectStatus" -> bits(element, at).ifPresent(bits -> connection(name, bits, DeviceType.BATTERY));
            case "connectStatus" ->
                bits(element, at)
                        .ifPresent(bits -> status.connection(
                                name, (bits & CONNECTED_AND_ENERGIZED_BITS) == CONNECTED_AND_ENERGIZED_BITS));
            case "inverterStatus" -> code(element, at).ifPresent(code -> inverter(name, code));
            case "operationalModeStatus" -> code(element, at).ifPresent(code -> mode(name, code));
            case "localControlModeStatus" ->
                code(element, at)
                        .filter(code -> code == LOCAL_CONTROL)
                        .ifPresent(code -> notes.add(name + " says local control, so it may not follow setpoints;"
                                + " set.connection=disconnected leaves it out of queries"));
            default -> {
                return false;
            }
        }
        return true;
    }

    private void stateOfCharge(long hundredths) {
        status.soc((double) hundredths / HUNDREDTHS_OF_PERCENT);
        if (hundredths > 0 && hundredths <= 100) {
            notes.add("stateOfChargeStatus counts hundredths of a percent, so " + hundredths + " was read as "
                    + Faults.number(hundredths / 100.0) + "%; a device that means whole percent must send "
                    + 100 * hundredths);
        }
    }

    /** A generator and a store may share their inverter, so the fault of either stops both. */
    private void connection(String name, long bits, DeviceType part) {
        status.connection(name, (bits & CONNECTED_BIT) != 0, part);
        if ((bits & FAULT_BIT) != 0) {
            status.outage(name + " says fault");
        } else if ((bits & TEST_BIT) != 0) {
            status.outage(name + " says test mode", part);
        }
    }

    private void inverter(String name, int code) {
        if (code == INVERTER_TEST) {
            status.outage(name + " says test mode");
        } else {
            InverterState.of(code - 1)
                    .ifPresentOrElse(state -> status.inverter(name, state, notes), () -> noteUnknown(name, code));
        }
    }

    private void mode(String name, int code) {
        if (code == MODE_OFF || code == MODE_TEST) {
            status.outage(name + (code == MODE_OFF ? " says off" : " says test mode"));
        } else if (code != MODE_OPERATIONAL) {
            noteUnknown(name, code);
        }
    }

    private void noteUnknown(String name, int code) {
        notes.add(name + " " + code + " names no state of the standard, so it was not used");
    }

    private static Optional<Integer> code(XmlElement element, Faults at) {
        return element.member("value", 0, 255, at).map(Long::intValue);
    }

    private static Optional<Long> bits(XmlElement element, Faults at) {
        if (element.child("value").isEmpty()) {
            at.at("value").add("is required");
        }
        return element.child("value").flatMap(value -> value.bitmap(1, at.at("value")));
    }
}
