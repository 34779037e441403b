package dev.flexsum.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Api;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The demo's figures are the first that a user sees, so the user must be able to get them again. */
@ExtendWith(OutputCaptureExtension.class)
class DemoBannerTest {

    @Test
    void thePrintedCommandsGiveThePrintedFigures(CapturedOutput output) throws IOException, InterruptedException {
        try (Api api = Api.start("--flexsum.demo=true")) {
            String banner = find("(?s)(Fleet 'demo':.*)", output.getOut());
            String command = find("(?s)(curl .*?}')", banner);
            String firstKw = find("([\\d.]+) kW", banner);
            String unmanagedKw = find("uncontrolled: +([\\d.]+) kW", banner);
            Terminal terminal = new Terminal(api);

            JsonNode lowest = json(terminal.run(command));
            JsonNode natural = json(terminal.run(command.replace("\"peak\"", "\"cost\", \"pricePerKwh\": 0")));

            assertThat(lowest.path("value").asDouble()).isCloseTo(Double.parseDouble(firstKw), within(0.005));
            assertThat(natural.path("kw")
                            .valueStream()
                            .mapToDouble(JsonNode::asDouble)
                            .max())
                    .hasValueCloseTo(Double.parseDouble(unmanagedKw), within(0.005));
            assertThat(ManualPage.read("README.md").text()).contains(firstKw + " kW", unmanagedKw + " kW");

            String street = find("(?s)(Fleet 'demo-street':.*)", banner);
            JsonNode own = json(terminal.run(find("(?s)(curl .*?}')", street)));

            assertThat(own.path("status").asString()).isEqualTo("optimal");
            assertThat(own.path("warnings").findValuesAsString("code"))
                    .isSubsetOf("limit-holds-on-average", "state-assumed");
            assertThat(own.at("/costs/bills").asDouble())
                    .isNotZero()
                    .isCloseTo(Double.parseDouble(find("itself: +(-?[\\d.]+)", street)), within(0.005));

            JsonNode turns = json(terminal.run(find("(?s)Fleet 'demo-depot':.*?(curl .*?true}')", banner)));

            assertThat(turns.path("kw")).allMatch(kw -> kw.asDouble() <= 30 + 1e-6);
            assertThat(turns.at("/setpoints/23/kw"))
                    .anyMatch(kw -> kw.asDouble() > 0)
                    .noneMatch(kw -> kw.asDouble() > 0 && kw.asDouble() < 4.14);
        }
    }

    private static JsonNode json(Terminal.Result result) {
        assertThat(result.succeeded()).as(result.output()).isTrue();
        return JsonMapper.shared().readTree(result.output());
    }

    private static String find(String pattern, String text) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        assertThat(found.find()).as("%s in %s", pattern, text).isTrue();
        return found.group(1);
    }
}
