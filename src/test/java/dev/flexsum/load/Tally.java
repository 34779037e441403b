package dev.flexsum.load;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Client;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** Sends calls from any number of threads, and keeps how each went. */
final class Tally {
    /** An outcome is sound if it is an answer, or a refusal that the caller can act on. */
    record Outcome(String call, int status, String code, boolean sound, double seconds) {
        boolean isBusy() {
            return status == 429 || status == 503;
        }

        String verdict() {
            return (status + " " + code).strip();
        }
    }

    private final Queue<Outcome> outcomes = new ConcurrentLinkedQueue<>();
    private final String name;
    private final Client service;

    Tally(String name, Client service) {
        this.name = name;
        this.service = service;
    }

    Outcome send(Call call) {
        long started = System.nanoTime();
        Outcome outcome;
        try {
            Answer answer = call.to(service);
            int status = answer.status();
            String code = status < 400 ? "" : answer.json().path("code").asString();
            boolean sound = (status == 429 || status == 503)
                    ? !answer.header("Retry-After").isEmpty()
                    : status < 500;
            outcome = new Outcome(call.name(), status, code, sound, secondsSince(started));
        } catch (UncheckedIOException e) {
            outcome = new Outcome(call.name(), 0, "no answer", false, secondsSince(started));
        }
        outcomes.add(outcome);
        return outcome;
    }

    Stream<String> unsound() {
        return outcomes.stream()
                .filter(outcome -> !outcome.sound())
                .map(outcome -> outcome.call() + ": " + outcome.verdict())
                .distinct();
    }

    Stream<String> slowerThan(double seconds) {
        return outcomes.stream()
                .filter(outcome -> outcome.seconds() > seconds)
                .map(outcome -> "%s: took %.1f s".formatted(outcome.call(), outcome.seconds()));
    }

    Stream<String> refused() {
        return outcomes.stream()
                .filter(outcome -> outcome.status() != 200)
                .map(outcome -> outcome.call() + ": " + outcome.verdict())
                .distinct();
    }

    String summary() {
        List<Double> seconds = outcomes.stream().map(Outcome::seconds).sorted().toList();
        return "%-10s median %.3f s, 99%% %.3f s, slowest %.3f s  %s"
                .formatted(
                        name,
                        seconds.get(seconds.size() / 2),
                        seconds.get(seconds.size() * 99 / 100),
                        seconds.get(seconds.size() - 1),
                        outcomes.stream().collect(groupingBy(Outcome::verdict, TreeMap::new, counting())));
    }

    private static double secondsSince(long startedNanos) {
        return (System.nanoTime() - startedNanos) / 1e9;
    }
}
