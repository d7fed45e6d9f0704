package dev.larch.server.dialect.step;

import dev.larch.server.rest.Reply;
import java.util.function.Function;

/** What a {@link Step} says of one operation. */
public sealed interface Treatment {
    /** All that differs is in the step's conventions, which the handler follows. */
    Treatment BY_CONVENTIONS = translated(Translation::serve);

    /** The next version lacks it, so the handler of the step's own route turns it into requests that it has. */
    Treatment BY_OWN_ROUTE = translated(Translation::serve);

    /** The rule rewrites the request, calls {@link Translation#serve} and reshapes the reply. */
    static Treatment translated(Function<Translation, Reply> rule) {
        return new Translated(rule);
    }

    Reply apply(Translation call);

    /** The operation is handed on as it is. */
    enum Untouched implements Treatment {
        /** The version has it in the same form as the next one, but for what {@link Step#around} does to all. */
        SAME,
        /** The version does not have it. Its clients may still use it wherever it is routed, in the next version's form. */
        ABSENT;

        @Override
        public Reply apply(Translation call) {
            return call.serve();
        }
    }

    /** The version has the operation in another form than the next one. */
    record Translated(Function<Translation, Reply> rule) implements Treatment {
        @Override
        public Reply apply(Translation call) {
            return rule.apply(call);
        }
    }
}
