package dev.flexsum.formats.der;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.SafeXml;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An element of a small XML document, by its local name: drafts and editions of the standard differ in namespace. */
record XmlElement(String name, String text, List<XmlElement> children) {
    private static final int DEEPEST = 16;

    static XmlElement read(byte[] bytes) {
        return SafeXml.read(new ByteArrayInputStream(bytes), xml -> read(xml, 1));
    }

    private static XmlElement read(XMLStreamReader xml, int depth) throws XMLStreamException {
        if (depth > DEEPEST) {
            throw Refusal.tooLarge("document-too-large", "elements may be nested at most " + DEEPEST + " deep");
        }
        String name = xml.getLocalName();
        StringBuilder text = new StringBuilder();
        List<XmlElement> children = new ArrayList<>();
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()) {
                children.add(read(xml, depth + 1));
            } else if (xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA) {
                text.append(xml.getText());
            }
        }
        return new XmlElement(name, text.toString().strip(), children);
    }

    Optional<XmlElement> child(String childName) {
        return children.stream().filter(child -> child.name.equals(childName)).findFirst();
    }

    /** The whole number in a child that must be there; nothing after a fault. */
    Optional<Long> member(String childName, long least, long most, Faults at) {
        if (child(childName).isEmpty()) {
            at.at(childName).add("is required");
        }
        return child(childName).flatMap(child -> child.whole(least, most, at.at(childName)));
    }

    Optional<Long> whole(long least, long most, Faults at) {
        Optional<Long> value = Optional.of(text)
                .filter(digits -> digits.matches("[-+]?\\d{1,12}"))
                .map(Long::valueOf)
                .filter(number -> number >= least && number <= most);
        if (value.isEmpty()) {
            at.add("must be a whole number from " + least + " to " + most + ", not " + Faults.quote(text));
        }
        return value;
    }

    Optional<Long> bitmap(int bytes, Faults at) {
        if (!text.matches("\\p{XDigit}{1," + 2 * bytes + "}")) {
            at.add("must be " + (bytes == 1 ? "one byte" : "up to " + bytes + " bytes") + " in hexadecimal, not "
                    + Faults.quote(text));
            return Optional.empty();
        }
        return Optional.of(Long.parseLong(text, 16));
    }
}
