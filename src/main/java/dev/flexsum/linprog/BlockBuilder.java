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
    private int lastStage;
    private int[] stage;
    private double[] rightSide;

    private int last = -1;
    private double[] lower;
    private double[] upper;
    private double[] cost;
    private double[] curvature;
    private int[] output;
    private int[] start;
    private boolean curved;

    /** The value of the latest variable at which its latest column is zero. It moves with each kink. */
    private double origin;

    // A port's entry has the complement of its index as its row.
    private int entries;
    private int[] entryRow;
    private double[] entryValue;

    /** @param outputCount how many sums of columns are to be read from the solution */
    public BlockBuilder(Ports ports, int outputCount) {
        this(ports, outputCount, FIRST_CAPACITY);
    }

    /** @param columns about how many there will be */
    public BlockBuilder(Ports ports, int outputCount, int columns) {
        this.ports = ports;
        this.outputCount = outputCount;
        int capacity = columns + 2;
        stage = new int[capacity / 2];
        rightSide = new double[capacity / 2];
        lower = new double[capacity];
        upper = new double[capacity];
        cost = new double[capacity];
        curvature = new double[capacity];
        output = new int[capacity];
        start = new int[capacity];
        entryRow = new int[2 * capacity];
        entryValue = new double[2 * capacity];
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
        lastStage = Math.max(lastStage, inStage);
        rightSide[rows] = equalTo;
        return rows++;
    }

    /** How many it has so far. */
    public int rows() {
        return rows;
    }

    /** How many it has so far, and so the index of the next. */
    public int columns() {
        return last + 1;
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
        int[] place = placesByStage();
        double[] wanted = new double[rows + ports.count()];
        double[] outputs = shiftToZero(place, wanted);
        int[] kept = varying(new boolean[last + 1]);
        return new Block(
                new NormalEquations(
                        new ColumnMatrix(wanted.length, start, entryRow, entryValue, kept, ports.indices()),
                        rows,
                        ports.count(),
                        ports.indices()),
                ports,
                wanted,
                new Block.Columns(pick(upper, kept), pick(cost, kept), curved ? pick(curvature, kept) : null),
                new Readout(ports.indices().share(place), ports.indices().share(pick(output, kept)), outputs));
    }

    /**
     * The same for a block without ports or curvature, in which no column has more than two entries. The last column that has its first
     * entry in a row must have no other in an earlier row, by stage and then by index.
     */
    public NetworkProgram buildNetwork() {
        int[] place = placesByStage();
        double[] supply = new double[rows + 1];
        double[] outputs = shiftToZero(place, supply);
        int[] basis = firstBasis();
        boolean[] basic = new boolean[last + 1];
        for (int column : basis) {
            basic[column] = true;
        }
        int[] kept = varying(basic);
        int[] arcOf = new int[last + 1];
        int[] node = new int[2 * kept.length];
        double[] entry = new double[node.length];
        Arrays.fill(arcOf, -1);
        Arrays.fill(node, rows);
        for (int arc = 0; arc < kept.length; arc++) {
            arcOf[kept[arc]] = arc;
            copyEnds(kept[arc], 2 * arc, node, entry);
        }
        for (int row = 0; row < rows; row++) {
            basis[row] = 2 * arcOf[basis[row]];
        }
        return new NetworkProgram(
                new GeneralisedNetwork(node, entry, pick(upper, kept), pick(cost, kept), supply, basis),
                new Readout(place, pick(output, kept), outputs),
                arcOf);
    }

    private void copyEnds(int column, int firstEnd, int[] node, double[] entry) {
        int e = start[column];
        int count = start[column + 1] - e;
        if (count > 2) {
            throw new IllegalStateException("a column with " + count + " entries is no arc");
        }
        if (count > 0) {
            node[firstEnd] = entryRow[e];
            entry[firstEnd] = entryValue[e];
        }
        if (count > 1) {
            node[firstEnd + 1] = entryRow[e + 1];
            entry[firstEnd + 1] = entryValue[e + 1];
        }
    }

    /** By row, the last column that begins there; or of the pieces of that variable, the one whose cost is nearest to zero. */
    private int[] firstBasis() {
        int[] basis = new int[rows];
        for (int j = 0; j <= last; j++) {
            if (start[j] < start[j + 1] && !(followsKink(j) && Math.abs(cost[j]) > Math.abs(cost[j - 1]))) {
                basis[entryRow[start[j]]] = j;
            }
        }
        return basis;
    }

    private boolean followsKink(int column) {
        return column > 0
                && start[column - 1] < start[column]
                && entryRow[start[column - 1]] == entryRow[start[column]]
                && entryValue[start[column - 1]] == entryValue[start[column]];
    }

    /** Gives each entry its row's place, moves every lower bound to zero, and returns the outputs there. */
    private double[] shiftToZero(int[] place, double[] wanted) {
        start[last + 1] = entries;
        for (int i = 0; i < rows; i++) {
            wanted[place[i]] = rightSide[i];
        }
        double[] outputs = new double[outputCount];
        for (int j = 0, e = 0; j <= last; j++) {
            for (; e < start[j + 1]; e++) {
                entryRow[e] = entryRow[e] < 0 ? rows + ~entryRow[e] : place[entryRow[e]];
                wanted[entryRow[e]] -= entryValue[e] * lower[j];
            }
            if (output[j] >= 0) {
                outputs[output[j]] += lower[j];
            }
            cost[j] += curvature[j] * lower[j];
            upper[j] -= lower[j];
        }
        return outputs;
    }

    /** The columns that are not constant, or are needed all the same. */
    private int[] varying(boolean[] needed) {
        int[] kept = new int[last + 1];
        int count = 0;
        for (int j = 0; j <= last; j++) {
            kept[count] = j;
            count += needed[j] || upper[j] > FIXED * (1 + Math.abs(lower[j])) ? 1 : 0;
        }
        return Arrays.copyOf(kept, count);
    }

    /** A stable counting sort. */
    private int[] placesByStage() {
        int[] next = new int[lastStage + 2];
        for (int i = 0; i < rows; i++) {
            next[stage[i] + 1]++;
        }
        for (int s = 1; s < next.length; s++) {
            next[s] += next[s - 1];
        }
        int[] place = new int[rows];
        for (int i = 0; i < rows; i++) {
            place[i] = next[stage[i]]++;
        }
        return place;
    }

    private static double[] pick(double[] values, int[] indices) {
        double[] picked = new double[indices.length];
        for (int k = 0; k < indices.length; k++) {
            picked[k] = values[indices[k]];
        }
        return picked;
    }

    private static int[] pick(int[] values, int[] indices) {
        int[] picked = new int[indices.length];
        for (int k = 0; k < indices.length; k++) {
            picked[k] = values[indices[k]];
        }
        return picked;
    }
}
