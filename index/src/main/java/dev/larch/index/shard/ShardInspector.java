package dev.larch.index.shard;

import dev.larch.index.shard.commit.ShardFiles;
import dev.larch.index.shard.readers.ReaderState;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.index.shard.stats.ShardCounters;
import dev.larch.index.shard.stats.ShardStats;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SegmentReader;

/** Reads the figures of a shard. */
record ShardInspector(ShardParts parts, Sequencer sequencer, Refresher refresher, Committer committer) {
    ShardStats stats(ShardStats.Merges merges) throws IOException {
        ShardCounters counters = parts.counters();
        ReaderState state = parts.readers().acquireRealtime();
        try {
            return new ShardStats(
                    state.reader().numDocs(),
                    state.reader().numDeletedDocs(),
                    ShardFiles.sizeOf(parts.writer().getDirectory()),
                    state.reader().leaves().size(),
                    writes(counters),
                    counters.foundGets.snapshot(),
                    counters.missingGets.snapshot(),
                    new ShardStats.Refreshes(
                            counters.refreshes.snapshot(), counters.externalRefreshes.snapshot(), refresher.waiting()),
                    counters.flushes.snapshot(),
                    counters.periodicFlushes.sum(),
                    merges,
                    new ShardStats.LogPlace(
                            sequencer.position(),
                            sequencer.maxSeqNo(),
                            sequencer.primaryTerm(),
                            committer.uncommittedWrites(),
                            committer.uncommittedBytes()));
        } finally {
            state.release();
        }
    }

    private ShardStats.Writes writes(ShardCounters counters) {
        return new ShardStats.Writes(
                counters.indexed.snapshot(),
                counters.deleted.snapshot(),
                counters.currentWrites.sum(),
                counters.failedWrites.sum(),
                counters.noopUpdates.sum(),
                parts.writer().ramBytesUsed(),
                parts.recent().bytes());
    }

    List<SegmentSummary> segments() throws IOException {
        Map<String, SegmentSummary> segments = new HashMap<>();
        if (committer.hasCommit()) {
            for (SegmentCommitInfo segment :
                    SegmentInfos.readLatestCommit(parts.writer().getDirectory())) {
                segments.put(segment.info.name, SegmentSummary.of(segment, segment.getDelCount(), true, false));
            }
        }
        ReaderState state = parts.readers().acquireVisible();
        try {
            for (LeafReaderContext leaf : state.reader().leaves()) {
                SegmentCommitInfo segment = ((SegmentReader) leaf.reader()).getSegmentInfo();
                boolean committed = segments.containsKey(segment.info.name);
                segments.put(
                        segment.info.name,
                        SegmentSummary.of(segment, leaf.reader().numDeletedDocs(), committed, true));
            }
        } finally {
            state.release();
        }
        return segments.values().stream()
                .sorted(Comparator.comparingLong(SegmentSummary::generation))
                .toList();
    }
}
