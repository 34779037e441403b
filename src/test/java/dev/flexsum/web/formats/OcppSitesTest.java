package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.SitePlans.car;
import static dev.flexsum.web.formats.SitePlans.hourly;
import static dev.flexsum.web.formats.SitePlans.plan;
import static dev.flexsum.web.formats.SitePlans.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Charging profiles under sites' limits, case by case. A tenth of an ampere is 69 W. */
class OcppSitesTest {
    private final Api api = Api.shared();
    private String fleet = "";

    @Test
    void aRateIsRoundedDownAtTheFuseAndTheLossIsReported() {
        register(site("home", "'maxImportKw': 7"), car("c", "home"));
        Answer answer = send("unit=A", "c: 7, 7");

        assertThat(periods(answer, 0)).containsExactly("0: 10.1");
        assertThat(answer.ok().at("/profiles/0/shortfallKwh").asDouble()).isEqualTo(0.062);
        assertThat(notes(answer))
                .containsExactly("to keep their sites' limits, cars get less energy: 'c' by 0.062 kWh");
    }

    @Test
    void theLossIsMadeUpInALaterStepWithRoom() {
        register(site("home", "'maxImportKw': 7"), car("c", "home"));
        Answer answer = send("unit=A", "c: 7, 7, 0");

        assertThat(periods(answer, 0)).containsExactly("0: 10.1", "7200: 6.0", "7254: 0.0");
        assertThat(answer.ok().findValues("shortfallKwh")).isEmpty();
        assertThat(notes(answer)).isEmpty();
    }

    @Test
    void carsShareTheRoomOfAnOuterSiteAndTheOneThatIsOwedMostGoesFirst() {
        register(
                site("street", "'maxImportKw': 14.01"),
                site("home", "'site': 'street', 'maxImportKw': 20"),
                car("a", "home"),
                car("b", "street"));
        Answer answer = send("unit=A", "a: 7, 7", "b: 7, 7");

        assertThat(periods(answer, 0)).containsExactly("0: 10.1", "3600: 10.2");
        assertThat(periods(answer, 1)).containsExactly("0: 10.2", "3600: 10.1");
    }

    @Test
    void aTurnWithoutRoomWaitsForAStepThatHasSome() {
        register(site("home", "'maxImportKw': " + hourly(3, 5)), car("c", "home"));
        Answer answer = send("minKw=4", "c: 2, 1");

        assertThat(periods(answer, 0)).containsExactly("0: 0", "3600: 4000", "6300: 0");
        assertThat(notes(answer)).singleElement().asString().contains("charge later", "'c'");
    }

    @Test
    void carsOfOneHomeTakeTheirTurnsOneAfterTheOtherWhateverIsBetweenThemInThePlan() {
        register(
                site("home", "'maxImportKw': 4"),
                site("other", "'baseLoadKw': 0"),
                car("a", "home"),
                car("b", "other"),
                car("c", "home"));
        Answer answer = send("minKw=4", "a: 2", "b: 2", "c: 2");

        assertThat(periods(answer, 0)).containsExactly("0: 4000", "1800: 0");
        assertThat(periods(answer, 2)).containsExactly("0: 0", "1800: 4000");
    }

    @Test
    void aTurnThatAnExportLimitNeedsIsKeptWithANote() {
        register(site("home", "'baseLoadKw': -2, 'maxImportKw': 1, 'maxExportKw': 0"), car("c", "home"));
        Answer answer = send("minKw=4", "c: 2");

        assertThat(periods(answer, 0)).containsExactly("0: 4000", "1800: 0");
        assertThat(notes(answer))
                .singleElement()
                .asString()
                .contains("for part of one", "the maxImportKw of 'home' by 1 kW", "the maxExportKw of 'home' by 2 kW");
    }

    @Test
    void dischargeIsRoundedUpWhereAnImportLimitCountsOnIt() {
        register(site("home", "'baseLoadKw': 10, 'maxImportKw': " + hourly(5, 6)), car("c", "home"));

        assertThat(periods(send("unit=A", "c: -5, -5"), 0)).containsExactly("0: -7.3", "3600: -7.1");
    }

    @Test
    void aCarThatDischargesAfterItLostEnergyGetsANote() {
        register(site("home", "'maxImportKw': 3"), car("c", "home"));

        assertThat(notes(send("minKw=4", "c: 2, -4"))).anyMatch(note -> note.endsWith("past their spareKwh: 'c'"));
    }

    @Test
    void periodsAreMergedWhereNoExportLimitCountsOnThem() {
        register(site("home", "'baseLoadKw': %s, 'maxExportKw': 0".formatted(hourly(-5, -6, 0))), car("c", "home"));

        assertThat(periods(send("maxPeriods=2", "c: 5, 6, 11"), 0)).containsExactly("0: 5000", "3600: 6000");
        assertThat(send("maxPeriods=1", "c: 5, 6, 11")
                        .problem(422, "site-limit-exceeded")
                        .path("detail")
                        .asString())
                .contains("the maxExportKw of 'home' by 1 kW in the step from 2026-06-01T11:00:00Z");
    }

    @Test
    void underAnImportLimitThatIsNotKnownNoStepGetsMoreThanPlanned() {
        register(site("home", "'maxImportKw': {'name': 'own'}"), car("c", "home"));
        Answer answer = send("unit=A", "c: 7, 2.07");

        assertThat(periods(answer, 0)).containsExactly("0: 10.1", "3600: 6.0", "5400: 0.0");
        assertThat(notes(answer)).anyMatch(note -> note.contains("not checked"));
    }

    private void register(String... devices) {
        fleet = api.register(List.of(devices).toString());
    }

    private Answer send(String parameters, String... setpoints) {
        return api.post(fleet + "/ocpp?version=2.1&" + parameters, plan(setpoints));
    }

    static List<String> periods(Answer answer, int car) {
        return answer.ok()
                .path("profiles")
                .path(car)
                .findPath("chargingSchedulePeriod")
                .valueStream()
                .map(period ->
                        period.path("startPeriod") + ": " + period.path(period.has("setpoint") ? "setpoint" : "limit"))
                .toList();
    }
}
