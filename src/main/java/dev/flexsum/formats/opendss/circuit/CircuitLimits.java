package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.opendss.script.Allowance;

/** What one reading may hold and compute, however often its script starts over. */
public record CircuitLimits(Allowance objects, Allowance points, Allowance assembly) {
    public static CircuitLimits standard() {
        return new CircuitLimits(
                new Allowance(200_000, "the scripts create more than 200,000 objects"),
                new Allowance(10_000_000, "the shapes and curves have more than 10,000,000 points in all"),
                new Allowance(
                        15_000_000,
                        "the scripts solve the circuit too often for its size; take out some of their Solve commands"));
    }
}
