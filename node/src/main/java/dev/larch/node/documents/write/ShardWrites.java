package dev.larch.node.documents.write;

import dev.larch.cluster.call.Call;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.read.GetResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The writes of one request for the primary of one shard, in their order. */
record ShardWrites(List<Item> items, long mappingVersion, RefreshPolicy refresh) implements Call<ShardWrites.Outcome> {
    /** A write with the id and the routing value that brought it here. */
    record Item(WriteRequest request, String id, @Nullable String routing) {}

    /** The results in the order of the items, and what updates were asked to return, by position. */
    record Outcome(List<WriteResult> results, Map<Integer, GetResult> documents, CopyTally copies) {}
}
