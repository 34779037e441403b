package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.linprog.BlockBuilder;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sum under bounds and a bill: a site's meter, a limit of the query, or the fleet under a tariff.
 *
 * <p>A firm limit of the query may be out of reach, so it is elastic: it may be passed at a penalty. A demand charge would
 * be one dense column. It is written as a running maximum instead, which joins only neighbouring steps: in each step of
 * the window, the import plus its headroom is that of the step before plus a rise, and every rise is charged.
 */
final class MeterColumns implements SumColumns {
    private final GridLimit limit;
    private final @Nullable Cost bill;
    private final Box range;

    /** @param range a box that the members' sum cannot leave */
    MeterColumns(GridLimit limit, Box range) {
        this.limit = limit;
        this.bill = limit.bill();
        this.range = range;
    }

    @Override
    public boolean hasRow(int t) {
        Cost.Slopes slopes = slopes(t);
        double low = range.lower()[t];
        double high = range.upper()[t];
        return limit.lowKw()[t] > low
                || limit.highKw()[t] < high
                || canSetPeak(t)
                || (slopes.exporting() != slopes.importing() && low < zero(t) && high > zero(t));
    }

    @Override
    public double price(int t) {
        return range.lower()[t] >= zero(t) ? slopes(t).importing() : slopes(t).exporting();
    }

    private boolean isBilled(int t) {
        return bill != null && t < bill.buy().length;
    }

    private Cost.Slopes slopes(int t) {
        return bill != null && isBilled(t) ? bill.slopesWithin(lowest(t), highest(t), t) : new Cost.Slopes(0, 0);
    }

    /** The sum at which the meter stands still. */
    private double zero(int t) {
        return bill != null && isBilled(t) ? -bill.baseKw()[t] : 0;
    }

    private boolean canSetPeak(int t) {
        return bill != null && isBilled(t) && bill.setsPeak(t) && range.upper()[t] - zero(t) > bill.peakSoFarKw();
    }

    private double lowest(int t) {
        return Vectors.clamp(range.lower()[t] - SumColumns.margin(range, t), limit.lowKw()[t], limit.highKw()[t]);
    }

    private double highest(int t) {
        return Vectors.clamp(range.upper()[t] + SumColumns.margin(range, t), limit.lowKw()[t], limit.highKw()[t]);
    }

    @Override
    public void write(BlockBuilder block, IntConsumer sum, double penalty) {
        int steps = range.dimension();
        int[] charged = IntStream.range(0, steps).filter(this::canSetPeak).toArray();
        int[] peakRows = bill == null ? charged : writeRunningPeak(block, bill, charged);
        for (int t = 0, k = 0; t < steps; t++) {
            if (hasRow(t)) {
                Cost.Slopes slopes = slopes(t);
                block.column(lowest(t), highest(t), slopes.exporting());
                sum.accept(t);
                if (k < charged.length && charged[k] == t) {
                    countTowardPeak(block, peakRows, k++);
                }
                block.kink(zero(t), slopes.importing() - slopes.exporting());
                if (limit.isFirm()) {
                    writeExcess(block, sum, penalty, t, 1, range.upper()[t] - limit.highKw()[t]);
                    writeExcess(block, sum, penalty, t, -1, limit.lowKw()[t] - range.lower()[t]);
                }
            }
        }
    }

    /** Writes a site's meter with no row for its demand charge, which is left to a search. */
    void writeArcs(BlockBuilder block, IntConsumer sum, PeakSearch peak) {
        if (bill != null && bill.demandChargePerKw() > 0) {
            peak.charge(bill.demandChargePerKw(), bill.peakSoFarKw());
        }
        for (int t = 0; t < range.dimension(); t++) {
            if (hasRow(t)) {
                Cost.Slopes slopes = slopes(t);
                double topKw = canSetPeak(t) ? Vectors.clamp(zero(t), lowest(t), highest(t)) : highest(t);
                block.column(lowest(t), topKw, slopes.exporting());
                sum.accept(t);
                if (canSetPeak(t)) {
                    peak.writeImport(block, sum, t, topKw - zero(t), highest(t) - zero(t), slopes.importing());
                } else {
                    block.kink(zero(t), slopes.importing() - slopes.exporting());
                }
            }
        }
    }

    private int[] writeRunningPeak(BlockBuilder block, Cost tariff, int[] charged) {
        int[] rows = new int[charged.length];
        double topKw = 0;
        for (int k = 0; k < charged.length; k++) {
            int t = charged[k];
            rows[k] = block.row(t, zero(t) - (k == 0 ? -tariff.peakSoFarKw() : zero(charged[k - 1])));
            topKw = Math.max(topKw, highest(t) - zero(t) - tariff.peakSoFarKw() + SumColumns.margin(range, t));
        }
        for (int k = 0; k < charged.length; k++) {
            int t = charged[k];
            block.column(0, topKw, tariff.demandChargePerKw());
            block.entry(rows[k], -1);
            block.column(0, topKw + tariff.peakSoFarKw() + zero(t) - lowest(t) + SumColumns.margin(range, t), 0);
            countTowardPeak(block, rows, k);
        }
        return rows;
    }

    private static void countTowardPeak(BlockBuilder block, int[] rows, int k) {
        block.entry(rows[k], 1);
        if (k + 1 < rows.length) {
            block.entry(rows[k + 1], -1);
        }
    }

    private void writeExcess(BlockBuilder block, IntConsumer sum, double penalty, int t, int sign, double mostKw) {
        if (mostKw > 0) {
            double end = sign * (mostKw + SumColumns.margin(range, t));
            block.column(Math.min(0, end), Math.max(0, end), sign * penalty);
            sum.accept(t);
            if (penalty == 0) {
                block.curve(1 / (range.longestSide() + 1));
            }
        }
    }
}
