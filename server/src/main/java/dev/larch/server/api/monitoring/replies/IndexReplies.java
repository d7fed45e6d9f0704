package dev.larch.server.api.monitoring.replies;

import dev.larch.common.json.JsonWritable;
import dev.larch.index.shard.stats.SegmentSummary;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.CopyFigures;
import dev.larch.node.monitoring.indices.CopyReports;
import dev.larch.node.monitoring.indices.CopyReports.Report;
import dev.larch.node.monitoring.indices.IndexFigures;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The replies of {@code _stats} and {@code _segments}. */
public final class IndexReplies {
    private IndexReplies() {}

    public static JsonWritable stats(CopyReports<CopyFigures> reports, StatsScope scope, Breakdown breakdown) {
        return StatsWriter.object(out -> {
            ShardSections sections = new ShardSections(out, scope);
            out.put("_shards", reports.tally().counts()).begin("_all");
            sums(sections, IndexFigures.of(reports.copies()));
            out.end();
            if (breakdown != Breakdown.NONE) {
                out.byName("indices", reports.byIndex(), copies -> index(sections, copies, breakdown));
            }
        });
    }

    private static void index(ShardSections sections, List<Report<CopyFigures>> copies, Breakdown breakdown) {
        sections.out().put("uuid", copies.getFirst().shard().indexUuid());
        sums(sections, IndexFigures.of(copies));
        if (breakdown == Breakdown.SHARDS) {
            byShard(sections.out(), copies, copy -> {
                sections.write(copy.figures());
                if (copy.details() != null) {
                    details(sections.out(), copy.details());
                }
            });
        }
    }

    private static void sums(ShardSections sections, IndexFigures sums) {
        sum(sections, "primaries", sums.primaries());
        sum(sections, "total", sums.total());
    }

    private static void sum(ShardSections sections, String name, @Nullable ShardFigures figures) {
        sections.out().begin(name);
        if (figures != null) {
            sections.write(figures);
        }
        sections.out().end();
    }

    /** A copy applies only entries that a majority has, so it has nothing above its checkpoints. */
    private static void details(StatsWriter out, CopyFigures.Details details) {
        CopyFigures.Commit commit = details.commit();
        out.begin("commit")
                .put("id", commit.id())
                .count("generation", commit.generation())
                .put("user_data", commit.userData())
                .count("num_docs", commit.documents())
                .end();
        out.begin("seq_no")
                .count("max_seq_no", details.maxSeqNo())
                .count("local_checkpoint", details.maxSeqNo())
                .count("global_checkpoint", details.maxSeqNo())
                .end();
        out.begin("shard_path")
                .put("state_path", details.dataFolder())
                .put("data_path", details.dataFolder())
                .put("is_custom_data_path", false)
                .end();
    }

    public static JsonWritable segments(CopyReports<List<SegmentSummary>> reports) {
        return StatsWriter.object(out -> out.put("_shards", reports.tally().counts())
                .byName("indices", reports.byIndex(), copies -> byShard(out, copies, ofCopy -> segments(out, ofCopy))));
    }

    private static void segments(StatsWriter out, List<SegmentSummary> segments) {
        out.count(
                        "num_committed_segments",
                        segments.stream().filter(SegmentSummary::committed).count())
                .count(
                        "num_search_segments",
                        segments.stream().filter(SegmentSummary::searchable).count())
                .begin("segments");
        for (SegmentSummary segment : segments) {
            out.begin(segment.name())
                    .count("generation", segment.generation())
                    .count("num_docs", segment.documents())
                    .count("deleted_docs", segment.deletedDocuments())
                    .bytes("size", segment.bytes())
                    .bytes("memory", 0)
                    .put("committed", segment.committed())
                    .put("search", segment.searchable())
                    .put("version", segment.luceneVersion())
                    .put("compound", segment.compound())
                    .put("attributes", segment.attributes())
                    .end();
        }
        out.end();
    }

    private static <R> void byShard(StatsWriter out, List<Report<R>> copies, Consumer<R> members) {
        Map<Integer, List<Report<R>>> byShard = copies.stream()
                .collect(Collectors.groupingBy(copy -> copy.shard().number(), TreeMap::new, Collectors.toList()));
        out.begin("shards");
        byShard.forEach((number, ofShard) -> out.objects(number.toString(), ofShard, copy -> {
            ShardSections.routing(out, copy.place());
            members.accept(copy.value());
        }));
        out.end();
    }
}
