package dev.larch.index.shard.indexing;

import dev.larch.common.settings.Settings;
import dev.larch.index.codec.LarchCodec;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.definition.ShardSettings;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.DelegatingAnalyzerWrapper;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.similarities.PerFieldSimilarityWrapper;
import org.apache.lucene.search.similarities.Similarity;

/** How a shard's Lucene writer is set up from the settings of its index. */
public final class WriterConfigs {
    private static final double MEGABYTE = 1 << 20;

    private WriterConfigs() {}

    /** The analyzer and the similarity follow the schema, which gains fields while the writer is open. */
    public static IndexWriterConfig create(
            Supplier<IndexSchema> schema, Supplier<Settings> currentSettings, ShardResources resources) {
        Settings settings = currentSettings.get();
        IndexWriterConfig config = new IndexWriterConfig(new FollowingAnalyzer(schema))
                .setSimilarity(new FollowingSimilarity(schema))
                .setCommitOnClose(false)
                .setMergeScheduler(resources.merging(new ConcurrentMergeScheduler()))
                .setRAMBufferSizeMB(resources.writerBufferBytes() / MEGABYTE)
                .setMaxFullFlushMergeWaitMillis(0)
                .setMergePolicy(mergePolicy(settings));
        config.setCodec(LarchCodec.forWriting(() -> schema.get().mapping(), currentSettings));
        Sort sort = schema.get().indexSort();
        return sort == null ? config : config.setIndexSort(sort);
    }

    public static MergePolicy mergePolicy(Settings settings) {
        return new TieredMergePolicy()
                .setSegmentsPerTier(ShardSettings.SEGMENTS_PER_TIER.get(settings))
                .setFloorSegmentMB(ShardSettings.FLOOR_SEGMENT.get(settings) / MEGABYTE)
                .setMaxMergedSegmentMB(ShardSettings.MAX_MERGED_SEGMENT.get(settings) / MEGABYTE)
                .setDeletesPctAllowed(ShardSettings.DELETES_ALLOWED.get(settings))
                .setForceMergeDeletesPctAllowed(ShardSettings.EXPUNGE_ALLOWED.get(settings));
    }

    private static final class FollowingAnalyzer extends DelegatingAnalyzerWrapper {
        private final Supplier<IndexSchema> schema;

        FollowingAnalyzer(Supplier<IndexSchema> schema) {
            super(PER_FIELD_REUSE_STRATEGY);
            this.schema = schema;
        }

        @Override
        protected Analyzer getWrappedAnalyzer(String field) {
            return schema.get().indexAnalyzer();
        }
    }

    private static final class FollowingSimilarity extends PerFieldSimilarityWrapper {
        private final Supplier<IndexSchema> schema;

        FollowingSimilarity(Supplier<IndexSchema> schema) {
            this.schema = schema;
        }

        @Override
        public Similarity get(String field) {
            return schema.get().similarity();
        }
    }
}
