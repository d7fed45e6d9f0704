package dev.larch.node.monitoring;

import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.index.shard.stats.ShardStats;
import dev.larch.node.core.NodeCore;
import dev.larch.node.search.shards.ShardSearches;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.IndexNotFoundException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.search.suggest.document.CompletionTerms;
import org.apache.lucene.store.Directory;

/** Measures the shard copies of this node. */
final class ShardProbe {
    private final NodeCore core;
    private final ShardSearches searches;

    ShardProbe(NodeCore core, ShardSearches searches) {
        this.core = core;
        this.searches = searches;
    }

    /** The sections of a copy's statistics. */
    JsonObject figures(ShardCopy copy, StatsScope scope) {
        Set<IndexMetric> metrics = scope.metrics();
        IndexMetadata index =
                core.state().index(copy.id().indexName(), copy.id().indexUuid());
        ShardStats stats = copy.shard().stats();
        try (ShardSearcher view = copy.shard().peekSearcher()) {
            ShardMeasures measures = new ShardMeasures(
                    stats,
                    searches.stats(copy.id()),
                    metrics.contains(IndexMetric.SEGMENTS)
                            ? copy.shard().segments().size()
                            : 0,
                    metrics.contains(IndexMetric.FIELDDATA) ? searches.caches().fielddataBytes(view) : Map.of(),
                    metrics.contains(IndexMetric.COMPLETION) ? completion(view) : Map.of(),
                    scope.withFileSizes() ? fileSizes(view.reader().directory()) : Map.of(),
                    copy.log().sizeInBytes(),
                    metrics.contains(IndexMetric.TRANSLOG) ? logAge(copy.id()) : 0,
                    core.cluster().localShards().recoveries().stream()
                            .filter(recovery -> recovery.shard().equals(copy.id()))
                            .findFirst()
                            .orElse(null),
                    view.schema().mapping().typeNames());
            return measures.toJson(scope, index != null && index.closed());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Map<String, Long> completion(ShardSearcher view) throws IOException {
        Map<String, Long> bytes = new TreeMap<>();
        for (FieldType field : view.schema().mapping().fields()) {
            if (field.completions() == null) {
                continue;
            }
            for (LeafReaderContext leaf : view.reader().leaves()) {
                if (leaf.reader().terms(field.name()) instanceof CompletionTerms terms && terms.suggester() != null) {
                    bytes.merge(field.name(), terms.suggester().ramBytesUsed(), Long::sum);
                }
            }
        }
        return bytes;
    }

    private static Map<String, Long> fileSizes(Directory directory) throws IOException {
        Map<String, Long> sizes = new TreeMap<>();
        for (String file : directory.listAll()) {
            String extension = IndexFileNames.getExtension(file);
            if (file.startsWith("_") && extension != null) {
                sizes.merge(extension, lengthIfPresent(directory, file), Long::sum);
            }
        }
        return sizes;
    }

    /** A merge may delete a file while it is being listed. */
    private static long lengthIfPresent(Directory directory, String file) throws IOException {
        try {
            return directory.fileLength(file);
        } catch (NoSuchFileException | FileNotFoundException _) {
            return 0;
        }
    }

    private long logAge(ShardId shard) {
        File[] files = core.cluster()
                .dataFolder()
                .shardFolder(shard)
                .resolve("log")
                .toFile()
                .listFiles();
        long now = System.currentTimeMillis();
        return files == null
                ? 0
                : Arrays.stream(files)
                        .mapToLong(File::lastModified)
                        .filter(modified -> modified > 0)
                        .map(modified -> Math.max(0, now - modified))
                        .max()
                        .orElse(0);
    }

    /** What is said of a single copy besides its statistics. */
    JsonObject details(ShardCopy copy) {
        long maxSeqNo = copy.shard().maxSeqNo();
        String folder = core.cluster().dataFolder().root().toAbsolutePath().toString();
        try (ShardSearcher view = copy.shard().peekSearcher()) {
            SegmentInfos commit = SegmentInfos.readLatestCommit(view.reader().directory());
            int documents = commit.asList().stream()
                    .mapToInt(segment -> segment.info.maxDoc() - segment.getDelCount() - segment.getSoftDelCount())
                    .sum();
            return Figures.of(
                    "commit", commit(commit, documents),
                    // A copy applies only entries that a majority has, so it has nothing above its checkpoints.
                    "seq_no",
                            Figures.of(
                                    "max_seq_no",
                                    maxSeqNo,
                                    "local_checkpoint",
                                    maxSeqNo,
                                    "global_checkpoint",
                                    maxSeqNo),
                    "shard_path", Figures.of("state_path", folder, "data_path", folder, "is_custom_data_path", false));
        } catch (IndexNotFoundException _) {
            return JsonObject.EMPTY;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static JsonObject commit(SegmentInfos commit, int documents) {
        return Figures.of(
                "id",
                commit.getId(),
                "generation",
                commit.getGeneration(),
                "user_data",
                commit.getUserData(),
                "num_docs",
                documents);
    }

    void clearCaches(ShardCopy copy, CacheClearing wanted) {
        searches.clearCaches(copy.id(), wanted.query(), wanted.request());
        if (wanted.fielddata()) {
            Predicate<String> fields =
                    field -> wanted.fields().isEmpty() || Wildcards.matchesAny(wanted.fields(), field);
            try (ShardSearcher view = copy.shard().peekSearcher()) {
                searches.caches().clearFielddata(view, fields);
            }
        }
    }
}
