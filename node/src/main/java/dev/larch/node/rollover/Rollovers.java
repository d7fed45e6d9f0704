package dev.larch.node.rollover;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Acknowledgement;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.indices.Indices;
import dev.larch.node.indices.NewIndex;
import dev.larch.node.names.IndexNames;
import dev.larch.node.names.NameTable;
import dev.larch.node.names.Named;
import dev.larch.node.names.Names;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.upkeep.ShardUpkeep;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Points an alias at a new index when its write index is old or large enough. */
public final class Rollovers {

    private final Names names;
    private final Indices indices;
    private final ShardUpkeep upkeep;
    private final Clock clock;

    public Rollovers(ClusterService service, Names names, Indices indices, ShardUpkeep upkeep, Clock clock) {

        this.names = names;
        this.indices = indices;
        this.upkeep = upkeep;
        this.clock = clock;
        service.register(RolloverIndex.class, this::apply);
    }

    public Result rollOver(RolloverRequest request, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        ClusterState state = names.state();
        IndexMetadata old = writeIndex(state, request.alias());
        names.guard().require(old.name(), IndexAccess.METADATA_WRITE);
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
        long now = clock.millis();

        JsonObject.Builder met = JsonObject.builder();
        List<RolloverConditions.Outcome> outcomes =
                request.conditions().evaluate(now - old.creationDate(), upkeep.sizeOf(old));
        for (RolloverConditions.Outcome outcome : outcomes) {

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
        return new Result(old.name(), next.key().name(), outcomes, rolls, result);
    }

    private IndexMetadata writeIndex(ClusterState state, String target) {
        IndexMetadata index = switch (names.table(state).find(target)) {
            case Named.Alias alias -> alias.writeIndex();
            case Named.Index _ ->
                throw notAnAlias(
                        target, "rollover target is a [concrete index] but one of [alias,data_stream] was expected");
            case null -> throw notAnAlias(target, "rollover target [" + target + "] does not exist");
        };
        if (index == null) {
            throw LarchException.illegalArgument("rollover target [" + target + "] does not point to a write index");
        }
        return index;
    }

    /** Only a caller with the right to the name learns what it is. */
    private LarchException notAnAlias(String target, String reason) {
        names.guard().require(target, IndexAccess.METADATA_WRITE);
        return LarchException.illegalArgument(reason);
    }

    private static String nextName(IndexMetadata index) {
        return IndexNames.successor(
                index.name(), index.settings().get(IndexSettingCatalog.PROVIDED_NAME, index.name()));
    }

    private ClusterState apply(RolloverIndex change, ClusterState state) {
        if (change.next().key().existsIn(state)) {
            return state;
        }
        String alias = change.alias();
        IndexMetadata old = change.old().in(state);
        if (!writesTo(state, alias, change.old())) {
            throw LarchException.illegalArgument("Concurrent modification of alias [" + alias + "] during rollover")
                    .withStatus(409);
        }
        AliasMetadata options = Objects.requireNonNull(old.aliases().get(alias));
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
        ClusterState rolled = indices.creation()
                .add(changed, next.withAliases(nextAliases), RecoverySource.EMPTY, Unassigned.Reason.INDEX_CREATED);
        assert writesTo(rolled, alias, change.next().key()) : "the alias must write to the new index";
        return rolled;
    }

    private static boolean writesTo(ClusterState state, String alias, IndexKey index) {
        Named target = new NameTable(state).find(alias);
        return target != null && index.in(state).equals(target.writeIndex());
    }

    /** A null name counts up the old one. The defaults are those of {@link NewIndex}. */
    public record RolloverRequest(
            String alias,
            @Nullable String newName,
            IndexDefinition definition,
            RolloverConditions conditions,
            Settings defaults,
            boolean dryRun) {}

    /** What was done, or for a dry run what was found. */
    public record Result(
            String oldIndex,
            String newIndex,
            List<RolloverConditions.Outcome> conditions,
            boolean rolledOver,
            Acknowledgement acknowledgement) {}

    private record RolloverIndex(String alias, IndexKey old, NewIndex next, JsonObject record) {}
}
