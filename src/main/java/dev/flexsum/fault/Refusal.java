package dev.flexsum.fault;

import java.util.List;

/** A request that gets no answer, for a reason that the caller can act on. The web layer makes a problem of it. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Why, in the broad terms that pick an HTTP status. */
    public enum Kind {
        INVALID,
        FORBIDDEN,
        NOT_FOUND,
        CONFLICT,
        STALE,
        TOO_LARGE,
        UNANSWERABLE,
        BUSY,
        UNAVAILABLE
    }

    private final Kind kind;
    private final String code;
    private final transient List<Fault> faults;

    public Refusal(Kind kind, String code, String detail, List<Fault> faults) {
        super(detail, null, false, false);
        this.kind = kind;
        this.code = code;
        this.faults = List.copyOf(faults);
    }

    public Refusal(Kind kind, String code, String detail) {
        this(kind, code, detail, List.of());
    }

    public static Refusal of(Kind kind, String code, Fault fault) {
        return of(kind, code, List.of(fault), 1);
    }

    /** Its detail is the first fault, and how many more there are. */
    public static Refusal of(Kind kind, String code, List<Fault> listed, int count) {
        String more = count > 1 ? " (and " + (count - 1) + " more)" : "";
        return new Refusal(kind, code, listed.get(0).describe() + more, listed);
    }

    public static Refusal invalid(String pointer, String detail) {
        return invalid(Fault.at(pointer, detail));
    }

    public static Refusal invalid(Fault fault) {
        return invalid(List.of(fault), 1);
    }

    /** The count is that of all faults, of which some may not be listed. */
    public static Refusal invalid(List<Fault> listed, int count) {
        return of(Kind.INVALID, "invalid-input", listed, count);
    }

    public static Refusal tooLarge(String code, String detail) {
        return new Refusal(Kind.TOO_LARGE, code, detail);
    }

    public static Refusal unanswerable(String code, String detail) {
        return new Refusal(Kind.UNANSWERABLE, code, detail);
    }

    /** Unanswerable because of one field of the request. */
    public static Refusal unanswerable(String code, String pointer, String detail) {
        return of(Kind.UNANSWERABLE, code, Fault.at(pointer, detail));
    }

    public Kind kind() {
        return kind;
    }

    /** Stable, for programs. */
    public String code() {
        return code;
    }

    /** For people. */
    public String detail() {
        return String.valueOf(getMessage());
    }

    public List<Fault> faults() {
        return faults;
    }
}
