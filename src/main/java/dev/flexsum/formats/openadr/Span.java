package dev.flexsum.formats.openadr;

/**
 * One signal's value from one second of Unix time to another, per kWh or in kW.
 *
 * @param pointer where the event gives it
 */
record Span(Signal signal, long start, long end, double value, String pointer) {

    Span between(long from, long to) {
        return new Span(signal, from, to, value, pointer);
    }
}
