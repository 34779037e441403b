package dev.flexsum.aggregate.box;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.BoxHull;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A fleet's boxes. Each is the sum of one box from every device, and the first is the sum of the stage-0 boxes. */
public final class CandidateBoxes {
    private static final int DEVICES_PER_TIME_CHECK = 256;

    private final List<Decomposition> devices;
    private final List<Box> boxes;

    /** From a candidate and a device to the index of that device's box in it. */
    private final IntBinaryOperator choice;

    private CandidateBoxes(List<Decomposition> devices, List<Box> boxes, IntBinaryOperator choice) {
        this.devices = devices;
        this.boxes = List.copyOf(boxes);
        this.choice = choice;
    }

    /** One sum for each place at which some device has a box; the other devices add their nearest box above it. */
    public static CandidateBoxes matched(List<Decomposition> devices, DecompositionBudget budget) {
        MatchedSums sums = matchedSums(devices, budget);
        return new CandidateBoxes(
                devices, sums.boxes(), (c, i) -> devices.get(i).indexAt(sums.places()[c]));
    }

    /** The same sums as the tree of one set, such as a site. */
    public static Decomposition matchedTree(List<Decomposition> devices, DecompositionBudget budget) {
        MatchedSums sums = matchedSums(devices, budget);
        return new Decomposition(
                sums.boxes(),
                sums.places(),
                devices.stream().mapToDouble(Decomposition::reach).sum());
    }

    private static MatchedSums matchedSums(List<Decomposition> devices, DecompositionBudget budget) {
        MatchedSums sums = new MatchedSums(devices.get(0).dimension(), budget.mostBoxes());
        for (int i = 0; i < devices.size(); i++) {
            if (i % DEVICES_PER_TIME_CHECK == 0) {
                budget.deadline().check();
            }
            sums.add(devices.get(i));
        }
        return sums;
    }

    /** Every combination of the devices' boxes. A candidate's index has one digit for each device. */
    public static CandidateBoxes product(List<Decomposition> devices, DecompositionBudget budget) {
        int mostBoxes = budget.mostBoxes();
        IntPredicate fits = stages -> combinations(devices, stages) <= mostBoxes;
        if (!fits.test(Integer.MAX_VALUE)) {
            throw DecompositionBudget.tooLarge(
                    "all combinations of the devices' boxes number over " + mostBoxes + ", which is the limit",
                    fits,
                    "select fewer devices, or set combine to matched");
        }
        int[] strides = new int[devices.size()];
        List<Box> boxes = new ArrayList<>();
        boxes.add(
                devices.stream().map(device -> device.box(0)).reduce(Box::plus).orElseThrow());
        for (int i = 0; i < strides.length; i++) {
            Decomposition device = devices.get(i);
            strides[i] = boxes.size();
            for (int digit = 1; digit < device.size(); digit++) {
                Box step = weighted(device.box(digit), -1, device.box(0));
                for (int c = 0; c < strides[i]; c++) {
                    boxes.add(boxes.get(c).plus(step));
                }
            }
        }
        return new CandidateBoxes(
                devices, boxes, (c, i) -> c / strides[i] % devices.get(i).size());
    }

    private static double combinations(List<Decomposition> devices, int stages) {
        return devices.stream().mapToDouble(device -> device.countUpTo(stages)).reduce(1, (a, b) -> a * b);
    }

    public List<Box> boxes() {
        return boxes;
    }

    /** Each box as a set of its own, in which ties go toward a preferred point. */
    public List<InnerSet> union(double[] preferred) {
        return IntStream.range(0, boxes.size())
                .<InnerSet>mapToObj(c -> new OneBox(c, new BoxSet(boxes.get(c), preferred)))
                .toList();
    }

    /** The convex hull of the boxes. */
    public InnerSet hull(double[] preferred) {
        return new Hull(new BoxHull(boxes, preferred));
    }

    private Box part(int candidate, int device) {
        return devices.get(device).box(choice.applyAsInt(candidate, device));
    }

    private static Box weighted(Box sum, double weight, Box box) {
        return new Box(Vectors.plus(sum.lower(), weight, box.lower()), Vectors.plus(sum.upper(), weight, box.upper()));
    }

    /** Every device takes the fleet's relative position on each axis of its own box. */
    private final class OneBox implements InnerSet {
        private final int candidate;
        private final BoxSet set;

        OneBox(int candidate, BoxSet set) {
            this.candidate = candidate;
            this.set = set;
        }

        @Override
        public List<? extends FlexSet> summands() {
            return List.of(set);
        }

        @Override
        public IntFunction<double[]> split(IntFunction<double[]> points) {
            double[] shares = set.bounds().sharesOf(points.apply(0));
            return device -> part(candidate, device).pointAt(shares);
        }
    }

    /** The point lies in a mixture of the boxes. Every device mixes its own with the same weights. */
    private final class Hull implements InnerSet {
        private final BoxHull set;

        Hull(BoxHull set) {
            this.set = set;
        }

        @Override
        public List<? extends FlexSet> summands() {
            return List.of(set);
        }

        @Override
        public IntFunction<double[]> split(IntFunction<double[]> points) {
            double[] point = points.apply(0);
            double[] weights = set.weightsFor(point);
            double[] shares = mixture(weights, boxes::get).sharesOf(point);
            return device -> mixture(weights, c -> part(c, device)).pointAt(shares);
        }

        private Box mixture(double[] weights, IntFunction<Box> parts) {
            Box sum = Box.point(new double[set.dimension()]);
            for (int c = 0; c < weights.length; c++) {
                sum = weights[c] > 0 ? weighted(sum, weights[c], parts.apply(c)) : sum;
            }
            return sum;
        }
    }
}
