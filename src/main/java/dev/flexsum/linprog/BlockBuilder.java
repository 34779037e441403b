package dev.flexsum.linprog;

import java.util.Arrays;

/**
 * Writes one block of a linear programme, column by column: equality rows of its own, columns with finite bounds and a
 * cost, and their entries in those rows and in the block's {@link Ports}. Each method but {@link #row} and {@link #column}
 * adds to the latest column.
 */
public final class BlockBuilder {
    private static final int FIRST_CAPACITY = 256;

    /** A column narrower than this share of its bounds is a constant. */
    private static final double FIXED = 1e-13;

    private final Ports ports;
    private final int outputCount;

    private int rows;
    private int[] stage = new int[FIRST_CAPACITY];
    private double[] rightSide = new double[FIRST_CAPACITY];

    private int last = -1;
    private double[] lower = new double[FIRST_CAPACITY];
    private double[] upper = new double[FIRST_CAPACITY];
    private double[] cost = new double[FIRST_CAPACITY];
    private double[] curvature = new double[FIRST_CAPACITY];
    private int[] output = new int[FIRST_CAPACITY];
    private int[] start = new int[FIRST_CAPACITY];
    private boolean curved;

    /** The value of the latest variable at which its latest column is zero. It moves with each kink. */
    private double origin;

    // A port's entry has the complement of its index as its row.
    private int entries;
    private int[] entryRow = new int[FIRST_CAPACITY];
    private double[] entryValue = new double[FIRST_CAPACITY];

    /** @param outputCount how many sums of columns are to be read from the solution */
    public BlockBuilder(Ports ports, int outputCount) {
        this.ports = ports;
        this.outputCount = outputCount;
    }

    /**
     * Adds an equality row, and returns its index.
     *
     * @param inStage not negative. Rows are factored by stage, which is quick where columns join only nearby stages
     */
    public int row(int inStage, double equalTo) {
        if (rows == stage.length) {
            stage = Arrays.copyOf(stage, 2 * rows);
            rightSide = Arrays.copyOf(rightSide, 2 * rows);
        }
        stage[rows] = inStage;
        rightSide[rows] = equalTo;
        return rows++;
    }

    /** How many it has so far. */
    public int rows() {
        return rows;
    }

    /** The steepest slope of any column's cost so far, either way. */
    public double highestCost() {
        double highest = 0;
        for (int j = 0; j <= last; j++) {
            highest = Math.max(highest, Math.abs(cost[j] + curvature[j] * lower[j]));
            highest = Math.max(highest, Math.abs(cost[j] + curvature[j] * upper[j]));
        }
        return highest;
    }

    /** Starts a column. */
    public void column(double least, double most, double costPerUnit) {
        if (++last + 1 == lower.length) {
            int capacity = 2 * lower.length;
            lower = Arrays.copyOf(lower, capacity);
            upper = Arrays.copyOf(upper, capacity);
            cost = Arrays.copyOf(cost, capacity);
            curvature = Arrays.copyOf(curvature, capacity);
            output = Arrays.copyOf(output, capacity);
            start = Arrays.copyOf(start, capacity);
        }
        lower[last] = least;
        upper[last] = most;
        cost[last] = costPerUnit;
        output[last] = -1;
        start[last] = entries;
        origin = 0;
    }

    public void entry(int row, double value) {
        if (entries == entryRow.length) {
            entryRow = Arrays.copyOf(entryRow, 2 * entries);
            entryValue = Arrays.copyOf(entryValue, 2 * entries);
        }
        entryRow[entries] = row;
        entryValue[entries] = value;
        entries += value == 0 ? 0 : 1;
    }

    public void port(int port, double value) {
        entry(~port, value);
    }

    public void addCost(double perUnit) {
        cost[last] += perUnit;
    }

    /** Adds half of this times the column's square to the cost. */
    public void curve(double secondDerivative) {
        curvature[last] = secondDerivative;
        curved = true;
    }

    /** Adds a proximal term, half of the stiffness times the square of the column's distance from a centre, but for a constant. */
    public void pull(double centre, double stiffness) {
        if (stiffness > 0) {
            curve(stiffness);
            addCost(-stiffness * centre);
        }
    }

    /** Counts the column toward an output. */
    public void output(int index) {
        output[last] = index;
    }

    /**
     * Makes the latest variable dearer above a value, by splitting its column there. Kinks come last, and in ascending
     * order.
     *
     * @param rise in the cost per unit; not negative
     */
    public void kink(double at, double rise) {
        double split = at - origin;
        if (split <= lower[last]) {
            cost[last] += rise;
        } else if (split < upper[last] && rise > 0) {
            int before = last;
            column(0, upper[before] - split, cost[before] + curvature[before] * split + rise);
            curvature[last] = curvature[before];
            upper[before] = split;
            origin = at;
            output[last] = output[before];
            for (int e = start[before]; e < start[last]; e++) {
                entry(entryRow[e], entryValue[e]);
            }
        }
    }

    /** Orders the rows, moves every lower bound to zero, and leaves out the constant columns. */
    public Block build() {
        start[last + 1] = entries;
        int[] place = placesByStage();
        double[] wanted = new double[rows + ports.count()];
        for (int i = 0; i < rows; i++) {
            wanted[place[i]] = rightSide[i];
        }
        double[] outputs = new double[outputCount];
        int[] kept = new int[last + 1];
        int count = 0;
        for (int j = 0; j <= last; j++) {
            for (int e = start[j]; e < start[j + 1]; e++) {
                entryRow[e] = entryRow[e] < 0 ? rows + ~entryRow[e] : place[entryRow[e]];
                wanted[entryRow[e]] -= entryValue[e] * lower[j];
            }
            if (output[j] >= 0) {
                outputs[output[j]] += lower[j];
            }
            cost[j] += curvature[j] * lower[j];
            upper[j] -= lower[j];
            kept[count] = j;
            count += upper[j] > FIXED * (1 + Math.abs(lower[j])) ? 1 : 0;
        }
        kept = Arrays.copyOf(kept, count);
        return new Block(
                new NormalEquations(
                        new ColumnMatrix(wanted.length, start, entryRow, entryValue, kept, ports.indices()),
                        rows,
                        ports.count(),
                        ports.indices()),
                ports,
                wanted,
                new Block.Columns(pick(upper, kept), pick(cost, kept), curved ? pick(curvature, kept) : null),
                new Block.Readout(
                        ports.indices().share(place),
                        ports.indices()
                                .share(Arrays.stream(kept).map(j -> output[j]).toArray()),
                        outputs));
    }

    /** A stable counting sort. */
    private int[] placesByStage() {
        int[] next = new int[Arrays.stream(stage, 0, rows).max().orElse(0) + 2];
        for (int i = 0; i < rows; i++) {
            next[stage[i] + 1]++;
        }
        for (int s = 1; s < next.length; s++) {
            next[s] += next[s - 1];
        }
        int[] place = new int[rows];
        Arrays.setAll(place, i -> next[stage[i]]++);
        return place;
    }

    private static double[] pick(double[] values, int[] indices) {
        double[] picked = new double[indices.length];
        Arrays.setAll(picked, k -> values[indices[k]]);
        return picked;
    }
}
