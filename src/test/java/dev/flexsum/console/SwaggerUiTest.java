package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SwaggerUiTest extends InBrowser {
    @Test
    void tryItOutRunsTheExampleAsItStands() {
        page.open(api.origin() + "/swagger-ui.html");
        page.find("[data-path$='/optimize']").click();
        page.press("Try it out");
        page.press("Execute");

        assertThat(page.find(".live-responses-table tbody .response-col_status").getText())
                .isEqualTo("200");
        assertThat(page.find(".live-responses-table .highlight-code").getText()).contains("\"status\": \"optimal\"");
    }
}
