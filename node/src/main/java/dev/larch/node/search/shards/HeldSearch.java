package dev.larch.node.search.shards;

import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Total;
import dev.larch.search.shard.QueryResult;
import dev.larch.search.shard.ShardQuery;
import dev.larch.search.shard.ShardSearch;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A search that keeps its view of a shard between calls: until its fetch, or for as long as its scroll lasts. */
final class HeldSearch {
    private final ShardSearcher view;
    private final ShardSearch search;
    private final ShardQuery query;
    private final ShardActivity activity;
    private final @Nullable String user = RequestScope.current().caller().user();
    private final AtomicInteger holders = new AtomicInteger(1);
    private final ReentrantLock turn = new ReentrantLock();
    private final ShardActivity.@Nullable Running scrollTimer;
    private volatile Duration keepAlive;
    private volatile long lastUsedMillis;
    private @Nullable Rank cursor;
    private @Nullable Total total;
    private float maxScore;
    private long fetched;

    /** Takes over the view. */
    HeldSearch(ShardSearcher view, ShardSearch search, ShardQuery query, ShardActivity activity, Duration keepAlive) {
        this.view = view;
        this.search = search;
        this.query = query;
        this.activity = activity;
        this.keepAlive = keepAlive;
        this.scrollTimer = query.scrolling() ? activity.begin(ShardActivity.Work.SCROLL, List.of()) : null;
    }

    ShardId shard() {
        return view.shardId();
    }

    long migratedAt() {
        return view.migratedAt();
    }

    ShardSearcher view() {
        return view;
    }

    ShardSearch search() {
        return search;
    }

    ShardQuery query() {
        return query;
    }

    ShardActivity activity() {
        return activity;
    }

    boolean belongsToCaller() {
        return Objects.equals(user, RequestScope.current().caller().user());
    }

    /** Every page of a scroll reports the total and the top score of the first. */
    void rememberFirstPage(QueryResult first) {
        total = first.total();
        maxScore = first.maxScore();
    }

    QueryResult nextPage(long nowMillis) throws IOException {
        QueryResult page = search.pageAfter(cursor, nowMillis);
        return new QueryResult(
                total, maxScore, page.ranks(), page.timedOut(), page.terminatedEarly(), null, null, null);
    }

    /** A scroll goes on behind the last document that was fetched. */
    List<Hit> fetch(List<Rank> ranks) throws IOException {
        assert holders.get() > 0 : "the view is closed";
        List<Hit> hits = search.fetch(ranks);
        if (query.scrolling()) {
            // Once the cursor has moved, refusing to print the page would lose it. So there must be room for that now.
            RequestMemory.current().add(Hit.heapBytes(hits), "<scroll>");
        }
        cursor = ranks.isEmpty() ? cursor : ranks.getLast();
        fetched += ranks.size();
        return hits;
    }

    /** By how many documents expiry has left the scroll short of its total. That is known at its first empty page. */
    long expiredUnread(QueryResult page, long nowMillis) {
        boolean ended = page.ranks().isEmpty() && !page.timedOut();
        return ended && total != null && view.visibility(nowMillis) != null ? Math.max(0, total.value() - fetched) : 0;
    }

    void keepFor(Duration duration) {
        keepAlive = duration;
    }

    void touch(long nowMillis) {
        lastUsedMillis = nowMillis;
    }

    boolean hasRunOut(long nowMillis) {
        return holders.get() == 1 && nowMillis - lastUsedMillis > keepAlive.toMillis();
    }

    /** Waits for its turn and keeps the view open until {@link #leave}; false if the view is closed already. */
    boolean enter() {
        if (holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
            return false;
        }
        turn.lock();
        return true;
    }

    void leave() {
        turn.unlock();
        release();
    }

    /** Gives up one hold. The view closes with the last. */
    void release() {
        int left = holders.decrementAndGet();
        assert left >= 0 : "a search of " + shard() + " was released twice";
        if (left == 0) {
            view.close();
            if (scrollTimer != null) {
                scrollTimer.end();
            }
        }
    }
}
