package dev.flexsum.testing;

import dev.flexsum.settings.Limits;
import java.util.Map;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** Limits without a service around them. */
public final class TestLimits {
    /** Those that a short document can pass. */
    public static final Limits SMALL =
            with(Map.of("nesting", 6, "devices-per-batch", 3, "series-length", 4, "steps", 3, "polytope-cells", 8));

    private TestLimits() {}

    /** The defaults, but for some settings, which are named without their prefix. */
    public static Limits with(Map<String, Integer> settings) {
        return new Binder(new MapConfigurationPropertySource(settings)).bindOrCreate("", Limits.class);
    }
}
