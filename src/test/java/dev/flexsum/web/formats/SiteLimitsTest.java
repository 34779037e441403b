package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.SitePlans.START;
import static dev.flexsum.web.formats.SitePlans.battery;
import static dev.flexsum.web.formats.SitePlans.car;
import static dev.flexsum.web.formats.SitePlans.device;
import static dev.flexsum.web.formats.SitePlans.hourly;
import static dev.flexsum.web.formats.SitePlans.plan;
import static dev.flexsum.web.formats.SitePlans.pv;
import static dev.flexsum.web.formats.SitePlans.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How the control routes hold a plan against sites' limits, and how IEEE 2030.5 targets are rounded under them. */
class SiteLimitsTest {
    private static final String EXCEEDED = "site-limit-exceeded";

    private final Api api = Api.shared();
    private String fleet = "";

    @ParameterizedTest
    @ValueSource(strings = {"/ocpp?version=1.6", "/der-controls", "/devices/b/der-controls"})
    void setpointsPastALimitAreRefusedOnEveryRoute(String route) {
        register(site("home", "'baseLoadKw': 1, 'maxImportKw': 7"), car("c", "home"), battery("b", "home", 5));

        assertThat(api.post(fleet + route, plan("c: 11, 3", "b: -5, 3")).status())
                .isEqualTo(200);
        assertThat(refusal(api.post(fleet + route, plan("c: 11, 5", "b: -5, 3"))))
                .contains("the maxImportKw of 'home' by 2 kW in the step from 2026-06-01T11:00:00Z");
    }

    @Test
    void anOuterLimitCountsAllBehindItAtItsTightestValueInAStep() {
        register(
                site("street", "'maxExportKw': {'name': 'cap', 'scale': 2}, 'pricePerKwh': {'name': 'missing'}"),
                site("a", "'site': 'street', 'baseLoadKw': 1"),
                site("b", "'site': 'street'"),
                pv("pa", "a", 8),
                pv("pb", "b", 8));
        api.put(fleet + "/series/cap", "{\"start\": \"%s\", \"step\": \"PT30M\", \"values\": [9, 3]}".formatted(START))
                .ok();

        assertThat(notes(controls("pa: -4", "pb: -3"))).isEmpty();
        assertThat(refusal(controls("pa: -4", "pb: -3.5"))).contains("the maxExportKw of 'street' by 0.5 kW");
    }

    @Test
    void aDeviceWithoutASetpointThatCouldGiveWayGetsANote() {
        register(site("home", "'maxImportKw': 7"), car("c", "home"), battery("b", "home", 10));

        assertThat(notes(controls("b: 5")))
                .singleElement()
                .asString()
                .contains("told to give way", "the maxImportKw of 'home' by 9 kW");
        assertThat(refusal(controls("b: 8"))).contains("by 1 kW");
        assertThat(refusal(controls("c: 8"))).contains("by 1 kW");
    }

    @Test
    void pvWithoutASetpointHelpsOnlyAsFarAsItsInverterLetsIt() {
        register(
                site("home", "'maxImportKw': 2"),
                site("inverter", "'site': 'home', 'maxExportKw': 3"),
                pv("p", "inverter", 8),
                battery("b", "home", 10));

        assertThat(notes(controls("b: 5"))).singleElement().asString().contains("the maxExportKw of 'inverter'");
        assertThat(refusal(controls("b: 6"))).contains("the maxImportKw of 'home' by 1 kW");
    }

    @Test
    void aLimitThatTheUncontrolledLoadBreaksRisesToThatReading() {
        register(
                site("home", "'baseLoadKw': 10, 'maxImportKw': 5"),
                site("inverter", "'site': 'home', 'maxExportKw': 3"),
                pv("p", "inverter", 8),
                battery("b", "home", 10));

        assertThat(notes(controls("p: -3", "b: 0")))
                .singleElement()
                .asString()
                .contains("what cannot be controlled", "the maxImportKw of 'home' by 2 kW");
        assertThat(refusal(controls("p: -3", "b: 0.1"))).contains("to only 7 kW");
        assertThat(refusal(controls("p: -2", "b: 0"))).contains("by 3 kW");
    }

