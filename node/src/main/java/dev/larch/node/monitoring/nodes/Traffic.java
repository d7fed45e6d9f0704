package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.reads.NodeRank;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.ParentBreaker;
import dev.larch.common.concurrent.PoolStats;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.node.breakers.Breakers;
import dev.larch.node.monitoring.requests.ConnectionCounts;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What passes through a node, and how close that is to its limits.
 *
 * @param pools by name
 * @param bodies the breaker of request bodies, which is all that holds writes back
 * @param ranks of the nodes that it has sent reads to
 */
public record Traffic(
        Map<String, PoolStats> pools,
        TransportStats transport,
        long openHttpConnections,
        long totalHttpConnections,
        Breaker requests,
        Breaker bodies,
        Breaker parent,
        List<NodeRank> ranks) {
    /** The state of a circuit breaker. */
    public record Breaker(String name, long limitBytes, long usedBytes, long trips) {
        static Breaker of(MemoryBreaker breaker) {
            return new Breaker(breaker.name(), breaker.limit(), breaker.used(), breaker.trips());
        }
    }

    public static Traffic read(
            ThreadPools pools,
            TransportStats transport,
            ConnectionCounts http,
            Breakers breakers,
            List<NodeRank> ranks) {
        Map<String, PoolStats> byName = new TreeMap<>();
        pools.stats().forEach(pool -> byName.put(pool.name(), pool));
        ParentBreaker parent = breakers.parent();
        return new Traffic(
                byName,
                transport,
                http.open(),
                http.total(),
                Breaker.of(breakers.request()),
                Breaker.of(breakers.inFlight()),
                new Breaker(parent.name(), parent.limit(), parent.used(), parent.trips()),
                ranks);
    }

    public List<Breaker> breakers() {
        return List.of(requests, bodies, parent);
    }
}
