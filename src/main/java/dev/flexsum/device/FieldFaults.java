package dev.flexsum.device;

/** Hears what is wrong with a device's fields. A reader turns the field's name into a pointer or a column. */
@FunctionalInterface
public interface FieldFaults {
    void add(String field, String detail);
}
