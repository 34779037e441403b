package dev.flexsum.device;

import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Unit;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a component of a device record as a field of the API. JSON, files, storage and the OpenAPI document all
 * follow from these declarations. A field is required unless it is nullable or has a default.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
@interface Field {
    /** What the field means, for the API's readers. */
    String value();

    Unit unit() default Unit.NONE;

    Range range() default Range.UNSIGNED;

    /** What a component of type {@code String} holds. */
    DeviceField.Kind text() default DeviceField.Kind.DEVICE_ID;

    /** The default; NaN for none. */
    double orElse() default Double.NaN;
}
