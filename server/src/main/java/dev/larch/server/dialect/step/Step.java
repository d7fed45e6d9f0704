package dev.larch.server.dialect.step;

import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Routes;
import org.jspecify.annotations.Nullable;

/**
 * The differences between one version of the API and the next one towards 7.10. A step knows nothing of the versions
 * beyond that: it hands a request on, and gets the reply back, in the next one's form. One instance serves all threads.
 */
public interface Step {
    /** The version's table. Write it as a switch without a default, so that a new operation cannot be overlooked. */
    Treatment treatment(Operation operation);

    /** This version's conventions, given those of the next. */
    Conventions conventions(Conventions next);

    /** What holds for every operation, whatever its treatment. It ends by applying that treatment. */
    Reply around(Translation call, Treatment treatment);

    /** Runs before routing, on the event loop, so it must be cheap: it may change the path or the content type. */
    default RawRequest beforeRouting(RawRequest request) {
        return request;
    }

    /** The route of an endpoint that the next version lacks. */
    default Routes.@Nullable Route ownRoute(RawRequest request) {
        return null;
    }
}
