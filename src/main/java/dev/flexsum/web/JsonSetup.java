package dev.flexsum.web;

import dev.flexsum.json.DeviceReader;
import dev.flexsum.json.StrictJson;
import dev.flexsum.settings.Limits;
import org.springframework.boot.jackson.autoconfigure.JsonFactoryBuilderCustomizer;
import org.springframework.boot.jackson.autoconfigure.JsonMapperBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Makes Spring's mapper the strict one. */
@Configuration(proxyBeanMethods = false)
class JsonSetup {
    @Bean
    JsonFactoryBuilderCustomizer boundedJson(Limits limits) {
        return factory -> StrictJson.configure(factory, limits);
    }

    @Bean
    JsonMapperBuilderCustomizer strictJson(Limits limits) {
        return mapper -> StrictJson.configure(mapper, limits);
    }

    @Bean
    DeviceReader deviceReader(Limits limits) {
        return new DeviceReader(limits);
    }
}
