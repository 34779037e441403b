package dev.flexsum.market.reserve;

import dev.flexsum.market.Direction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What a market buys. A <em>bid</em> is one number of kW for a block: for one direction, or for both where the product is symmetric.
 */
public final class ReserveProduct {
    /** A bid may be held with this much less, which is rounding. */
    private static final double ROUNDING_KW = 2e-7;

    /**
     * One that is worth making.
     *
     * @param from its first step
     * @param to the step after its last
     * @param price for each kW, over the whole block
     */
    record Bid(int from, int to, List<Direction> directions, double price) {}

    /**
     * The sizes that a bid may have, besides 0.
     *
     * @param incrementKw 0 where any will do
     */
    public record Sizes(double minimumKw, double incrementKw) {
        /** 0 where any will do. */
        public double smallest() {
            return above(incrementKw);
        }

        /** The largest that so many kW can hold. */
        double atMost(double kw) {
            double whole = incrementKw > 0 ? incrementKw * Math.floor((kw + ROUNDING_KW) / incrementKw) : kw;
            return whole + ROUNDING_KW < Math.max(minimumKw, 2 * ROUNDING_KW) ? 0 : Math.max(whole, minimumKw);
        }

        /** The smallest above a number of kW that is no size. */
        double above(double kw) {
            double least = Math.max(kw, minimumKw);
            return incrementKw > 0 ? incrementKw * Math.ceil((least - ROUNDING_KW) / incrementKw) : least;
        }
    }

    private final int steps;
    private final int blockSteps;
    private final int sustainSteps;
    private final boolean shortFirstStep;
    private final Sizes sizes;
    private final List<Bid> bids = new ArrayList<>();
    private final BitSet soldUp = new BitSet();
    private final BitSet soldDown = new BitSet();

    /**
     * @param upPrice by step, what one kW earns in that step
     * @param shortFirstStep whether an activation that begins with the horizon reaches into one more step
     */
    public ReserveProduct(
            double[] upPrice,
            double[] downPrice,
            int blockSteps,
            int sustainSteps,
            boolean shortFirstStep,
            boolean symmetric,
            Sizes sizes) {
        this.steps = upPrice.length;
        this.blockSteps = blockSteps;
        this.sustainSteps = sustainSteps;
        this.shortFirstStep = shortFirstStep;
        this.sizes = sizes;
        List<List<Direction>> kinds = symmetric
                ? List.of(List.of(Direction.values()))
                : List.of(List.of(Direction.UP), List.of(Direction.DOWN));
        for (int from = 0; from < steps; from += blockSteps) {
            for (List<Direction> directions : kinds) {
                addIfPaid(
                        from,
                        Math.min(steps, from + blockSteps),
                        directions,
                        direction -> direction.pick(upPrice, downPrice));
            }
        }
    }

    private void addIfPaid(int from, int to, List<Direction> directions, Function<Direction, double[]> prices) {
        double price = directions.stream()
                .flatMapToDouble(direction -> Arrays.stream(prices.apply(direction), from, to))
                .sum();
        if (price > 0) {
            bids.add(new Bid(from, to, directions, price));
            directions.forEach(direction -> direction.pick(soldUp, soldDown).set(from, to));
        }
    }

    public int blockSteps() {
        return blockSteps;
    }

    public Sizes sizes() {
        return sizes;
    }

    /** Whether any block pays for reserve. */
    public boolean pays() {
        return !bids.isEmpty();
    }

    int steps() {
        return steps;
    }

    ReserveAxes axes() {
        return new ReserveAxes(steps);
    }

    List<Bid> bids() {
        return bids;
    }

    boolean sells(Direction direction, int step) {
        return direction.pick(soldUp, soldDown).get(step);
    }

    /** The step after the last one of the longest activation that begins in a step. It may lie past the horizon. */
    int endOfActivation(int first) {
        return first + sustainSteps + (first == 0 && shortFirstStep ? 1 : 0);
    }

    /** The first step of the longest activation that includes a step. */
    int startOfActivation(int last) {
        return last < endOfActivation(0) ? 0 : last - sustainSteps + 1;
    }

    /** By bid, the least that the shares of any of its steps add up to, given their sums by direction and step. */
    double[] heldBy(Function<Direction, double[]> sums) {
        double[] up = sums.apply(Direction.UP);
        double[] down = sums.apply(Direction.DOWN);
        return bids.stream()
                .mapToDouble(bid -> bid.directions().stream()
                        .flatMapToDouble(direction -> Arrays.stream(direction.pick(up, down), bid.from(), bid.to()))
                        .min()
                        .orElseThrow())
                .toArray();
    }

    /** By bid, the largest allowed size that so many kW can hold. */
    double[] roundedDown(double[] kw) {
        return Arrays.stream(kw).map(sizes::atMost).toArray();
    }

    double revenue(double[] bidsKw) {
        return IntStream.range(0, bids.size())
                .mapToDouble(k -> bids.get(k).price() * bidsKw[k])
                .sum();
    }
}
