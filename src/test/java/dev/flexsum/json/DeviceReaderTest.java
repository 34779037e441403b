package dev.flexsum.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.flexsum.device.Device;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.testing.TestLimits;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

/** Documents are written with single quotes here. */
class DeviceReaderTest {
    private static final String BATTERY = "'type': 'battery', 'capacityKwh': 10, 'maxChargeKw': 5, 'maxDischargeKw': 5";
    private static final String GRID = "'start': '2026-06-01T00:00:00Z', 'step': 'PT1H'";

    private final DeviceReader reader = new DeviceReader(TestLimits.SMALL);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            BATTERY, 'soc': 80                   | /soc: must be a fraction from 0 to 1, not 80; for a percentage, 0.8 may be meant
            BATTERY, 'soc': NaN                  | /soc: is NaN
            BATTERY, 'soc': -Infinity            | /soc: is infinite
            BATTERY, 'soc': 1e999                | /soc: is infinite
            BATTERY, 'soc': '0.5'                | /soc: must be a number, not the text '0.5'
            BATTERY, 'soc': {GRID}               | /soc: must be a number, not an object
            BATTERY                              | /soc: is required for type battery
            BATTERY, 'soc': 1, 'soc': 0          | /soc: is given twice
            BATTERY, 'soc': 1, 'minSOC': 0       | /minSOC: is not a known field of type battery; did you mean 'minSoc'?
            BATTERY, 'soc': 1, 'a/b': [{}]       | /a~1b: is not a known field of type battery; known are id, type, tags,
            BATTERY, 'soc': 1, 'cop': 3          | /cop: is not a known field of type battery
            BATTERY, 'soc': 1, 'tags': {'f': 1}  | /tags/f: must be text, not a number
            BATTERY, 'soc': 1, 'tags': []        | /tags: must be an object of texts, not an array
            'type': 'kettle'                     | /type: must be one of pv, battery, ev, thermal, load, polytope, site, appliance, not 'kettle'
            'minKw': 0                           | /type: is required
            'type': 'load', 'minKw': 0, 'maxKw': [1, 2]                    | /maxKw: must be a number or {start, step, values}, or name a series; a bare array
            'type': 'load', 'minKw': 0, 'maxKw': {GRID}                    | /maxKw/values: is required
            'type': 'load', 'minKw': 0, 'maxKw': {GRID, 'values': []}      | /maxKw/values: must give at least one step
            'type': 'load', 'minKw': 0, 'maxKw': {GRID, 'values': [1,null]}| /maxKw/values/1: must be a number, not null
            'type': 'load', 'minKw': 0, 'maxKw': {'start': '2026-06-01T00:00:00', 'step': 'PT1H', 'values': [1]} | /maxKw/start: the time '2026-06-01T00:00:00' has no offset
            'type': 'load', 'minKw': 0, 'maxKw': {'start': '2026-06-01T00:00:00Z', 'step': 'PT0S', 'values': [1]} | /maxKw/step: must be from PT1S
            'type': 'load', 'minKw': 0, 'maxKw': {'start': '2026-06-01T00:00:00Z', 'step': 900, 'values': [1]} | /maxKw/step: must be an ISO 8601 duration
            'type': 'polytope', 'a': [[1, 0], [-1, 0]], 'b': [1, 1]                       | /a: the polytope is unbounded
            'type': 'polytope', 'a': [[1, 0], [-1, 0], [0, 1], [0, -1]], 'b': [1, -2, 1, 1] | /b: the polytope is empty
            'type': 'polytope', 'a': [[1, 0], [-1]], 'b': [1, 1]                          | /a: row 1 has 1 values, and needs 2
            'type': 'polytope', 'a': [1], 'b': [1]                                        | /a/0: must be an array of numbers
            'type': 'polytope', 'a': [[1]], 'b': [1], 'horizon': {GRID, 'steps': 1.7}     | /horizon/steps: must be a whole number, not 1.7
            """)
    void eachFaultHasItsOwnPlaceAndWords(String members, String fault) {
        Refusal refusal = refusalOf("{'devices': [{'id': 'x', " + members + "}]}");

        assertThat(refusal.kind()).isEqualTo(Refusal.Kind.INVALID);
        assertThat(refusal.faults())
                .map(Fault::describe)
                .singleElement()
                .asString()
                .startsWith("/devices/0" + fault);
    }

    @Test
    void allFaultsOfABatchComeAtOnce() {
        Refusal refusal = refusalOf("""
                {'devices': [{'id': 'a', BATTERY, 'soc': 2, 'colour': 'red'}, {'id': 'a', BATTERY, 'soc': 'full'},
                             {BATTERY, 'soc': -1}], 'fleet': 'x'}""");

        assertThat(refusal.faults())
                .map(Fault::pointer)
                .containsExactlyInAnyOrder(
                        "/devices/0/soc",
                        "/devices/0/colour",
                        "/devices/1/id",
                        "/devices/1/soc",
                        "/devices/2/id",
                        "/devices/2/soc",
                        "/fleet");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                           | invalid-input      | the body is empty
            []                           | invalid-input      | must be an object such as
            {'devices': null}            | invalid-input      | /devices: must be an array of devices, not null
            {'devices': [null]}          | invalid-input      | /devices/0: must be an object, not null
            {'devices': [{'id': 7, BATTERY, 'soc': 1}]}    | invalid-input | /devices/0/id: must be text
            {'devices': [{'id': '..', BATTERY, 'soc': 1}]} | invalid-input | /devices/0/id: must not be empty
            {'devices': []} {}           | invalid-input      | the body goes on
            {'devices': [                | malformed-json     | the body is not valid JSON at line 1, column 14: it ends too early
            {'devices': [,]}             | malformed-json     | the body is not valid JSON at line 1
            {'devices': [{}, {}, {}, {}]}                  | batch-too-large    | /devices: a batch may have at most 3
            {'devices': [{'maxKw': {'values': [1,2,3,4,5]}}]} | series-too-long | /devices/0/maxKw/values: a series may have at most 4
            {'devices': [{'a': [[1,1,1],[1,1,1],[1,1,1]]}]} | polytope-too-large | /devices/0/a: a polytope may have at most 8
            {'devices': [{'a': [[1,1,1,1]]}]}              | polytope-too-large | /devices/0/a/0: a polytope's row may have at most 3
            {'x': [[[[[[[]]]]]]]}        | json-too-large     | the JSON is past a limit: document nesting depth may be at most 6
            """)
    void aDocumentOfTheWrongShapeOrSizeIsRefused(String document, String code, String detail) {
        Refusal refusal = refusalOf(document);

        assertThat(refusal.detail()).startsWith(detail);
        assertThat(refusal.code()).isEqualTo(code);
    }

    @Test
    void aDamagedDocumentIsReadOrRefusedInPlainWords() {
        byte[] sound = bytes("""
                {'devices': [{'id': 'ä', BATTERY, 'soc': 1, 'tags': {'f': 'n'}, 'minSoc': {GRID, 'values': [0, 0.5]}},
                {'id': 'p', 'type': 'polytope', 'a': [[1], [-1]], 'b': [1, 1], 'horizon': {GRID, 'steps': 1}}]}""");
        assertThat(read(sound)).hasSize(2);
        Random random = new Random(1);
        String likely = "{}[],:\"-.e09 /'+N";
        for (int i = 0; i < 5000; i++) {
            byte[] damaged = sound.clone();
            damaged[random.nextInt(damaged.length)] =
                    (byte) (i % 2 == 0 ? random.nextInt(256) : likely.charAt(random.nextInt(likely.length())));
            try {
                assertThat(read(damaged)).isNotEmpty();
            } catch (Refusal refusal) {
                assertThat(refusal.detail()).doesNotContain("Feature", "java.", "jackson", "Exception", "Source");
            }
        }
    }

    @Test
    void numbersAndOffsetsComeBackExactly() {
        JsonMapper.Builder mapper = JsonMapper.builder();
        StrictJson.configure(mapper, TestLimits.SMALL);
        String document = "{'id':'x','type':'load','tags':{'a':'1','b':'2'},'minKw':-0.30000000000000004,"
                + "'maxKw':{'start':'2026-06-01T00:00:00.5+05:45','step':'PT15M','values':[1.0E-7,5.0]}}";

        Device device = read(bytes("{'devices': [" + document + "]}")).get(0);

        assertThat(mapper.build().writeValueAsBytes(device)).isEqualTo(bytes(document));
    }

    private Refusal refusalOf(String document) {
        return catchThrowableOfType(Refusal.class, () -> read(bytes(document)));
    }

    private List<Device> read(byte[] document) {
        return reader.devices(new ByteArrayInputStream(document), bytes -> {});
    }

    private static byte[] bytes(String document) {
        return document.replace("BATTERY", BATTERY)
                .replace("GRID", GRID)
                .replace('\'', '"')
                .getBytes(UTF_8);
    }
}
