package dev.flexsum.formats;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;

/**
 * The one way to read XML: no document type is loaded and no entity of one is expanded. Very many names slow the parser
 * to a crawl, and it has no limits of its own, so they are kept here.
 */
public final class SafeXml {
    /** Reads from the start of an element to its end. */
    public interface ElementReader<T> {
        T read(XMLStreamReader xml) throws XMLStreamException;
    }

    private static final int MOST_ATTRIBUTES = 1000;
    private static final int MOST_NAMES = 1000;

    private SafeXml() {}

    /** Reads a document's root, and refuses one that has a DOCTYPE or is not well-formed. */
    public static <T> T read(InputStream in, ElementReader<T> root) {
        try {
            XMLStreamReader xml = reader(in);
            while (xml.next() != XMLStreamConstants.START_ELEMENT) {
                if (xml.getEventType() == XMLStreamConstants.DTD) {
                    throw Refusal.invalid("", "the XML document must not have a DOCTYPE");
                }
            }
            T result = root.read(xml);
            while (xml.hasNext()) {
                xml.next();
            }
            return result;
        } catch (XMLStreamException | RuntimeException e) {
            throw e instanceof Refusal refusal ? refusal : malformed(e);
        }
    }

    public static XMLStreamReader reader(InputStream in) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        return new NameLimit(factory.createXMLStreamReader(new AttributeLimit(in)));
    }

    /** The parser reports some faults in a text only when the text is asked for, and then unchecked. */
    private static Refusal malformed(Exception failure) {
        int line = failure instanceof XMLStreamException xml && xml.getLocation() != null
                ? xml.getLocation().getLineNumber()
                : 1;
        String cause = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
        return Refusal.invalid(Fault.inFile(
                Math.max(1, line), null, "the document is cut off, or not well-formed XML: " + Faults.quote(cause)));
    }

    private static final class NameLimit extends StreamReaderDelegate {
        private final Set<String> names = new HashSet<>();

        NameLimit(XMLStreamReader xml) {
            super(xml);
        }

        @Override
        public int next() throws XMLStreamException {
            int event = super.next();
            if (event == START_ELEMENT) {
                names.add(getLocalName());
                for (int i = 0; i < getAttributeCount(); i++) {
                    names.add(getAttributeLocalName(i));
                }
                for (int i = 0; i < getNamespaceCount(); i++) {
                    names.add("xmlns:" + getNamespacePrefix(i));
                }
            } else if (event == PROCESSING_INSTRUCTION) {
                names.add(getPITarget());
            }
            if (names.size() > MOST_NAMES) {
                throw Refusal.invalid("", "the XML has more than " + MOST_NAMES + " different names");
            }
            return event;
        }
    }

    /** The parser takes a tag in one go, so the quoted values in each are counted on their way to it. */
    private static final class AttributeLimit extends InputStream {
        private final InputStream in;
        private boolean inTag;
        private int openQuote;
        private int attributes;

        AttributeLimit(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            int next = in.read();
            see(next);
            return next;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            for (int i = 0; i < count; i++) {
                see(buffer[offset + i]);
            }
            return count;
        }

        private void see(int next) {
            if (next == '<') {
                inTag = true;
                openQuote = 0;
                attributes = 0;
            } else if (openQuote != 0) {
                openQuote = next == openQuote ? 0 : openQuote;
            } else if (next == '>') {
                inTag = false;
            } else if (inTag && (next == '"' || next == '\'')) {
                openQuote = next;
                if (++attributes > MOST_ATTRIBUTES) {
                    throw Refusal.invalid("", "the XML has a tag with more than " + MOST_ATTRIBUTES + " attributes");
                }
            }
        }
    }
}
