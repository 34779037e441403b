package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.SeriesFiles.assertSeries;
import static dev.flexsum.web.formats.SeriesFiles.each;
import static dev.flexsum.web.formats.SeriesFiles.gap;
import static dev.flexsum.web.formats.SeriesFiles.notes;
import static dev.flexsum.web.formats.SeriesFiles.read;
import static dev.flexsum.web.formats.SeriesFiles.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** NEM12, ENTSO-E's XML and JSON, read as series. */
class SeriesFormatsTest {
    private static final String PRICES =
            "<currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>";
    private static final String LOADS = "<quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name>";

    static final String METER = "100,NEM12,202701060100,FROM,TO\n" + channel("E1", "KWH", 30)
            + day("20270104", 48, "0.25", "A") + channel("E1", "Wh", 15) + day("20270105", 96, "500", "A")
            + channel("B1", "kWh", 30) + day("20270104", 48, "1.5", "V") + "400,1,2,S14,,\n400,3,3,N,,\n400,4,48,A,,\n"
            + "500,O,,,\n900\n";
    static final String MARKET = document(series(
            PRICES + "<curveType>A03</curveType>",
            period("09:00", "10:00", "PT15M", "price.amount", "1=40", "3=-12.345")));

    private static String channel(String suffix, String unit, int minutes) {
        return "200,4100000007,E1B1,1," + suffix + ",N1,M7," + unit + "," + minutes + ",\n";
    }

    private static String day(String date, int count, String value, String quality) {
        return "300," + date + ("," + value).repeat(count) + "," + quality + ",,,20270106010000,\n";
    }

    private static String document(String series) {
        return "<?xml version=\"1.0\"?>\n<Publication_MarketDocument xmlns=\"urn:example\"><mRID>d</mRID>" + series
                + "</Publication_MarketDocument>";
    }

    private static String series(String fields, String periods) {
        return "<TimeSeries><mRID>1</mRID>" + fields + periods + "</TimeSeries>";
    }

    /** Points are written as position=value. */
    private static String period(String start, String end, String resolution, String amount, String... points) {
        return "<Period><timeInterval><start>2027-02-03T%sZ</start><end>2027-02-03T%sZ</end></timeInterval><resolution>%s</resolution>"
                        .formatted(start, end, resolution)
                + each(
                        points.length,
                        n -> points[n - 1].replaceFirst(
                                "(.*)=(.*)",
                                "<Point><position>$1</position><" + amount + ">$2</" + amount + "></Point>"))
                + "</Period>";
    }

    @Test
    void readsOneChannelOfNem12InMarketTimeAcrossAChangeOfMeter() {
        double[] kw = IntStream.range(0, 192).mapToDouble(n -> n < 96 ? 0.5 : 2).toArray();

        assertSeries(read(METER, "column=E1", "zone=Australia/Sydney"), "2027-01-04T00:00+10:00", "PT15M", kw);
        assertSeries(read(METER, "where.NMISuffix=E1"), "2027-01-04T00:00+10:00", "PT15M", kw);
        assertThat(refusal(read(METER))).contains("where.NMISuffix", "'E1' or 'B1'");
    }

    @Test
    void heedsTheQualityOfNem12Intervals() {
        Answer substituted = read(METER, "column=B1", "to=2027-01-04T01:00+10:00");

        assertSeries(substituted, "2027-01-04T00:00+10:00", "PT30M", 3, 3);
        assertThat(notes(substituted)).contains("substituted");
        assertThat(gap(read(METER, "column=B1"))).contains("2027-01-04T01:00");
    }

    @Test
    void refusesNem12ThatIsShortOfAValueOrIsNoRealEnergy() {
        assertThat(refusal(read(channel("E1", "kWh", 30) + day("20270104", 47, "1", "A"))))
                .contains("line 2", "48 values");
        assertThat(refusal(read(channel("Q1", "kVArh", 30) + day("20270104", 48, "1", "A"))))
                .contains("kVArh");
    }

    @Test
    void anOmittedPositionRepeatsTheLastOnlyUnderCurveTypeA03() {
        assertSeries(
                Api.shared().send("POST", "/series", "application/xml", MARKET.getBytes(UTF_8)),
                "2027-02-03T09:00Z",
                "PT15M",
                0.04,
                0.04,
                -0.012345,
                -0.012345);
        assertThat(gap(read(MARKET.replace("A03", "A01")))).contains("T09:15");
        assertThat(refusal(read(MARKET.replace("A03", "A05")))).contains("curveType");
    }

