package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The page's own arithmetic of times and series. */
class TimesTest extends InBrowser {
    private static final DateTimeFormatter ISO = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ssxxx");

    @Test
    void wallTimesAroundAChangeOfTheClocksAreReadAsJavaReadsThem() {
        open("fleets", "demo");
        for (String name : List.of("Europe/Oslo", "America/St_Johns", "Australia/Lord_Howe")) {
            ZoneId zone = ZoneId.of(name);
            List<LocalDateTime> walls = aroundChanges(zone);

            Object read =
                    page.script("""
                    const [walls, zone] = arguments;
                    return import("./console/model/time.js")
                      .then(({ isoTime, momentOf }) => walls.map((wall) => isoTime(momentOf(wall, zone), zone)));
                    """, walls.stream().map(LocalDateTime::toString).toList(), name);

            assertThat(read)
                    .isEqualTo(walls.stream()
                            .map(wall -> ISO.format(wall.atZone(zone)))
                            .toList());
        }
    }

    @Test
    void aTimeThatTheClocksShowTwiceHasItsOffset() {
        open("fleets", "demo");

        Object shown = page.script("""
                return import("./console/model/time.js").then(({ timeText }) =>
                  [0, 1, 2].map((hour) => timeText(Date.UTC(2026, 9, 25, hour), "Europe/Oslo").slice(12)));
                """);

        assertThat(shown).isEqualTo(List.of("02:00+02:00", "02:00+01:00", "03:00"));
    }

    @Test
    void aSeriesIsCutToTheHorizonAndLaidOnItsSteps() {
        open("fleets", "demo");

        Object laid = page.script("""
                return import("./console/model/series.js").then(({ cutTo, leastPerStep, meanPerStep }) => {
                  const hour = 3600000, start = Date.parse("2026-01-02T01:15Z");
                  const grid = { start, end: start + 2 * hour, step: hour, steps: 2, zone: "UTC" };
                  const cut = cutTo({ start: "2026-01-01T00:00Z", step: "PT1H", values: [9, 4, 8, 0, 9] }, grid, 24 * hour);
                  return [cut.start, cut.values, meanPerStep(cut, grid), leastPerStep(cut, grid)].join(" ");
                });
                """);

        assertThat(laid).isEqualTo("2026-01-02T01:00:00+00:00 4,8,0 5,6 4,0");
    }

    private static List<LocalDateTime> aroundChanges(ZoneId zone) {
        ZoneOffsetTransition first = zone.getRules()
                .nextTransition(LocalDateTime.of(2024, 1, 1, 0, 0).atZone(zone).toInstant());
        return Stream.of(first, zone.getRules().nextTransition(first.getInstant()))
                .flatMap(change -> IntStream.rangeClosed(-8, 8)
                        .mapToObj(quarter -> change.getDateTimeBefore().plusMinutes(15L * quarter)))
                .toList();
    }
}
