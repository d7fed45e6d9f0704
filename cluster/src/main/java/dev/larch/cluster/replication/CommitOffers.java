package dev.larch.cluster.replication;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.Lane;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.concurrent.Ticker;
import dev.larch.common.error.ErrorCode;
import dev.larch.index.shard.commit.HeldCommit;
import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.random.RandomGenerator;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.jspecify.annotations.Nullable;

/** Hands the files of a Lucene commit to a node that is building a copy. */
final class CommitOffers implements AutoCloseable {
    private static final int CHUNK_BYTES = 1024 * 1024;

    /** A commit is let go when its taker has not asked for anything in this time. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final DiskThreads disk;
    private final Ticker ticker;
    private final RandomGenerator random;
    private final Map<ShardId, Source> sources = new ConcurrentHashMap<>();
    private final Map<String, Held> held = new ConcurrentHashMap<>();
    private final Future<?> expiry;

    /** A copy that applies a group's log. */
    record Source(ShardCopy copy, GroupMember member) {}

    /** A call that belongs to the copying of files. */
    interface FileCall<R> extends Call<R> {
        @Override
        default Lane lane() {
            return Lane.FILES;
        }
    }

    record Hold(ShardId shard, String group) implements FileCall<Offer> {}

    /** @param covered the log index up to which the commit is complete */
    record Offer(String id, long covered, long position, List<OfferedFile> files) {}

    record OfferedFile(String name, long length, long checksum) {}

    record Read(String offer, String name, long offset) implements FileCall<byte[]> {}

    record LetGo(String offer) implements FileCall<Boolean> {}

    CommitOffers(NodeCalls calls, ThreadPools pools, RandomGenerator random) {
        this.disk = new DiskThreads(pools.scheduler(), "recovery", 4);
        this.ticker = pools.scheduler();
        this.random = random;
        calls.register(Hold.class, Pool.VIRTUAL, call -> disk.call(() -> hold(call)));
        calls.register(Read.class, Pool.VIRTUAL, call -> disk.call(() -> read(call)));
        calls.register(LetGo.class, Pool.VIRTUAL, call -> letGo(call.offer()));
        expiry = pools.every(
                Duration.ofMinutes(1),
                Pool.VIRTUAL,
                () -> held.forEach((id, commit) -> {
                    if (commit.until().hasPassed()) {
                        letGo(id);
                    }
                }));
    }

    /** Names the copy whose files are offered for a shard, or with null that there is none. */
    void setSource(ShardId shard, @Nullable Source source) {
        sources.compute(shard, (_, _) -> source);
    }

    private Offer hold(Hold call) throws IOException {
        Source source = sources.get(call.shard());
        if (source == null || !source.member().identity().id().equals(call.group())) {
            throw ErrorCode.SHARD_NOT_FOUND.error("this node has no copy of " + call.shard());
        }
        source.copy().flush();
        long covered = source.member().covered();
        HeldCommit commit = source.copy().shard().holdCommit();
        String id = RandomIds.next(random);
        held.put(id, new Held(commit, ticker.deadline(PATIENCE)));
        List<OfferedFile> files = new ArrayList<>();
        for (String name : commit.files()) {
            try (IndexInput in = commit.directory().openInput(name, IOContext.READONCE)) {
                files.add(new OfferedFile(name, in.length(), CodecUtil.retrieveChecksum(in)));
            }
        }
        return new Offer(id, covered, commit.position(), files);
    }

    private byte[] read(Read call) throws IOException {
        Held entry = held.computeIfPresent(call.offer(), (_, old) -> new Held(old.commit(), ticker.deadline(PATIENCE)));
        if (entry == null || !entry.commit().files().contains(call.name())) {
            throw ErrorCode.SHARD_NOT_FOUND.error("the file [" + call.name() + "] is not on offer");
        }
        try (SeekableByteChannel file =
                Files.newByteChannel(entry.commit().folder().resolve(call.name()))) {
            byte[] chunk = new byte[Math.clamp(file.size() - call.offset(), 0, CHUNK_BYTES)];
            if (Channels.newInputStream(file.position(call.offset())).readNBytes(chunk, 0, chunk.length)
                    < chunk.length) {
                throw new IOException("the file [" + call.name() + "] has shrunk");
            }
            return chunk;
        }
    }

    private boolean letGo(String id) {
        Held entry = held.remove(id);
        if (entry != null) {
            disk.run(entry.commit()::close);
        }
        return entry != null;
    }

    @Override
    public void close() {
        expiry.cancel(false);
        held.keySet().forEach(this::letGo);
    }

    private record Held(HeldCommit commit, Deadline until) {}
}
