package dev.larch.node.monitoring.machine;

import dev.larch.cluster.call.Call;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.unit.Durations;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Finds the platform threads of a node that spend the most time in some way, and samples their stacks.
 *
 * @param snapshots how many stack traces to take of each
 */
public record HotThreads(Kind kind, int threads, Duration interval, int snapshots, boolean ignoreIdle)
        implements Call<HotThreads.Findings> {
    private static final Duration MAX_INTERVAL = Duration.ofMinutes(1);
    private static final int MAX_SNAPSHOTS = 1000;
    private static final Duration SNAPSHOT_GAP = Duration.ofMillis(10);

    /** The frames in which a thread waits for work. */
    private static final Set<String> IDLE_FRAMES = Set.of(
            "ThreadPoolExecutor.getTask",
            "ForkJoinPool.awaitWork",
            "DelayScheduler.loop",
            "EPoll.wait",
            "KQueue.poll",
            "Native.epollWait",
            "Native.epollWait0",
            "Reference.waitForReferencePendingList",
            "ReferenceQueue.remove",
            "VirtualThread.takeVirtualThreadListToUnblock");

    /** The ways to spend time. */
    public enum Kind {
        CPU,
        WAIT,
        BLOCK
    }

    /** The threads that were found, the hottest first. */
    public record Findings(long atMillis, List<HotThread> threads) {}

    /** The time that a thread spent, and each distinct stack that it had, the most frequent first. */
    public record HotThread(String name, long nanos, List<Stack> stacks) {}

    /** The frames of a stack, and in how many snapshots it was seen. */
    public record Stack(List<String> frames, long snapshots) {}

    public HotThreads {
        if (threads < 1 || snapshots < 1 || snapshots > MAX_SNAPSHOTS) {
            throw LarchException.illegalArgument(
                    "[threads] must be at least 1, and [snapshots] from 1 to " + MAX_SNAPSHOTS);
        }
        if (!interval.isPositive() || interval.compareTo(MAX_INTERVAL) > 0) {
            throw LarchException.illegalArgument(
                    "[interval] must be above 0 and at most 1m, but was [" + Durations.format(interval) + "]");
        }
    }

    @Override
    public String action() {
        return "cluster:monitor/nodes/hot_threads[n]";
    }

    /** Blocks for the interval and the snapshots. */
    public Findings sample(long nowMillis) {
        ThreadMXBean bean = ManagementFactory.getThreadMXBean();
        if (kind != Kind.CPU) {
            bean.setThreadContentionMonitoringEnabled(true);
        }
        Map<Long, Long> before = nanosByThread(bean);
        pause(interval);
        Map<Long, Long> spent = nanosByThread(bean);
        spent.replaceAll((id, nanos) -> nanos - before.getOrDefault(id, 0L));
        long[] hottest = spent.entrySet().stream()
                .sorted(Map.Entry.<Long, Long>comparingByValue().reversed())
                .mapToLong(Map.Entry::getKey)
                .filter(id -> !(ignoreIdle && isIdle(bean.getThreadInfo(id, Integer.MAX_VALUE))))
                .limit(threads)
                .toArray();
        List<ThreadInfo[]> samples = new ArrayList<>();
        for (int snapshot = 0; snapshot < snapshots && hottest.length > 0; snapshot++) {
            samples.add(bean.getThreadInfo(hottest, Integer.MAX_VALUE));
            pause(SNAPSHOT_GAP);
        }
        List<HotThread> found = new ArrayList<>();
        for (int rank = 0; rank < hottest.length; rank++) {
            int position = rank;
            List<ThreadInfo> seen = samples.stream()
                    .map(sample -> sample[position])
                    .filter(Objects::nonNull)
                    .toList();
            if (!seen.isEmpty()) {
                found.add(new HotThread(
                        seen.getFirst().getThreadName(), spent.getOrDefault(hottest[rank], 0L), stacks(seen)));
            }
        }
        return new Findings(nowMillis, found);
    }

    private Map<Long, Long> nanosByThread(ThreadMXBean bean) {
        Map<Long, Long> nanos = new HashMap<>();
        for (ThreadInfo thread : bean.getThreadInfo(bean.getAllThreadIds(), 0)) {
            if (thread != null) {
                nanos.put(
                        thread.getThreadId(),
                        Math.max(
                                0,
                                switch (kind) {
                                    case CPU -> bean.getThreadCpuTime(thread.getThreadId());
                                    case WAIT -> TimeUnit.MILLISECONDS.toNanos(thread.getWaitedTime());
                                    case BLOCK -> TimeUnit.MILLISECONDS.toNanos(thread.getBlockedTime());
                                }));
            }
        }
        return nanos;
    }

    private static boolean isIdle(@Nullable ThreadInfo thread) {
        return thread == null
                || thread.getStackTrace().length == 0
                || Arrays.stream(thread.getStackTrace())
                        .anyMatch(frame -> IDLE_FRAMES.contains(frame.getClassName()
                                        .substring(frame.getClassName().lastIndexOf('.') + 1)
                                + "." + frame.getMethodName()));
    }

    private static void pause(Duration duration) {
        RequestScope.current().cancellation().throwIfCancelled();
        Futures.sleep(duration);
    }

    private static List<Stack> stacks(List<ThreadInfo> samples) {
        Map<List<String>, Long> counts = new LinkedHashMap<>();
        for (ThreadInfo sample : samples) {
            counts.merge(
                    Arrays.stream(sample.getStackTrace())
                            .map(StackTraceElement::toString)
                            .toList(),
                    1L,
                    Long::sum);
        }
        return counts.entrySet().stream()
                .map(stack -> new Stack(stack.getKey(), stack.getValue()))
                .sorted(Comparator.comparingLong(Stack::snapshots).reversed())
                .toList();
    }
}
