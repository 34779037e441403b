package dev.flexsum.optimize.problem;

/** Hears of each iteration of a solve. Until there is a schedule the value is infinite, and so is a missing bound. */
@FunctionalInterface
public interface Progress {
    Progress IGNORED = (value, bound) -> {};

    void iterated(double value, double bound);
}
