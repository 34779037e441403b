package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.interior.ExtendedFormulation;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The bids as one more set, which takes from the fleet's shares what it sells. The shares of a step then add up to 0 or more.
 *
 * @param rangeKw by bid
 */
record BidSet(ReserveProduct product, Box rangeKw) implements ExtendedFormulation {

    private int[] axesOf(int bid) {
        ReserveProduct.Bid own = product.bids().get(bid);
        return own.directions().stream()
                .flatMapToInt(direction -> IntStream.range(own.from(), own.to())
                        .map(t -> product.axes().share(direction, t)))
                .toArray();
    }

    double[] bidsIn(double[] point) {
        double[] taken = Vectors.scaled(-1, point);
        return product.heldBy(direction -> product.axes().shares(direction, taken));
    }

    /** The limit by which the first so many sets, with this one among them, hold what it sells. */
    GridLimit balance(int sets) {
        Box bounds = Box.open(dimension());
        IntStream.range(0, rangeKw.dimension())
                .flatMap(k -> Arrays.stream(axesOf(k)))
                .forEach(axis -> bounds.lower()[axis] = 0);
        return GridLimit.onAll(sets, bounds);
    }

    @Override
    public int steps() {
        return product.steps();
    }

    @Override
    public int dimension() {
        return product.axes().dimension();
    }

    @Override
    public boolean balancesFleet() {
        return true;
    }

    @Override
    public int[] write(Target target) {
        for (int k = 0; k < rangeKw.dimension(); k++) {
            target.block()
                    .column(
                            -rangeKw.upper()[k],
                            -rangeKw.lower()[k],
                            product.bids().get(k).price());
            Arrays.stream(axesOf(k)).forEach(target.power());
        }
        return new int[0];
    }

    @Override
    public void complete(double[] point) {
        for (int k = 0; k < rangeKw.dimension(); k++) {
            int[] own = axesOf(k);
            Arrays.stream(own).forEach(axis -> point[axis] = point[own[own.length - 1]]);
        }
    }

    @Override
    public double leastCost(double[] price, double[] scratch) {
        double least = 0;
        for (int k = 0; k < rangeKw.dimension(); k++) {
            double earned = product.bids().get(k).price()
                    + Arrays.stream(axesOf(k)).mapToDouble(axis -> price[axis]).sum();
            least -= earned * (earned > 0 ? rangeKw.upper() : rangeKw.lower())[k];
        }
        return least;
    }

    @Override
    public double cost(double[] point) {
        return -product.revenue(bidsIn(point));
    }

    @Override
    public double costReach() {
        return product.revenue(rangeKw.upper());
    }

    @Override
    public Box bounds() {
        Box bounds = new Box(new double[dimension()], new double[dimension()]);
        for (int k = 0; k < rangeKw.dimension(); k++) {
            for (int axis : axesOf(k)) {
                bounds.lower()[axis] = -rangeKw.upper()[k];
                bounds.upper()[axis] = -rangeKw.lower()[k];
            }
        }
        return bounds;
    }
}
