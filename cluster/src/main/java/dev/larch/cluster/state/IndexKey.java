package dev.larch.cluster.state;

/** Names one index for good: a later index of the same name has another key. */
public record IndexKey(String name, String uuid) {
    public static IndexKey of(IndexMetadata index) {
        return new IndexKey(index.name(), index.uuid());
    }

    /** The index as the state has it; an error if it is gone. */
    public IndexMetadata in(ClusterState state) {
        return state.requireIndex(name, uuid);
    }

    public boolean existsIn(ClusterState state) {
        return state.index(name, uuid) != null;
    }
}
