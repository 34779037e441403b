package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.SitePlans.START;
import static dev.flexsum.web.formats.SitePlans.battery;
import static dev.flexsum.web.formats.SitePlans.car;
import static dev.flexsum.web.formats.SitePlans.device;
import static dev.flexsum.web.formats.SitePlans.plan;
import static dev.flexsum.web.formats.SitePlans.site;
import static dev.flexsum.web.formats.Uploads.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The routes of the standards, for fleets that have appliances. */
class AppliancePlansTest {
    private static final String WASHER =
            "'kw': 2, 'duration': 'PT1H', 'earliestStart': '" + START + "', 'latestEnd': '2026-06-01T12:00:00Z'";

    private final Api api = Api.shared();

    @ParameterizedTest
    @ValueSource(strings = {"/ocpp?version=2.1", "/der-controls"})
    void anApplianceCountsOnItsSitesMeter(String route) {
        String waiting = home("") + route;
        String running = home(", 'startedAt': '" + START + "'") + route;

        assertThat(notes(api.post(waiting, plan("car: 7, 0", "cell: 0, 0", "washer: 0, 2"))))
                .noneMatch(note -> note.contains("limit"));
        api.post(waiting, plan("car: 7, 0", "cell: 0, 0", "washer: 2, 0")).problem(422, "site-limit-exceeded");
        assertThat(notes(api.post(waiting, plan("car: 7, 0", "cell: 0, 0"))))
                .anyMatch(note -> note.contains("give way"));
        api.post(running, plan("car: 7, 0", "cell: 0, 0")).problem(422, "site-limit-exceeded");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/ocpp?version=2.1", "/der-controls"})
    void theAnswersOfQueriesAreTakenAsTheyStand(String route) {
        String fleet = home("");
        Answer schedule = api.post(fleet + "/optimize", """
                {"horizon": {"start": "%s", "step": "PT30M", "steps": 4}, "setpoints": true,
                 "objective": {"type": "cost", "pricePerKwh": [-1, -1, 2, 2]}}""".formatted(START));
        Answer instant = api.post(fleet + "/dispatch", """
                {"instant": {"at": "%s"}, "targetKw": 7}""".formatted(START));
        String withoutWasher = """
                {"instant": {"at": "%s", "holdFor": "PT15M"},
                 "setpoints": [{"id": "car", "kw": [7], "kvar": [0]}, {"id": "cell", "kw": [0], "kvar": [0]}]}""";

        assertThat(notes(api.post(fleet + route, schedule.ok().toString()))).noneMatch(note -> note.contains("pass"));
        assertThat(notes(api.post(fleet + route, instant.ok().toString()))).noneMatch(note -> note.contains("pass"));
        assertThat(notes(api.post(fleet + route, withoutWasher.formatted(START))))
                .anyMatch(note -> note.contains("give way"));
    }

    @Test
    void anEventsPricesOrSetpointsMoveAnAppliance() {
        String fleet = api.register(
                List.of(site("home", "'maxImportKw': 7"), washer("")).toString());

        for (String payloads : List.of(
                "{'type': 'PRICE', 'values': [0.3, 0.1]}",
                "{'type': 'PRICE', 'values': [0.3, 0.1]}, {'type': 'EXPORT_PRICE', 'values': [0.5]}",
                "{'type': 'DISPATCH_SETPOINT', 'values': [0, 2]}")) {
            JsonNode answer = api.post(
                            fleet + "/openadr", """
                    {'programID': 'p', 'intervalPeriod': {'start': '%s', 'duration': 'PT2H'},
                     'payloadDescriptors': [{'payloadType': 'PRICE', 'units': 'KWH'},
                       {'payloadType': 'EXPORT_PRICE', 'units': 'KWH'}, {'payloadType': 'DISPATCH_SETPOINT', 'units': 'KW'}],
                     'intervals': [{'id': 0, 'payloads': [%s]}]}""".formatted(START, payloads).replace('\'', '"'))
                    .ok();

            assertThat(numbers(answer.at("/answer/kw"))).containsExactly(new double[] {0, 2}, within(1e-6));
        }
    }

    private String home(String more) {
        return api.register(
                List.of(site("home", "'maxImportKw': 7"), car("car", "home"), battery("cell", "home", 3), washer(more))
                        .toString());
    }

    private static String washer(String more) {
        return device("appliance", "washer", "'site': 'home', " + WASHER + more);
    }
}
