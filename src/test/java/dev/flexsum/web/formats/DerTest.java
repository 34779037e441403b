package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Documents.fields;
import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.Documents.sep;
import static dev.flexsum.web.formats.Uploads.send;
import static dev.flexsum.web.formats.Uploads.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class DerTest {
    static final String CAPABILITY = sep(
            "DERCapability",
            "rtgMaxChargeRateW=46e2 rtgMaxVA=5500e0 rtgMaxVar=2400e0 rtgMaxVarNeg=-12e2 rtgMaxW=5e3 rtgMaxWh=135e2 rtgVNom=230e0 <type>80</type>");
    static final String MODELS = """
            {"models": [{"ID": 1, "Mn": "Maker"},
              {"ID": 702, "WMaxRtg": 500, "WMax": 480, "WChaRteMaxRtg": 460, "WChaRteMax": 65535, "W_SF": 1,
               "VAMaxRtg": 55, "VAMax": null, "VA_SF": 2, "VarMaxInjRtg": 24000, "VarMaxAbsRtg": 12000, "Var_SF": -1},
              {"ID": 713, "WHRtg": 135, "WH_SF": 2, "SoC": 555, "SoH": 900, "Pct_SF": -1}]}""";
    static final String STATUS =
            sep("DERStatus", "<stateOfChargeStatus><dateTime>1</dateTime><value>5550</value></stateOfChargeStatus>");
    private static final String[] LIMITS = {
        "capacityKwh", "soc", "maxChargeKw", "maxDischargeKw", "ratedKva", "maxInjectKvar", "maxAbsorbKvar"
    };

    private final Api api = Api.shared();
    private final String fleet = Api.newFleet();
    private final String sep = fleet + "/devices/d/ieee2030.5";
    private final String sunspec = fleet + "/devices/d/sunspec";

    @Test
    void ratingsAndStatusRegisterABatteryWhoseVarLimitsHaveTheRightSigns() {
        Answer answer = Uploads.form(sep, Map.of(), CAPABILITY, STATUS);
        JsonNode envelope = api.post(fleet + "/aggregate", "{}").ok().path("envelope");

        assertThat(fields(answer, LIMITS)).containsExactly(13.5, 0.555, 4.6, 5.0, 5.5, 2.4, 1.2);
        assertThat(envelope.at("/minKvar/0").asDouble()).isCloseTo(-2.4, within(1e-6));
        assertThat(envelope.at("/maxKvar/0").asDouble()).isCloseTo(1.2, within(1e-6));
    }

    @Test
    void settingsNarrowADeviceAndRatingsAloneNeverWidenItAgain() {
        send(sep, CAPABILITY, "set.soc=0.5", "set.tags.site=a").ok();
        send(sep, sep("DERSettings", "setMaxW=3e3 setMaxVar=1e3")).ok();
        Answer again = send(sep, CAPABILITY);

        assertThat(fields(again, LIMITS)).containsExactly(13.5, 0.5, 4.6, 3.0, 5.5, 1.0, 1.0);
        assertThat(again.json().at("/device/tags/site").asString()).isEqualTo("a");
        assertThat(fields(Uploads.form(sep, Map.of(), CAPABILITY, sep("DERSettings", "setMaxW=9e3")), "maxDischargeKw"))
                .containsExactly(5.0);
    }

    @Test
    void anInverterKeepsItsWattRatingUnderItsKvaRatingInDraftNamesToo() {
        Answer answer = send(
                sep,
                sep("DERCapability", "rtgVA=6e3 rtgW=5e3 rtgMinPF=85e-2 rtgMinPFNeg=1e0 <type>4</type>"),
                "set.availableKw=7");

        assertThat(fields(answer, "ratedKva", "minPowerFactor", "maxAbsorbKvar"))
                .containsExactly(6.0, 0.85, 0.0);
        assertThat(api.post(fleet + "/aggregate", "{}")
                        .ok()
                        .at("/envelope/minKw/0")
                        .asDouble())
                .isCloseTo(-5, within(1e-6));
    }

    @Test
    void ratingsThatTheModelHasNoFieldForShrinkTheCircle() {
        String rated = "rtgMaxA=20e0 rtgMaxVA=6e3 rtgMaxW=6e3 <type>4</type> ";

        assertThat(fields(
                        send(sep, sep("DERCapability", rated + "rtgOverExcitedW=4e3 rtgOverExcitedPF=8e-1")),
                        "ratedKva",
                        "maxInjectKvar",
                        "availableKw"))
                .containsExactly(5.0, 0.0, 0.0);
        assertThat(fields(
                        Uploads.form(sep, Map.of(), sep("DERCapability", rated), sep("DERSettings", "setMaxA=10e0")),
                        "ratedKva"))
                .containsExactly(3.0);
        assertThat(fields(send(sep, sep("DERSettings", "setMaxA=15e0")), "ratedKva"))
                .containsExactly(4.5);
        send(fleet + "/devices/unrated/ieee2030.5", sep("DERSettings", "setMaxA=5e0"))
                .problem(422, "rating-unsupported");
    }

    @Test
    void aStatusSaysWhatIsDoubtful() {
        send(sep, CAPABILITY, "set.soc=0.5").ok();
        Answer answer = send(
                sep,
                STATUS.replace("5550", "70")
                        .replace(
                                "</DERStatus>",
                                "<storConnectStatus><value>02</value></storConnectStatus></DERStatus>"));

        assertThat(fields(answer, "soc")).containsExactly(0.007);
        assertThat(answer.json().at("/device/connection").asString()).isEqualTo("disconnected");
        assertThat(texts(answer.json().path("notes"))).hasSize(2);
    }

    @Test
    void refusesWhatItWouldHaveToGuessOrDrop() {
        assertThat(send(sep, CAPABILITY).errors()).singleElement().asString().contains("set.soc");
        assertThat(send(sep, sep("DERCapability", "rtgMaxW=5e3 rtgMinW=1e3")).errors())
                .singleElement()
                .asString()
                .startsWith("/DERCapability/rtgMinW");
        assertThat(send(sep, sep("DERCapability", "rtgMaxW=-5e3")).errors())
                .singleElement()
                .asString()
                .contains("negative");
        send(sep, CAPABILITY.replace(">80<", ">4<")).problem(422, "type-undecided");
        send(sep, CAPABILITY.replace(">80<", ">83<")).problem(422, "type-undecided");
        send(sep, STATUS).problem(404, "device-not-found");
        assertThat(api.get(fleet).status()).isEqualTo(404);
    }

    @Test
    void neverReadsAnExternalEntity(@TempDir Path folder) throws IOException {
        Path secret = Files.writeString(folder.resolve("type.txt"), "80");
        String xml = "<!DOCTYPE DERCapability [<!ENTITY t SYSTEM \"" + secret.toUri() + "\">]>"
                + CAPABILITY.replace(">80<", ">&t;<");

        assertThat(send(sep, xml, "set.soc=0.5").errors())
                .singleElement()
                .asString()
                .contains("DOCTYPE");
    }

    @Test
    void sunSpecAppliesScaleFactorsSettingsAndHealth() {
        assertThat(fields(send(sunspec, MODELS), LIMITS)).containsExactly(12.15, 0.555, 4.6, 4.8, 5.5, 2.4, 1.2);
        assertThat(fields(send(sunspec, "{\"ID\": 713, \"SoC\": 20, \"Pct_SF\": 0}"), LIMITS))
                .containsExactly(12.15, 0.2, 4.6, 4.8, 5.5, 2.4, 1.2);
    }

    @Test
    void sunSpecRefusesValuesThatItCannotScaleAndSkipsAnOlderModel713() {
        assertThat(send(sunspec, MODELS.replace("\"VA_SF\": 2", "\"VA_SF\": -32768"))
                        .errors())
                .singleElement()
                .asString()
                .startsWith("/models/1/VA_SF");
        assertThat(send(sunspec, MODELS.replace("555", "55.5")).errors())
                .singleElement()
                .asString()
                .startsWith("/models/2/SoC");

        JsonNode answer = send(sunspec, "[{\"ID\": 702, \"WMaxRtg\": 3000, \"W_SF\": 0}, {\"ID\": 713, \"NPrt\": 1}]")
                .ok();
        assertThat(answer.at("/device/type").asString()).isEqualTo("pv");
        assertThat(texts(answer.path("notes"))).anyMatch(note -> note.startsWith("model 713"));
    }

    @Test
    void sunSpecsUnusedPowerFactorsTakeNoReactivePowerAway() {
        Answer answer = send(
                sunspec,
                MODELS.replace(
                        "\"W_SF\"",
                        "\"PFOvrExtRtg\": 1000, \"PFUndExtRtg\": 1000, \"PFOvrExt\": 900, \"PF_SF\": -3, \"W_SF\""));

        assertThat(fields(answer, "maxInjectKvar", "maxAbsorbKvar", "minPowerFactor"))
                .containsExactly(2.4, 1.2, Double.NaN);
        assertThat(notes(answer))
                .containsExactly(
                        "models that were not used: 1",
                        "points of model 702 that are not implemented (65535 or null) were not used: VAMax, WChaRteMax",
                        "points of model 702 that were not used: 'PFOvrExtRtg', 'PFUndExtRtg', 'PFOvrExt'");
    }

    @Test
    void sunSpecTakesWholeNumbersWithAPointButNoModelWhoseIdIsText() {
        assertThat(fields(send(sunspec, MODELS.replaceAll("(\\d)([,}])", "$1.0$2")), LIMITS))
                .containsExactly(12.15, 0.555, 4.6, 4.8, 5.5, 2.4, 1.2);
        assertThat(send(sunspec, MODELS.replace("702", "\"702\"")).errors())
                .containsExactly("/models/1/ID: must be a number, not text");
    }

    @Test
    void aPointThatIsNotImplementedLeavesItsFieldAndANote() {
        send(sunspec, MODELS).ok();
        Answer answer = send(sunspec, "{\"ID\": 713, \"SoC\": 65535, \"WHAvail\": 10, \"Pct_SF\": 0}");

        assertThat(fields(answer, "soc")).containsExactly(0.555);
        assertThat(notes(answer))
                .containsExactly(
                        "points of model 713 that are not implemented (65535 or null) were not used: SoC",
                        "points of model 713 that were not used: 'WHAvail'");
    }

    @Test
    void elementsAndDocumentsThatAreNotUsedAreNoted() {
        String status = sep("DERStatus", "stateOfChargeStatus:5000 storageModeStatus:1 inverterStatus:10");
        Answer answer = send(sep, "<all>" + CAPABILITY + status + "<DERAvailability/></all>", "set.soc=0.1");

        assertThat(notes(answer))
                .containsExactly(
                        "elements of DERCapability that were not used: 'rtgVNom'",
                        "elements of DERStatus that were not used: 'storageModeStatus'",
                        "inverterStatus 10 names no state of the standard, so it was not used",
                        "documents that were not used: 'DERAvailability'",
                        "set.soc was not used, as the documents give the state of charge");
    }
}
