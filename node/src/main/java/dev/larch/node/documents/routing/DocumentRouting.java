package dev.larch.node.documents.routing;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import java.util.Collection;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** Which shard a document belongs to. The hash is Elasticsearch's, so a routing value picks the same shard in both. */
public final class DocumentRouting {
    private final IndexMetadata index;
    private final int partitionSize;

    public DocumentRouting(IndexMetadata index) {
        this.index = index;
        this.partitionSize = index.numberOfShards() == 1 ? 1 : index.routingPartitionSize();
    }

    public int shardNumber(String id, @Nullable String routing) {
        if (index.numberOfShards() == 1) {
            return 0;
        }
        int offset = routing == null || partitionSize == 1 ? 0 : Math.floorMod(hash(id), partitionSize);
        return shardAt(hash(routing == null ? id : routing) + offset);
    }

    public ShardId shard(String id, @Nullable String routing) {
        return shard(shardNumber(id, routing));
    }

    public ShardId shard(int number) {
        return new ShardId(index.name(), index.uuid(), number);
    }

    /** Every shard that may hold documents with one of the routing values. */
    public SortedSet<Integer> shardNumbers(Collection<String> routingValues) {
        SortedSet<Integer> shards = new TreeSet<>();
        for (String routing : routingValues) {
            for (int offset = 0; offset < partitionSize; offset++) {
                shards.add(shardAt(hash(routing) + offset));
            }
        }
        return shards;
    }

    public LarchException routingMissing(String type, String id) {
        return ErrorCode.ROUTING_MISSING
                .error("routing is required for [" + index.name() + "]/[" + type + "]/[" + id + "]")
                .withIndex(index.name(), "_na_");
    }

    private int shardAt(int hash) {
        return Math.floorMod(hash, index.routingShards()) / (index.routingShards() / index.numberOfShards());
    }

    /** 32-bit MurmurHash3 of the text in UTF-16LE. */
    private static int hash(String text) {
        byte[] bytes = new byte[text.length() * Character.BYTES];
        for (int position = 0; position < text.length(); position++) {
            BitUtil.VH_LE_SHORT.set(bytes, position * Character.BYTES, (short) text.charAt(position));
        }
        return StringHelper.murmurhash3_x86_32(bytes, 0, bytes.length, 0);
    }
}
