package dev.flexsum.web.formats;

import dev.flexsum.testing.Answer;
import java.util.List;
import java.util.stream.Stream;

/** Writes IEEE 2030.5 documents in short, and reads the answers to them. */
final class Documents {
    private Documents() {}

    /** Quantities are written as {@code name=VALUEeMULTIPLIER}, and states as {@code nameStatus:VALUE}. */
    static String sep(String root, String members) {
        String body = members.replaceAll(
                        "(\\w*PF\\w*)=(\\d+)e(-?\\d)",
                        "<$1><displacement>$2</displacement><multiplier>$3</multiplier></$1>")
                .replaceAll("(\\w+)=(-?\\d+)e(-?\\d)", "<$1><multiplier>$3</multiplier><value>$2</value></$1>")
                .replaceAll("(\\w+Status):(\\w+)", "<$1><dateTime>1</dateTime><value>$2</value></$1>");
        return "<%s xmlns=\"urn:ieee:std:2030.5:ns\">%s</%1$s>".formatted(root, body);
    }

    static List<Double> fields(Answer answer, String... names) {
        return Stream.of(names)
                .map(name -> answer.ok().path("device").path(name).asDouble(Double.NaN))
                .toList();
    }

    static List<String> notes(Answer answer) {
        return Uploads.texts(answer.ok().path("notes"));
    }
}
