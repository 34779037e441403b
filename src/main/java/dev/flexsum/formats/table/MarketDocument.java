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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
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
    private static final int MOST_NAMES = 1000;
    private static final int LONGEST_TEXT = 300;

    static MarketDocument read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            XMLStreamReader xml = SafeXml.reader(in);
            while (!xml.isStartElement()) {
                if (xml.next() == XMLStreamConstants.DTD) {
                    throw at(xml).fault("the XML document must not have a DOCTYPE");
                }
            }
            MarketDocument document = at(xml);
            if (!xml.getLocalName().endsWith("MarketDocument")) {
                throw document.fault("the file is XML with the root " + Faults.quote(xml.getLocalName())
                        + "; the only XML that is read here is an ENTSO-E market document");
            }
            document.read(xml, new HashSet<>(), 0, 0);
            while (xml.hasNext()) {
                xml.next();
            }
            return document;
        } catch (XMLStreamException | RuntimeException e) {
            throw e instanceof Refusal refusal ? refusal : malformed(e);
        }
    }

    /** The parser reports some faults in a text only when the text is asked for, and then unchecked. */
    private static Refusal malformed(Exception failure) {
        int line = failure instanceof XMLStreamException xml && xml.getLocation() != null
                ? xml.getLocation().getLineNumber()
                : 1;
        return Refusal.invalid(
                Fault.inFile(Math.max(1, line), null, "the file starts as XML, but is cut off or malformed"));
    }

    private static MarketDocument at(XMLStreamReader xml) {
        return new MarketDocument(xml.getLocation().getLineNumber(), new LinkedHashMap<>(4), new ArrayList<>());
    }

    /**
     * Reads up to the end of the element at which the reader stands.
     *
     * @param names those of all elements and attributes so far; very many slow the parser to a crawl
     */
    private void read(XMLStreamReader xml, Set<String> names, int level, int depth) throws XMLStreamException {
        if (depth > DEEPEST) {
            throw at(xml).fault("the XML is nested more than " + DEEPEST + " deep");
        }
        String name = xml.getLocalName();
        names.add(name);
        IntStream.range(0, xml.getAttributeCount())
                .mapToObj(xml::getAttributeLocalName)
                .forEach(names::add);
        if (names.size() > MOST_NAMES) {
            throw at(xml).fault("the XML has more than " + MOST_NAMES + " different names, as no market document has");
        }
        StringBuilder text = new StringBuilder();
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()
                    && level < LEVELS.size()
                    && xml.getLocalName().endsWith(LEVELS.get(level))) {
                MarketDocument part = at(xml);
                part.read(xml, names, level + 1, depth + 1);
                parts.add(part);
            } else if (xml.isStartElement()) {
                read(xml, names, level, depth + 1);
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
