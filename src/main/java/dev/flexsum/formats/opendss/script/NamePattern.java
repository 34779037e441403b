package dev.flexsum.formats.opendss.script;

import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The regular expression of a batch edit. Every character that a match reads is paid for, so none can run for long. */
public final class NamePattern {
    private static final int LONGEST = 500;
    private static final int MOST_BRANCHES = 4;

    /** What could loop or branch without reading: counted repeats, look-arounds, and assertions that repeat. */
    private static final Pattern UNMETERED = Pattern.compile("\\{|\\(\\?|\\\\[a-zA-Z0-9&&[^dDwWsS]]|(?<!\\[)[$^][*+?]");

    private final Pattern pattern;
    private final Allowance work;
    private final long workPerRead;

    public NamePattern(String expression, Argument source) {
        long groups = expression.chars().filter(c -> c == '(').count();
        long bars = expression.chars().filter(c -> c == '|').count();
        if (expression.length() > LONGEST
                || groups > MOST_BRANCHES
                || (groups > 1 && bars > MOST_BRANCHES)
                || UNMETERED.matcher(expression).find()) {
            throw source.refuse("is too intricate a pattern; use several simpler ones");
        }
        try {
            pattern = Pattern.compile(expression, Pattern.CASE_INSENSITIVE);
        } catch (PatternSyntaxException e) {
            throw source.refuse("is not a regular expression: " + e.getDescription());
        }
        work = source.statement().files().work();
        workPerRead = 1 + groups * (1 + bars);
    }

    /** Anywhere in the name. */
    public boolean matches(String name) {
        work.spend(workPerRead * name.length());
        return pattern.matcher(new Metered(name)).find();
    }

    private final class Metered implements CharSequence {
        private final String text;

        Metered(String text) {
            this.text = text;
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public char charAt(int index) {
            work.spend(workPerRead);
            return text.charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.substring(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
