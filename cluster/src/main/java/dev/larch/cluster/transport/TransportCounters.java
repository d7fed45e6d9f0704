package dev.larch.cluster.transport;

import java.util.concurrent.atomic.LongAdder;

/** Counts connections and frames. */
final class TransportCounters {
    private final LongAdder openInbound = new LongAdder();
    private final LongAdder outboundOpened = new LongAdder();
    private final LongAdder received = new LongAdder();
    private final LongAdder receivedBytes = new LongAdder();
    private final LongAdder sent = new LongAdder();
    private final LongAdder sentBytes = new LongAdder();

    void inbound(int change) {
        openInbound.add(change);
    }

    void outboundOpened() {
        outboundOpened.increment();
    }

    void received(long bytes) {
        received.increment();
        receivedBytes.add(bytes);
    }

    void sent(long bytes) {
        sent.increment();
        sentBytes.add(bytes);
    }

    TransportStats stats() {
        return new TransportStats(
                openInbound.sum(),
                outboundOpened.sum(),
                received.sum(),
                receivedBytes.sum(),
                sent.sum(),
                sentBytes.sum());
    }
}
