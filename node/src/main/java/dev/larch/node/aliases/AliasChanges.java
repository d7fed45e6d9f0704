package dev.larch.node.aliases;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.AliasChecks;
import dev.larch.node.indices.IndexStates;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.AliasPatterns;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.NameTable;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Adds and removes aliases. All steps of a request take effect together. */
public final class AliasChanges {
    private static final IndexOptions OPTIONS =
            IndexOptions.STRICT_EXPAND_OPEN.requiringIndices().withoutAliases();

    private final ClusterService service;
    private final Names names;
    private final Indices indices;
    private final AliasChecks checks;

    public AliasChanges(ClusterService service, Names names, Indices indices, AliasChecks checks) {
        this.service = service;
        this.names = names;
        this.indices = indices;
        this.checks = checks;
        service.register(IndexAliases.class, this::apply);
    }

    public boolean change(List<AliasAction> actions, ChangeTimeouts timeouts) {
        List<Step> steps = new ArrayList<>();
        for (AliasAction action : actions) {
            for (ResolvedIndex index :
                    names.resolve(new IndexSelection(action.indices(), OPTIONS), IndexAccess.METADATA_WRITE)) {
                for (String alias : action.kind() == AliasAction.Kind.REMOVE_INDEX
                        ? List.of("")
                        : aliasesOf(action, index, steps)) {
                    steps.add(new Step(action.kind(), index.key(), alias, action.options()));
                }
            }
        }
        if (steps.isEmpty() && actions.stream().anyMatch(action -> action.mustExist() == null)) {
            List<String> aliases = actions.stream()
                    .flatMap(action -> action.aliases().stream())
                    .distinct()
                    .toList();
            throw ErrorCode.ALIASES_NOT_FOUND
                    .error("aliases " + aliases + " missing")
                    .with("resource.type", "aliases")
                    .with("resource.id", aliases.size() == 1 ? aliases.getFirst() : aliases);
        }
        return service.change(new IndexAliases(steps), timeouts);
    }

    /** A removal also sees the aliases that earlier steps add. */
    private List<String> aliasesOf(AliasAction action, ResolvedIndex index, List<Step> earlier) {
        List<String> aliases = action.kind() == AliasAction.Kind.ADD
                ? action.aliases().stream().map(names::resolveName).toList()
                : Stream.concat(
                                index.metadata().aliases().keySet().stream(),
                                earlier.stream()
                                        .filter(step -> step.kind() == AliasAction.Kind.ADD
                                                && step.index().name().equals(index.name()))
                                        .map(Step::alias))
                        .filter(new AliasPatterns(action.aliases())::matches)
                        .distinct()
                        .toList();
        aliases.forEach(name -> names.guard().require(name, IndexAccess.METADATA_WRITE));
        if (Boolean.TRUE.equals(action.mustExist())) {
            for (String pattern : action.aliases()) {
                if (aliases.stream().noneMatch(new AliasPatterns(List.of(pattern))::matches)) {
                    throw ErrorCode.RESOURCE_NOT_FOUND.error("required alias [" + pattern + "] does not exist");
                }
            }
        }
        return aliases;
    }

    private ClusterState apply(IndexAliases change, ClusterState state) {
        List<IndexKey> removed = change.steps().stream()
                .filter(step -> step.kind() == AliasAction.Kind.REMOVE_INDEX)
                .map(Step::index)
                .toList();
        ClusterState changed = removed.isEmpty() ? state : IndexStates.without(state, removed);
        Map<IndexKey, Map<String, AliasMetadata>> aliasesByIndex = new HashMap<>();
        for (Step step : change.steps()) {
            if (step.kind() != AliasAction.Kind.REMOVE_INDEX) {
                IndexMetadata index = step.index().in(changed);
                Map<String, AliasMetadata> aliases =
                        aliasesByIndex.computeIfAbsent(step.index(), _ -> new HashMap<>(index.aliases()));
                if (step.kind() == AliasAction.Kind.ADD) {
                    checks.check(step.alias(), step.options(), indices.pendingSchemaOf(index));
                    aliases.put(step.alias(), step.options());
                } else {
                    aliases.remove(step.alias());
                }
            }
        }
        for (Map.Entry<IndexKey, Map<String, AliasMetadata>> entry : aliasesByIndex.entrySet()) {
            changed = changed.withIndex(entry.getKey().in(changed).withAliases(entry.getValue()));
        }
        new NameTable(changed)
                .checkAliases(
                        change.steps().stream().map(Step::alias).distinct().toList());
        return changed;
    }

    private record Step(AliasAction.Kind kind, IndexKey index, String alias, AliasMetadata options) {}

    private record IndexAliases(List<Step> steps) {}
}
