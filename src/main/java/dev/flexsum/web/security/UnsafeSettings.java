package dev.flexsum.web.security;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Settings under which the service will not start. */
final class UnsafeSettings extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String danger;
    private final String remedy;

    UnsafeSettings(String danger, String remedy) {
        super(danger + " " + remedy);
        this.danger = danger;
        this.remedy = remedy;
    }

    /** Prints the danger and the remedy in place of a stack trace. */
    static final class Report extends AbstractFailureAnalyzer<UnsafeSettings> {
        @Override
        protected FailureAnalysis analyze(Throwable failure, UnsafeSettings cause) {
            return new FailureAnalysis(cause.danger, cause.remedy, cause);
        }
    }
}
