package dev.larch.cluster.service;

/** How this node comes to a master and to the cluster state: alone, or together with others. */
public interface Coordination extends StateStore, AutoCloseable {
    /** Begins to take part. A node that is alone has its state when this returns. */
    void start(ClusterService service);

    @Override
    void close();
}
