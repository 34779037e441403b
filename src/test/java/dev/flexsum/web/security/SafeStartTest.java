package dev.flexsum.web.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.testing.Api;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.core.env.Environment;
import org.springframework.mock.env.MockEnvironment;

@ExtendWith(OutputCaptureExtension.class)
class SafeStartTest {
    @Test
    void anUnguardedServiceRefusesToStartOffLoopback() {
        assertThatExceptionOfType(UnsafeSettings.class)
                .isThrownBy(() -> Api.start("--server.address=0.0.0.0"))
                .withMessageContaining("flexsum.access.gateway=true");
    }

    @Test
    void itsManagementPortStaysOnLoopbackToo() {
        Environment started = start("server.address=", "management.server.port=9000");

        assertThat(started.getProperty("server.address")).isEqualTo("127.0.0.1");
        assertThat(started.getProperty("management.server.address")).isEqualTo("127.0.0.1");
        assertThatExceptionOfType(UnsafeSettings.class)
                .isThrownBy(() -> start("management.server.port=9000", "management.server.address=::"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexsum.access.gateway=true", AccessMode.JWT + ".public-key-location=file:key.pem"})
    void aGuardedServiceMayTakeAnyAddress(String guard) {
        assertThat(start("server.address=0.0.0.0", AccessMode.JWT + ".audiences=flexsum", guard)
                        .getProperty("server.address"))
                .isEqualTo("0.0.0.0");
    }

    @Test
    void tokensNeedAnAudience() {
        assertThatExceptionOfType(UnsafeSettings.class)
                .isThrownBy(() -> start(AccessMode.JWT + ".issuer-uri=https://login.example"))
                .withMessageContaining("audiences");
    }

    @Test
    void aKeyGivenInPlaceOfItsHashIsRefusedAndNotPrinted(CapturedOutput log) {
        assertThatThrownBy(() -> Api.start(
                        "--flexsum.access.api-keys[0].name=feed", "--flexsum.access.api-keys[0].sha256=the-secret"))
                .hasStackTraceContaining("64 hexadecimal digits");
        assertThat(log.getAll()).doesNotContain("the-secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"flexsum.access.api-keys[0].fleet=north", "flexsum.access.fleet-claim=grids"})
    void aMisspeltRestrictionIsNotIgnored(String misspelt) {
        assertThatThrownBy(() -> start(
                        "flexsum.access.api-keys[0].name=feed",
                        "flexsum.access.api-keys[0].sha256=" + "0".repeat(64),
                        misspelt))
                .hasStackTraceContaining("left unbound");
    }

    private static Environment start(String... settings) {
        MockEnvironment environment = new MockEnvironment();
        TestPropertyValues.of(settings).applyTo(environment);
        new SafeStart().postProcessEnvironment(environment, new SpringApplication());
        return environment;
    }
}
