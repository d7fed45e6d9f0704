package dev.larch.cluster.reads;

import dev.larch.common.concurrent.Ticker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** How quickly nodes have answered this node's reads of late. Any thread may use it. */
final class ResponseTimes {
    private static final double WEIGHT_OF_LATEST = 0.3;

    /** A node that is avoided gets no reads that could clear its name, so what is known of it fades. */
    private static final double HALF_LIFE_NANOS = Duration.ofSeconds(1).toNanos();

    /** Reads differ in their cost, so only a large difference between nodes means anything. */
    private static final int SLOW_FACTOR = 3;

    private static final double SLOW_MARGIN_NANOS = Duration.ofMillis(5).toNanos();

    private final Ticker ticker;
    private final Map<String, History> byNode = new ConcurrentHashMap<>();

    ResponseTimes(Ticker ticker) {
        this.ticker = ticker;
    }

    /** Running the result ends the read. */
    Runnable begin(String nodeId) {
        long start = ticker.nanos();
        History history = byNode.computeIfAbsent(nodeId, _ -> new History());
        history.begin();
        return () -> history.end(start, ticker.nanos());
    }

    /** Puts the nodes that are much slower than the best behind the others, which keep their order. */
    List<String> slowLast(List<String> nodeIds) {
        List<NodeRank> ranks = new ArrayList<>(nodeIds.size());
        double best = Double.MAX_VALUE;
        for (String nodeId : nodeIds) {
            ranks.add(rankOf(nodeId));
            best = Math.min(best, ranks.getLast().expectedNanos());
        }
        double tolerated = SLOW_FACTOR * best + SLOW_MARGIN_NANOS;
        ranks.sort(Comparator.comparingDouble(rank -> Math.max(rank.expectedNanos(), tolerated)));
        return ranks.stream().map(NodeRank::nodeId).toList();
    }

    /** In the order of the nodes' ids. */
    List<NodeRank> ranks() {
        return byNode.keySet().stream().sorted().map(this::rankOf).toList();
    }

    void keepOnly(Set<String> nodeIds) {
        byNode.keySet().retainAll(nodeIds);
    }

    private NodeRank rankOf(String nodeId) {
        History history = byNode.get(nodeId);
        return history == null ? new NodeRank(nodeId, 0, 0, 0) : history.rank(nodeId, ticker.nanos());
    }

    private static final class History {
        private int running;
        private boolean measured;
        private double averageNanos;
        private long measuredAt;

        synchronized void begin() {
            running++;
        }

        synchronized void end(long start, long now) {
            running--;
            double took = (double) (now - start);
            averageNanos = measured ? WEIGHT_OF_LATEST * took + (1 - WEIGHT_OF_LATEST) * fadedAt(start) : took;
            measured = true;
            measuredAt = now;
        }

        synchronized NodeRank rank(String nodeId, long now) {
            double expected = running == 0 ? fadedAt(now) : averageNanos * (1 + running);
            return new NodeRank(nodeId, running, (long) averageNanos, expected);
        }

        private double fadedAt(long moment) {
            return measured
                    ? averageNanos * Math.pow(0.5, (double) Math.max(0, moment - measuredAt) / HALF_LIFE_NANOS)
                    : 0;
        }
    }
}
