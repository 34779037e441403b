package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.Client;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A seeded mixed fleet with losses, its day of 96 steps, and the queries about it. */
final class Town {
    static final int STEPS = 96;
    private static final int TRANSFORMERS = 180;
    private static final int FEEDERS = 19;

    final String fleet;
    final List<Device> devices;
    final double[] price;
    final double[] baseKw;

    Town(int count) {
        SyntheticFleet synthetic = new SyntheticFleet(1, true);
        fleet = "/fleets/town-" + count;
        price = synthetic.prices(STEPS, 0.2);
        baseKw = synthetic.baseLoadKw(STEPS, count);
        devices = synthetic.devices(count, SyntheticFleet.MIXED, TRANSFORMERS);
        devices.replaceAll(device -> DeviceDraft.of(device)
                .tag(
                        "feeder",
                        "f" + Integer.parseInt(device.tags().get("transformer").substring(1)) % FEEDERS)
                .restore());
    }

    private Town(Town other, double[] price, double[] baseKw) {
        fleet = other.fleet;
        devices = other.devices;
        this.price = price;
        this.baseKw = baseKw;
    }

    /** The same fleet with other prices and another base load, so that no answer can be remembered. */
    Town onDay(int day) {
        return onDay(day, 0.2);
    }

    Town onDay(int day, double meanPrice) {
        SyntheticFleet synthetic = new SyntheticFleet(100 + day, true);
        return new Town(this, synthetic.prices(STEPS, meanPrice), synthetic.baseLoadKw(STEPS, devices.size()));
    }

    static String horizon(int steps) {
        return "\"horizon\": {\"start\": \"%s\", \"step\": \"%s\", \"steps\": %d}"
                .formatted(
                        Horizon.format(SyntheticFleet.NOON),
                        SyntheticFleet.day(steps).step(),
                        steps);
    }

    String optimize() {
        return fleet + "/optimize";
    }

    String cost(String... more) {
        return query("{\"type\": \"cost\", \"pricePerKwh\": " + Arrays.toString(price) + "}", more);
    }

    String peak() {
        return query("{\"type\": \"peak\"}");
    }

    /** A flat target that the evening peak keeps out of reach. */
    String track() {
        return query("{\"type\": \"track\", \"targetKw\": " + 1.5 * devices.size() + "}");
    }

    /** Each transformer gets a little more than its lowest peak, and each level above less than the sum of its parts. */
    String costUnderLimits(Client client) {
        List<String> limits = new ArrayList<>();
        double[][] feederKw = new double[FEEDERS][STEPS];
        double share = (double) devices.size() / TRANSFORMERS;
        for (int t = 1; t <= TRANSFORMERS; t++) {
            String select = "\"select\": {\"tags\": {\"transformer\": \"t" + t + "\"}}";
            JsonNode gentle = client.post(
                            optimize(), "{" + horizon(STEPS) + ", " + select + ", \"objective\": {\"type\": \"peak\"}}")
                    .ok();
            Vectors.addScaled(
                    feederKw[t % FEEDERS],
                    1,
                    gentle.get("kw")
                            .valueStream()
                            .mapToDouble(JsonNode::asDouble)
                            .toArray());
            limits.add("{%s, \"maxImportKw\": %s, \"maxExportKw\": %s}"
                    .formatted(select, Math.max(0, gentle.get("value").asDouble()) + 0.5 * share, share));
        }
        double[] net = baseKw.clone();
        for (int f = 0; f < FEEDERS; f++) {
            double capKw = Math.max(0, highest(feederKw[f])) + 0.35 * devices.size() / FEEDERS;
            limits.add("{\"select\": {\"tags\": {\"feeder\": \"f%d\"}}, \"maxImportKw\": %s}".formatted(f, capKw));
            Vectors.addScaled(net, 1, feederKw[f]);
        }
        limits.add("{\"maxImportKw\": " + 0.9 * highest(net) + "}");
        return cost("\"limits\": " + limits);
    }

    private static double highest(double[] kw) {
        return Arrays.stream(kw).max().orElseThrow();
    }

    private String query(String objective, String... more) {
        return Stream.concat(
                        Stream.of(
                                horizon(STEPS),
                                "\"objective\": " + objective,
                                "\"baseLoadKw\": " + Arrays.toString(baseKw),
                                "\"timeLimit\": \"PT5M\""),
                        Stream.of(more))
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
