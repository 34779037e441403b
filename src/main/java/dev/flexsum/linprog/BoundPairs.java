package dev.flexsum.linprog;

/**
 * The bounds on one side of a block's columns: each one's slack and multiplier, whose product the method drives to zero. An <em>aim</em> is
 * what that product is to become, over the slack.
 *
 * @param sign how a slack moves with its column: 1 for the lower bounds, and −1 for the upper ones
 */
record BoundPairs(double[] slack, double[] multiplier, double sign) {

    /** Aims at a product, less the second-order term of the columns' predicted moves. */
    void aimAt(double product, double[] predicted, double[] aims) {
        for (int j = 0; j < slack.length; j++) {
            double move = sign * predicted[j];
            aims[j] = (product * slack[j] + move * multiplier[j] * (slack[j] + move)) / (slack[j] * slack[j]);
        }
    }

    /** Few columns set a new limit, so the others are spared a division. */
    void limitSteps(double[] dx, double[] aims, StepLimits limits) {
        double primalFall = 0;
        double dualFall = 0;
        double check = 0;
        for (int j = 0; j < slack.length; j++) {
            double move = sign * dx[j];
            if (-move > primalFall * slack[j]) {
                primalFall = -move / slack[j];
            }
            double loss = multiplier[j] * (slack[j] + move) - aims[j] * slack[j];
            if (loss > dualFall * multiplier[j] * slack[j]) {
                dualFall = loss / (multiplier[j] * slack[j]);
            }
            check += move;
        }
        limits.addFalls(Double.isFinite(check) ? primalFall : Double.NaN, dualFall);
    }

    /** Must come before the slacks move. */
    void moveMultipliers(double[] dx, double[] aims, double step) {
        for (int j = 0; j < slack.length; j++) {
            multiplier[j] += step * (aims[j] - multiplier[j] * (1 + sign * dx[j] / slack[j]));
        }
    }
}
