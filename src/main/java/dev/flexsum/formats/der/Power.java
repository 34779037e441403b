package dev.flexsum.formats.der;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Watts or vars given to the grid, as IEEE 2030.5 writes them: sixteen bits and a power of ten. */
record Power(int multiplier, long value) {

    /** A solver's last digits are dropped first, so they never decide the rounding. */
    static Power of(double drawnKilo, RoundingMode rounding) {
        BigDecimal given = BigDecimal.valueOf(-drawnKilo).movePointRight(3).setScale(2, RoundingMode.HALF_EVEN);
        for (int multiplier = 0; ; multiplier++) {
            long value = given.movePointLeft(multiplier).setScale(0, rounding).longValue();
            if (Math.abs(value) <= Short.MAX_VALUE) {
                return new Power(multiplier, value);
            }
        }
    }

    double drawnKilo() {
        return -value * Math.pow(10, multiplier) / 1000;
    }

    String xml(String name) {
        return "<" + name + "><multiplier>" + multiplier + "</multiplier><value>" + value + "</value></" + name + ">";
    }
}
