package dev.flexsum.web.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.flexsum.fault.Refusal;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Client;
import dev.flexsum.testing.RawHttp;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.web.MockHttpServletRequest;

class AnonymousAccessTest {
    private static final String LOAD = """
            {"devices": [{"id": "l1", "type": "load", "minKw": 0, "maxKw": 2}]}""";

    private final Api api = Api.shared();

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "LOCALHOST:8080", "127.0.0.1:1", "[::1]:8080"})
    void loopbackNamesAreServed(String host) throws IOException {
        assertThat(RawHttp.get(api, "/api/v1/fleets", "Host: " + host)).startsWith("HTTP/1.1 200");
    }

    @ParameterizedTest
    @ValueSource(strings = {"other.example", "localhost.other.example", "127.0.0.1.other.example:8080"})
    void otherNamesAreNotWhateverIsForwarded(String host) throws IOException {
        assertThat(RawHttp.get(
                        api,
                        "/api/v1/fleets",
                        "Host: " + host,
                        "X-Forwarded-Host: localhost",
                        "Forwarded: host=localhost"))
                .startsWith("HTTP/1.1 403")
                .contains("host-not-allowed");
    }

    @ParameterizedTest
    @CsvSource({
        "Sec-Fetch-Site, cross-site",
        "Sec-Fetch-Site, same-site",
        "Origin, https://other.example",
        "Origin, http://127.0.0.1:1",
        "Origin, null"
    })
    void anotherSiteCannotWrite(String header, String value) {
        String fleet = Client.newFleet();

        api.post(fleet + "/devices", LOAD, header, value).problem(403, "cross-site-request");
        assertThat(api.get(fleet, header, value).status()).isEqualTo(404);
    }

    @Test
    void theServicesOwnPagesCanWrite() {
        String devices = Client.newFleet() + "/devices";

        api.post(devices, LOAD, "Sec-Fetch-Site", "same-origin").ok();
        api.post(devices, LOAD, "Origin", api.origin()).ok();
        api.post(
                        devices,
                        LOAD,
                        "Origin",
                        "https://grid.example",
                        "X-Forwarded-Host",
                        "grid.example",
                        "X-Forwarded-Proto",
                        "https")
                .ok();
    }

    @Test
    void behindAGatewayAnyHostIsServedUnlessHostsAreNamed() {
        MockHttpServletRequest request = new MockHttpServletRequest("POST", "/");
        request.addHeader("Host", "grid.example");
        request.addHeader("X-User", "planner");

        assertThat(behindGateway().identify(request).map(Caller::name)).contains("gateway:planner");
        assertThat(behindGateway("Grid.example").identify(request)).isPresent();
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> behindGateway("other.example").identify(request));
    }

    private static AnonymousAccess behindGateway(String... hosts) {
        return new AnonymousAccess(new Access(List.of(), "fleets", true, "X-User", List.of(hosts)));
    }
}
