package dev.flexsum.optimize.problem;

/**
 * What a problem has whose limits are tangents of curved functions. Those may count sets with either sign, and need auxiliary
 * sets that are no part of the fleet's sum. A proximal term keeps its relaxation's optimum near the points where they touch.
 *
 * @param centres those points, for some of the sets from the first on
 * @param stiffness for the same sets and by axis, the proximal term's second derivative. The term is in neither the value nor
 *     the bound
 */
public record Linearisation(double[][] centres, double[][] stiffness) {
    public Linearisation withoutProximalTerm() {
        return new Linearisation(new double[0][], new double[0][]);
    }
}
