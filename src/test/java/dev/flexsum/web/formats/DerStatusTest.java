package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.DerTest.CAPABILITY;
import static dev.flexsum.web.formats.DerTest.MODELS;
import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.Documents.sep;
import static dev.flexsum.web.formats.Uploads.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerStatusTest {
    private final Api api = Api.shared();
    private final String fleet = Api.newFleet();
    private final String sep = fleet + "/devices/d/ieee2030.5";
    private final String sunspec = fleet + "/devices/d/sunspec";

    @ParameterizedTest
    @CsvSource({
        "battery, genConnectStatus:07 storConnectStatus:00, disconnected",
        "battery, genConnectStatus:00 storConnectStatus:07, connected",
        "pv, genConnectStatus:00 storConnectStatus:07, disconnected",
        "pv, genConnectStatus:07 storConnectStatus:00, connected",
        "battery, genConnectStatus:01, connected",
        "battery, genConnectStatus:00, disconnected",
        "battery, genConnectStatus:11 storConnectStatus:07, disconnected",
        "battery, storConnectStatus:0B, disconnected",
        "battery, storConnectStatus:07 inverterStatus:7, disconnected",
        "battery, inverterStatus:1, disconnected",
        "battery, inverterStatus:6, disconnected",
        "battery, inverterStatus:7, disconnected",
        "battery, inverterStatus:8, disconnected",
        "battery, inverterStatus:9, disconnected",
        "battery, inverterStatus:4, ''",
        "pv, genConnectStatus:01 inverterStatus:2, connected",
        "pv, genConnectStatus:07 operationalModeStatus:1, disconnected",
        "pv, operationalModeStatus:3, disconnected",
        "pv, operationalModeStatus:2, ''",
        "battery, connectStatus:03, connected",
        "battery, connectStatus:01 storConnectStatus:07, disconnected"
    })
    void aDerStatusIsJudgedByWhatBearsOnTheDevicesType(String type, String states, String connection) {
        send(sep, CAPABILITY, "set.type=" + type, type.equals("pv") ? "set.availableKw=5" : "set.soc=0.5")
                .ok();

        assertThat(connection(send(sep, sep("DERStatus", states)))).isEqualTo(connection);
        assertThat(api.post(fleet + "/aggregate", "{}").status())
                .isEqualTo(connection.equals("disconnected") ? 422 : 200);
    }

    @Test
    void aDraftsSettingDisconnectsOnlyItsOwnPart() {
        send(sep, CAPABILITY, "set.soc=0.5").ok();

        assertThat(connection(send(sep, sep("DERSettings", "<setGenConnect>false</setGenConnect>"))))
                .isEmpty();
        assertThat(connection(send(sep, sep("DERSettings", "<setStorConnect>false</setStorConnect>"))))
                .isEqualTo("disconnected");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "ConnSt": 0                           | disconnected | disconnected
            "ConnSt": 1, "St": 1, "InvSt": 3      | connected    | connected
            "ConnSt": 1, "InvSt": 1               | connected    | connected
            "ConnSt": 1, "InvSt": 6               | disconnected | disconnected
            "ConnSt": 1, "St": 0                  | disconnected | disconnected
            "ConnSt": 65535, "St": 1              | connected    | disconnected
            "ConnSt": 9                           | connected    | disconnected
            "ACType": 3, "St": 2                  | connected    | disconnected
            "ConnSt": 2, "St": 2, "InvSt": 4      | connected    | disconnected
            "ConnSt": 1, "St": 2                  | disconnected | disconnected
            "ConnSt": 2, "St": 2, "InvSt": 7      | disconnected | disconnected
            """)
    void model701SaysWhetherItIsConnectedAndADraftOfItNeverConnects(String points, String ifOn, String ifOff) {
        String model = "{\"ID\": 701, " + points + "}";

        send(sunspec, MODELS, "set.connection=connected").ok();
        assertThat(connection(send(sunspec, model))).isEqualTo(ifOn);
        send(sunspec, MODELS, "set.connection=disconnected").ok();
        assertThat(connection(send(sunspec, model))).isEqualTo(ifOff);
    }

    @Test
    void goodHealthReconnectsNothing() {
        send(sunspec, MODELS, "set.connection=disconnected").ok();
        Answer answer = send(sunspec, "{\"ID\": 713, \"Sta\": 0}");

        assertThat(connection(answer)).isEqualTo("disconnected");
        assertThat(notes(answer)).singleElement().asString().startsWith("it stays disconnected");
        assertThat(connection(send(sep, sep("DERStatus", "inverterStatus:4 operationalModeStatus:2"))))
                .isEqualTo("disconnected");
    }

    @Test
    void aStoresErrorOutlastsAReportOfItsConnection() {
        String onGrid = "{\"ID\": 701, \"ConnSt\": 1}";
        send(sunspec, MODELS).ok();

        assertThat(connection(send(sunspec, "{\"ID\": 713, \"Sta\": 2}"))).isEqualTo("disconnected");
        assertThat(connection(send(sunspec, onGrid))).isEqualTo("disconnected");
        assertThat(connection(send(sunspec, "{\"ID\": 713, \"Sta\": 0}"))).isEqualTo("disconnected");
        assertThat(connection(send(sunspec, onGrid))).isEqualTo("connected");
    }

    private static String connection(Answer answer) {
        return answer.ok().at("/device/connection").asString("");
    }
}
