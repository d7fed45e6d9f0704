package dev.larch.index.shard.stats;

import java.io.IOException;
import java.util.Map;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfo;

/** One Lucene segment of a shard: whether the last commit holds it, and whether searches see it. */
public record SegmentSummary(
        String name,
        long generation,
        int documents,
        int deletedDocuments,
        long bytes,
        boolean committed,
        boolean searchable,
        String luceneVersion,
        boolean compound,
        Map<String, String> attributes) {

    public static SegmentSummary of(SegmentCommitInfo segment, int deleted, boolean committed, boolean searchable)
            throws IOException {
        SegmentInfo info = segment.info;
        return new SegmentSummary(
                info.name,
                Long.parseLong(info.name.substring(1), Character.MAX_RADIX),
                info.maxDoc() - deleted,
                deleted,
                segment.sizeInBytes(),
                committed,
                searchable,
                info.getVersion().toString(),
                info.getUseCompoundFile(),
                Map.copyOf(info.getAttributes()));
    }
}
