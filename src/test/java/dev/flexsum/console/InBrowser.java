package dev.flexsum.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Api;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** A test in the browser, which also fails on any error that the page logs. */
@ExtendWith(Chromium.class)
abstract class InBrowser {
    final Api api = Api.shared();
    final Page page = new Page();

    void open(String view, String fleet) {
        page.open(api.origin() + "/#" + view + "?fleet=" + fleet);
    }

    /** The name of a new fleet that holds an array of devices. */
    String register(Object devices) {
        return api.register(devices).substring("/fleets/".length());
    }

    @AfterEach
    void thePageLoggedNoError() {
        assertThat(page.errors()).isEmpty();
    }
}