    @Test
    void aBaseLoadThatIsNotStoredIsTakenFromThePlanOrLeavesTheLimitUnchecked() {
        register(
                site("home", "'baseLoadKw': {'name': 'own'}, 'maxImportKw': 5, 'maxExportKw': " + hourly(1)),
                battery("b", "home", 10));

        assertThat(refusal(controls("home: 1, 2", "b: 4, 4"))).contains("by 1 kW");
        assertThat(notes(controls("home: 1, 1", "b: 4, -9")))
                .anyMatch(note -> note.matches(".*not checked.*the limit itself: the maxExportKw of 'home'"));
        assertThat(notes(controls("b: 9")))
                .singleElement()
                .asString()
                .contains("not checked", "a base load", "the maxImportKw of 'home'");
    }

    @Test
    void anInstantCountsWhatDevicesDoThenAndNamesThoseLeftOut() {
        register(
                site("home", "'maxImportKw': 2"),
                device("polytope", "q", "'site': 'home', 'a': [[1, 0], [-1, 0], [0, 1], [0, -1]], 'b': [3, -1, 1, 1]"),
                device("load", "l", "'site': 'home', 'minKw': {'name': 'missing'}, 'maxKw': 5"),
                battery("b", "home", 10));
        String instant = """
                {"instant": {"at": "%s", "holdFor": "PT15M"}, "setpoints": [{"id": "b", "kw": [%s], "kvar": [0]}]}""";

        assertThat(notes(api.post(fleet + "/der-controls", instant.formatted(START, 1))))
                .singleElement()
                .asString()
                .endsWith("would leave out: 'l'");
        assertThat(refusal(api.post(fleet + "/der-controls", instant.formatted(START, 1.5))))
                .contains("by 0.5 kW");
    }

    @Test
    void aTargetIsRoundedAwayFromZeroWhereALimitCountsOnIt() {
        register(
                site("plant", "'baseLoadKw': 223.459, 'maxImportKw': " + hourly(100, 101)), battery("b", "plant", 200));
        String plan = plan("b: -123.459, -123.459");

        assertThat(targets(api.post(fleet + "/devices/b/der-controls", plan))).containsExactly("12346", "12345");
        assertThat(targets(api.post(fleet + "/der-controls", plan))).containsExactly("12346", "12345");
    }

    @Test
    void aTargetNeverPassesARatingAndSaysWhatThatCosts() {
        register(site("plant", "'baseLoadKw': 223.459, 'maxImportKw': 100"), battery("b", "plant", 123.459));
        Answer answer = controls("b: -123.459");

        assertThat(targets(answer)).containsExactly("12345");
        assertThat(notes(answer)).singleElement().asString().contains("16 bits may pass a site's limit", "'b'");
    }

    @Test
    void anIdInANoteCannotEndItsXmlComment() {
        register(site("a---b", "'baseLoadKw': 9, 'maxImportKw': 5"), battery("b", "a---b", 5));

        assertThat(api.post(fleet + "/devices/b/der-controls", plan("b: 0")).text())
                .contains("'a- - -b'");
    }

    private void register(String... devices) {
        fleet = api.register(List.of(devices).toString());
    }

    private Answer controls(String... setpoints) {
        return api.post(fleet + "/der-controls", plan(setpoints));
    }

    private static String refusal(Answer answer) {
        return answer.problem(422, EXCEEDED).path("detail").asString();
    }

    private static List<String> targets(Answer answer) {
        return Pattern.compile("<value>(-?\\d+)")
                .matcher(answer.text())
                .results()
                .map(found -> found.group(1))
                .toList();
    }
}
