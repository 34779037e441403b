package dev.flexsum.linprog;

/**
 * How far a direction may be followed, and the complementarity along it, for one block or many. After steps of α for the
 * primal and β for the dual variables, the complementarity is a bilinear function of the two.
 */
final class StepLimits {
    // The largest relative fall of any primal and of any dual variable in a whole step.
    private double primalFall;
    private double dualFall;
    private double now;
    private double byPrimal;
    private double byDual;
    private double byBoth;

    void addFalls(double primal, double dual) {
        primalFall = Math.max(primalFall, primal);
        dualFall = Math.max(dualFall, dual);
    }

    void addProducts(double constant, double ofPrimal, double ofDual, double ofBoth) {
        now += constant;
        byPrimal += ofPrimal;
        byDual += ofDual;
        byBoth += ofBoth;
    }

    void add(StepLimits other) {
        addFalls(other.primalFall, other.dualFall);
        addProducts(other.now, other.byPrimal, other.byDual, other.byBoth);
    }

    /** The primal step that goes a share of the way to the boundary, and at most a whole one. */
    double primal(double share) {
        return Math.min(1, share / primalFall);
    }

    double dual(double share) {
        return Math.min(1, share / dualFall);
    }

    /** After the longest steps that can be taken. */
    double complementarityAtBoundary() {
        return complementarityAfter(primal(1), dual(1));
    }

    double complementarityAfter(double primal, double dual) {
        return now + primal * byPrimal + dual * byDual + primal * dual * byBoth;
    }
}
