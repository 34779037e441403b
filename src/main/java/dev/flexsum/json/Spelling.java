package dev.flexsum.json;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Helps with a name that is not known. */
public final class Spelling {
    private static final int LONGEST_COMPARED = 60;

    private Spelling() {}

    /** A phrase that offers the nearest known name or, where none is near, all of them. */
    public static String hint(String given, Collection<String> known) {
        String word =
                given.substring(0, Math.min(given.length(), LONGEST_COMPARED)).toLowerCase(Locale.ROOT);
        return known.stream()
                .filter(name -> isNear(word, name.toLowerCase(Locale.ROOT)))
                .min(Comparator.comparingInt(name -> edits(word, name.toLowerCase(Locale.ROOT))))
                .map(name -> "did you mean '" + name + "'?")
                .orElseGet(() -> "known are " + String.join(", ", known));
    }

    private static boolean isNear(String word, String name) {
        return (word.length() > 3 && name.startsWith(word)) || edits(word, name) <= Math.max(1, name.length() / 4);
    }

    /** Levenshtein's distance. */
    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[to.length()];
    }
}
