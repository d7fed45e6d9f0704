package dev.larch.cluster.transport;

/** What has passed between this node and others since it started. */
public record TransportStats(
        long openInbound, long outboundOpened, long received, long receivedBytes, long sent, long sentBytes) {
    public static final TransportStats NONE = new TransportStats(0, 0, 0, 0, 0, 0);
}
