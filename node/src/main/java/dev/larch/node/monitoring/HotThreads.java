package dev.larch.node.monitoring;

import dev.larch.cluster.call.Call;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.unit.Durations;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the platform threads of a node that spend the most time in some way, and samples their stacks.
 *
 * @param snapshots how many stack traces to take of each
 */
public record HotThreads(Kind kind, int threads, Duration interval, int snapshots, boolean ignoreIdle)
        implements Call<String> {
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
    String report(long nowMillis) {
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
        StringBuilder text = new StringBuilder(
                "Hot threads at " + DateFormatter.DEFAULT.format(nowMillis) + ", interval=" + Durations.format(interval)
                        + ", busiestThreads=" + threads + ", ignoreIdleThreads=" + ignoreIdle + ":\n");
        for (int rank = 0; rank < hottest.length; rank++) {
            int position = rank;
            describe(
                    text,
                    spent.getOrDefault(hottest[rank], 0L),
                    samples.stream()
                            .map(sample -> sample[position])
                            .filter(Objects::nonNull)
                            .toList());
        }
        return text.toString();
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

    /** Prints each distinct stack of a thread once, the most frequent first. */
    private void describe(StringBuilder text, long nanos, List<ThreadInfo> samples) {
        if (samples.isEmpty()) {
            return;
        }
        text.append(String.format(
                Locale.ROOT,
                "\n%4.1f%% (%s out of %s) %s usage by thread '%s'\n",
                100.0 * (double) nanos / (double) interval.toNanos(),
                Durations.format(Duration.ofNanos(Math.max(0, nanos))),
                Durations.format(interval),
                Scalars.nameOf(kind),
                samples.getFirst().getThreadName()));
        Map<List<StackTraceElement>, Long> stacks = samples.stream()
                .collect(Collectors.groupingBy(
                        sample -> List.of(sample.getStackTrace()), LinkedHashMap::new, Collectors.counting()));
        stacks.entrySet().stream()
                .sorted(Map.Entry.<List<StackTraceElement>, Long>comparingByValue()
                        .reversed())
                .forEach(stack -> {
                    text.append(
                            stack.getValue() == 1
                                    ? "  unique snapshot\n"
                                    : "  " + stack.getValue() + "/" + snapshots + " snapshots sharing following "
                                            + stack.getKey().size() + " elements\n");
                    stack.getKey()
                            .forEach(frame -> text.append("    ").append(frame).append('\n'));
                });
    }
}
