package dev.flexsum.testing;

import java.util.List;

/** The databases that the service runs on. */
public enum DatabaseKind {
    H2,
    POSTGRESQL;

    private static final class OnPostgres {
        static final Api INSTANCE = Api.start(POSTGRESQL.newDatabase().toArray(String[]::new));
    }

    /** The shared instance on this kind of database. */
    public Api api() {
        return this == H2 ? Api.shared() : OnPostgres.INSTANCE;
    }

    /** The arguments that point the service to a new, empty database. */
    public List<String> newDatabase() {
        return this == H2
                ? List.of("--flexsum.data-dir=" + TestDirectories.create("data"))
                : Postgres.newDatabase().settings();
    }
}
