package dev.flexsum.formats.table;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;

/**
 * A JSON list of objects as a table, read one object at a time. Members are columns, and those of an inner object are
 * named as in {@code tags.feeder}. An array or a series stays JSON in its cell. A row's line is its place in the list.
 */
final class JsonGrid implements ConvertedGrid {
    private static final int MOST_COLUMNS = 1000;
    private static final int MOST_LISTS = 30;
    private static final int LONGEST_OBJECT = 2 << 20;
    private static final JsonFactory JSON = JsonFactory.builder()
            .disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(LONGEST_OBJECT)
                    .maxNameLength(200)
                    .maxNestingDepth(20)
                    .build())
            .build();

    private final Path file;
    private final Charset charset;
    /** The path to the list; none where the objects follow each other at the top, as in JSON Lines. */
    private final @Nullable String list;

    private final Set<String> headers = new LinkedHashSet<>();

    /** @param name the list to read, where the document has several */
    JsonGrid(Path file, Charset charset, @Nullable String name, Notes notes) {
        this.file = file;
        this.charset = charset;
        this.list = choose(lists(), name);
        forEachObject(cells -> {
            headers.addAll(cells.keySet());
            checkWidth(headers.size());
            return true;
        });
        if (headers.isEmpty()) {
            throw Refusal.invalid(
                    Fault.inFile(1, null, "the file is JSON, but has no list of objects to read as rows"));
        }
        notes.add("the file is JSON; each object" + (list == null || list.isEmpty() ? "" : " in " + Faults.quote(list))
                + " was read as a row, and a line number counts those objects");
    }

    @Override
    public List<String> headers() {
        return List.copyOf(headers);
    }

    @Override
    public List<Integer> valueIndexes() {
        return List.of();
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        int[] count = {0};
        forEachObject(cells -> {
            Row row = new Row(
                    ++count[0],
                    headers.stream()
                            .map(header -> cells.getOrDefault(header, Cell.EMPTY))
                            .toList());
            return row.isBlank() || visitor.test(row);
        });
    }

    /** The paths of the outermost lists of objects; none if the document has several values at its top. */
    private Set<String> lists() {
        Set<String> found = new LinkedHashSet<>();
        int[] roots = {0};
        walk(parser -> {
            roots[0] += parser.currentToken().isStructStart() && isRoot(parser) ? 1 : 0;
            if (parser.currentToken() == JsonToken.START_ARRAY) {
                String path = path(parser);
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    if (parser.currentToken() == JsonToken.START_OBJECT && found.size() < MOST_LISTS) {
                        found.add(path);
                    }
                    parser.skipChildren();
                }
            }
            return true;
        });
        return roots[0] > 1 && !found.contains("") ? Set.of() : found;
    }

    private static @Nullable String choose(Set<String> lists, @Nullable String name) {
        if (name == null && lists.size() <= 1) {
            return lists.stream().findFirst().orElse(null);
        }
        String names = lists.stream().map(Faults::quote).collect(Collectors.joining(", "));
        return lists.stream()
                .filter(path -> path.equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Parameters.invalid("sheet", "must name one of the JSON file's lists: " + names));
    }

    private static boolean isRoot(JsonParser parser) {
        return parser.streamReadContext().getParent().inRoot();
    }

    private static String path(JsonParser parser) {
        return parser.streamReadContext()
                .getParent()
                .pathAsPointer()
                .toString()
                .replaceFirst("^/", "")
                .replace('/', '.');
    }

    private void forEachObject(Predicate<Map<String, Cell>> visitor) {
        walk(parser -> {
            if (list == null) {
                return parser.currentToken() == JsonToken.START_OBJECT
                        ? visitor.test(cells(parser))
                        : parser.skipChildren() != null;
            } else if (parser.currentToken() == JsonToken.START_ARRAY) {
                return path(parser).equals(list) ? forEachItem(parser, visitor) : parser.skipChildren() != null;
            }
            return true;
        });
    }

    private static boolean forEachItem(JsonParser parser, Predicate<Map<String, Cell>> visitor) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            if (parser.currentToken() != JsonToken.START_OBJECT) {
                throw fault(parser, "the JSON list has an item that is no object");
            } else if (!visitor.test(cells(parser))) {
                return false;
            }
        }
        return true;
    }

    /** Hands over the parser at each token that the step has not itself passed, until the step answers false. */
    private void walk(Predicate<JsonParser> step) {
        try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), Encodings.open(file, charset))) {
            try {
                boolean wanted = true;
                while (wanted && parser.nextToken() != null) {
                    wanted = step.test(parser);
                }
            } catch (JacksonException e) {
                throw fault(
                        parser,
                        "the file starts as JSON, but here it is cut off or malformed, or has too long a text or too deep a nesting");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, Cell> cells(JsonParser parser) {
        Map<String, Cell> cells = new LinkedHashMap<>();
        addMembers(parser, "", cells, parser.currentLocation().getCharOffset() + LONGEST_OBJECT);
        return cells;
    }

    private static void addMembers(JsonParser parser, String prefix, Map<String, Cell> cells, long lastOffset) {
        while (parser.nextToken() == JsonToken.PROPERTY_NAME) {
            String name = prefix + parser.currentName();
            JsonToken token = parser.nextToken();
            String text = token.isStructStart()
                    ? copy(parser, lastOffset)
                    : token == JsonToken.VALUE_NULL ? "" : parser.getString();
            checkLength(parser, lastOffset);
            if (token == JsonToken.START_OBJECT && !text.contains("\"step\":")) {
                try (JsonParser inner = JSON.createParser(ObjectReadContext.empty(), text)) {
                    inner.nextToken();
                    addMembers(inner, name + ".", cells, Long.MAX_VALUE);
                }
            } else if (cells.put(name, new Cell(text, token.isNumeric())) != null) {
                throw fault(parser, "a JSON object has " + Faults.quote(name) + " twice");
            }
            checkWidth(cells.size());
        }
    }

    private static String copy(JsonParser parser, long lastOffset) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
            out.copyCurrentEventExact(parser);
            while (!out.streamWriteContext().inRoot()) {
                parser.nextToken();
                checkLength(parser, lastOffset);
                out.copyCurrentEventExact(parser);
            }
        }
        return text.toString();
    }

    private static void checkLength(JsonParser parser, long lastOffset) {
        if (parser.currentLocation().getCharOffset() > lastOffset) {
            throw fault(
                    parser, "a JSON object that is read as a row may have at most " + LONGEST_OBJECT + " characters");
        }
    }

    private static void checkWidth(int columns) {
        if (columns > MOST_COLUMNS) {
            throw Refusal.invalid(Fault.inFile(
                    1, null, "the JSON objects have more than " + MOST_COLUMNS + " names, so they form no table"));
        }
    }

    private static Refusal fault(JsonParser parser, String detail) {
        return Refusal.invalid(Fault.inFile(Math.max(1, parser.currentLocation().getLineNr()), null, detail));
    }
}
