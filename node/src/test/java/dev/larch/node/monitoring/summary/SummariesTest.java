package dev.larch.node.monitoring.summary;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.DocumentFigures;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.figures.StoreFigures;
import dev.larch.node.monitoring.indices.CopyFigures;
import dev.larch.node.monitoring.indices.CopyPlace;
import dev.larch.node.monitoring.indices.CopyReports;
import dev.larch.node.monitoring.indices.HeldCopies;
import dev.larch.node.monitoring.indices.IndexFigures;
import dev.larch.node.monitoring.machine.DiskFigures;
import dev.larch.node.monitoring.machine.JvmFigures;
import dev.larch.node.monitoring.machine.OsFigures;
import dev.larch.node.monitoring.machine.ProcessFigures;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.node.monitoring.nodes.NodeReports;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Sums over the copies of a node, of an index and of the cluster, and over nodes. */
class SummariesTest {
    private static final List<HeldCopies.Copy> COPIES = List.of(
            copy("logs", 1, true, 7),
            copy("books", 0, true, 10),
            copy("logs", 0, false, 5),
            copy("books", 0, false, 9),
            copy("logs", 0, true, 5));

    @Test
    void aNodeKeepsOnlyTheBreakdownThatWasAskedFor() {
        HeldCopies summed = HeldCopies.of(COPIES, Breakdown.NONE);
        assertThat(summed.total().documents().count()).isEqualTo(36);
        assertThat(summed.byIndex()).isEmpty();
        assertThat(summed.copies()).isEmpty();

        HeldCopies byIndex = HeldCopies.of(COPIES, Breakdown.INDICES);
        assertThat(byIndex.byIndex().keySet()).containsExactly("books", "logs");
        assertThat(byIndex.byIndex().get("logs").documents().count()).isEqualTo(17);

        assertThat(HeldCopies.of(COPIES, Breakdown.SHARDS).copies())
                .extracting(copy -> copy.shard().indexName() + copy.shard().number())
                .containsExactly("books0", "books0", "logs0", "logs0", "logs1");
    }

    @Test
    void anIndexWhosePrimaryDidNotAnswerHasNoSumOfPrimaries() {
        HeldCopies.Copy replica = copy("books", 0, false, 9);
        IndexFigures sums = IndexFigures.of(List.of(new CopyReports.Report<>(
                replica.shard(), false, replica.place(), new CopyFigures(replica.figures(), null))));
        assertThat(sums.primaries()).isNull();
        assertThat(sums.total()).isEqualTo(replica.figures());
    }

    @Test
    void theClusterCountsEachDocumentOnceAndEveryByte() {
        ShardSummary summary = ShardSummary.of(COPIES);
        assertThat(summary.documents().count()).isEqualTo(22);
        assertThat(summary.figures().store().bytes()).isEqualTo(3600);
        assertThat(summary.indices()).isEqualTo(2);
        assertThat(summary.copies()).isEqualTo(new ShardSummary.Copies(5, 3));
        assertThat(summary.copiesByIndex()).isEqualTo(new Spread(2, 3, 2.5));
        assertThat(summary.primariesByIndex()).isEqualTo(new Spread(1, 2, 1.5));
        assertThat(summary.replicationByIndex()).isEqualTo(new Spread(0.5, 1, 0.75));
    }

    @Test
    void nodesThatHoldOnlyReplicasHaveNoReplicationFactor() {
        assertThat(ShardSummary.of(List.of(copy("books", 0, false, 9))).copies().replication())
                .isZero();
    }

    @Test
    void nodesOnOneMachineShareItsMemoryAndDiskButNotTheirHeaps() {
        NodeSummary summary =
                NodeSummary.of(List.of(node("a", "east", 10), node("b", "east", 20), node("c", "west", 60)), List.of());
        assertThat(summary.memory()).isEqualTo(new OsFigures.Memory(2000, 800));
        assertThat(summary.disk()).isEqualTo(new DiskFigures.Space(100, 60, 40));
        assertThat(summary.jvms().heapUsedBytes()).isEqualTo(90);
        assertThat(summary.jvms().maxUptimeMillis()).isEqualTo(60);
        assertThat(summary.openFiles()).isEqualTo(new Spread(10, 60, 30));
    }

    @Test
    void noNodesHaveNoDisk() {
        NodeSummary summary = NodeSummary.of(List.of(), List.of());
        assertThat(summary.disk()).isNull();
        assertThat(summary.openFiles()).isEqualTo(new Spread(0, 0, 0));
    }

    @Test
    void aComponentIsBuiltInUnlessItsIndexDefinesIt() {
        Settings own = Settings.EMPTY
                .with("index.analysis.filter.short.type", "length")
                .with("index.analysis.analyzer.mine.tokenizer", "standard")
                .with("index.analysis.analyzer.mine.filter", List.of("short", "lowercase"));
        JsonObject mapping = JsonText.parse("""
                {"_doc":{"properties":{"a":{"analyzer":"mine","search_analyzer":"english"},"b":{"analyzer":"english"}}}}
                """).asObject("mapping");
        List<AnalysisUsage> usage = AnalysisUsage.of(List.of(
                IndexMetadata.of("first", "1", own, mapping),
                IndexMetadata.of("second", "2", Settings.EMPTY, mapping)));
        assertThat(usage)
                .contains(
                        new AnalysisUsage(
                                AnalysisUsage.Kind.FILTER,
                                List.of(new Usage("length", 1, 1)),
                                List.of(new Usage("lowercase", 1, 1))),
                        new AnalysisUsage(
                                AnalysisUsage.Kind.ANALYZER,
                                List.of(new Usage("custom", 1, 1)),
                                List.of(new Usage("english", 4, 2), new Usage("mine", 1, 1))));
    }

    private static HeldCopies.Copy copy(String index, int shard, boolean primary, long documents) {
        ShardFigures zero = ShardFigures.ZERO;
        ShardFigures figures = new ShardFigures(
                new DocumentFigures(documents, 0),
                new StoreFigures(100 * documents, 0),
                zero.indexing(),
                Map.of(),
                zero.gets(),
                zero.search(),
                zero.merges(),
                zero.refreshes(),
                zero.flushes(),
                zero.queryCache(),
                zero.requestCache(),
                zero.fielddata(),
                zero.completion(),
                zero.segments(),
                zero.log(),
                zero.recovery());
        return new HeldCopies.Copy(
                new ShardId(index, index, shard), new CopyPlace(CopyState.STARTED, primary, "node", null), figures);
    }

    /** The amount is its open files, its uptime and its heap. */
    private static NodeReports.Report<NodeFigures> node(String name, String host, long amount) {
        JvmFigures.Memory heap = new JvmFigures.Memory(amount, amount, amount);
        NodeFigures figures = new NodeFigures(
                0,
                null,
                null,
                null,
                new OsFigures(0, Map.of(), new OsFigures.Memory(1000, 400), OsFigures.Memory.ZERO),
                new ProcessFigures(amount, 1024, 0, 0, 0),
                new JvmFigures(
                        amount, heap, 0, heap, Map.of(), 1, 1, Map.of(), List.of(), new JvmFigures.Classes(0, 0, 0)),
                new DiskFigures("/data", "/", "ext4", new DiskFigures.Space(50, 30, 20), null),
                null,
                null);
        return new NodeReports.Report<>(
                new ClusterNode(name, name, name, host, host + ":1", Set.of("data"), Map.of()), figures);
    }
}
