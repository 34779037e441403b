package dev.flexsum.testing;

import dev.flexsum.settings.Limits;
import java.util.Map;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** Limits that a short document can pass. */
public final class TestLimits {
    public static final Limits SMALL = new Binder(new MapConfigurationPropertySource(Map.of(
                    "limits.nesting", 6,
                    "limits.devices-per-batch", 3,
                    "limits.series-length", 4,
                    "limits.steps", 3,
                    "limits.polytope-cells", 8)))
            .bindOrCreate("limits", Limits.class);

    private TestLimits() {}
}
