package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Api;
import dev.flexsum.testing.ApiKeys;
import java.io.IOException;
import java.security.NoSuchAlgorithmException;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class AccessTest extends InBrowser {
    private static final String KEY = "a-key-for-the-console-test";

    @Test
    void anEmptyServiceIsFilledAndAskedWithAKeyUnderAPrefix() throws IOException, NoSuchAlgorithmException {
        try (Api guarded = Api.start(
                        "--flexsum.access.api-keys[0].name=operator",
                        "--flexsum.access.api-keys[0].sha256=" + ApiKeys.sha256(KEY),
                        "--flexsum.access.api-keys[0].scopes=read,write");
                Gateway gateway = new Gateway(guarded.origin())) {
            page.open(gateway.address());
            page.control("API key or token").sendKeys("wrong", Keys.ENTER);
            page.awaitText("Access", "did not accept");
            page.control("API key or token").sendKeys(KEY, Keys.ENTER);

            page.awaitText("Fleets", "There is no fleet yet");
            page.press("Import devices from a file");
            page.upload("loads.csv", "id,type,minKw,maxKw\nkiln,load,1,4\n");
            page.press("Import 1 device");
            page.press("Plan a schedule");
            page.awaitText("Envelope", "1 device");

            assertThat(page.curlOf("Envelope"))
                    .contains(gateway.address() + "api/v1/fleets/loads/aggregate", "Bearer $FLEXSUM_SECRET")
                    .doesNotContain(KEY);
            page.press("API");
            page.find(".opblock");
            page.open("about:blank");
        }
    }
}
