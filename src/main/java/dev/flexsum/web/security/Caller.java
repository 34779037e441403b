package dev.flexsum.web.security;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

/** Who sent a request, and what they may do. */
public final class Caller {
    private static final Caller NOBODY = new Caller("anonymous", Set.of(), Set.of());

    private final String name;
    private final Set<AccessScope> scopes;
    private final @Nullable Set<String> fleets;

    /** @param fleets null for all of them */
    Caller(String name, Set<AccessScope> scopes, @Nullable Set<String> fleets) {
        this.name = name;
        this.scopes = Set.copyOf(scopes);
        this.fleets = fleets == null ? null : Set.copyOf(fleets);
    }

    /** The sender of the request that this thread is serving. Anywhere else, a caller who may do nothing. */
    public static Caller current() {
        return of(SecurityContextHolder.getContext().getAuthentication());
    }

    static Caller of(@Nullable Authentication authentication) {
        return authentication != null && authentication.getPrincipal() instanceof Caller caller ? caller : NOBODY;
    }

    public boolean mayUse(String fleet) {
        return fleets == null || fleets.contains(fleet);
    }

    boolean has(AccessScope scope) {
        return scopes.contains(scope);
    }

    String name() {
        return name;
    }
}
