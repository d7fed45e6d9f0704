package dev.larch.cluster.machine;

import dev.larch.cluster.log.StateMachine;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteResult;
import java.util.List;
import java.util.function.Supplier;

/** A shard as the state machine of its log. The result of an entry has one element for each of its writes. */
public record ShardMachine(Shard shard) implements StateMachine<ShardEntry, List<WriteResult>> {
    /** Decodes an entry for a reader that has no shard to apply it to. */
    public static ShardEntry read(byte[] bytes) {
        return ShardEntryFormat.decode(bytes);
    }

    @Override
    public byte[] encode(ShardEntry entry) {
        return ShardEntryFormat.encode(entry);
    }

    @Override
    public ShardEntry decode(byte[] bytes) {
        return ShardEntryFormat.decode(bytes);
    }

    @Override
    public Supplier<List<WriteResult>> sequence(long position, long term, ShardEntry entry) {
        return shard.sequence(position, term, entry);
    }

    @Override
    public long checkpoint() {
        return shard.commit();
    }

    @Override
    public long checkpointPosition() {
        return shard.committedPosition();
    }
}
