package dev.larch.node.jobs.feed;

import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.node.jobs.progress.Place;
import dev.larch.node.jobs.walk.SourceDocument;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes documents from a scroll: on a remote server, or here when the job asks for an order of its own. */
public final class ScrollFeed implements DocumentFeed {
    private final Scroller scroller;
    private final ScrollAudit audit;
    private final Predicate<SourceDocument> wanted;
    private final List<Place> places;
    private final Clock clock;
    private final Scheduler scheduler;
    private final Deque<SourceDocument> waiting = new ArrayDeque<>();
    private @Nullable String scrollId;
    private boolean exhausted;

    /** The three requests of a scroll. The first two return the JSON of a search reply. */
    public interface Scroller {
        JsonObject start();

        /** Never asks twice by itself: the first request may have moved the scroll on. */
        JsonObject next(String scrollId);

        void clear(String scrollId);
    }

    public ScrollFeed(
            Scroller scroller,
            ScrollAudit audit,
            Predicate<SourceDocument> wanted,
            List<Place> places,
            Clock clock,
            Scheduler scheduler) {
        this.scroller = scroller;
        this.audit = audit;
        this.wanted = wanted;
        this.places = places;
        this.clock = clock;
        this.scheduler = scheduler;
    }

    @Override
    public Batch next(int count) {
        Backoff backoff = new Backoff(scheduler);
        Long total = null;
        while (waiting.isEmpty() && !exhausted) {
            String id = scrollId;
            JsonObject reply = backoff.read(() -> id == null ? scroller.start() : scroller.next(id));
            take(reply);
            total = id == null ? Long.valueOf(audit.total()) : total;
        }
        List<SourceDocument> documents = new ArrayList<>();
        while (documents.size() < count && !waiting.isEmpty()) {
            documents.add(waiting.remove());
        }
        return new Batch(documents, documents.size(), places, total, backoff.retries());
    }

    private void take(JsonObject reply) {
        scrollId = reply.fields("reply").string("_scroll_id", Objects.requireNonNullElse(scrollId, ""));
        List<Json> hits = audit.accept(reply);
        exhausted = audit.hasEnded();
        hits.stream().map(hit -> read(hit.asObject("hit"))).filter(wanted).forEach(waiting::add);
    }

    private SourceDocument read(JsonObject hit) {
        try {
            return documentOf(hit);
        } catch (LarchException failure) {
            throw failure.code()
                    .error("the document " + ScrollPages.nameOf(hit) + " cannot be read: " + failure.reason());
        }
    }

    /** Servers before 2.0 put the metadata under {@code fields}; later ones put it in the hit. */
    private SourceDocument documentOf(JsonObject json) {
        JsonFields hit = json.object("fields").deepMerge(json).fields("hit");
        Long timeToLive = hit.longValue("_ttl");
        JsonObject source = hit.object("_source");
        return new SourceDocument(
                hit.requiredString("_index"),
                hit.string("_type", DocumentKey.DEFAULT_TYPE),
                hit.requiredString("_id"),
                hit.string("_routing"),
                new DocumentExtras(
                        hit.string("_parent"),
                        hit.longValue("_timestamp"),
                        timeToLive == null ? DocumentExtras.NEVER : clock.millis() + timeToLive),
                hit.longValue("_version", -1),
                hit.longValue("_seq_no", -1),
                hit.longValue("_primary_term", 0),
                source == null ? null : JsonText.bytes(source));
    }

    @Override
    public void close() {
        if (scrollId != null && !scrollId.isEmpty()) {
            scroller.clear(scrollId);
        }
    }
}
