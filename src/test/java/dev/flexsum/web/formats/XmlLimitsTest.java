package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.SeriesFiles.each;
import static dev.flexsum.web.formats.SeriesFiles.refusal;
import static dev.flexsum.web.formats.Uploads.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Api;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XmlLimitsTest {
    private final String devices = Api.newFleet() + "/devices";
    private final String sep = devices + "/d/ieee2030.5";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <GL_MarketDocument%s/>                    | ` a%d=">"`       | attributes
            <GL_MarketDocument><b%s/>                 | ` xmlns:a%d='b'` | attributes
            <GL_MarketDocument>%s</GL_MarketDocument> | <b a%d=""/>      | different names
            <GL_MarketDocument>%s</GL_MarketDocument> | <?a%d?>          | different names
            """)
    void everyRouteRefusesAFloodOfNames(String document, String part, String cause) throws IOException {
        String xml = document.formatted(each(50_000, part::formatted));

        for (String route : List.of("/series", "/tables", devices, sep)) {
            assertThat(refusal(send(route, xml))).contains("more than 1000 " + cause);
        }
        assertThat(refusal(send("/tables", WorkbookTest.zip(xml)))).contains("more than 1000 " + cause);
    }

    @Test
    void quotesInATextAreNoAttributes() {
        String xml = Documents.sep("DERCapability", "rtgMaxW=5e3<remark>" + "a=\"b\" ".repeat(2000) + "</remark>");

        assertThat(Documents.fields(send(sep, xml), "maxOutputKw")).containsExactly(5.0);
    }
}
