package dev.flexsum.aggregate.coverage;

/** The share of the true set's area or volume that an inner set holds; the error is zero where it is not sampled. */
public record Coverage(double ratio, double standardError) {}
