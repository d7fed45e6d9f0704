package dev.larch.node.monitoring.indices;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.index.shard.stats.ShardStats;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.IndexMetric;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.machine.HostProbe;
import dev.larch.node.search.shards.ShardSearches;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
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
import org.jspecify.annotations.Nullable;

/** Measures the shard copies of this node. */
public final class ShardProbe {
    private final ClusterService service;
    private final LocalShards shards;
    private final DataFolder folder;
    private final ShardSearches searches;

    public ShardProbe(ClusterService service, LocalShards shards, DataFolder folder, ShardSearches searches) {
        this.service = service;
        this.shards = shards;
        this.folder = folder;
        this.searches = searches;
    }

    /** All the copies that this node has open. */
    public HeldCopies measureAll(StatsScope scope, Breakdown breakdown) {
        List<HeldCopies.Copy> measured = new ArrayList<>();
        for (ShardCopy copy : shards.copies()) {
            try {
                ShardFigures figures = figures(copy, scope);
                CopyPlace place = CopyPlace.of(
                        service.state(), copy.id(), service.localNode().id());
                measured.add(new HeldCopies.Copy(copy.id(), place, figures));
            } catch (LarchException failure) {
                // A copy may close or fail while the others are measured.
                if (!ShardCalls.isCopyUnavailable(failure) && shards.copy(copy.id()) != null) {
                    throw failure;
                }
            }
        }
        return HeldCopies.of(measured, breakdown);
    }

    ShardFigures figures(ShardCopy copy, StatsScope scope) {
        Set<IndexMetric> metrics = scope.metrics();
        IndexMetadata index =
                service.state().index(copy.id().indexName(), copy.id().indexUuid());
        boolean countsSegments =
                metrics.contains(IndexMetric.SEGMENTS) && (index == null || !index.closed() || scope.withUnloaded());
        ShardStats stats = copy.shard().stats();
        try (ShardSearcher view = copy.shard().peekSearcher()) {
            ShardMeasures measures = new ShardMeasures(
                    stats,
                    searches.stats(copy.id()),
                    countsSegments ? copy.shard().segments().size() : 0,
                    metrics.contains(IndexMetric.FIELDDATA) ? searches.caches().fielddataBytes(view) : Map.of(),
                    metrics.contains(IndexMetric.COMPLETION) ? completion(view) : Map.of(),
                    scope.withFileSizes() ? fileSizes(view.reader().directory()) : Map.of(),
                    copy.log().sizeInBytes(),
                    metrics.contains(IndexMetric.TRANSLOG) ? logAge(copy.id()) : 0,
                    shards.recoveries().stream()
                            .filter(recovery -> recovery.shard().equals(copy.id()))
                            .findFirst()
                            .orElse(null),
                    view.schema().mapping().typeNames());
            return measures.toFigures(scope);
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
        return HostProbe.oldestFileAgeMillis(folder.shardFolder(shard).resolve("log"));
    }

    /** Null until the copy's first commit. */
    CopyFigures.@Nullable Details details(ShardCopy copy) {
        long maxSeqNo = copy.shard().maxSeqNo();
        try (ShardSearcher view = copy.shard().peekSearcher()) {
            SegmentInfos commit = SegmentInfos.readLatestCommit(view.reader().directory());
            int documents = commit.asList().stream()
                    .mapToInt(segment -> segment.info.maxDoc() - segment.getDelCount() - segment.getSoftDelCount())
                    .sum();
            return new CopyFigures.Details(
                    new CopyFigures.Commit(commit.getId(), commit.getGeneration(), commit.getUserData(), documents),
                    maxSeqNo,
                    folder.root().toAbsolutePath().toString());
        } catch (IndexNotFoundException _) {
            return null;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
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
