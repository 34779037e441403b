package dev.flexsum.formats.table;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.SafeXml;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of an ENTSO-E market document (IEC 62325-451): the document, one of its time series, a period of that, or a
 * point of that.
 *
 * @param fields the text of the elements within it, by name, however deeply they are wrapped
 * @param parts the elements of the next of these four levels
 */
record MarketDocument(int line, Map<String, String> fields, List<MarketDocument> parts) {
    /** The most heap that a byte of XML takes, in the parser and in these elements. */
    static final int HEAP_BYTES_PER_BYTE = 24;

    private static final List<String> LEVELS = List.of("TimeSeries", "Period", "Point");
    private static final int DEEPEST = 20;
    private static final int LONGEST_TEXT = 300;

    static MarketDocument read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return SafeXml.read(in, MarketDocument::root);
        }
    }

    private static MarketDocument root(XMLStreamReader xml) throws XMLStreamException {
        MarketDocument document = at(xml);
        if (!xml.getLocalName().endsWith("MarketDocument")) {
            throw document.fault("the file is XML with the root " + Faults.quote(xml.getLocalName())
                    + "; the only XML that is read here is an ENTSO-E market document");
        }
        document.read(xml, 0, 0);
        return document;
    }

    private static MarketDocument at(XMLStreamReader xml) {
        return new MarketDocument(xml.getLocation().getLineNumber(), new LinkedHashMap<>(4), new ArrayList<>());
    }

    /** Reads up to the end of the element at which the reader stands. */
    private void read(XMLStreamReader xml, int level, int depth) throws XMLStreamException {
        if (depth > DEEPEST) {
            throw at(xml).fault("the XML is nested more than " + DEEPEST + " deep");
        }
        String name = xml.getLocalName();
        StringBuilder text = new StringBuilder();
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()
                    && level < LEVELS.size()
                    && xml.getLocalName().endsWith(LEVELS.get(level))) {
                MarketDocument part = at(xml);
                part.read(xml, level + 1, depth + 1);
                parts.add(part);
            } else if (xml.isStartElement()) {
                read(xml, level, depth + 1);
            } else if ((xml.isCharacters() && !xml.isWhiteSpace()) || xml.getEventType() == XMLStreamConstants.CDATA) {
                text.append(xml.getText());
            }
        }
        if (!text.isEmpty()) {
            fields.putIfAbsent(
                    name, Cell.of(text.toString().strip()).cut(LONGEST_TEXT).raw());
        }
    }

    String field(String name) {
        return fields.getOrDefault(name, "");
    }

    Refusal fault(String detail) {
        return Refusal.invalid(Fault.inFile(Math.max(1, line), null, detail));
    }
}
