package dev.larch.cluster.reads;

/**
 * One node as the sender of reads sees it.
 *
 * @param running the reads that it has yet to answer
 * @param averageNanos a moving average of the time that its answers took
 * @param expectedNanos what a further read is expected to take, by which nodes are ranked
 */
public record NodeRank(String nodeId, int running, long averageNanos, double expectedNanos) {}
