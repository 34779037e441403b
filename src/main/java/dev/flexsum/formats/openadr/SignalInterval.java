package dev.flexsum.formats.openadr;

/**
 * One signal's value from one second of Unix time to another, per kWh or in kW.
 *
 * @param pointer where the event gives it
 */
record SignalInterval(Signal signal, long start, long end, double value, String pointer) {

    SignalInterval between(long from, long to) {
        return new SignalInterval(signal, from, to, value, pointer);
    }
}
