package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.imported;
import static dev.flexsum.web.formats.Uploads.refused;
import static dev.flexsum.web.formats.Uploads.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Api;
import java.time.OffsetDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Charging sessions as their operators export them. */
class SessionFileTest {
    static final String SESSION = """
            {"_id": "s1", "connectionTime": "Wed, 03 Feb 2027 17:05:00 GMT", "disconnectTime": "Thu, 04 Feb 2027 06:00:00 GMT", \
            "kWhDelivered": 8.125, "doneAt": null, "place": {"garage": "north"}, "inputs": [{"miles": 40}]}""";

    private static final String CAR = "id,type,energyKwh,maxChargeKw,arrival,departure\nc,ev,5,11,%s 08:00,%<s 12:00\n";

    @Test
    void aYearPaddedWithZerosLiesInThisCentury() {
        String file = CAR.formatted("0015-04-20");

        assertArrives(imported(file, "zone=Europe/Oslo").get(0), "2015-04-20T08:00+02:00");
        assertThat(send(Api.newFleet() + "/devices", file, "zone=UTC")
                        .ok()
                        .path("notes")
                        .toString())
                .contains("year", "2015");
        assertThat(refused(CAR.formatted("0001-01-01"), "zone=UTC")).contains("line 2", "year 1");
        assertThat(refused(CAR.formatted("0215-04-20"), "zone=UTC")).contains("line 2", "year 215");
    }

    @ParameterizedTest
    @CsvSource({
        "2027-07-14T00:00:00, 18:20",
        "2027/07/14 00:00:00+00, 18:20:00",
        "7/14/2027 12:00:00 AM, 6:20 PM",
        "46582, 18:20",
        "14.07.2027 00:00, 1899-12-30T18:20:00"
    })
    void joinsADateAtMidnightAndAClock(String date, String clock) {
        String file =
                "id,type,energyKwh,maxChargeKw,departure,Day,Clock\nc,ev,5,11,2027-07-15T06:00Z," + date + "," + clock;

        assertArrives(
                imported(file, "zone=Europe/London", "column.arrival=Day", "column.arrival=Clock")
                        .get(0),
                "2027-07-14T18:20+01:00");
    }

    @Test
    void aNumberNamesAColumnWhereverAHeaderWould() {
        JsonNode cars = imported(
                "Name,Time,Time,Amount,Site\na,2027-02-03T08:00Z,2027-02-03T12:00Z,5,N\nb,2027-02-03T09:00Z,2027-02-03T12:00Z,6,S\n",
                "set.type=ev",
                "set.maxChargeKw=11",
                "column.id=#1",
                "column.arrival=#2",
                "column.departure=#3",
                "column.energyKwh=#4",
                "column.tags.site=#5",
                "where.#5=S");

        assertThat(cars).hasSize(1);
        assertArrives(cars.get(0), "2027-02-03T09:00Z");
        assertThat(cars.at("/0/tags/site").asString()).isEqualTo("S");
    }

    @ParameterizedTest
    @ValueSource(strings = {"[%s]", "{\"_meta\": {\"page\": 1}, \"_items\": [%s]}", "%s\n{}\n"})
    void readsAJsonListOfSessions(String wrapping) {
        JsonNode car = imported(
                        wrapping.formatted(SESSION),
                        "set.type=ev",
                        "set.maxChargeKw=7",
                        "column.tags.garage=place.garage")
                .get(0);

        assertThat(car.path("id").asString()).isEqualTo("s1");
        assertArrives(car, "2027-02-03T17:05Z");
        assertThat(car.path("departure").asString()).startsWith("2027-02-04T06:00");
        assertThat(car.path("energyKwh").asDouble()).isEqualTo(8.125);
        assertThat(car.at("/tags/garage").asString()).isEqualTo("north");
    }

    @Test
    void aSeriesInJsonStaysOneValue() {
        JsonNode pv = imported("""
                [{"id": "p", "type": "pv", "ratedKva": 5, "tags": {"roof": "south"},
                  "availableKw": {"start": "2027-02-03T09:00:00Z", "step": "PT1H", "values": [1.5, 2]}}]""").get(0);

        assertThat(Uploads.numbers(pv.at("/availableKw/values"))).containsExactly(1.5, 2);
        assertThat(pv.at("/tags/roof").asString()).isEqualTo("south");
    }

    @Test
    void saysWhyJsonIsNoTable() {
        assertThat(refused("{\"_items\": [\n" + SESSION + ",\n")).contains("line 3", "JSON", "cut off");
        assertThat(refused("[[1, 2], [3, 4]]")).contains("JSON", "no list of objects");
        assertThat(refused("[{\"id\": 1, \"id\": 2}]")).contains("'id' twice");
        assertThat(refused("[{" + SeriesFiles.each(1001, n -> "\"k" + n + "\": 1,") + "\"z\": 1}]"))
                .contains("more than 1000 names");
        assertThat(refused("[{\"a\": [" + "1,".repeat(1_100_000) + "1]}]")).contains("at most");
    }

    private static void assertArrives(JsonNode car, String time) {
        assertThat(OffsetDateTime.parse(car.path("arrival").asString())).isAtSameInstantAs(OffsetDateTime.parse(time));
    }
}
