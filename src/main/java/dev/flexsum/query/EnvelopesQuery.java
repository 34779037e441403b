package dev.flexsum.query;

import dev.flexsum.fault.Refusal;
import dev.flexsum.network.envelope.EnvelopeProblem;
import dev.flexsum.network.envelope.Fairness;
import dev.flexsum.network.envelope.OperatingEnvelopes;
import dev.flexsum.network.envelope.Sides;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.EnvelopesAnswer;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.EnvelopeSites;
import dev.flexsum.query.network.NetworkOptions;
import dev.flexsum.query.site.SiteTree;
import dev.flexsum.work.LazyList;
import java.util.List;

/**
 * What may each site draw and give, however the others use their own envelopes?
 *
 * @param maxKw stands in for a limit that a site lacks
 */
public record EnvelopesQuery(NetworkOptions network, Fairness fairness, Sides sides, double maxKw)
        implements Query<EnvelopesAnswer> {

    @Override
    public String route() {
        return "envelopes";
    }

    @Override
    public MemoryNeed memoryNeed() {
        return MemoryNeed.ONE_PASS;
    }

    @Override
    public EnvelopesAnswer answer(QueryContext context) {
        List<SiteTree> trees = context.participants().sites().trees();
        if (trees.isEmpty()) {
            throw Refusal.unanswerable(
                    "no-devices",
                    "envelopes are given to sites, and none of the query's devices is a site or behind one");
        }
        EnvelopeSites sites = new EnvelopeSites(context, network, maxKw);
        OperatingEnvelopes found = OperatingEnvelopes.of(
                new EnvelopeProblem(
                        sites.series(),
                        trees.stream().map(sites::describe).toList(),
                        network.limits(),
                        fairness,
                        sides),
                context.deadline(),
                context.memory(),
                () -> reportStep(context));
        return new EnvelopesAnswer(
                context.header(Method.EXACT.word()),
                new LazyList<>(
                        trees.size(),
                        s -> new EnvelopesAnswer.OperatingEnvelope(
                                sites.outermostOf(trees.get(s)).id(), found.importKw(s), found.exportKw(s))));
    }

    /** A step that is done counts as an iteration, which has neither a value nor a bound. */
    private static void reportStep(QueryContext context) {
        synchronized (context.progress()) {
            context.progress().iterated(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
        }
    }
}
