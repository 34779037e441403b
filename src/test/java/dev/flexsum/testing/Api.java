package dev.flexsum.testing;

import dev.flexsum.FlexsumApplication;
import java.util.Arrays;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The whole service, running in this JVM on a free port, and a client for it. */
public final class Api extends Client implements AutoCloseable {
    private final ConfigurableApplicationContext context;

    private static final class Shared {
        static final Api INSTANCE = start("--flexsum.demo=true");
    }

    private Api(ConfigurableApplicationContext context) {
        super(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
        this.context = context;
    }

    /** The instance that tests share, with the demo fleet. Each test writes to fleets of its own, and none closes it. */
    public static Api shared() {
        return Shared.INSTANCE;
    }

    /** An instance of its own, with settings such as {@code --flexsum.limits.steps=4}. Its data is new unless they say otherwise. */
    public static Api start(String... settings) {
        Stream<String> defaults = Stream.of(
                        "--server.port=0",
                        "--flexsum.data-dir=" + TestDirectories.create("data"),
                        "--logging.level.dev.flexsum.fleet.Registry=warn")
                .filter(setting ->
                        Arrays.stream(settings).noneMatch(given -> name(given).equals(name(setting))));
        String[] arguments = Stream.concat(defaults, Arrays.stream(settings)).toArray(String[]::new);
        return new Api(SpringApplication.run(FlexsumApplication.class, arguments));
    }

    private static String name(String setting) {
        return setting.split("=", 2)[0];
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    @Override
    public void close() {
        context.close();
    }
}
