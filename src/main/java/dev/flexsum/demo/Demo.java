package dev.flexsum.demo;

import dev.flexsum.device.Selection;
import dev.flexsum.device.Tariff;
import dev.flexsum.fleet.FaultPlaces;
import dev.flexsum.fleet.Registry;
import dev.flexsum.fleet.StoredNetwork;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.query.OptimizeQuery;
import dev.flexsum.query.QueryPipeline;
import dev.flexsum.query.answer.Costs;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.context.FleetView;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.context.SetpointChoice;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.site.Tariffs;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * With {@code flexsum.demo}, registers the fleet {@code demo}, asks it for its lowest peak, and prints the answer. The
 * query has no base load and the horizon that the console suggests, so that a user gets the same number there. It also
 * registers the homes of the fleet {@code demo-street} with their feeder, and prints what they pay when each plans for itself, and the
 * devices that switch of the fleet {@code demo-depot}.
 */
@Component
@ConditionalOnBooleanProperty("flexsum.demo")
final class Demo {
    private static final String FLEET = "demo";
    private static final String STREET = "demo-street";
    private static final String DEPOT = "demo-depot";
    private static final String SPOT = "spot";
    private static final int HOMES = 60;
    private static final int BUSES = 122;
    private static final int DEVICES = 96;
    private static final int DEPOT_DEVICES = 24;
    private static final int STEPS = 96;

    private final Registry registry;
    private final QueryPipeline pipeline;

    Demo(Registry registry, QueryPipeline pipeline) {
        this.registry = registry;
        this.pipeline = pipeline;
    }

    /** Runs before the service says that it is ready. */
    @EventListener
    void run(ApplicationStartedEvent event) {
        SyntheticFleet town = new SyntheticFleet(1, true);
        registry.put(FLEET, town.devices(DEVICES, SyntheticFleet.MIXED, 4));
        registry.putSeries(STREET, SPOT, SyntheticHomes.spotPrices(1));
        SyntheticFeeder street = new SyntheticFeeder(BUSES, HOMES, 1);
        registry.putNetwork(
                STREET,
                new StoredNetwork(street.feeder(), List.of("this feeder is synthetic")),
                street.connect(SyntheticHomes.onSpotTariff(SyntheticHomes.street(HOMES, 1), SPOT)),
                FaultPlaces.BATCH);
        registry.put(DEPOT, new SyntheticFleet(2, false).devices(DEPOT_DEVICES, SyntheticFleet.SWITCHING, 1));
        Peak peak = new Peak(new double[STEPS]);
        OptimizeAnswer unmanaged = ask(FLEET, Quadratic.linear(new double[STEPS]));
        OptimizeAnswer best = ask(FLEET, peak);
        Costs own = Objects.requireNonNull(
                ask(STREET, Tariffs.bill(Tariff.NONE, new double[STEPS], SyntheticFleet.day(STEPS)))
                        .costs());
        String port = event.getApplicationContext().getEnvironment().getProperty("local.server.port");
        System.out.printf(
                Locale.ROOT,
                """

                Fleet '%s': %d batteries, cars, heat pumps, hot-water tanks, PV roofs and loads, over %d quarter hours.
                  Lowest peak that they can reach:    %.2f kW (%s; proved to be at least %.2f kW)
                  Their peak when left uncontrolled:  %.2f kW

                To get the lowest peak yourself, open Horizon in the console, choose the aim "Lowest peak" and press Optimise. Or run:
                  curl http://127.0.0.1:%s/api/v1/fleets/demo/optimize -H 'Content-Type: application/json' -d '{
                    "horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT15M", "steps": 96}, "objective": {"type": "peak"}}'

                Fleet '%s': %d homes, each behind its own meter, with a tariff that follows the named series '%s'.
                  Their bills for the day, when each plans for itself:  %.2f
                To get that sum yourself, as costs.bills, run:
                  curl http://127.0.0.1:%s/api/v1/fleets/demo-street/optimize -H 'Content-Type: application/json' -d '{
                    "horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT15M", "steps": 96}, "objective": {"type": "cost"}}'

                Fleet '%s': %d chargers that cannot go under 4.14 kW, and dishwashers. To have them take turns under 30 kW, run:
                  curl http://127.0.0.1:%s/api/v1/fleets/demo-depot/optimize -H 'Content-Type: application/json' -d '{
                    "horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT15M", "steps": 96}, "objective": {"type": "cost"},
                    "limits": [{"maxImportKw": 30}], "setpoints": true}'

                Console:     http://127.0.0.1:%s/
                Swagger UI:  http://127.0.0.1:%<s/swagger-ui.html

                """,
                FLEET,
                best.header().devices(),
                STEPS,
                best.value(),
                best.status(),
                best.bound(),
                peak.value(unmanaged.kw()),
                port,
                STREET,
                HOMES,
                SPOT,
                own.bills(),
                port,
                DEPOT,
                DEPOT_DEVICES,
                port,
                port);
    }

    private OptimizeAnswer ask(String fleet, Objective objective) {
        OptimizeQuery query = new OptimizeQuery(
                Method.EXACT,
                BoxSettings.DEFAULT,
                List.of(),
                objective,
                List.of(),
                1e-4,
                null,
                false,
                new ScheduleViews(SetpointChoice.NONE, false, List.of()));
        QueryParameters day = new QueryParameters(
                fleet,
                new FleetView(() -> registry.snapshot(fleet), SyntheticFleet.day(STEPS), Map.of()),
                SyntheticFleet.day(STEPS),
                false,
                Selection.ALL,
                24,
                false,
                false,
                query.pricing(),
                List.of(),
                Deadline.after(Duration.ofSeconds(30)));
        List<Runnable> whenDone = new ArrayList<>();
        try {
            return pipeline.run(query, day, Progress.IGNORED, whenDone::add);
        } finally {
            whenDone.forEach(Runnable::run);
        }
    }
}
