package dev.flexsum.device.value;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Map;

/** The value of a device's field, whatever document it came from. A plain number is a {@link Series.Constant}. */
public sealed interface FieldValue
        permits Series,
                Horizon,
                FieldValue.Time,
                FieldValue.Length,
                FieldValue.Flag,
                FieldValue.Word,
                FieldValue.Numbers,
                FieldValue.Rows,
                FieldValue.SeriesByName {

    record Time(OffsetDateTime value) implements FieldValue {}

    record Length(Duration value) implements FieldValue {}

    record Flag(boolean value) implements FieldValue {}

    record Word(String value) implements FieldValue {}

    record Numbers(double[] values) implements FieldValue {}

    record Rows(double[][] values) implements FieldValue {}

    record SeriesByName(Map<String, Series> values) implements FieldValue {
        public SeriesByName {
            values = Map.copyOf(values);
        }
    }
}
