package dev.flexsum.paper;

import static dev.flexsum.paper.PaperFleets.UNLIMITED;
import static dev.flexsum.paper.PaperFleets.decompose;
import static dev.flexsum.paper.PaperFleets.many;

import dev.flexsum.aggregate.box.CandidateBoxes;
import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.aggregate.coverage.PqAreas;
import dev.flexsum.aggregate.homothet.PqHomothets;
import dev.flexsum.aggregate.minkowski.PolygonSum;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Repeats the paper's experiments, and prints its figures beside ours as the tables of {@code docs/paper.md}. */
public final class PaperFigures {
    private static final int DRAWS = 20;
    private static final int BATTERY_DRAWS = 4;
    private static final String[] TABLE_ONE = {
        "0.64, 0.81, 0.87, 0.92, 0.94",
        "0.65, 0.74, 0.85, 0.91, 0.93",
        "0.64, 0.76, 0.86, 0.92, 0.96",
        "0.40, 0.84, 0.89, 0.95, 0.96"
    };
    private static final String[] TABLE_TWO = {
        "5, 21, 85", "7, 43, 259", "9, 73, 585", "11, 111, 1111", "13, 157, 1885", "15, 211, 2955", "17, 273, 4369"
    };

    private PaperFigures() {}

    public static void main(String[] args) {
        tables().forEach(System.out::println);
    }

    static List<String> tables() {
        return List.of(virtualBattery(), polygon(), exampleOne(), byStage(), fourInverters(), storage(), problems());
    }

    private static String virtualBattery() {
        String header = "30 home batteries over a day | Share of the attainable saving, mean of " + BATTERY_DRAWS
                + " draws | Least, most";
        return table(header, 4, i -> {
            int steps = i % 2 == 0 ? 24 : 96;
            boolean lossy = i >= 2;
            DoubleSummaryStatistics earned = IntStream.range(0, BATTERY_DRAWS)
                    .mapToDouble(seed -> PaperFleets.virtualBatteryShare(seed, steps, lossy))
                    .summaryStatistics();
            return row(
                    steps + " steps, " + (lossy ? "90 to 98% efficient each way" : "no losses"),
                    shares(earned.getAverage()),
                    shares(earned.getMin(), earned.getMax()));
        });
    }

    private static String polygon() {
        String[] paper = {"0.83", "0.95", "0.99"};
        double none = Double.POSITIVE_INFINITY;
        return table("Sides of the inscribed polygon | Paper | Ours", 3, i -> {
            Polygon disc = new InverterCircle(6 << i).between(-1, 1, new InverterCircle.Rating(1, none, none, none));
            return row(6 << i, paper[i], shares(disc.area() / Math.PI));
        });
    }

    private static String exampleOne() {
        String[] cases = {"Available 0.75 to 1", "Available 0.5 to 1", "Rating, available and angle all vary"};
        String[] paper = {"0.90", "0.71", "0.29"};
        return table("Example 1: 100 inverters | Paper | Theorem 2 as stated | `homothet`", 3, i -> {
            List<PaperFleets.Ratings> drawn = PaperFleets.exampleOneRatings(new Random(1), i + 1);
            List<Polygon> fleet =
                    drawn.stream().map(PaperFleets.Ratings::polygon).toList();
            PaperFleets.Ratings least =
                    drawn.stream().reduce(PaperFleets.Ratings::least).orElseThrow();
            double truth = PolygonSum.of(fleet).area();
            double ours = PolygonSum.of(PqHomothets.of(fleet, Deadline.never()).summands())
                    .area();
            return row(cases[i], paper[i], shares(100 * 100 * least.polygon().area() / truth), shares(ours / truth));
        });
    }

    private static String byStage() {
        List<Polygon> inverters = PaperFleets.fourInverters();
        List<Decomposition> copies = decompose(inverters, copyingC(4));
        List<Decomposition> free = decompose(inverters, DecompositionParameters.free(4));
        return table(
                "Table I: one inverter, stages 0 to 4 | Paper | Prototype C | Free aspect",
                4,
                i -> row(
                        "ABCD".charAt(i),
                        TABLE_ONE[i],
                        byStage(copies.get(i), inverters.get(i)),
                        byStage(free.get(i), inverters.get(i))));
    }

    private static String byStage(Decomposition found, Polygon inverter) {
        return shares(IntStream.rangeClosed(0, 4)
                .mapToDouble(stage -> PqAreas.ofUnion(found.upTo(stage)) / inverter.area())
                .toArray());
    }

