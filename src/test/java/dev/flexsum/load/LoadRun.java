package dev.flexsum.load;

import dev.flexsum.testing.Client;
import dev.flexsum.testing.JarProcess;
import dev.flexsum.testing.Metrics;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/**
 * Starts the packaged jar on loopback with a 512 MB heap, fills its registry, sends each heavy request alone, and then
 * all of them from a crowd while it times health probes and telemetry. Exits with 1 if a promise is broken.
 *
 * <p>Its one argument is for how many seconds the crowd sends; 60 by default.
 */
public final class LoadRun {
    private static final List<String> JVM = List.of("-Xmx512m", "-XX:+UseG1GC", "-XX:+ExitOnOutOfMemoryError");
    private static final int QUERY_CLIENTS = 80;
    private static final int UPLOAD_CLIENTS = 8;
    private static final int MOST_FILLING_BATCHES = 200;
    private static final double PROMPT_SECONDS = 3;
    private static final double OVERRUN_SECONDS = 5;

    private final Workload workload = new Workload();
    private final List<Call> queries = Stream.concat(workload.queries().stream(), GridWorkload.queries().stream())
            .toList();
    private final List<Call> bodies = Stream.concat(workload.bodies().stream(), GridWorkload.bodies().stream())
            .toList();
    private final List<String> broken = new ArrayList<>();

    private LoadRun() {}

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        List<String> broken = new LoadRun().run(Duration.ofSeconds(args.length > 0 ? Long.parseLong(args[0]) : 60));
        System.out.println(broken.isEmpty() ? "\nPassed." : "\nFailed:\n  " + String.join("\n  ", broken));
        System.exit(broken.isEmpty() ? 0 : 1);
    }

    private List<String> run(Duration crowdTime) throws InterruptedException, ExecutionException {
        int port = JarProcess.freePort();
        try (JarProcess jar = JarProcess.start(JVM, port, List.of())) {
            Client service = jar.awaitReady(port);
            fillRegistry(service);
            sendEachAlone(service, jar.process());
            if (jar.process().isAlive()) {
                sendAllAtOnce(service, Deadline.after(crowdTime));
            }
            if (jar.process().isAlive()) {
                checkNothingIsHeld(service);
            } else {
                return List.of("the process died: " + jar.log().lines().reduce("", (earlier, last) -> last));
            }
        }
        return broken;
    }

    private void fillRegistry(Client service) {
        workload.mainFleet().to(service).ok();
        GridWorkload.fleets().forEach(fleet -> fleet.to(service).ok());
        Tally filling = new Tally("filling", service);
        int batches = 0;
        while (batches < MOST_FILLING_BATCHES
                && filling.send(workload.batch("ballast", 10_000)).status() == 200) {
            batches++;
        }
        System.out.printf(
                "The registry holds %,d devices outside the street, homes and depot.%n%s%n%n",
                Workload.DEVICES + batches * 10_000, filling.summary());
        filling.unsound().forEach(broken::add);
    }

    private void sendEachAlone(Client service, Process process) {
        Tally alone = new Tally("alone", service);
        Stream.concat(queries.stream(), bodies.stream())
                .takeWhile(call -> process.isAlive())
                .map(alone::send)
                .forEach(outcome ->
                        System.out.printf("%-32s %5.1f s  %s%n", outcome.call(), outcome.seconds(), outcome.verdict()));
        alone.unsound().forEach(broken::add);
        alone.slowerThan(Queries.TIME_LIMIT_SECONDS + OVERRUN_SECONDS).forEach(broken::add);
    }

    private void sendAllAtOnce(Client service, Deadline end) throws InterruptedException, ExecutionException {
        Tally asked = new Tally("queries", service);
        Tally uploaded = new Tally("bodies", service);
        Tally probes = new Tally("probes", service);
        Tally telemetry = new Tally("telemetry", service);
        List<Callable<Void>> clients = new ArrayList<>();
        for (int seed = 0; seed < QUERY_CLIENTS + UPLOAD_CLIENTS; seed++) {
            clients.add(seed < QUERY_CLIENTS ? client(asked, queries, seed, end) : client(uploaded, bodies, seed, end));
        }
        clients.add(client(probes, List.of(Call.get("readiness", "/actuator/health/readiness")), 0, end));
        clients.add(client(telemetry, List.of(workload.telemetry()), 0, end));
        ExecutorService threads = Executors.newCachedThreadPool();
        for (Future<Void> finished : threads.invokeAll(clients)) {
            finished.get();
        }
        threads.shutdown();

        System.out.println();
        Stream.of(asked, uploaded, probes, telemetry).map(Tally::summary).forEach(System.out::println);
        Stream.of(asked, uploaded).flatMap(Tally::unsound).forEach(broken::add);
        Stream.of(probes, telemetry)
                .flatMap(prompt -> Stream.concat(prompt.refused(), prompt.slowerThan(PROMPT_SECONDS)))
                .forEach(broken::add);
    }

    private static Callable<Void> client(Tally tally, List<Call> calls, int seed, Deadline end) {
        return () -> {
            Random random = new Random(seed);
            while (!end.passed()) {
                Tally.Outcome outcome = tally.send(calls.get(random.nextInt(calls.size())));
                Thread.sleep(outcome.isBusy() ? 2000 : 100);
            }
            return null;
        };
    }

    private void checkNothingIsHeld(Client service) throws InterruptedException {
        Thread.sleep(1000);
        Metrics metrics = Metrics.of(service);
        Stream.of("flexsum_queries_running", "flexsum_queries_reserved_bytes", "flexsum_bodies_reserved_bytes")
                .filter(gauge -> metrics.sum(gauge) != 0)
                .forEach(gauge -> broken.add(gauge + " did not return to 0"));
    }
}
