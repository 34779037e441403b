package dev.flexsum.testing;

import java.util.Arrays;

/** One scrape of a service's metrics. */
public record Metrics(String text) {
    public static Metrics of(Client service) {
        return new Metrics(service.root().get("/actuator/prometheus").text());
    }

    /** The sum of a metric's samples that have all of the given labels, each written as {@code name=value}. */
    public double sum(String name, String... labels) {
        return text.lines()
                .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
                .filter(line ->
                        Arrays.stream(labels).allMatch(label -> line.contains(label.replace("=", "=\"") + "\"")))
                .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' '))))
                .reduce(Double::sum)
                .orElseThrow(() -> new AssertionError("no sample of " + name + Arrays.toString(labels)));
    }
}
