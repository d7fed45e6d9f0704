package dev.larch.node.simulation.workload;

import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.node.Node;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.search.SearchOptions;
import dev.larch.node.search.SearchResponse;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.World;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.search.hits.Hit;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Changes {@code size} from a keyword to a number. A range of sizes then matches other documents, on every copy. */
final class Migration implements Activity {
    private static final int BOUND = 15;

    private final World world;
    private final String index;
    private BackgroundTask task;

    Migration(World world, String index) {
        this.world = world;
        this.index = index;
    }

    @Override
    public void perform(Deadline end) {
        world.test()
                .sleep(Duration.ofMillis(world.random().nextLong(end.remaining().toMillis() + 1)));
        MigrationPlan plan = MigrationPlan.parse(JsonText.parseObject("""
                {"properties": {"size": {"type": "long"}}}"""));
        double documentsPerSecond = Draws.oneOf(world.random(), List.of(10.0, 30.0, -1.0));
        world.commotion().raise();
        task = BackgroundTask.start(
                world,
                "a migration of " + index,
                node -> node.migrations().start(index, plan, false, documentsPerSecond));
    }

    @Override
    public void check(Holdings holdings) {
        JsonObject size = IndexDefinition.typeless(
                        world.state().requireIndex(index).mappings())
                .object("properties")
                .object("size");
        boolean switched = Json.of("long").equals(size.get("type"));
        JsonObject response = task.fullResponse();
        // A migration that was accepted and does not report a switch must have left the index as it was.
        boolean reported = response != null && Json.of(true).equals(response.get("migrated"));
        if (switched != reported && Fate.of(task.start().failure()) != Fate.UNKNOWN) {
            throw new AssertionError(task.name() + " gave " + response + ", and the field is " + size);
        }
        world.tally().count(Happening.SWITCHED_MIGRATION, switched ? 1 : 0);
        Set<String> expected = holdings.of(index).entrySet().stream()
                .filter(entry -> isInRange(entry.getValue().source().get("size").asInt("size"), switched))
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(TreeSet::new));
        for (int position = 0; position <= world.state().requireIndex(index).numberOfReplicas(); position++) {
            Set<String> found = searchCopies(position);
            if (!found.equals(expected)) {
                throw new AssertionError("after " + task.name() + " a search finds " + found + ", not " + expected);
            }
        }
    }

    private static boolean isInRange(int size, boolean asNumber) {
        return asNumber ? size >= BOUND : Integer.toString(size).compareTo(Integer.toString(BOUND)) >= 0;
    }

    /** Searches one copy of each shard: the primary at position 0, and then each replica. */
    private Set<String> searchCopies(int position) {
        Set<String> found = new TreeSet<>();
        for (ShardRouting shard : world.state().routingOf(index).shards()) {
            CopyRouting copy = shard.listedCopies().get(position);
            String preference = "_shards:" + shard.number() + "|_only_nodes:" + copy.node();
            SearchResponse response =
                    world.ask(node -> search(node, preference)).require("a search");
            response.hits().hits().stream().map(Hit::id).forEach(found::add);
        }
        return found;
    }

    private SearchResponse search(Node node, String preference) {
        IndexSelection selection = IndexSelection.of(index);
        JsonObject range = JsonObject.of("range", JsonObject.of("size", JsonObject.of("gte", BOUND)));
        JsonObject body = JsonObject.of("query", range).with("size", 1000).with("_source", false);
        return node.searches()
                .search(
                        selection,
                        node.searches().parse(selection, body),
                        SearchOptions.DEFAULT.preferring(preference));
    }
}
