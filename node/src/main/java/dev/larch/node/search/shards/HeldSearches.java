package dev.larch.node.search.shards;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The searches that this node holds open, by id. Thread-safe. */
public final class HeldSearches implements AutoCloseable {
    private final Supplier<Settings> settings;
    private final ThreadPools pools;
    private final Clock clock;
    private final RandomGenerator random;
    private final Map<String, HeldSearch> byId = new ConcurrentHashMap<>();

    private final AtomicInteger scrolls = new AtomicInteger();
    private volatile @Nullable Future<?> reaper;

    /** Work on a held search. */
    interface Use<R> {
        R apply(HeldSearch search) throws IOException;
    }

    public HeldSearches(Supplier<Settings> settings, ThreadPools pools, Clock clock, RandomGenerator random) {
        this.settings = settings;
        this.pools = pools;
        this.clock = clock;
        this.random = random;
    }

    /** Takes over the search and returns its id. That of a scroll reaches clients, and cannot be guessed. */
    String hold(HeldSearch search) {
        boolean scrolling = search.query().scrolling();
        int most = SearchSettings.MAX_OPEN_SCROLLS.get(settings.get());
        if (scrolling && scrolls.get() >= most) {
            freeRunOut();
        }
        if (scrolling && scrolls.incrementAndGet() > most) {
            scrolls.decrementAndGet();
            search.release();
            throw ErrorCode.ES_REJECTED_EXECUTION.error("Trying to create too many scroll contexts. Must be less than "
                    + "or equal to: [" + most + "]. This limit can be set by changing the ["
                    + SearchSettings.MAX_OPEN_SCROLLS.key() + "] setting.");
        }
        String id = scrolling ? RandomIds.next(random) : Long.toHexString(random.nextLong());
        search.touch(clock.millis());
        HeldSearch displaced = byId.put(id, search);
        assert displaced == null : "two searches have the id " + id;
        if (reaper == null) {
            startReaper();
        }
        return id;
    }

    private synchronized void startReaper() {
        if (reaper == null) {
            Duration interval = SearchSettings.KEEP_ALIVE_INTERVAL.get(settings.get());
            reaper = pools.every(interval, Pool.VIRTUAL, this::freeRunOut);
        }
    }

    private void freeRunOut() {
        long now = clock.millis();
        freeIf(search -> search.hasRunOut(now));
    }

    /** Another user's search is as good as missing. */
    <R> R use(String id, Use<R> work) {
        HeldSearch search = byId.get(id);
        if (search != null && search.hasRunOut(clock.millis())) {
            free(id);
        }
        if (search == null || !search.belongsToCaller() || !search.enter()) {
            throw ErrorCode.SEARCH_CONTEXT_MISSING.error("No search context found for id [" + id + "]");
        }
        try {
            return work.apply(search);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } finally {
            search.touch(clock.millis());
            search.leave();
        }
    }

    boolean freeOwn(String id) {
        HeldSearch search = byId.get(id);
        return search != null && search.belongsToCaller() && free(id);
    }

    boolean free(String id) {
        HeldSearch search = byId.remove(id);
        if (search == null) {
            return false;
        }
        if (search.query().scrolling()) {
            scrolls.decrementAndGet();
        }
        search.release();
        return true;
    }

    int freeIf(Predicate<HeldSearch> condition) {
        int freed = 0;
        for (Map.Entry<String, HeldSearch> entry : byId.entrySet()) {
            freed += condition.test(entry.getValue()) && free(entry.getKey()) ? 1 : 0;
        }
        return freed;
    }

    long countOn(ShardId shard) {
        return byId.values().stream()
                .filter(search -> search.shard().equals(shard))
                .count();
    }

    @Override
    public synchronized void close() {
        Future<?> running = reaper;
        if (running != null) {
            running.cancel(false);
        }
        freeIf(_ -> true);
    }
}
