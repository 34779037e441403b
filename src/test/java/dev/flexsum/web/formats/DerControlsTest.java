package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.DerTest.CAPABILITY;
import static dev.flexsum.web.formats.DerTest.STATUS;
import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.Documents.sep;
import static dev.flexsum.web.formats.Uploads.send;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

class DerControlsTest {
    private final Api api = Api.shared();
    private final String fleet = Api.newFleet();
    private final String sep = fleet + "/devices/d/ieee2030.5";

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

    @Test
    void everyExportHasIdsOfItsOwnEvenWhereItsContentComesBack() throws Exception {
        send(sep, CAPABILITY, "set.soc=0.5").ok();
        List<String> ids = new ArrayList<>();
        for (String kw : List.of("1, 2", "1, 3", "1, 2", "1, 2")) {
            ids.addAll(all(controls(hours(kw)), "mRID"));
        }

        assertThat(ids).hasSize(8).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({
        "00600003, -1, ''",
        "00200003, -1, opModTargetW",
        "00400003, -1, opModTargetVar",
        "00600002, 1, charge mode",
        "00600002, -1, ''",
        "00600001, -1, discharge mode"
    })
    void aControlThatTheDevicesModesRuleOutGetsANote(String modes, double kw, String ruledOut) throws Exception {
        send(sep, CAPABILITY, "set.soc=0.5").ok();
        send(sep, sep("DERSettings", "<modesEnabled>" + modes + "</modesEnabled>"))
                .ok();
        String plan = """
                {"instant": {"at": "2026-06-01T10:00:00Z", "holdFor": "PT15M"},
                 "setpoints": [{"id": "d", "kw": [%s], "kvar": [0.5]}]}""".formatted(kw);
        List<String> notes = notes(api.post(fleet + "/der-controls", plan));
        String xml = api.post(fleet + "/devices/d/der-controls", plan).text();

        assertThat(notes)
                .hasSize(ruledOut.isEmpty() ? 0 : 1)
                .allMatch(note -> note.startsWith("modesEnabled rules out " + ruledOut + " (") && note.endsWith("'d'"));
        assertThat(xml.contains("<!-- modesEnabled rules out " + ruledOut)).isEqualTo(!ruledOut.isEmpty());
        assertThat(all(parse(xml), "mRID")).hasSize(1);
    }

    @Test
    void aModeThatIsNotSupportedIsRuledOutToo() {
        send(sep, CAPABILITY.replace("<type>", "<modesSupported>83</modesSupported><type>"), "set.soc=0.5")
                .ok();

        assertThat(notes(api.post(fleet + "/der-controls", hours("1, 1"))))
                .singleElement()
                .asString()
                .startsWith("modesSupported rules out opModTargetW");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "type": "pv", "availableKw"
            "type": "battery", "capacityKwh": 9, "soc": 1, "maxChargeKw": 5, "maxDischargeKw"
            """)
    void aLimitIsClippedBeforeItIsAveragedAndTargetsFollowItsDips(String device) throws Exception {
        api.put(fleet + "/devices/d", """
                {"ratedKva": 5, %s: {"start": "2026-06-01T10:00:00Z", "step": "PT15M", "values": [8, 8, 0, 0, 8, 1, 3, 8]}}""".formatted(device)).ok();
        Document list = controls(hours("-2.5, -2.5"));

        api.post(fleet + "/der-controls", hours("-2.6, 0")).problem(422, "setpoint-out-of-reach");
        assertThat(all(list, "value")).containsExactly("5000", "0", "3000", "1000", "3000");
        assertThat(all(list, "duration")).containsExactly("1800", "1800", "900", "900", "1800");
    }

    @ParameterizedTest
    @CsvSource({"10:07:00, PT8M", "10:07:00.25, PT7M59.75S"})
    void aShortFirstStepIsAShortFirstControl(String start, String firstStep) throws Exception {
        send(sep, CAPABILITY, "set.soc=0.5").ok();
        Document list = controls("""
                {"horizon": {"start": "2026-06-01T%sZ", "firstStep": "%s", "step": "PT15M", "steps": 3},
                 "setpoints": [{"id": "d", "kw": [1, 2, 2]}]}""".formatted(start, firstStep));

        assertThat(all(list, "start")).containsExactly("1780308420", "1780308900");
        assertThat(all(list, "duration")).containsExactly("480", "1800");
    }

    @Test
    void aFirstStepThatEndsWithinASecondIsRefused() {
        send(sep, CAPABILITY, "set.soc=0.5").ok();

        assertThat(api.post(
                                fleet + "/der-controls",
                                hours("1, 1").replace("\"steps\"", "\"firstStep\": \"PT1.5S\", \"steps\""))
                        .errors())
                .singleElement()
                .asString()
                .startsWith("/horizon/firstStep");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2.0005 | 5, 5, 5, 5     | 2.0005, -1   | -2001, 1000            | 3600, 3600            |
            40.005 | 50, 50, 50, 50 | 40.005, 0    | -4001, 0               | 3600, 3600            |
            2      | 5, 5, 5, 5     | 1.999999, 0  | -2000, 0               | 3600, 3600            |
            2      | 5, 5, 5, 5     | 0.5, 0       | -2000, 0               | 900, 6300             | for part of its step
            2      | 1, 5, 5, 5     | 2, 0         | 0, -4000, 0            | 1800, 1800, 3600      |
            2      | 1, 5, 5, 5     | 0.5, 3       | 0, -2000, 0, -3000     | 1800, 900, 900, 3600  | for part of its step
            2      | 1, 5, 5, 5     | 3, 0         | 0, -5000, 0            | 1800, 1800, 3600      | misses its setpoint
            2      | 1, 1, 5, 5     | 1, 0         | 0                      | 7200                  | misses its setpoint
            """)
    void aBatteryIsNeverToldToChargeUnderItsMinimum(
            double minKw, String maxKw, String kw, String values, String durations, String note) throws Exception {
        api.put(fleet + "/devices/d", """
                {"type": "battery", "capacityKwh": 400, "soc": 0.5, "minChargeKw": %s, "maxDischargeKw": 5,
                 "maxChargeKw": {"start": "2026-06-01T10:00:00Z", "step": "PT30M", "values": [%s]}}""".formatted(minKw, maxKw)).ok();
        Document list = controls(hours(kw));

        assertThat(String.join(", ", all(list, "value"))).isEqualTo(values);
        assertThat(String.join(", ", all(list, "duration"))).isEqualTo(durations);
        assertThat(notes(api.post(fleet + "/der-controls", hours(kw))))
                .hasSize(note == null ? 0 : 1)
                .allMatch(text -> text.contains(note));
    }

    private static String hours(String kw) {
        return """
                {"horizon": {"start": "2026-06-01T10:00:00Z", "step": "PT1H", "steps": 2},
                 "setpoints": [{"id": "d", "kw": [%s]}]}""".formatted(kw);
    }

    private Document controls(String plan) throws Exception {
        return parse(api.post(fleet + "/der-controls", plan)
                .ok()
                .at("/controls/0/xml")
                .asString());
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
