package dev.larch.search.aggs.result;

import dev.larch.common.json.JsonWriter;

/** The final answer of one aggregation, merged from all shards. It stays on the coordinating node. */
public interface AggregationResult {
    /** The heap that it holds beyond a few numbers, without its buckets and what it shares with the shards' results. */
    default long extraHeapBytes() {
        return 0;
    }

    /** The prefix of its name under {@code typed_keys}. */
    String typeName();

    /** Writes the members of its object, which the caller opens and closes. */
    void writeMembers(JsonWriter out, boolean typedKeys);
}
