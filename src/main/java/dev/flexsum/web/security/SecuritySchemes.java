package dev.flexsum.web.security;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** Describes the credentials in the OpenAPI document, which gives Swagger UI its Authorize button. */
@Component
final class SecuritySchemes implements OpenApiCustomizer {
    @Override
    public void customise(OpenAPI document) {
        offer(
                document,
                "apiKey",
                new SecurityScheme()
                        .type(SecurityScheme.Type.APIKEY)
                        .in(SecurityScheme.In.HEADER)
                        .name(Credentials.KEY_HEADER)
                        .description("An API key. None is needed where no authentication is set up."));
        offer(
                document,
                "bearer",
                new SecurityScheme()
                        .type(SecurityScheme.Type.HTTP)
                        .scheme("bearer")
                        .description("A JWT with the scope flexsum.read or flexsum.write, or an API key."));
    }

    private static void offer(OpenAPI document, String name, SecurityScheme scheme) {
        document.schemaRequirement(name, scheme).addSecurityItem(new SecurityRequirement().addList(name));
    }
}
