package dev.flexsum.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.testing.TestLimits;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonFactoryBuilder;
import tools.jackson.databind.json.JsonMapper;

class StrictJsonTest {
    enum Aspect {
        FREE,
        PROTOTYPE
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
    @JsonSubTypes(@JsonSubTypes.Type(value = Cost.class, name = "cost"))
    interface Objective {}

    record Cost(Series price) implements Objective {}

    record Sized(int size) {}

    record Request(
            Series series,
            Horizon horizon,
            OffsetDateTime at,
            Duration hold,
            Integer count,
            Long seed,
            Double share,
            Boolean on,
            Aspect aspect,
            List<DeviceType> types,
            List<String> ids,
            Map<String, String> tags,
            double[][] rows,
            Objective objective,
            Sized sized) {}

    private final JsonMapper mapper = strictMapper();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'horizn': 1}              | /horizn: is not a known field; did you mean 'horizon'?
            {'count': 1.7}             | /count: must be a whole number, not 1.7
            {'count': '1'}             | /count: must be a whole number, not the text '1'
            {'count': 3000000000}      | /count: is out of range: 3000000000
            {'seed': 1.5}              | /seed: must be a whole number, not a number
            {'share': '0.5'}           | /share: must be a number, not the text '0.5'
            {'share': NaN}             | /share: is NaN, and must be a number
            {'share': -Infinity}       | /share: is infinite, and must be a finite number
            {'share': 1e999}           | /share: is infinite, and must be a finite number
            {'on': 'true'}             | /on: must be true or false, not text
            {'on': 1}                  | /on: must be true or false, not a number
            {'on': true, 'on': false}  | /on: is given twice
            {'aspect': 'wide'}         | /aspect: must be one of free, prototype, not 'wide'
            {'aspect': 0}              | /aspect: must be one of free, prototype, not a number
            {'aspect': '0'}            | /aspect: must be one of free, prototype, not '0'
            {'types': ['pv', 'PV']}    | /types/1: must be one of pv, battery, ev, thermal, load, polytope, site, appliance, not 'PV'
            {'ids': 'a'}               | /ids: must be an array, not text
            {'ids': ['a', 1]}          | /ids/1: must be text, not a number
            {'ids': ['a', null]}       | /ids/1: must not be null
            {'tags': {'a': null}}      | /tags/a: must not be null
            {'rows': [[1], null]}      | /rows/1: must not be null
            {'rows': [[1, null]]}      | /rows/0/1: must be a number, not null
            {'series': [1, 1e999]}     | /series/1: is infinite, and must be a finite number
            {'series': [1, 2, 3, 4, 5]}| /series: a series may have at most 4 entries
            {'at': '2026-06-01T12:00'} | /at: the time '2026-06-01T12:00' has no offset; add one, such as Z or +02:00
            {'hold': '15m'}            | /hold: must be an ISO 8601 duration such as PT15M, not '15m'
            {'horizon': {'steps': 0}}  | /horizon/steps: must give at least one step, not 0 (and 2 more)
            {'objective': {}}          | /objective/type: is required: one of cost
            {'objective': {'type': 'x'}} | /objective/type: must be one of cost, not 'x'
            {'objective': {'price': [true], 'type': 'cost'}} | /objective/price/0: must be a number, not true
            {'sized': {}}              | /sized/size: is required
            {'sized': {'size': null}}  | /sized/size: must not be null
            {'sized': 3}               | /sized: must be an object, not a number
            []                         | the body must be an object, not an array
            {} {}                      | the body goes on after the end of its JSON document
            """)
    void aFaultHasAPointerAndPlainWords(String document, String detail) {
        Refusal refusal = JsonErrors.refusal(catchThrowableOfType(JacksonException.class, () -> read(document)));

        assertThat(refusal.detail()).isEqualTo(detail);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'series':1.5,'at':'2026-06-01T12:00:00+02:00','hold':'PT15M','aspect':'free','types':['ev']}
            {'series':[1.0,2.0],'horizon':{'start':'2026-06-01T12:00:00-03:30','step':'PT1H','steps':2}}
            {'series':{'start':'2026-06-01T12:00:00Z','step':'PT1H','values':[0.1]}}
            """)
    void valuesComeBackAsGivenAndNullsAreLeftOut(String document) {
        assertThat(mapper.writeValueAsString(read(document))).isEqualTo(document.replace('\'', '"'));
    }

    @Test
    void aBareArrayIsOneValuePerStep() {
        assertThat(read("{'series': [1, 2]}").series()).isInstanceOf(Series.PerStep.class);
    }

    private Request read(String document) {
        return mapper.readValue(document.replace('\'', '"'), Request.class);
    }

    private static JsonMapper strictMapper() {
        JsonFactoryBuilder factory = JsonFactory.builder();
        StrictJson.configure(factory, TestLimits.SMALL);
        JsonMapper.Builder mapper = JsonMapper.builder(factory.build());
        StrictJson.configure(mapper, TestLimits.SMALL);
        return mapper.build();
    }
}
