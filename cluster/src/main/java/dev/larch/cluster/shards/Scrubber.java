package dev.larch.cluster.shards;

import dev.larch.cluster.service.ClusterSettings;
import dev.larch.common.concurrent.Throttle;
import dev.larch.common.error.ErrorCode;
import dev.larch.index.shard.commit.FileChecksums;
import dev.larch.index.shard.commit.HeldCommit;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.CorruptIndexException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the files that a copy was opened on, once and slowly, and fails the copy if one of them is damaged. */
final class Scrubber {
    private static final Logger LOG = LoggerFactory.getLogger(Scrubber.class);

    private final ShardContext context;
    private final Throttle throttle;

    Scrubber(ShardContext context) {
        this.context = context;
        this.throttle = new Throttle(context.scheduler());
    }

    /** One thread at a time may call this. */
    void run(List<CopySlot> slots) {
        for (CopySlot slot : slots) {
            ShardCopy copy = slot.unverifiedCopy();
            if (copy != null && bytesPerSecond() > 0) {
                context.disk().run(() -> scrub(slot, copy));
            }
        }
    }

    private void scrub(CopySlot slot, ShardCopy copy) {
        try (HeldCommit commit = copy.shard().holdCommit()) {
            FileChecksums.verify(commit.directory(), commit.files(), bytes -> pace(slot, copy, bytes));
            slot.verified(copy);
        } catch (CorruptIndexException damage) {
            if (slot.copy() == copy) {
                slot.fail(ErrorCode.CORRUPT_INDEX.error("a Lucene file in [" + slot.folder() + "] is damaged", damage));
            }
        } catch (IOException | RuntimeException failure) {
            if (slot.copy() == copy && bytesPerSecond() > 0) {
                LOG.warn("Could not check the files of {}: {}", slot.id(), failure.toString());
                slot.verified(copy);
            }
        }
    }

    private void pace(CopySlot slot, ShardCopy copy, long bytes) throws IOException {
        long rate = bytesPerSecond();
        if (slot.copy() != copy || rate <= 0) {
            throw new IOException("the check is no longer wanted");
        }
        throttle.pause(bytes, rate, () -> {});
    }

    private long bytesPerSecond() {
        return ClusterSettings.SCRUB_RATE.get(context.service().settings());
    }
}
