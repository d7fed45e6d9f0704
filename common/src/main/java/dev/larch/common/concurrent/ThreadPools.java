package dev.larch.common.concurrent;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's threads. Work that is handed over keeps its {@link RequestScope}. Platform threads start on first use, are
 * never interrupted (that would close Lucene's files), and a full queue answers 429.
 */
public final class ThreadPools implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ThreadPools.class);
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(10);
    private static final Duration CLOSE_CHECK = Duration.ofMillis(1);
    private static final Map<Pool, Limits> LIMITS = Collections.unmodifiableMap(new EnumMap<>(Map.of(
            Pool.WRITE, Limits.of(Pool.WRITE, CORES, 10_000),
            Pool.SEARCH, Limits.of(Pool.SEARCH, CORES * 3 / 2 + 1, 1_000),
            Pool.MANAGEMENT, Limits.of(Pool.MANAGEMENT, Math.max(4, CORES), 10_000))));

    public static final List<Setting<?>> SETTINGS = LIMITS.values().stream()
            .<Setting<?>>flatMap(limits -> Stream.of(limits.size(), limits.queueSize()))
            .toList();

    private final EssentialThreads essential = new EssentialThreads();
    private final Map<Pool, PlatformPool> platform = new EnumMap<>(Pool.class);
    private final Scheduler scheduler;
    private final ExecutorService virtual;
    private final Set<Timer> timers = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    /** Pools of the JVM's own threads. */
    public ThreadPools(Settings settings) {
        this(settings, Scheduler.system());
    }

    public ThreadPools(Settings settings, Scheduler scheduler) {
        this.scheduler = scheduler;
        this.virtual = Executors.newThreadPerTaskExecutor(scheduler.virtualThreads("request"));
        LIMITS.forEach((pool, limits) -> platform.put(
                pool,
                new PlatformPool(
                        pool, limits.size().get(settings), limits.queueSize().get(settings), scheduler)));
    }

    /** Where these threads come from, and the time that they wait in. */
    public Scheduler scheduler() {
        return scheduler;
    }

    /** Where the threads that this node cannot do without report their death. */
    public EssentialThreads essential() {
        return essential;
    }

    /** The pool's executor, which does not carry the request scope along. */
    public Executor executor(Pool pool) {
        return pool == Pool.VIRTUAL ? virtual : Objects.requireNonNull(platform.get(pool));
    }

    public <T> CompletableFuture<T> submit(Pool pool, Supplier<T> work) {
        RequestScope scope = RequestScope.current();
        RequestMemory memory = RequestMemory.current();
        return CompletableFuture.supplyAsync(() -> scope.call(() -> memory.call(work)), executor(pool));
    }

    /** Runs the work on the pool and waits for it. A thread that is already of that pool just runs it. */
    public <T> T call(Pool pool, Supplier<T> work) {
        return pool == Pool.VIRTUAL || isOn(pool) ? work.get() : Futures.await(submit(pool, work));
    }

    /**
     * Runs the pieces side by side on the pool, and returns their results in order once all have ended; the first
     * failure is thrown. A caller that is of that pool works through the pieces too, so it cannot deadlock the pool.
     */
    public <T> List<T> callAll(Pool pool, List<? extends Supplier<T>> pieces) {
        if (pieces.size() == 1) {
            return Collections.singletonList(call(pool, pieces.getFirst()));
        }
        RequestScope scope = RequestScope.current();
        RequestMemory memory = RequestMemory.current();
        boolean helping = isOn(pool);
        List<FutureTask<T>> tasks = new ArrayList<>(pieces.size());
        for (Supplier<T> piece : pieces) {
            FutureTask<T> task = new FutureTask<>(() -> scope.call(() -> memory.call(piece)));
            if (!helping || !tasks.isEmpty()) {
                offer(pool, task, helping, tasks);
            }
            tasks.add(task);
        }
        if (helping) {
            tasks.forEach(FutureTask::run);
        }
        return results(tasks);
    }

    private <T> void offer(Pool pool, FutureTask<T> task, boolean helping, List<FutureTask<T>> offered) {
        try {
            executor(pool).execute(task);
        } catch (LarchException rejected) {
            if (!helping) {
                results(offered);
                throw rejected;
            }
        }
    }

    private static <T> List<T> results(List<FutureTask<T>> tasks) {
        List<T> results = new ArrayList<>(tasks.size());
        RuntimeException first = null;
        for (FutureTask<T> task : tasks) {
            try {
                results.add(Futures.await(task));
            } catch (RuntimeException failure) {
                first = first == null ? failure : first;
            }
        }
        if (first != null) {
            throw first;
        }
        return results;
    }

    public boolean isOn(Pool pool) {
        PlatformPool executor = platform.get(pool);
        return executor != null && executor.ownsCurrentThread();
    }

    /** Runs the work once after a delay, as the node's own work. A failure is logged. */
    public Future<?> schedule(Duration delay, Pool pool, Runnable work) {
        return started(new Timer(scheduler, delay, false, () -> runLogged(pool, work, () -> {})));
    }

    /** Runs the work at each interval until the result is cancelled, skipping a turn while the last one runs. */
    public Future<?> every(Duration interval, Pool pool, Runnable work) {
        AtomicBoolean running = new AtomicBoolean();
        Runnable turn = () -> {
            if (running.compareAndSet(false, true)) {
                runLogged(pool, work, () -> running.set(false));
            }
        };
        return started(new Timer(scheduler, interval, true, turn));
    }

    private Future<?> started(Timer timer) {
        timers.add(timer);
        timer.ended().whenComplete((_, _) -> timers.remove(timer));
        timer.start();
        if (closed) {
            timer.ended().cancel(false);
        }
        return timer.ended();
    }

    private void runLogged(Pool pool, Runnable work, Runnable afterwards) {
        try {
            CompletableFuture.runAsync(() -> RequestScope.ofNode().run(work), executor(pool))
                    .whenComplete((_, failure) -> {
                        afterwards.run();
                        if (failure != null && !closed) {
                            LOG.warn("Scheduled work failed", failure);
                        }
                    });
        } catch (LarchException | RejectedExecutionException rejected) {
            afterwards.run();
            LOG.debug("Scheduled work was rejected", rejected);
        } catch (Error failure) {
            // The timer would swallow this and never run the work again.
            essential.uncaughtException(Thread.currentThread(), failure);
        }
    }

    public List<PoolStats> stats() {
        return platform.values().stream().map(PlatformPool::stats).toList();
    }

    @Override
    public void close() {
        essential.stopWatching();
        closed = true;
        timers.forEach(timer -> timer.ended().cancel(false));
        virtual.shutdownNow();
        platform.values().forEach(PlatformPool::shutdown);
        platform.values().forEach(this::awaitEnd);
        awaitEnd(virtual);
    }

    private void awaitEnd(ExecutorService pool) {
        Deadline deadline = scheduler.deadline(CLOSE_WAIT);
        try {
            while (!pool.isTerminated() && !deadline.hasPassed()) {
                scheduler.sleep(CLOSE_CHECK);
            }
        } catch (LarchException _) {
            // The thread is interrupted, and stays so.
        }
    }

    private record Limits(Setting<Integer> size, Setting<Integer> queueSize) {
        static Limits of(Pool pool, int size, int queueSize) {
            String name = Scalars.nameOf(pool);
            return new Limits(
                    Setting.integer("thread_pool." + name + ".size", size, 1)
                            .describe("Threads of the " + name + " pool. The default follows the number of cores."),
                    Setting.integer("thread_pool." + name + ".queue_size", queueSize, 1)
                            .describe("Work that may wait for the " + name + " pool; more is answered with 429."));
        }
    }
}
