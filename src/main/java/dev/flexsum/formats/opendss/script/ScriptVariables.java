package dev.flexsum.formats.opendss.script;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The values of {@code var @name=value}. A variable stands for a whole word, or for what precedes its first dot. */
public final class ScriptVariables implements UnaryOperator<Token> {
    private static final int MOST = 10_000;

    private final Map<String, Token> values = new HashMap<>();
    private final Allowance count = new Allowance(MOST, "the scripts define more than 10,000 variables");
    private final Allowance work;

    public ScriptVariables(Allowance work) {
        this.work = work;
    }

    public void define(Token token) {
        if (values.put(token.name().toLowerCase(Locale.ROOT), token) == null) {
            count.spend(1);
        }
    }

    @Override
    public Token apply(Token token) {
        String text = token.text();
        if (!text.startsWith("@")) {
            return token;
        }
        int end = text.contains(".") ? text.indexOf('.') : text.length();
        Token value = values.get(text.substring(0, end).toLowerCase(Locale.ROOT));
        if (value == null) {
            return token;
        }
        work.spend(value.text().length());
        return new Token(token.name(), value.text() + text.substring(end), value.quoted() || token.quoted());
    }
}
