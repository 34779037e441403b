package dev.flexsum.formats.opendss.script;

import dev.flexsum.fault.Faults;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** One line of a script, in words. */
public record Statement(List<Token> tokens, ScriptPlace place, ScriptFiles files, ScriptVariables variables) {
    private static final int MOST_TOKENS = 2000;
    private static final int WORK_PER_TOKEN = 8;

    public static Statement parse(String line, ScriptPlace place, ScriptFiles files, ScriptVariables variables) {
        List<Token> tokens = new ArrayList<>();
        Tokenizer words = new Tokenizer(line);
        for (Token token = words.next(); token != null; token = words.next()) {
            if (tokens.size() == MOST_TOKENS) {
                throw place.refuse("a line may have at most " + MOST_TOKENS + " values outside of arrays");
            }
            if (!token.name().isEmpty()
                    && words.atDecimalComma()
                    && token.text().matches("[+-]?\\d+")) {
                throw place.refuse(Faults.quote(token.name()) + " seems to have a decimal comma; write a point");
            }
            if (tokens.isEmpty() && token.name().startsWith("~")) {
                tokens.add(new Token("", "~", false));
                token = new Token(token.name().substring(1), token.text(), token.quoted());
            }
            tokens.add(variables.apply(token));
        }
        return new Statement(tokens, place, files, variables);
    }

    /** Without its first words. */
    public Statement after(int count) {
        return with(tokens.subList(Math.min(count, tokens.size()), tokens.size()));
    }

    public Statement with(List<Token> others) {
        return new Statement(others, place, files, variables);
    }

    /** One of its words, which messages call by a label. */
    public Argument argument(int index, String label) {
        if (index >= tokens.size()) {
            throw place.refuse(label + " is missing");
        }
        return new Argument(label, tokens.get(index), this);
    }

    /**
     * Calls back with each value and the keyword that it sets: the one that it names, or else the one after the last.
     *
     * @param owner what messages call the thing that has these properties
     * @param othersAllowed whether a value with no known keyword is passed by, or refused
     */
    public void forEachProperty(
            Keywords keywords, String owner, boolean othersAllowed, BiConsumer<String, Argument> action) {
        int index = -1;
        for (int at = 0; at < tokens.size(); at++) {
            Token token = tokens.get(at);
            files.work().spend(WORK_PER_TOKEN + token.text().length());
            if (token.text().isEmpty()) {
                if (at + 1 < tokens.size() || !token.name().isEmpty()) {
                    files.notes().addItem("as in OpenDSS, a line is read only up to an empty value", place.describe());
                }
                return;
            }
            if (!token.name().isEmpty()) {
                index = keywords.indexOf(token.name());
            } else if (at == 0 || index >= 0) {
                index++;
            }
            Optional<String> keyword = keywords.at(index);
            if (keyword.isPresent()) {
                action.accept(keyword.get(), argument(at, keyword.get() + " of " + owner));
            } else if (!othersAllowed) {
                throw place.refuse(owner + " has no property "
                        + (token.name().isEmpty()
                                ? "left for " + Faults.quote(token.text())
                                : Faults.quote(token.name())));
            }
        }
    }
}