    private static String fourInverters() {
        String[] names = {"Stage-0 box", "Five boxes", "Their hull"};
        String[] paper = {"0.52", "0.71", "0.85"};
        double[] copies = summed(copyingC(1));
        double[] free = summed(DecompositionParameters.free(1));
        return table(
                "The sum of A to D | Paper | Prototype C | Free aspect",
                3,
                i -> row(names[i], paper[i], shares(copies[i]), shares(free[i])));
    }

    private static double[] summed(DecompositionParameters recipe) {
        List<Polygon> inverters = PaperFleets.fourInverters();
        List<Box> boxes =
                CandidateBoxes.matched(decompose(inverters, recipe), UNLIMITED).boxes();
        double truth = PolygonSum.of(inverters).area();
        return new double[] {
            PqAreas.ofUnion(boxes.subList(0, 1)) / truth,
            PqAreas.ofUnion(boxes) / truth,
            PqAreas.hull(boxes).area() / truth
        };
    }

    private static DecompositionParameters copyingC(int stages) {
        Box box = decompose(PaperFleets.fourInverters(), DecompositionParameters.free(0))
                .get(2)
                .box(0);
        return new DecompositionParameters(stages, new double[] {box.width(0), box.width(1)}, 0);
    }

    private static String storage() {
        String[] names = {
            "One device, stage 0", "One device, stage 1", "One device, stage 2",
            "Five devices, stage-0 box", "Five devices, 13 boxes", "Five devices, their hull"
        };
        String[] paper = {"0.56", "0.67", "0.82", "0.44", "0.74", ""};
        Random random = new Random(1);
        List<double[]> draws = many(DRAWS, () -> storageDraw(many(5, () -> PaperFleets.storageLoad(random))));
        return table(
                "Storage in six steps | Paper | Ours, mean of " + DRAWS + " draws | Least, most", names.length, i -> {
                    DoubleSummaryStatistics ours =
                            draws.stream().mapToDouble(draw -> draw[i]).summaryStatistics();
                    return row(names[i], paper[i], shares(ours.getAverage()), shares(ours.getMin(), ours.getMax()));
                });
    }

    private static double[] storageDraw(List<StorageSet> five) {
        Decomposition first =
                decompose(five.subList(0, 1), DecompositionParameters.free(2)).get(0);
        MonteCarloCoverage alone =
                MonteCarloCoverage.of(five.subList(0, 1), Deadline.never()).orElseThrow();
        List<Box> boxes = CandidateBoxes.matched(decompose(five, DecompositionParameters.free(1)), UNLIMITED)
                .boxes();
        MonteCarloCoverage sum = MonteCarloCoverage.of(five, Deadline.never()).orElseThrow();
        return new double[] {
            alone.shareOfUnion(first.upTo(0)).ratio(),
            alone.shareOfUnion(first.upTo(1)).ratio(),
            alone.shareOfUnion(first.upTo(2)).ratio(),
            sum.shareOfUnion(boxes.subList(0, 1)).ratio(),
            sum.shareOfUnion(boxes).ratio(),
            sum.shareOfHull(boxes).ratio()
        };
    }

    private static String problems() {
        return table(
                "Table II: axes | Paper: most problems by stages 1, 2, 3 | Our count | Boxes found in a home battery",
                TABLE_TWO.length,
                i -> {
                    int axes = i + 2;
                    Decomposition found = decompose(
                                    List.of(PaperFleets.homeBattery(new Random(1), axes, false)),
                                    DecompositionParameters.free(3))
                            .get(0);
                    return row(
                            axes,
                            TABLE_TWO[i],
                            counts(stage -> (int) DecompositionBudget.problems(axes, stage)),
                            counts(stage -> found.upTo(stage).size()));
                });
    }

    private static String counts(IntFunction<Integer> atStage) {
        return IntStream.rangeClosed(1, 3)
                .mapToObj(stage -> atStage.apply(stage).toString())
                .collect(Collectors.joining(", "));
    }

    private static String table(String header, int rows, IntFunction<String> row) {
        List<String> lines = new ArrayList<>(List.of(row(header), row(header.replaceAll("[^| ][^|]*[^| ]", "---"))));
        IntStream.range(0, rows).mapToObj(row).forEach(lines::add);
        return String.join("\n", lines) + "\n";
    }

    private static String row(Object... cells) {
        return Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |"));
    }

    private static String shares(double... ratios) {
        return Arrays.stream(ratios)
                .mapToObj(ratio -> String.format(Locale.ROOT, "%.2f", ratio))
                .collect(Collectors.joining(", "));
    }
}
