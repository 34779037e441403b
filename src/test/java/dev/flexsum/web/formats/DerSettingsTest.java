package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.DerTest.CAPABILITY;
import static dev.flexsum.web.formats.DerTest.MODELS;
import static dev.flexsum.web.formats.Documents.fields;
import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.Documents.sep;
import static dev.flexsum.web.formats.Uploads.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.TestDirectories;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class DerSettingsTest {
    private static final String PLACEHOLDER = """
            {"type": "battery", "capacityKwh": 1, "soc": 0.5, "maxChargeKw": 1, "maxDischargeKw": 1,
             "ratedKva": 1, "maxInjectKvar": 0.1, "minPowerFactor": 0.99}""";

    private final Api api = Api.shared();
    private final String fleet = Api.newFleet();
    private final String sep = fleet + "/devices/d/ieee2030.5";
    private final String sunspec = fleet + "/devices/d/sunspec";

    @ParameterizedTest
    @CsvSource({
        "battery, setMaxW, maxDischargeKw, 5",
        "battery, setMaxDischargeRateW, maxDischargeKw, 5",
        "battery, setMaxDischargeRateVA, maxDischargeKw, 5",
        "battery, setMaxDischargeRateVA, ratedKva, 5.5",
        "battery, setMaxChargeRateW, maxChargeKw, 4.6",
        "battery, setMaxChargeRateVA, maxChargeKw, 4.6",
        "battery, setMaxWh, capacityKwh, 13.5",
        "battery, setMaxVA, ratedKva, 5.5",
        "pv, setMaxW, maxOutputKw, 5",
        "pv, setMaxVA, ratedKva, 5.5",
        "pv, setMaxVar, maxInjectKvar, 2.4",
        "pv, setMaxVar, maxAbsorbKvar, 1.2"
    })
    void aSettingCanBeRaisedAgainAsFarAsItsRating(String type, String setting, String field, double rated) {
        send(sep, CAPABILITY, "set.type=" + type, type.equals("pv") ? "set.availableKw=5" : "set.soc=0.5")
                .ok();

        assertThat(fields(settings(setting + "=500e0"), field)).containsExactly(0.5);
        assertThat(fields(settings(setting + "=1e3"), field)).containsExactly(1.0);
        assertThat(fields(settings(setting + "=20e3"), field)).containsExactly(rated);
    }

    @Test
    void sunSpecsSettingsAndHealthCanBeRaisedAgainToo() {
        String watts = "{\"ID\": 702, \"WMax\": %d, \"W_SF\": 3}";
        String health = "{\"ID\": 713, \"SoH\": %d, \"Pct_SF\": 0}";
        send(sunspec, MODELS).ok();

        assertThat(fields(send(sunspec, watts.formatted(2)), "maxDischargeKw")).containsExactly(2.0);
        assertThat(fields(send(sunspec, watts.formatted(9)), "maxDischargeKw")).containsExactly(5.0);
        assertThat(fields(send(sunspec, health.formatted(50)), "capacityKwh")).containsExactly(6.75);
        assertThat(fields(send(sunspec, health.formatted(80)), "capacityKwh")).containsExactly(10.8);
    }

    @Test
    void aPowerFactorOfOneClosesItsSideOnlyWhileItIsSet() {
        String[] limits = {"maxInjectKvar", "maxAbsorbKvar", "minPowerFactor"};
        send(sep, CAPABILITY, "set.soc=0.5").ok();

        assertThat(fields(settings("setMinPFOverExcited=95e-2"), limits)).containsExactly(2.4, 1.2, 0.95);
        assertThat(fields(settings("setMinPFOverExcited=1e0"), limits)).containsExactly(0.0, 0.0, Double.NaN);
        assertThat(fields(settings("setMinPFOverExcited=8e-1"), limits)).containsExactly(2.4, 1.2, 0.8);
    }

    @Test
    void raisingOneSettingLeavesAnotherInForce() {
        send(sep, CAPABILITY, "set.soc=0.5").ok();
        settings("setMaxW=2e3 setMaxDischargeRateW=3e3").ok();
        Answer raised = settings("setMaxW=5e3");

        assertThat(fields(raised, "maxDischargeKw")).containsExactly(3.0);
        assertThat(notes(raised)).singleElement().asString().endsWith("dischargeKw 3");
        assertThat(fields(settings("setMaxW=2e3 setMaxDischargeRateW=5e3"), "maxDischargeKw"))
                .containsExactly(2.0);
    }

    @Test
    void anotherLimitsSettingNeverPassesWhatTheOwnerRegisteredOrPatched() {
        api.put(fleet + "/devices/d", """
                {"type": "battery", "capacityKwh": 9, "soc": 0.5, "maxChargeKw": 4, "maxDischargeKw": 4}""").ok();
        String[] limits = {"maxDischargeKw", "maxChargeKw", "ratedKva"};

        assertThat(fields(settings("setMaxW=2e3"), limits)).containsExactly(2.0, 4.0, Double.NaN);
        assertThat(fields(settings("setMaxW=9e3"), limits)).containsExactly(4.0, 4.0, Double.NaN);
        api.patch(fleet + "/devices/d", "{\"maxDischargeKw\": 3}").ok();
        assertThat(fields(settings("setMaxW=1e3"), limits)).containsExactly(1.0, 4.0, Double.NaN);
        Answer rated = Uploads.form(sep, Map.of(), sep("DERCapability", "rtgMaxW=5e3 rtgMaxVA=55e2"));
        assertThat(fields(rated, limits)).containsExactly(1.0, 4.0, 5.5);
        Answer held = settings("setMaxW=9e3");
        assertThat(fields(held, limits)).containsExactly(3.0, 4.0, 5.5);
        assertThat(notes(held)).anyMatch(note -> note.endsWith("set.maxDischargeKw"));
        assertThat(fields(send(sep, sep("DERSettings", "setMaxW=9e3"), "set.maxDischargeKw=8"), limits))
                .containsExactly(5.0, 4.0, 5.5);
    }

    @Test
    void ratingsAndSettingsTogetherReplaceAPlaceholder() {
        api.put(fleet + "/devices/d", PLACEHOLDER).ok();
        String[] limits = {"maxDischargeKw", "maxChargeKw", "ratedKva", "capacityKwh", "maxInjectKvar"};

        assertThat(fields(Uploads.form(sep, Map.of(), CAPABILITY, sep("DERSettings", "setMaxW=2e3")), limits))
                .containsExactly(2.0, 4.6, 5.5, 13.5, 2.4);
        assertThat(fields(settings("setMaxW=9e3"), limits)).containsExactly(5.0, 4.6, 5.5, 13.5, 2.4);
    }

    @Test
    void model702ReplacesAPlaceholderEvenWithoutASetting() {
        api.put(fleet + "/devices/d", PLACEHOLDER).ok();

        assertThat(fields(send(sunspec, "{\"ID\": 702, \"WMaxRtg\": 6, \"W_SF\": 3}"), "maxDischargeKw", "ratedKva"))
                .containsExactly(6.0, 6.0);
    }

    @Test
    void aVarLimitThatGivesWayLeavesItsSideClosed() {
        api.put(fleet + "/devices/d", PLACEHOLDER).ok();
        Answer whole =
                Uploads.form(sep, Map.of(), sep("DERCapability", "rtgMaxWh=9e3"), sep("DERSettings", "setMaxW=5e3"));

        assertThat(fields(whole, "ratedKva", "maxInjectKvar")).containsExactly(1.0, 0.0);
        assertThat(fields(settings("setMaxW=4e3"), "ratedKva", "maxInjectKvar")).containsExactly(1.0, 0.0);
    }

    @Test
    void ratingsAndSettingsTogetherLeaveWhatTheyDoNotStateAndWhatIsSetBesideThem() {
        api.put(fleet + "/devices/d", PLACEHOLDER).ok();
        Answer whole = Uploads.form(
                sep + "?set.maxDischargeKw=3",
                Map.of(),
                sep("DERCapability", "rtgMaxW=5e3"),
                sep("DERSettings", "setMaxW=5e3"));

        assertThat(fields(whole, "maxDischargeKw", "maxChargeKw", "capacityKwh", "ratedKva", "maxInjectKvar"))
                .containsExactly(3.0, 1.0, 1.0, 5.0, 0.0);
    }

    @ParameterizedTest
    @CsvSource({
        "setMaxDischargeRateW=7e3, maxDischargeKw, 7",
        "setMaxChargeRateW=7e3, maxChargeKw, 7",
        "setMaxWh=7e3, capacityKwh, 7",
        "setMaxVA=7e3, ratedKva, 7",
        "setMaxVar=7e2, maxInjectKvar, 0.7",
        "setMinPFOverExcited=8e-1, minPowerFactor, 0.8",
        "setMaxW=7e3, maxDischargeKw, 1"
    })
    void onlyItsOwnSettingLoosensARegisteredLimit(String setting, String field, double limit) {
        api.put(fleet + "/devices/d", PLACEHOLDER).ok();

        assertThat(fields(settings(setting), field)).containsExactly(limit);
    }

    @Test
    void aSettingInVaGivesNoReactivePowerThatNobodyStates() {
        api.put(fleet + "/devices/d", """
                {"type": "battery", "capacityKwh": 9, "soc": 0.5, "maxChargeKw": 4, "maxDischargeKw": 4}""").ok();

        assertThat(fields(settings("setMaxVA=5e3"), "ratedKva", "maxInjectKvar", "maxAbsorbKvar"))
                .containsExactly(5.0, 0.0, 0.0);
    }

    @Test
    void aCappedSeriesComesBackAfterARestartAndACopyAsJsonOrCsv() {
        String data = "--flexsum.data-dir=" + TestDirectories.create("nameplate");
        String json;
        String csv;
        try (Api first = Api.start(data)) {
            first.put(fleet + "/devices/d", """
                    {"type": "battery", "capacityKwh": 9, "soc": 0.5, "maxChargeKw": 4,
                     "maxDischargeKw": {"start": "2026-06-01T10:00:00Z", "step": "PT1H", "values": [1, 4, 6]}}""").ok();
            JsonNode capped = first.post(sep, sep("DERSettings", "setMaxW=2e3")).ok();
            assertThat(Uploads.numbers(capped.at("/device/maxDischargeKw/values")))
                    .containsExactly(1, 2, 2);
        }
        try (Api second = Api.start(data)) {
            json = second.get(fleet + "/devices/d").text();
            csv = second.get(fleet + "/devices", "Accept", "text/csv").text();
        }
        String copy = Api.newFleet();
        api.put(fleet + "/devices/d", json).ok();
        send(copy + "/devices", csv).ok();

        for (String path : List.of(sep, copy + "/devices/d/ieee2030.5")) {
            JsonNode raised = send(path, sep("DERSettings", "setMaxW=5e3")).ok();
            assertThat(Uploads.numbers(raised.at("/device/maxDischargeKw/values")))
                    .containsExactly(1, 4, 5);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5
            {"rating.kva": [1, 2]}
            {"rating.kva": -1}
            {"rating.kva": "high"}
            """)
    void aMisshapenNameplateIsRefused(String nameplate) {
        send(sep, CAPABILITY, "set.soc=0.5").ok();

        assertThat(api.patch(fleet + "/devices/d", "{\"nameplate\": " + nameplate + "}")
                        .errors())
                .singleElement()
                .asString()
                .startsWith("/nameplate");
    }

    private Answer settings(String members) {
        return send(sep, sep("DERSettings", members));
    }
}
