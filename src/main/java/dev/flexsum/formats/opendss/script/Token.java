package dev.flexsum.formats.opendss.script;

/**
 * A word of a script, or a {@code name=value} pair.
 *
 * @param name empty where the value is given by its position
 * @param text without its quotes or brackets
 */
public record Token(String name, String text, boolean quoted) {}
