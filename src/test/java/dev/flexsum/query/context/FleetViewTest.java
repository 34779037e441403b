package dev.flexsum.query.context;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fleet.Registry;
import dev.flexsum.testing.Api;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class FleetViewTest {
    @Test
    void theFirstStoredSeriesThatIsReadFixesTheVersionOfAllElse() {
        Registry registry = Api.shared().bean(Registry.class);
        String fleet = UUID.randomUUID().toString();
        registry.putSeries(fleet, "price", new Series.Constant(1));
        registry.putSeries(fleet, "sun", new Series.Constant(1));
        FleetView view = new FleetView(() -> registry.snapshot(fleet), SyntheticFleet.day(4), Map.of());

        view.series().within(new Series.Named("price", 1, 0), Range.ANY);
        registry.putSeries(fleet, "sun", new Series.Constant(2));

        assertThat(view.snapshot().version()).isEqualTo(2);
        assertThat(view.series()
                        .within(new Series.Named("sun", 1, 0), Range.ANY)
                        .value())
                .isEqualTo(new Series.Constant(1));
    }
}