    @Test
    void joinsPeriodsAndTimeSeriesOfDifferentResolutions() {
        String file = document(series(LOADS, period("10:00", "11:00", "PT30M", "quantity", "2=4", "1=3"))
                + series(
                        LOADS,
                        period("08:00", "09:00", "PT60M", "quantity", "1=1")
                                + period("09:00", "10:00", "PT60M", "quantity", "1=2")));

        assertSeries(read(file), "2027-02-03T08:00Z", "PT30M", 1000, 1000, 2000, 2000, 3000, 4000);
    }

    @Test
    void asksWhichOfSeveralTimeSeriesIsMeant() {
        String sameHour = document(series(PRICES, period("09:00", "10:00", "PT60M", "price.amount", "1=50"))
                + series(PRICES, period("09:00", "10:00", "PT30M", "price.amount", "1=40", "2=70")));
        String inTurns = document(series(
                        LOADS + "<MktPSRType><psrType>B16</psrType></MktPSRType>",
                        period("09:00", "10:00", "PT60M", "quantity", "1=5"))
                + series(
                        LOADS + "<MktPSRType><psrType>B19</psrType></MktPSRType>",
                        period("10:00", "11:00", "PT60M", "quantity", "1=6")));

        assertThat(refusal(read(sameHour))).contains("where.resolution", "'PT60M' or 'PT30M'");
        assertSeries(read(sameHour, "where.resolution=PT30M"), "2027-02-03T09:00Z", "PT30M", 0.04, 0.07);
        assertThat(refusal(read(inTurns))).contains("where.psrType");
        assertSeries(read(inTurns, "column=B19"), "2027-02-03T10:00Z", "PT1H", 6000);
    }

    @Test
    void saysWhatIsWrongWithXml() {
        assertThat(refusal(read(MARKET.substring(0, 200)))).contains("XML", "cut off");
        assertThat(refusal(read(document(
                        series(LOADS.replace("MAW", "XYZ"), period("09:00", "10:00", "PT60M", "quantity", "1=5"))))))
                .contains("'XYZ'", "unit=");
        assertThat(refusal(read(MARKET, "where.resolution=PT60M"))).contains("no row", "where");
        assertThat(refusal(read("<feed>\n<entry/></feed>"))).contains("'feed'", "ENTSO-E");
        assertThat(refusal(read(document("<Reason><text>No matching data</text></Reason>"))))
                .contains("No matching data");
        assertThat(refusal(read(MARKET.replace("<position>3", "<position>5")))).contains("from 1 to 4");
        assertThat(refusal(read(document("<a>".repeat(5000) + "</a>".repeat(5000)))))
                .contains("nested");
        assertThat(refusal(read(document(each(1001, n -> "<n" + n + "/>"))))).contains("different names");
        read(MARKET.replace("<end>2027", "<end>9027")).problem(413, "series-too-long");
    }

    @Test
    void expandsNoEntity() {
        String file =
                MARKET.replace("?>", "?><!DOCTYPE d [<!ENTITY price \"40\">]>").replace(">40<", ">&price;<");

        assertThat(refusal(read(file))).contains("XML");
    }

    @Test
    void readsAJsonListAndAsksWhichOfSeveral() {
        String list = """
                [{"valid_from": "2027-02-03T10:00Z", "valid_to": "2027-02-03T11:00Z", "rate": {"gross": 1.250}},
                 {"valid_from": "2027-02-03T09:00Z", "valid_to": "2027-02-03T10:00Z", "rate": {"gross": 20}}]""";
        String two = "{\"areas\": [{\"name\": \"N\"}], \"data\": {\"rates\": " + list + "}}";

        assertSeries(read(list, "unit=p/kWh"), "2027-02-03T09:00Z", "PT1H", 0.2, 0.0125);
        assertThat(refusal(read(two))).contains("sheet", "'areas', 'data.rates'");
        assertSeries(read(two, "sheet=data.rates", "column=rate.gross"), "2027-02-03T09:00Z", "PT1H", 20, 1.25);
    }
}
