package dev.larch.server.rest;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a dialect tells a handler through the {@link Request}, because it cannot say it by rewriting. A bulk request and
 * its reply are too large to pass through a tree of JSON, and a write has no place for the settings of an index that it
 * creates.
 *
 * @param indexDefaults the settings of an index that the request creates, below those of any template
 * @param oldRequests takes what Elasticsearch took before 7.0: a version of its own as a condition, names with an
 *     underscore in bulk actions and multi-gets, and {@code fields}
 * @param updateBody rewrites the body of each update, also within a bulk request, into the native form
 * @param renderedSearch rewrites the search that a template gives into the native form
 * @param tables how the {@code _cat} table is laid out; null for its own way
 */
public record Conventions(
        Settings indexDefaults,
        boolean oldRequests,
        ReplyStyle replies,
        UnaryOperator<JsonObject> updateBody,
        UnaryOperator<JsonObject> renderedSearch,
        @Nullable CatLayout tables) {
    public static final Conventions NATIVE = new Conventions(
            Settings.EMPTY, false, ReplyStyle.TYPED, UnaryOperator.identity(), UnaryOperator.identity(), null);

    /** The shape of the replies about documents. */
    public enum ReplyStyle {
        /** {@code created} and {@code found} in place of {@code result}, and no sequence numbers. */
        FLAGS,
        TYPED,
        /** No {@code _type}. */
        TYPELESS
    }

    /** Lays settings over the defaults so far. */
    public Conventions withIndexDefaults(Settings more) {
        return new Conventions(
                indexDefaults.updatedWith(more), oldRequests, replies, updateBody, renderedSearch, tables);
    }

    public Conventions withOldRequests() {
        return new Conventions(indexDefaults, true, replies, updateBody, renderedSearch, tables);
    }

    public Conventions withReplies(ReplyStyle style) {
        return new Conventions(indexDefaults, oldRequests, style, updateBody, renderedSearch, tables);
    }

    /** The change comes before those so far, as an older version's does. */
    public Conventions withEarlierUpdateChange(UnaryOperator<JsonObject> change) {
        UnaryOperator<JsonObject> both = body -> updateBody.apply(change.apply(body));
        return new Conventions(indexDefaults, oldRequests, replies, both, renderedSearch, tables);
    }

    public Conventions withRenderedSearch(UnaryOperator<JsonObject> change) {
        return new Conventions(indexDefaults, oldRequests, replies, updateBody, change, tables);
    }

    public Conventions withTables(CatLayout layout) {
        return new Conventions(indexDefaults, oldRequests, replies, updateBody, renderedSearch, layout);
    }

    /** A field that is not stored is read from the source, as in the versions that reply with flags. */
    public boolean fieldsFromSource() {
        return replies == ReplyStyle.FLAGS;
    }

    public void warnOfTypes(String message) {
        if (!oldRequests) {
            RequestScope.warn("[types removal] Specifying types in " + message);
        }
    }

    public void warnOfRemoved(String name) {
        if (replies != ReplyStyle.FLAGS) {
            RequestScope.warn("[" + name + "] is not part of Elasticsearch's API since 5.0, but Larch supports it");
        }
    }
}
