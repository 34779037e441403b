package dev.flexsum.formats;

import org.jspecify.annotations.Nullable;

/** One device's share of an answer: kW for each step and, for an instant, kvar. */
public record DeviceSchedule(String id, double[] kw, double @Nullable [] kvar) {}
