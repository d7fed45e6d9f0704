package dev.larch.node.lifecycle;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Acknowledgement;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.indices.AliasTable;
import dev.larch.node.indices.Block;
import dev.larch.node.indices.ChangeTimeouts;
import dev.larch.node.indices.DateMathNames;
import dev.larch.node.indices.IndexAccess;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.NewIndex;
import dev.larch.node.templates.IndexDefinition;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Points an alias at a new index when its write index is old or large enough. */
public final class Rollovers {
    private static final int NUMBER_WIDTH = 6;

    private final NodeCore core;
    private final Indices indices;
    private final ShardUpkeep upkeep;

    Rollovers(NodeCore core, Indices indices, ShardUpkeep upkeep) {
        this.core = core;
        this.indices = indices;
        this.upkeep = upkeep;
        core.cluster().service().register(RolloverIndex.class, this::apply);
    }

    /** Returns the reply. */
    public JsonObject rollOver(RolloverRequest request, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        ClusterState state = indices.state();
        IndexMetadata old = writeIndex(state, request.alias());
        indices.guard().require(old.name(), IndexAccess.METADATA_WRITE);
        Block.check(state, List.of(old), IndexAccess.METADATA_WRITE);
        NewIndex next = indices.newIndex(
                request.newName() == null ? nextName(old) : request.newName(),
                request.definition(),
                request.defaults());
        IndexMetadata preview = indices.creation().define(state, next);
        activeShards.checkReachable(preview);
        if (preview.aliases().containsKey(request.alias())
                && !request.definition().aliases().containsKey(request.alias())) {
            throw LarchException.illegalArgument(
                    "Rollover alias [" + request.alias() + "] can point to multiple indices, found duplicated alias ["
                            + preview.aliases().keySet() + "] in an index template");
        }
        long now = core.clock().millis();
        JsonObject.Builder results = JsonObject.builder();
        JsonObject.Builder met = JsonObject.builder();
        List<RolloverConditions.Outcome> outcomes =
                request.conditions().evaluate(now - old.creationDate(), upkeep.sizeOf(old));
        for (RolloverConditions.Outcome outcome : outcomes) {
            results.put("[" + outcome.name() + ": " + outcome.limit() + "]", outcome.met());
            met.putIfPresent(outcome.name(), outcome.met() ? outcome.limit() : null);
        }
        boolean rolls = !request.dryRun()
                && (outcomes.isEmpty() || outcomes.stream().anyMatch(RolloverConditions.Outcome::met));
        Acknowledgement result = new Acknowledgement(false, false);
        if (rolls) {
            JsonObject record = JsonObject.of("met_conditions", met.build()).with("time", now);
            result = indices.submitAndStart(
                    new RolloverIndex(request.alias(), IndexKey.of(old), next, record),
                    List.of(next.key()),
                    activeShards,
                    timeouts);
        }
        return result.toJson().toBuilder()
                .put("old_index", old.name())
                .put("new_index", next.key().name())
                .put("rolled_over", rolls)
                .put("dry_run", request.dryRun())
                .put("conditions", results.build())
                .build();
    }

    private IndexMetadata writeIndex(ClusterState state, String alias) {
        AliasTable aliases = indices.resolver(state, IndexAccess.METADATA_WRITE).aliases();
        if (aliases.indices(alias).isEmpty()) {
            indices.guard().require(alias, IndexAccess.METADATA_WRITE);
            throw LarchException.illegalArgument(
                    state.index(alias) == null
                            ? "rollover target [" + alias + "] does not exist"
                            : "rollover target is a [concrete index] but one of [alias,data_stream] was expected");
        }
        IndexMetadata index = aliases.writeIndex(alias);
        if (index == null) {
            throw LarchException.illegalArgument("rollover target [" + alias + "] does not point to a write index");
        }
        return index;
    }

    /** Counts up the number that ends the name. A name made by date math is made by it again. */
    static String nextName(IndexMetadata index) {
        String provided = index.settings().get(IndexSettingCatalog.PROVIDED_NAME, index.name());
        boolean dateMath = DateMathNames.isDateMath(provided);
        String name = dateMath ? provided.substring(0, provided.length() - 1) : index.name();
        int dash = name.lastIndexOf('-');
        String digits = name.substring(dash + 1);
        if (dash < 0 || !digits.matches("[0-9]+")) {
            throw LarchException.illegalArgument("index name [" + provided + "] does not match pattern '^.*-\\d+$'");
        }
        String number = new BigInteger(digits).add(BigInteger.ONE).toString();
        return name.substring(0, dash + 1)
                + "0".repeat(Math.max(0, NUMBER_WIDTH - number.length()))
                + number
                + (dateMath ? ">" : "");
    }

    private ClusterState apply(RolloverIndex change, ClusterState state) {
        if (change.next().key().existsIn(state)) {
            return state;
        }
        String alias = change.alias();
        IndexMetadata old = change.old().in(state);
        if (!old.equals(new AliasTable(state).writeIndex(alias))) {
            throw LarchException.illegalArgument("Concurrent modification of alias [" + alias + "] during rollover")
                    .withStatus(409);
        }
        AliasMetadata options = AliasTable.optionsOf(old, alias);
        Map<String, AliasMetadata> oldAliases = new HashMap<>(old.aliases());
        if (options.isWriteIndex()) {
            oldAliases.put(alias, options.withWriteIndex(false));
        } else {
            oldAliases.remove(alias);
        }
        ClusterState changed = state.withIndex(old.withAliases(oldAliases).withRollover(alias, change.record()));
        IndexMetadata next = indices.creation().define(state, change.next());
        Map<String, AliasMetadata> nextAliases = new HashMap<>(next.aliases());
        nextAliases.put(alias, options);
        return indices.creation()
                .add(changed, next.withAliases(nextAliases), RecoverySource.EMPTY, Unassigned.Reason.INDEX_CREATED);
    }

    /** A null name counts up the old one. The defaults are those of {@link NewIndex}. */
    public record RolloverRequest(
            String alias,
            @Nullable String newName,
            IndexDefinition definition,
            RolloverConditions conditions,
            Settings defaults,
            boolean dryRun) {}

    private record RolloverIndex(String alias, IndexKey old, NewIndex next, JsonObject record) {}
}
