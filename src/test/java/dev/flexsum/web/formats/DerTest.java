package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.send;
import static dev.flexsum.web.formats.Uploads.texts;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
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
    private static final String STATUS =
            sep("DERStatus", "<stateOfChargeStatus><dateTime>1</dateTime><value>5550</value></stateOfChargeStatus>");
    private static final String[] LIMITS = {
        "capacityKwh", "soc", "maxChargeKw", "maxDischargeKw", "ratedKva", "maxInjectKvar", "maxAbsorbKvar"
    };

    private final Api api = Api.shared();
    private final String fleet = Api.newFleet();
    private final String sep = fleet + "/devices/d/ieee2030.5";
    private final String sunspec = fleet + "/devices/d/sunspec";

    /** A document whose quantities are written as {@code name=VALUEeMULTIPLIER}. */
    private static String sep(String root, String members) {
        String body = members.replaceAll(
                        "(\\w*PF\\w*)=(\\d+)e(-?\\d)",
                        "<$1><displacement>$2</displacement><multiplier>$3</multiplier></$1>")
                .replaceAll("(\\w+)=(-?\\d+)e(-?\\d)", "<$1><multiplier>$3</multiplier><value>$2</value></$1>");
        return "<%s xmlns=\"urn:ieee:std:2030.5:ns\">%s</%1$s>".formatted(root, body);
    }

    private static List<Double> fields(Answer answer, String... names) {
        return Stream.of(names)
                .map(name -> answer.ok().path("device").path(name).asDouble(Double.NaN))
                .toList();
    }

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
        send(sep, sep("DERSettings", "setMaxA=5e0")).problem(422, "rating-unsupported");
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
    void controlsTurnTheSignMergeEqualStepsAndFitSixteenBits() throws Exception {
        api.put(fleet + "/devices/d", """
                {"type": "battery", "capacityKwh": 400, "soc": 0.5, "maxChargeKw": 200, "maxDischargeKw": 200}""").ok();
        Answer answer = api.post(fleet + "/devices/d/der-controls?pen=255", """
                {"horizon": {"start": "2026-06-01T10:00:00Z", "step": "PT15M", "steps": 3},
                 "setpoints": [{"id": "d", "kw": [2.5, 2.4999999999, -123.459]}]}""");
        Document list = parse(answer.text());

        assertThat(answer.header("Content-Type")).startsWith("application/sep+xml");
        assertThat(list.getDocumentElement().getAttribute("results")).isEqualTo("2");
        assertThat(all(list, "start")).containsExactly("1780308000", "1780309800");
        assertThat(all(list, "duration")).containsExactly("1800", "900");
        assertThat(all(list, "multiplier")).containsExactly("0", "1");
        assertThat(all(list, "value")).containsExactly("-2500", "12345");
        assertThat(all(list, "mRID")).doesNotHaveDuplicates().allMatch(id -> id.matches("[0-9A-F]{24}000000FF"));
    }

    @Test
    void aDispatchAnswerBecomesVarAndWattTargets() throws Exception {
        Uploads.form(sep, Map.of(), CAPABILITY, STATUS).ok();
        String dispatched = api.post(fleet + "/dispatch", "{\"targetKw\": -3, \"targetKvar\": 1}")
                .text();
        String xml = api.post(fleet + "/der-controls", dispatched)
                .ok()
                .at("/controls/0/xml")
                .asString();

        assertThat(xml).containsSubsequence("opModTargetVar", "opModTargetW");
        assertThat(all(parse(xml), "value")).containsExactly("-1000", "3000");
    }

    @ParameterizedTest
    @CsvSource({
        "d, 500, 0",
        "d, 4.7, 0",
        "d, -5.1, 0",
        "d, 0, 1.3",
        "d, 0, -2.5",
        "d, -5, -2.4",
        "pv, 0.1, 0",
        "pv, -4.1, 0",
        "pv, -1, 0.8",
        "off, -1, 0",
        "plain, 0, 0.1"
    })
    void controlsRefuseATargetPastADevicesLimits(String id, double kw, double kvar) {
        Uploads.form(sep, Map.of(), CAPABILITY, STATUS).ok();
        api.post(fleet + "/devices", """
                {"devices": [{"id": "pv", "type": "pv", "ratedKva": 5, "availableKw": 4, "minPowerFactor": 0.8},
                 {"id": "off", "type": "pv", "ratedKva": 5, "availableKw": 4, "connection": "disconnected"},
                 {"id": "plain", "type": "battery", "capacityKwh": 9, "soc": 0.5, "maxChargeKw": 5, "maxDischargeKw": 5}]}""").ok();
        String plan = """
                {"instant": {"at": "2026-06-01T10:00:00Z", "holdFor": "PT15M"},
                 "setpoints": [{"id": "%s", "kw": [%s], "kvar": [%s]}]}""".formatted(id, kw, kvar);

        api.post(fleet + "/der-controls", plan).problem(422, "setpoint-out-of-reach");
        api.post(fleet + "/devices/" + id + "/der-controls", plan).problem(422, "setpoint-out-of-reach");
    }

    @ParameterizedTest
    @CsvSource({"1e5, 0", "-1e5, 0", "0, 1e5", "0, -1e5", "-1e5, 1e5", "1e5, -3e4"})
    void controlsTakeTheFleetsOwnSetpointsAtItsVeryEdge(double kw, double kvar) {
        String dispatched =
                api.post("/fleets/demo/dispatch", """
                {"instant": {"at": "2026-06-01T12:00:00+02:00"}, "targetKw": %s, "targetKvar": %s}""".formatted(kw, kvar)).text();

        assertThat(api.post("/fleets/demo/der-controls", dispatched).ok().path("controls"))
                .isNotEmpty();
    }

    @Test
    void controlsTakeADayOfTheFleetsOwnSetpoints() {
        String planned = api.post("/fleets/demo/optimize", """
                {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT1H", "steps": 24},
                 "objective": {"type": "track", "targetKw": -1e4}, "setpoints": true}""").text();

        assertThat(api.post("/fleets/demo/der-controls", planned).ok().path("controls"))
                .isNotEmpty();
    }

    private static Document parse(String xml) throws Exception {
        return DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(xml.getBytes(UTF_8)));
    }

    private static List<String> all(Document document, String name) {
        NodeList found = document.getElementsByTagNameNS("urn:ieee:std:2030.5:ns", name);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> found.item(i).getTextContent())
                .toList();
    }
}
