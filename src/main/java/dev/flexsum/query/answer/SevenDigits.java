package dev.flexsum.query.answer;

import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

/**
 * Writes sizes with as many decimals as give the largest of them seven digits, and at most seven. A power flow's answer has millions
 * of numbers, and finding the shortest form of each would take as long as solving for them.
 */
public final class SevenDigits extends ValueSerializer<float[]> {
    private static final int DIGITS = 7;
    private static final int MOST_CHARACTERS = 22;

    @Override
    public void serialize(float[] values, JsonGenerator out, SerializationContext context) {
        float largest = 1;
        for (float value : values) {
            largest = Math.max(largest, value);
        }
        int decimals = Math.max(1, DIGITS - (int) Math.ceil(Math.log10(largest)));
        double scale = Math.pow(10, decimals);
        // Filled from its end, as digits come last first.
        char[] text = new char[MOST_CHARACTERS * values.length + 2];
        int at = text.length;
        text[--at] = ']';
        for (int k = values.length - 1; k >= 0; k--) {
            long digits = Math.round(values[k] * scale);
            for (int place = 0; place <= decimals || digits > 0; place++) {
                if (place == decimals) {
                    text[--at] = '.';
                }
                text[--at] = (char) ('0' + digits % 10);
                digits /= 10;
            }
            if (k > 0) {
                text[--at] = ',';
            }
        }
        text[--at] = '[';
        out.writeRawValue(text, at, text.length - at);
    }
}
