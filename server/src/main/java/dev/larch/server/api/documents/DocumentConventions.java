package dev.larch.server.api.documents;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonObject;
import dev.larch.server.rest.Reply;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * How the document APIs are spoken. A dialect sets this instead of rewriting bodies, because a bulk request and its
 * reply are too large to pass through a tree of JSON.
 *
 * @param oldRequests takes what Elasticsearch took before 7.0: a version of its own as a condition, names with an
 *     underscore in bulk actions and multi-gets, and {@code fields}
 * @param updateBody rewrites the body of each update, also within a bulk request, into the native form
 */
public record DocumentConventions(boolean oldRequests, ReplyStyle replies, UnaryOperator<JsonObject> updateBody) {
    public static final DocumentConventions NATIVE =
            new DocumentConventions(false, ReplyStyle.TYPED, UnaryOperator.identity());

    private static final ScopedValue<DocumentConventions> CURRENT = ScopedValue.newInstance();

    /** The shape of replies. */
    public enum ReplyStyle {
        /** {@code created} and {@code found} in place of {@code result}, and no sequence numbers. */
        FLAGS,
        TYPED,
        /** No {@code _type}. */
        TYPELESS
    }

    /** Runs a handler under these conventions. Other endpoints than those for documents ignore them. */
    public Reply apply(Supplier<Reply> handler) {
        return ScopedValue.where(CURRENT, this).call(handler::get);
    }

    public static DocumentConventions current() {
        return CURRENT.orElse(NATIVE);
    }

    /** A field that is not stored is read from the source, as in the versions that reply with flags. */
    boolean fieldsFromSource() {
        return replies == ReplyStyle.FLAGS;
    }

    void warnOfTypes(String message) {
        if (!oldRequests) {
            RequestScope.warn("[types removal] Specifying types in " + message);
        }
    }

    void warnOfRemoved(String name) {
        if (replies != ReplyStyle.FLAGS) {
            RequestScope.warn("[" + name + "] is not part of Elasticsearch's API since 5.0, but Larch supports it");
        }
    }
}
