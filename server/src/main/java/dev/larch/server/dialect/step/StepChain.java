package dev.larch.server.dialect.step;

import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Dialect;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Routes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A dialect: the steps that lead from its version to 7.10. A request passes through all, and its reply back. */
public record StepChain(List<Step> steps, Conventions conventions) implements Dialect {
    /** That of 7.10 itself. */
    public static final StepChain EMPTY = new StepChain(List.of(), Conventions.NATIVE);

    /** The dialect of the version whose step leads to this one. */
    public StepChain after(Step first) {
        return new StepChain(Stream.concat(Stream.of(first), steps.stream()).toList(), first.conventions(conventions));
    }

    @Override
    public RawRequest beforeRouting(RawRequest request) {
        RawRequest rewritten = request;
        for (Step step : steps) {
            rewritten = step.beforeRouting(rewritten);
        }
        return rewritten;
    }

    @Override
    public Routes.@Nullable Route ownRoute(RawRequest request) {
        for (Step step : steps) {
            Routes.Route route = step.ownRoute(request);
            if (route != null) {
                return route;
            }
        }
        return null;
    }

    @Override
    public Reply serve(Request request) {
        return new Translation(request.withConventions(conventions), steps).serve();
    }
}
