package dev.larch.node.indices;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import java.util.List;

/** Changes the settings of indices, and so also their blocks. */
public final class IndexSettingChanges {
    private static final List<Block> SELF_BLOCKING =
            List.of(Block.READ_ONLY, Block.METADATA, Block.READ_ONLY_ALLOW_DELETE);

    private final ClusterService service;
    private final Names names;
    private final Indices indices;

    public IndexSettingChanges(ClusterService service, Names names, Indices indices) {
        this.service = service;
        this.names = names;
        this.indices = indices;
        service.register(UpdateSettings.class, this::apply);
    }

    /** Changes all the indices or none. A null resets its key, which may be a pattern. */
    public boolean update(
            IndexSelection selection, Settings update, boolean preserveExisting, ChangeTimeouts timeouts) {
        if (update.isEmpty()) {
            throw LarchException.validation("no settings to update");
        }
        boolean unblocks =
                SELF_BLOCKING.stream().anyMatch(block -> update.keys().contains(block.key()));
        List<IndexKey> keys = keys(selection, unblocks ? IndexAccess.UNBLOCK : IndexAccess.METADATA_WRITE);
        IndexSettingCatalog.validate(update);
        return service.change(new UpdateSettings(keys, update, preserveExisting), timeouts);
    }

    public ChangedIndices addBlock(IndexSelection selection, String blockName, ChangeTimeouts timeouts) {
        Block block = Block.OF_INDEX.stream()
                .filter(each -> Scalars.nameOf(each).equals(blockName))
                .findFirst()
                .orElseThrow(() -> LarchException.illegalArgument("No block found with name " + blockName));
        if (block == Block.READ_ONLY_ALLOW_DELETE) {
            throw LarchException.validation("read_only_allow_delete block is for internal use only");
        }
        List<IndexKey> keys = names.resolveDestructive(selection, IndexAccess.UNBLOCK).stream()
                .filter(index -> !block.isSetIn(index.metadata().settings()))
                .map(ResolvedIndex::key)
                .toList();
        boolean acknowledged =
                service.change(new UpdateSettings(keys, Settings.EMPTY.with(block.key(), true), false), timeouts);
        return new ChangedIndices(new Acknowledgement(acknowledged, acknowledged && !keys.isEmpty()), keys);
    }

    private List<IndexKey> keys(IndexSelection selection, IndexAccess access) {
        return names.resolve(selection, access).stream().map(ResolvedIndex::key).toList();
    }

    private ClusterState apply(UpdateSettings change, ClusterState state) {
        checkChangeable(change, state);
        ClusterState changed = state;
        for (IndexKey key : change.indices()) {
            IndexMetadata before = key.in(state);
            IndexMetadata after = before.withSettings(updated(before, change));
            if (after.settingsVersion() != before.settingsVersion()) {
                indices.pendingSchemaOf(after);
                indices.creation()
                        .checkShardLimit(
                                changed,
                                (long) after.numberOfShards() * (after.numberOfReplicas() - before.numberOfReplicas()));
                indices.creation().checkHeap(changed, after);
                ActiveShardCount.DEFAULT.checkReachable(after);
                changed = changed.withIndex(after);
            }
        }
        return changed;
    }

    private static void checkChangeable(UpdateSettings change, ClusterState state) {
        List<String> fixed = change.settings().keys().stream()
                .filter(key -> (change.settings().has(key) || !Wildcards.isPattern(key))
                        && !IndexSettingCatalog.CATALOG.require(key).isDynamic())
                .toList();
        List<String> open = change.indices().stream()
                .filter(key -> !key.in(state).closed())
                .map(key -> "[" + key.name() + "/" + key.uuid() + "]")
                .toList();
        if (!fixed.isEmpty() && !open.isEmpty()) {
            throw LarchException.illegalArgument(
                    "Can't update non dynamic settings [" + fixed + "] for open indices " + open);
        }
        for (String key : fixed) {
            if (IndexSettingCatalog.isFinal(key) && !change.indices().isEmpty()) {
                throw LarchException.illegalArgument(
                        "final " + change.indices().getFirst().name() + " setting [" + key + "], not updateable");
            }
        }
    }

    private static Settings updated(IndexMetadata index, UpdateSettings change) {
        Settings current = index.settings();
        Settings kept = change.preserveExisting() ? current : current.filter(key -> !isChangeable(key, index));
        Settings updated = current.updatedWith(change.settings()).updatedWith(kept);
        Setting<Integer> replicas = IndexMetadata.NUMBER_OF_REPLICAS;
        return replicas.isSet(updated) ? updated : updated.with(replicas.key(), replicas.defaultText());
    }

    /** A reset by pattern passes over the rest. */
    private static boolean isChangeable(String key, IndexMetadata index) {
        Setting<?> setting = IndexSettingCatalog.CATALOG.find(key);
        return setting != null && !IndexSettingCatalog.isFinal(key) && (setting.isDynamic() || index.closed());
    }

    private record UpdateSettings(List<IndexKey> indices, Settings settings, boolean preserveExisting) {}
}
