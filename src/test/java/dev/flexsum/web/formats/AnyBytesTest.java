package dev.flexsum.web.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damages good files at random: every reader must answer with a result, or with a problem that says something. */
class AnyBytesTest {
    private static final int ROUNDS = Integer.getInteger("rounds", 120);
    private static final List<String> SCRAPS = List.of(
            "",
            "\"",
            ",",
            ";",
            "\t",
            "\n",
            "\r",
            "\0",
            "-",
            ".",
            ":",
            " ",
            "%",
            "'",
            "{",
            "[",
            "<",
            "&",
            "(",
            "e999",
            "0",
            "24",
            "9999",
            "99999999999999999999",
            "null",
            "NA",
            "\u00ff\u00fe",
            "\u00e2\u0082",
            "+18:00",
            " - ",
            "0000");

    @TempDir
    private Path folder;

    private record Reader(String route, String type, String good) {
        @Override
        public String toString() {
            return route + " " + type;
        }
    }

    static Stream<Reader> readers() throws IOException {
        String fleet = Api.shared().register("""
                [{"id": "car", "type": "ev", "arrival": "2026-06-01T10:10:00Z", "departure": "2026-06-01T11:40:00Z",
                  "energyKwh": 5, "maxChargeKw": 11, "maxDischargeKw": 11}, {"id": "pv", "type": "pv", "ratedKva": 5, "availableKw": 5}]""");
        String plan = """
                {"horizon": {"start": "2026-06-01T10:00:00Z", "step": "PT1H", "steps": 2},
                 "setpoints": [{"id": "car", "kw": [2, -1.5]}, {"id": "pv", "kw": [-1, 0], "kvar": [1, 0]}]}""";
        String importing = fleet + "/devices?dryRun=true&zone=Europe/Oslo";
        String series = "/series?zone=Europe/Berlin";
        return Stream.of(
                new Reader(importing, "text/csv", """
                        id;type;arrival;departure;Energy (Wh);maxChargeKw;minKw;maxKw;a;b;tags.x
                        c;ev;25.10.2026 02:30;26 Oct 2026 7:00 AM;1.234,5;7,4;;;;;y
                        l;load;;;;;0;"{""start"":""2026-06-01T00:00Z"",""step"":""PT1H"",""values"":[1,2]}"
                        p;polytope;;;;;;;[[1,0],[-1,0],[0,1],[0,-1]];[1,1,1,1]
                        """),
                new Reader(importing, "application/vnd.ms-excel", new String(WorkbookTest.cars("Cars"), ISO_8859_1)),
                new Reader(
                        importing,
                        "multipart/form-data; boundary=cut",
                        "--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\nid,type,minKw,maxKw\na,load,0,1\r\n--cut--\r\n"),
                new Reader(
                        series,
                        "text/csv",
                        "MTU (CET),Price [EUR/MWh]\n25.10.2026 02:00 - 25.10.2026 03:00,1.5\n25.10.2026 02:00 - 25.10.2026 03:00,2\n"),
                new Reader(
                        series,
                        "text/plain",
                        "Date;Hour ending;Load\n;;MWh\n2026-03-29;1;5\n2026-03-29;2;6\n2026-03-29;3;7\n"),
                new Reader(series + "&column=E1", "text/csv", SeriesFormatsTest.METER),
                new Reader(series, "text/xml", SeriesFormatsTest.MARKET),
                new Reader(
                        series + "&column=a", "text/csv", "Title;25.10.2026\n;1;2;3;4\na (kWh);1,5;2;3;4\nb;5;6;7;8\n"),
                new Reader(series, "text/csv", "Day,00:00-12:00,12:00-24:00\n2026-10-24,1,2\n2026-10-25,3,4\n"),
                new Reader(
                        series,
                        "text/csv",
                        "Year,Month,Day,Hour,Minute,kWh\n2026,3,9,0,0,9000\n2026,3,9,0,30,9001\n2026,3,9,1,0,9003\n"),
                new Reader(
                        series + "&from=2026-10-25T01:00",
                        "text/csv",
                        "Time,kW\n01:00,1\n02:00,2\n02:07:30,5\n03:00,3\n04:00,3\n"),
                new Reader(
                        importing + "&set.type=ev&set.maxChargeKw=7",
                        "text/csv",
                        "{\"a\": [" + SessionFileTest.SESSION + "]}"),
                new Reader(fleet + "/devices/s/ieee2030.5?set.soc=0.5", "application/sep+xml", DerTest.CAPABILITY),
                new Reader(fleet + "/devices/t/sunspec", "application/json", DerTest.MODELS),
                new Reader(
                        fleet + "/openadr?dryRun=true",
                        "application/json",
                        OpenAdrTest.event("\"duration\": \"PT5H\",", "PRICE=1,2 IMPORT_CAPACITY_LIMIT=3", "PRICE=2")),
                new Reader(fleet + "/ocpp?version=2.1&minKw=4", "application/json", plan),
                new Reader(fleet + "/der-controls", "application/json", plan));
    }

    @ParameterizedTest
    @MethodSource("readers")
    void answersWithAResultOrAClearProblem(Reader reader) throws IOException {
        SplittableRandom random = new SplittableRandom(reader.good().length());
        Set<Integer> statuses = new HashSet<>();
        for (int round = 0; round < ROUNDS; round++) {
            String body = round == 0 ? reader.good() : round % 10 == 0 ? noise(random) : damage(reader.good(), random);
            Answer answer = Api.shared().send("POST", reader.route(), reader.type(), body.getBytes(ISO_8859_1));

            statuses.add(answer.status());
            assertThat(answer.status())
                    .as("round %d: %s for %s", round, answer.text(), body)
                    .isIn(200, 400, 404, 413, 422);
            if (answer.status() != 200) {
                assertThat(answer.json().path("detail").asString()).isNotBlank().doesNotContain("Exception", "java.");
            }
        }
        assertThat(statuses).contains(200, 400);
    }

    private static String noise(SplittableRandom random) {
        byte[] bytes = new byte[random.nextInt(200)];
        random.nextBytes(bytes);
        return new String(bytes, ISO_8859_1);
    }

    /** A workbook's checksums would hide most damage, so most of it is done to the parts inside. */
    private String damage(String good, SplittableRandom random) throws IOException {
        if (!good.startsWith("PK") || random.nextInt(4) == 0) {
            return edit(good, random);
        }
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Path workbook = Files.writeString(folder.resolve("good.xlsx"), good, ISO_8859_1);
        try (ZipFile in = new ZipFile(workbook.toFile());
                ZipOutputStream out = new ZipOutputStream(file)) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                String part = new String(in.getInputStream(entry).readAllBytes(), ISO_8859_1);
                out.putNextEntry(new ZipEntry(entry.getName()));
                out.write((random.nextInt(5) == 0 ? edit(part, random) : part).getBytes(ISO_8859_1));
            }
        }
        return file.toString(ISO_8859_1);
    }

    private static String edit(String good, SplittableRandom random) {
        StringBuilder text = new StringBuilder(good);
        for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
            int at = random.nextInt(text.length() + 1);
            text.replace(
                    at,
                    Math.min(text.length(), at + random.nextInt(3) * random.nextInt(4)),
                    SCRAPS.get(random.nextInt(SCRAPS.size())));
        }
        return text.toString();
    }
}
