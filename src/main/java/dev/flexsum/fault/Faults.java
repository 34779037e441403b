package dev.flexsum.fault;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** Collects the faults of one input, so that the caller hears of all of them at once. Not thread-safe. */
public final class Faults {
    private static final int MOST_LISTED = 1000;
    private static final int LONGEST_QUOTE = 80;

    private final List<Fault> listed = new ArrayList<>();
    private final Faults root;
    private final String pointer;
    private final int mostListed;
    private int count;

    public Faults() {
        this("", MOST_LISTED);
    }

    private Faults(String pointer, int mostListed) {
        this.root = this;
        this.pointer = pointer;
        this.mostListed = mostListed;
    }

    private Faults(Faults root, String pointer) {
        this.root = root;
        this.pointer = pointer;
        this.mostListed = root.mostListed;
    }

    /** A view that reports into the same list, one member deeper. */
    public Faults at(String member) {
        return new Faults(root, pointer + "/" + member.replace("~", "~0").replace("/", "~1"));
    }

    public Faults at(int index) {
        return new Faults(root, pointer + "/" + index);
    }

    /** A collector of its own at this place, for a part that can be left out. It lists only the first fault. */
    public Faults apart() {
        return new Faults(pointer, 1);
    }

    /** This view's place. */
    public String pointer() {
        return pointer;
    }

    /** Reports a fault at this view's place. */
    public void add(String detail) {
        add(Fault.at(pointer, detail));
    }

    public void add(Fault fault) {
        if (root.count++ < mostListed) {
            root.listed.add(fault);
        }
    }

    /** How many faults the whole input has so far. */
    public int count() {
        return root.count;
    }

    /** The first thousand faults of the whole input. */
    public List<Fault> list() {
        return List.copyOf(root.listed);
    }

    public void refuseIfAny() {
        if (count() > 0) {
            throw Refusal.invalid(list(), count());
        }
    }

    /** A user's text for a message: quoted, short and on one line. */
    public static String quote(String text) {
        String head = text.codePointCount(0, text.length()) > LONGEST_QUOTE
                ? text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "…"
                : text;
        return "'" + head.replaceAll("[\\p{Cc}\\p{Cs}]", "?") + "'";
    }

    /** A number for a message, to six digits. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(6)).stripTrailingZeros();
        return Math.abs(rounded.scale()) > 12 ? rounded.toString() : rounded.toPlainString();
    }
}
