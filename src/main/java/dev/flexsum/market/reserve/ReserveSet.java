package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.deferrable.DeferrableLoad;
import dev.flexsum.geometry.storage.SemiContinuousStore;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.interior.ExtendedFormulation;
import dev.flexsum.optimize.interior.SetColumns;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One device's plans together with the shares that it can hold beside each, on the {@link ReserveAxes}. For a device that switches
 * it is a relaxation, so its points must go through the {@link SafeShares}.
 *
 * @param duals those of its rows of states, as {@link ReserveColumns} lists them; null before a solve
 */
record ReserveSet(FlexSet device, ReserveProduct product, LossModes modes, double @Nullable [] duals)
        implements ExtendedFormulation {

    /** One that has no choice at all stays a point. */
    static FlexSet of(FlexSet device, ReserveProduct product, LossModes modes) {
        return device instanceof BoxSet box && box.size() == 0
                ? BoxSet.point(
                        product.axes().repeated(box.bounds().lower()),
                        box.cost(box.bounds().lower()))
                : new ReserveSet(device, product, modes, null);
    }

    /** By step, the least power above 0 that it may draw. */
    double[] minKw() {
        return device instanceof SemiContinuousStore store && store.exemptSteps() == 0
                ? store.minKw()
                : new double[steps()];
    }

    /** Its range of power in each step. */
    Box rangeKw() {
        return device.relaxation() instanceof StorageSet store ? SetColumns.rangeKw(store) : device.bounds();
    }

    /**
     * The steps at which it may hold a share. An appliance holds none, and nor does a store shortly before a step that it must end in
     * one exact state.
     */
    BitSet holding(Direction direction, Box rangeKw) {
        BitSet holding = new BitSet();
        double[] minKw = minKw();
        for (int t = 0; t < steps() && !(device instanceof DeferrableLoad); t++) {
            boolean onOrOff = rangeKw.lower()[t] >= 0 && minKw[t] >= rangeKw.upper()[t];
            holding.set(t, product.sells(direction, t) && rangeKw.width(t) > 0 && !onOrOff);
        }
        if (device.relaxation() instanceof StorageSet store) {
            double forced = SetColumns.FORCED * store.size() * store.laterLaw().gain();
            for (int t = store.from(); t < store.to(); t++) {
                if (store.ceiling()[t] - store.floor()[t] <= forced) {
                    holding.clear(product.startOfActivation(t), t + 1);
                }
            }
        }
        return holding;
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
    public int[] write(Target target) {
        return new ReserveColumns(this, target).write();
    }

    @Override
    public void complete(double[] point) {
        ReserveAxes axes = product.axes();
        for (int t = 0; t < steps(); t++) {
            point[t] = point[axes.called(Direction.UP, t)] + point[axes.share(Direction.UP, t)];
            point[axes.called(Direction.DOWN, t)] = point[t] + point[axes.share(Direction.DOWN, t)];
        }
    }

    @Override
    public ReserveSet withDuals(double[] others) {
        return new ReserveSet(device, product, modes, others);
    }

    @Override
    public double leastCost(double[] price, double[] scratch) {
        return new ReserveBound(this, price).value();
    }

    @Override
    public double cost(double[] point) {
        return device.isPriced() ? device.cost(product.axes().plan(point)) : 0;
    }

    @Override
    public double costReach() {
        return device.costReach();
    }

    @Override
    public ReserveSet withoutCost() {
        return new ReserveSet(device.withoutCost(), product, modes, duals);
    }

    @Override
    public double size() {
        return device.size();
    }

    @Override
    public Box bounds() {
        ReserveAxes axes = product.axes();
        Box kw = rangeKw();
        Box bounds = new Box(axes.repeated(kw.lower()), axes.repeated(kw.upper()));
        for (Direction direction : Direction.values()) {
            holding(direction, kw).stream().forEach(t -> bounds.upper()[axes.share(direction, t)] = kw.width(t));
        }
        return bounds;
    }
}
