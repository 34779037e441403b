package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Optional;

/** The rows {@code a·x ≤ b} of a bounded set with an interior, and the largest shapes that they hold. */
record HalfSpaces(double[][] a, double[] b) {
    private static final double ROUNDING = 1e-14;

    static HalfSpaces of(Polygon polygon) {
        double[][] a = new double[polygon.vertexCount()][];
        double[] b = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            int next = polygon.next(i);
            a[i] = new double[] {polygon.kvar(next) - polygon.kvar(i), polygon.kw(i) - polygon.kw(next)};
            b[i] = a[i][0] * polygon.kw(i) + a[i][1] * polygon.kvar(i);
        }
        return new HalfSpaces(a, b);
    }

    /** The paper's {@code A⁺·upper − A⁻·lower ≤ b}, but for rounding. */
    boolean hold(Box box) {
        for (int i = 0; i < b.length; i++) {
            double sum = 0;
            double magnitude = 0;
            for (int k = 0; k < a[i].length; k++) {
                double term = a[i][k] * (a[i][k] > 0 ? box.upper() : box.lower())[k];
                sum += term;
                magnitude += Math.abs(term);
            }
            if (!(sum <= b[i] + ROUNDING * magnitude)) {
                return false;
            }
        }
        return true;
    }

    /** (P2) with free aspect, in the box's centre and widths: {@code a·centre + |a|·widths / 2 ≤ b}. */
    Optional<Box> largestBox(BoxScaling scaling, Deadline deadline) {
        int axes = scaling.centre().length;
        LogProgram program = new LogProgram(2 * axes, b.length + axes);
        for (int i = 0; i < b.length; i++) {
            for (int k = 0; k < axes; k++) {
                program.plus(a[i][k], 2 * k).plus(Math.abs(a[i][k]) / 2, 2 * k + 1);
            }
            endRow(program, i, scaling);
        }
        for (int k = 0; k < axes; k++) {
            program.maximiseLogOf(2 * k + 1, scaling.widths()[k] / 2);
        }
        return InteriorPoint.solve(program, deadline).map(x -> {
            BoxScaling found = new BoxScaling(scaling.centre().clone(), new double[axes]);
            for (int k = 0; k < axes; k++) {
                found.centre()[k] += x[2 * k];
                found.widths()[k] = x[2 * k + 1];
            }
            return found.box();
        });
    }

    /** The linear program {@code a·shift + scale·(the most of a·x over the prototype) ≤ b}. */
    Optional<Homothet> largestHomothet(FlexSet prototype, BoxScaling scaling, Deadline deadline) {
        int axes = scaling.centre().length;
        BoxScaling own = BoxScaling.of(prototype.bounds());
        LogProgram program = new LogProgram(axes + 1, b.length + 1);
        for (int i = 0; i < b.length; i++) {
            for (int k = 0; k < axes; k++) {
                program.plus(a[i][k], k);
            }
            program.plus(support(prototype, i) - Vectors.dot(a[i], own.centre()), axes);
            endRow(program, i, scaling);
        }
        program.maximiseLogOf(axes, scaling.timesFitting(own.widths()) / 2);
        return InteriorPoint.solve(program, deadline).map(x -> {
            double[] shift = Vectors.plus(scaling.centre(), -x[axes], own.centre());
            Vectors.addScaled(shift, 1, x, 0, axes);
            return new Homothet(x[axes], shift);
        });
    }

    /** In the plane: the same homothet, midway along the segment on which it can slide. */
    Homothet centred(Homothet homothet, Polygon prototype) {
        double[] tightest = null;
        double leastRoom = Double.POSITIVE_INFINITY;
        double[] room = new double[b.length];
        for (int i = 0; i < b.length; i++) {
            room[i] =
                    Math.max(0, b[i] - Vectors.dot(a[i], homothet.shift()) - homothet.scale() * support(prototype, i));
            if (room[i] / Vectors.norm(a[i]) < leastRoom) {
                leastRoom = room[i] / Vectors.norm(a[i]);
                tightest = a[i];
            }
        }
        if (tightest == null) {
            return homothet;
        }
        double[] along = {-tightest[1], tightest[0]};
        double back = Double.NEGATIVE_INFINITY;
        double forth = Double.POSITIVE_INFINITY;
        for (int i = 0; i < b.length; i++) {
            double rate = Vectors.dot(a[i], along);
            back = rate < 0 ? Math.max(back, room[i] / rate) : back;
            forth = rate > 0 ? Math.min(forth, room[i] / rate) : forth;
        }
        return new Homothet(homothet.scale(), Vectors.plus(homothet.shift(), (back + forth) / 2, along));
    }

    private double support(FlexSet prototype, int row) {
        return -prototype.leastCost(Vectors.scaled(-1, a[row]), new double[a[row].length]);
    }

    private void endRow(LogProgram program, int row, BoxScaling scaling) {
        double across = 0;
        for (int k = 0; k < a[row].length; k++) {
            across += Math.abs(a[row][k]) * scaling.widths()[k];
        }
        program.atMost(b[row] - Vectors.dot(a[row], scaling.centre()), across / 4);
    }
}
