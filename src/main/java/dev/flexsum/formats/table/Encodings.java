package dev.flexsum.formats.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds a text file's encoding: from its byte-order mark, the caller's word, or its bytes. Text that is not Unicode is
 * taken as Windows-1252, with a note, only if it then reads as a Western language does. No code page marks itself.
 */
final class Encodings {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final char UNDECODABLE = '�';
    /** In the middle of a word these are letters of another code page, such as the ł, ą and ź of Windows-1250. */
    private static final String NOT_IN_WORDS = "£¥¹³¼½¾¿¯Ÿ¡¢¤¦¨©ª¬±¶¸÷ƒ†‡ˆ‰˜";

    private Encodings() {}

    static Charset detect(Path file, @Nullable Charset given, Notes notes) throws IOException {
        Optional<Charset> stated = marked(file).or(() -> Optional.ofNullable(given));
        Charset charset = stated.orElse(UTF_8);
        if (decodes(file, charset)) {
            return charset;
        }
        Survey survey = survey(file, charset);
        if (stated.isPresent() || survey.decoded >= survey.undecodable) {
            throw refusal(survey.undecodableLine, "has bytes that are not " + charset);
        }
        Survey western = survey(file, WESTERN);
        int line = western.undecodableLine > 0 ? western.undecodableLine : western.foreignLine;
        if (line > 0) {
            throw refusal(line, "is not UTF-8, and does not read as Western European text either");
        }
        notes.add("the file is not UTF-8 and was read as windows-1252; if letters look wrong, give encoding");
        return WESTERN;
    }

    /** The file's text after its byte-order mark. */
    static BufferedReader open(Path file, Charset charset) throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(Files.newInputStream(file), charset));
        reader.mark(1);
        if (reader.read() != 0xFEFF) {
            reader.reset();
        }
        return reader;
    }

    /** By a byte-order mark, or by the zero bytes that UTF-16 gives to plain letters. */
    private static Optional<Charset> marked(Path file) throws IOException {
        String start;
        try (InputStream in = Files.newInputStream(file)) {
            start = HexFormat.of().formatHex(in.readNBytes(4));
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Optional.of(Charset.forName("UTF-32"));
        } else if (start.matches("fffe.*|..00..00")) {
            return Optional.of(UTF_16LE);
        } else if (start.matches("feff.*|00..00..")) {
            return Optional.of(UTF_16BE);
        }
        return start.startsWith("efbbbf") ? Optional.of(UTF_8) : Optional.empty();
    }

    private static boolean decodes(Path file, Charset charset) throws IOException {
        try (Reader strict = Files.newBufferedReader(file, charset)) {
            strict.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private static Survey survey(Path file, Charset charset) throws IOException {
        Survey survey = new Survey();
        try (Reader reader = open(file, charset)) {
            char[] buffer = new char[8192];
            for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    survey.see(buffer[i]);
                }
            }
        }
        return survey;
    }

    private static Refusal refusal(int line, String cause) {
        return Refusal.invalid(Fault.inFile(
                line, null, cause + ". Save the file as UTF-8, or give its encoding, as in encoding=windows-1250"));
    }

    /** What a file's characters beyond ASCII look like in one encoding. A line of 0 means none. */
    private static final class Survey {
        private int line = 1;
        private char previous;
        private int run;
        private long decoded;
        private long undecodable;
        private int undecodableLine;
        private int foreignLine;

        void see(char c) {
            if (c == '\r' || (c == '\n' && previous != '\r')) {
                line++;
            } else if (c == UNDECODABLE) {
                undecodableLine = undecodable++ == 0 ? line : undecodableLine;
            } else if (c > 127) {
                decoded++;
            }
            run = c > 127 ? run + 1 : 0;
            boolean oddInWord = previous > 127 && Character.isLetter(c) && NOT_IN_WORDS.indexOf(previous) >= 0;
            if (foreignLine == 0 && (run > 3 || oddInWord)) {
                foreignLine = line;
            }
            previous = c;
        }
    }
}
