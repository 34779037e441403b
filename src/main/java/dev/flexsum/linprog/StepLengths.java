package dev.flexsum.linprog;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * How far the blocks follow a direction. Each goes as far as these lengths, or as its own bounds let it.
 *
 * @param toBoundary the share of its way to a bound that a variable may go
 */
record StepLengths(double primal, double dual, double toBoundary) {
    private static final double SHARE_TO_BOUNDARY = 0.995;

    /** A block that falls behind has to stay well inside its bounds to catch up. */
    private static final double UNEVEN_SHARE_TO_BOUNDARY = 0.85;

    private static final double SHARE_LEFT_BEHIND = 0.1;

    /** Those that every block can take. */
    static StepLengths even(StepLimits all, boolean curved) {
        double primal = all.primal(SHARE_TO_BOUNDARY);
        double dual = all.dual(SHARE_TO_BOUNDARY);
        double shortest = Math.min(primal, dual);
        return new StepLengths(curved ? shortest : primal, curved ? shortest : dual, SHARE_TO_BOUNDARY);
    }

    /** Those that most blocks can take. One that balances the others bounds the linking rows' duals, and is never left behind in those. */
    static StepLengths uneven(List<Block> blocks) {
        double dual = quantile(blocks, limits -> limits.dual(UNEVEN_SHARE_TO_BOUNDARY));
        for (Block block : blocks) {
            dual = block.balances() ? Math.min(dual, block.limits().dual(UNEVEN_SHARE_TO_BOUNDARY)) : dual;
        }
        return new StepLengths(
                quantile(blocks, limits -> limits.primal(UNEVEN_SHARE_TO_BOUNDARY)), dual, UNEVEN_SHARE_TO_BOUNDARY);
    }

    private static double quantile(List<Block> blocks, ToDoubleFunction<StepLimits> length) {
        return blocks.stream()
                .map(Block::limits)
                .mapToDouble(length)
                .sorted()
                .toArray()[(int) (SHARE_LEFT_BEHIND * blocks.size())];
    }

    double longest() {
        return Math.max(primal, dual);
    }

    double shortest() {
        return Math.min(primal, dual);
    }
}
