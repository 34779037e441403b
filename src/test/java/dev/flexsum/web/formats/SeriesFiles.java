package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import java.time.OffsetDateTime;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Has files read as series, and checks the answers. */
final class SeriesFiles {
    private SeriesFiles() {}

    static Answer read(String file, String... parameters) {
        return Uploads.send("/series", file, parameters);
    }

    static void assertSeries(Answer answer, String start, String step, double... values) {
        JsonNode series = answer.ok();
        assertThat(OffsetDateTime.parse(series.path("start").asString()))
                .isAtSameInstantAs(OffsetDateTime.parse(start));
        assertThat(series.path("step").asString()).isEqualTo(step);
        assertThat(numbers(series.path("values"))).containsExactly(values, within(1e-12));
    }

    /** The detail of the problem with which a file is refused as bad input. */
    static String refusal(Answer answer) {
        assertThat(answer.status()).as(answer.text()).isEqualTo(400);
        return answer.json().path("detail").asString();
    }

    static String gap(Answer answer) {
        return answer.problem(422, "series-gap").path("detail").asString();
    }

    static String notes(Answer answer) {
        answer.ok();
        return String.join("\n", answer.headers().allValues("Flexsum-Note"));
    }

    /** The parts for the numbers from 1 to a count, joined. */
    static String each(int count, IntFunction<String> part) {
        return IntStream.rangeClosed(1, count).mapToObj(part).collect(Collectors.joining());
    }

    /** The numbers from 1 to a count. */
    static double[] upTo(int count) {
        return IntStream.rangeClosed(1, count).asDoubleStream().toArray();
    }
}
