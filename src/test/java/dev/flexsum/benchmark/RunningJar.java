package dev.flexsum.benchmark;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.flexsum.device.Device;
import dev.flexsum.json.DeviceJson;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Client;
import dev.flexsum.testing.JarProcess;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** The packaged service in a process of its own, timed over HTTP. */
final class RunningJar implements AutoCloseable {
    private static final int BATCH = 10_000;

    private final JarProcess process;
    private final Client client;
    private final JMXConnector management;
    private final MemoryMXBean memory;

    @SuppressWarnings("BanJNDI") // The address is that of the process started here.
    RunningJar(String heap, String... settings) throws IOException, AttachNotSupportedException {
        int port = JarProcess.freePort();
        process = JarProcess.start(
                List.of("-Xmx" + heap, "-Djava.rmi.server.hostname=127.0.0.1"), port, List.of(settings));
        Runtime.getRuntime().addShutdownHook(new Thread(process::close));
        client = process.awaitReady(port);
        VirtualMachine machine =
                VirtualMachine.attach(Long.toString(process.process().pid()));
        management = JMXConnectorFactory.connect(new JMXServiceURL(machine.startLocalManagementAgent()));
        machine.detach();
        memory = ManagementFactory.newPlatformMXBeanProxy(
                management.getMBeanServerConnection(), ManagementFactory.MEMORY_MXBEAN_NAME, MemoryMXBean.class);
    }

    Client client() {
        return client;
    }

    /** Returns the seconds spent waiting for the service. */
    double register(String fleet, List<Device> devices) {
        double seconds = 0;
        for (int from = 0; from < devices.size(); from += BATCH) {
            String batch = DeviceJson.batch(devices.subList(from, Math.min(devices.size(), from + BATCH)));
            seconds += seconds(fleet + "/devices", batch);
        }
        return seconds;
    }

    /** From the first byte sent to the last received. An answer that is not a full success stops the benchmark. */
    double seconds(String path, String body) {
        long started = System.nanoTime();
        Answer answer = client.post(path, body);
        double seconds = (System.nanoTime() - started) / 1e9;
        String head = answer.text().substring(0, Math.min(20_000, answer.text().length()));
        if (answer.status() != 200 || head.contains("\"feasible\"") || head.contains("\"undecided\"")) {
            throw new IllegalStateException(path + " answered " + answer.status() + ": " + head);
        }
        return seconds;
    }

    double medianSeconds(String path, String body, int warmUps, int runs) {
        return median(warmUps, runs, run -> seconds(path, body));
    }

    double medianSeconds(String path, IntFunction<String> bodyOfRun, int warmUps, int runs) {
        return median(warmUps, runs, run -> seconds(path, bodyOfRun.apply(run)));
    }

    static double median(int warmUps, int runs, IntToDoubleFunction seconds) {
        double[] all = IntStream.range(0, warmUps + runs).mapToDouble(seconds).toArray();
        return Arrays.stream(all, warmUps, all.length).sorted().toArray()[runs / 2];
    }

    double liveHeapMb() {
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed() / (double) (1 << 20);
    }

    /** The most live heap seen by forced collections during a further, untimed run. */
    double peakHeapMb(String path, String body) {
        CompletableFuture<Double> query = CompletableFuture.supplyAsync(() -> seconds(path, body));
        double peak = 0;
        long began = System.nanoTime();
        do {
            long started = System.nanoTime();
            peak = Math.max(peak, liveHeapMb());
            // The pauses grow, or a long query in a full heap would hardly get on.
            LockSupport.parkNanos((System.nanoTime() - started) / 3 + (started - began) / 10);
        } while (!query.isDone());
        query.join();
        return peak;
    }

    @Override
    public void close() throws IOException {
        management.close();
        process.close();
    }
}
