package dev.flexsum.web.security;

import java.util.List;
import org.apache.tomcat.util.buf.EncodedSolidusHandling;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.security.web.firewall.StrictHttpFirewall;

/**
 * Lets any printable device id through as one percent-encoded path segment. That is safe because the access rules and
 * the controllers split the path with the same parser, before it is decoded.
 */
@Configuration(proxyBeanMethods = false)
class EncodedIds {
    @Bean
    TomcatConnectorCustomizer keepSlashesEncoded() {
        return connector -> {
            connector.setEncodedSolidusHandling(EncodedSolidusHandling.PASS_THROUGH.getValue());
            connector.setEncodedReverseSolidusHandling(EncodedSolidusHandling.PASS_THROUGH.getValue());
        };
    }

    @Bean
    HttpFirewall firewall() {
        StrictHttpFirewall firewall = new StrictHttpFirewall();
        firewall.setAllowUrlEncodedSlash(true);
        firewall.setAllowUrlEncodedDoubleSlash(true);
        firewall.setAllowUrlEncodedPercent(true);
        firewall.setAllowUrlEncodedPeriod(true);
        firewall.setAllowBackSlash(true);
        firewall.setAllowSemicolon(true);
        // What follows a bare semicolon is dropped, so a request for the device "a;b" would reach the device "a".
        firewall.getEncodedUrlBlocklist().addAll(List.of(";", "//"));
        // An id may hold the text "%00" or "%0A". The characters themselves are still refused.
        firewall.getDecodedUrlBlocklist().removeIf(text -> text.startsWith("%"));
        // Tomcat refuses control characters in headers; this check would also refuse UTF-8.
        firewall.setAllowedHeaderValues(value -> true);
        return firewall;
    }
}
