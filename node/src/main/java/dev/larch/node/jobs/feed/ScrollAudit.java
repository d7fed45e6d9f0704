package dev.larch.node.jobs.feed;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.node.search.SearchResponse;
import java.util.List;

/**
 * Checks that the pages of one scroll add up to all that its search matched. A server moves a scroll on as it answers,
 * so a reply that is lost on the way leaves a gap that only the count shows.
 */
public final class ScrollAudit {
    private static final int INCOMPLETE = 500;

    private final boolean terminatesEarly;
    private boolean started;
    private boolean ended;
    private boolean exact;
    private long total;
    private long read;

    /** @param terminatesEarly whether the search has asked for that, with {@code terminate_after} */
    public ScrollAudit(boolean terminatesEarly) {
        this.terminatesEarly = terminatesEarly;
    }

    /** Returns the hits of the next page, and throws if the scroll is not whole. */
    public List<Json> accept(JsonObject page) {
        requireEveryShard(page);
        if (!started) {
            begin(page);
        }
        List<Json> hits = page.object("hits").fields("hits").list("hits");
        if (terminatesEarly) {
            // Some servers apply the limit afresh to each page, and so go on past their total.
            hits = hits.subList(0, Math.clamp(total - read, 0, hits.size()));
        }
        read += hits.size();
        if (exact && read > total) {
            throw incomplete("it gave " + read + " documents but counted " + total + ", so a page was repeated");
        }
        ended = hits.isEmpty() || page.fields("page").string("_scroll_id", "").isEmpty();
        if (ended && read + page.fields("page").longValue(SearchResponse.EXPIRED, 0) < total) {
            throw incomplete("it gave " + read + " of " + total + " documents, so a page was lost");
        }
        return hits;
    }

    /** Whether the last page has been accepted. */
    public boolean hasEnded() {
        return ended;
    }

    /** How many documents the first page counted. */
    public long total() {
        return total;
    }

    /** Later pages of a whole scroll say {@code terminated_early} too, so only the first is believed. */
    private void begin(JsonObject page) {
        started = true;
        if (!terminatesEarly && page.fields("page").bool("terminated_early", false)) {
            throw incomplete("its search terminated early");
        }
        Json counted = page.object("hits").fields("hits").required("total");
        if (counted instanceof JsonObject object) {
            JsonFields fields = object.fields("total");
            total = fields.longValue("value", 0);
            exact = fields.string("relation", "eq").equals("eq");
        } else {
            total = counted.asLong("total");
            exact = total >= 0;
        }
    }

    /** Elasticsearch counts a shard that has no copy neither as successful nor as failed. */
    private static void requireEveryShard(JsonObject page) {
        JsonFields shards = page.object("_shards").fields("_shards");
        int asked = shards.integer("total", 0);
        int answered = shards.integer("successful", asked);
        List<Json> failures = shards.list("failures");
        if (answered < asked || shards.integer("failed", 0) > 0 || !failures.isEmpty()) {
            String why = failures.isEmpty() ? "" : "; the first failure is " + failures.getFirst();
            throw incomplete(answered + " of its " + asked + " shards answered" + why)
                    .with("failed_shards", failures);
        }
        if (page.fields("page").bool("timed_out", false)) {
            throw incomplete("its search timed out");
        }
    }

    private static LarchException incomplete(String why) {
        return ErrorCode.SEARCH_PHASE_EXECUTION
                .error("the source cannot be read whole: " + why)
                .withStatus(INCOMPLETE);
    }
}
