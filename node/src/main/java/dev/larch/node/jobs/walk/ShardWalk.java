package dev.larch.node.jobs.walk;

import dev.larch.common.concurrent.Ticker;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.readers.ShardSearcher;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** One job's walk over a fixed view of one shard. Its slices may read side by side. */
final class ShardWalk implements AutoCloseable {
    private static final int MAX_PAGE_BYTES = 8 << 20;
    /** Finding the next documents may touch every block of a sorted index, so it is done for many pages at once. */
    private static final int LOOK_AHEAD = 20_000;

    private final ShardSearcher view;
    private final MatchedDocuments matches;
    private final Duration keepAlive;
    private final Ticker ticker;
    private final Set<String> extraFields;
    private final Map<Integer, Ahead> aheadBySlice = new ConcurrentHashMap<>();
    private final ReadWriteLock closing = new ReentrantReadWriteLock();
    private volatile long lastUsedNanos;
    private boolean closed;

    /** The documents of a slice that follow a position. */
    private record Ahead(long position, List<MatchedDocuments.Match> documents) {}

    ShardWalk(ShardSearcher view, MatchedDocuments matches, Duration keepAlive, Ticker ticker) {
        this.view = view;
        this.matches = matches;
        this.keepAlive = keepAlive;
        this.ticker = ticker;
        this.lastUsedNanos = ticker.nanos();
        this.extraFields = FoundDocument.extraFields(view.schema().mapping());
    }

    ShardId shard() {
        return view.shardId();
    }

    boolean isIdle() {
        return ticker.nanos() - lastUsedNanos > keepAlive.toNanos();
    }

    Walks.Page read(Walks.ReadPage request, long nowMillis) throws IOException {
        closing.readLock().lock();
        try {
            return closed ? Walks.Page.LOST : page(request, nowMillis);
        } finally {
            lastUsedNanos = ticker.nanos();
            closing.readLock().unlock();
        }
    }

    private Walks.Page page(Walks.ReadPage request, long nowMillis) throws IOException {
        Ahead ahead = aheadBySlice.get(request.slice());
        if (ahead == null
                || ahead.position() != request.position()
                || ahead.documents().size() < request.count()) {
            int count = Math.max(request.count(), LOOK_AHEAD / matches.counts().length);
            ahead = new Ahead(request.position(), matches.next(request.slice(), request.position(), count));
        }
        StoredDocuments stored = StoredDocuments.sequential(view.reader());
        List<SourceDocument> documents = new ArrayList<>();
        long position = request.position();
        long bytes = 0;
        int taken = 0;
        while (taken < Math.min(request.count(), ahead.documents().size()) && bytes < MAX_PAGE_BYTES) {
            MatchedDocuments.Match match = ahead.documents().get(taken++);
            SourceDocument document = read(stored, match, request.withSource());
            assert match.seqNo() > position : "a walk goes back from " + position + " to " + match.seqNo();
            position = match.seqNo();
            bytes += document.source() == null ? 0 : document.source().length;
            if (document.extras().expiresAt() > nowMillis) {
                documents.add(document);
            }
        }
        aheadBySlice.put(
                request.slice(),
                new Ahead(
                        position,
                        ahead.documents().subList(taken, ahead.documents().size())));
        return new Walks.Page(false, documents, position, taken, bytes >= MAX_PAGE_BYTES);
    }

    private SourceDocument read(StoredDocuments stored, MatchedDocuments.Match match, boolean withSource) {
        StoredDocument document = stored.read(match.document(), withSource, extraFields);
        DocumentVersion numbers = stored.numbers(match.document());
        return new SourceDocument(
                view.shardId().indexName(),
                document.type(),
                document.id(),
                document.routing(),
                new FoundDocument(numbers, document).extras(),
                numbers.version(),
                numbers.seqNo(),
                numbers.primaryTerm(),
                document.source());
    }

    @Override
    public void close() {
        closing.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                view.close();
            }
        } finally {
            closing.writeLock().unlock();
        }
    }
}
