package dev.flexsum.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.flexsum.settings.Limits;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonFactoryBuilder;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.json.JsonMapper;

/** Sets Jackson up to take a request as it is written or not at all: nothing is ignored, rounded or converted. */
public final class StrictJson {
    private static final int LONGEST_TEXT = 65_536;
    private static final int LONGEST_NAME = 1000;
    private static final int HEAP_PER_TOKEN = 400;
    private static final int HEAP_PER_BYTE = 16;

    private StrictJson() {}

    /** For documents that are bound whole, and whose size is therefore tied to the heap's. */
    public static void configure(JsonFactoryBuilder factory, Limits limits) {
        long heap = Runtime.getRuntime().maxMemory();
        factory.streamReadConstraints(constraints(limits)
                .maxTokenCount(heap / HEAP_PER_TOKEN)
                .maxDocumentLength(heap / HEAP_PER_BYTE)
                .build());
    }

    public static void configure(JsonMapper.Builder mapper, Limits limits) {
        mapper.addModule(ValuesModule.of(limits))
                .annotationIntrospector(new RequiredPrimitives())
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION, StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .enable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .enable(EnumFeature.FAIL_ON_NUMBERS_FOR_ENUMS, EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
                .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS, MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
                .changeDefaultNullHandling(nulls -> nulls.withContentNulls(Nulls.FAIL))
                .changeDefaultPropertyInclusion(
                        inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL));
    }

    static StreamReadConstraints.Builder constraints(Limits limits) {
        return StreamReadConstraints.builder()
                .maxNestingDepth(limits.nesting())
                .maxStringLength(LONGEST_TEXT)
                .maxNameLength(LONGEST_NAME);
    }

    /** A record's primitive component must be given, and not as null: it would otherwise be taken for zero. */
    private static final class RequiredPrimitives extends JacksonAnnotationIntrospector {
        private static final long serialVersionUID = 1L;

        @Override
        public @Nullable Boolean hasRequiredMarker(MapperConfig<?> config, AnnotatedMember member) {
            return isPrimitiveComponent(member) ? Boolean.TRUE : super.hasRequiredMarker(config, member);
        }

        @Override
        public JsonSetter.Value findSetterInfo(MapperConfig<?> config, Annotated member) {
            return isPrimitiveComponent(member)
                    ? JsonSetter.Value.forValueNulls(Nulls.FAIL)
                    : super.findSetterInfo(config, member);
        }

        private static boolean isPrimitiveComponent(Annotated member) {
            return member instanceof AnnotatedParameter && member.getRawType().isPrimitive();
        }
    }
}
