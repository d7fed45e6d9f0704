package dev.larch.node.templates;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.Section;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Stores and deletes templates. One is stored only if an index could be created from it. */
public final class TemplateChanges {

    private final ClusterService service;
    private final Names names;
    private final Function<IndexDefinition, IndexMetadata> trial;
    private final RandomGenerator random;

    /** @param trial gives the index that a definition would make, or fails as its creation would */
    public TemplateChanges(
            ClusterService service,
            Names names,
            Function<IndexDefinition, IndexMetadata> trial,
            RandomGenerator random) {
        this.service = service;
        this.names = names;
        this.trial = trial;
        this.random = random;
        service.register(
                PutTemplate.class, (change, state) -> with(state, change.name(), change.template(), change.create()));
        service.register(DeleteTemplate.class, TemplateChanges::applyDelete);
    }

    public boolean put(String name, Template template, boolean create, ChangeTimeouts timeouts) {
        return service.change(new PutTemplate(name, template, create), timeouts);
    }

    public boolean delete(TemplateKind kind, String pattern, ChangeTimeouts timeouts) {
        return service.change(new DeleteTemplate(kind, pattern), timeouts);
    }

    /** The stored templates whose names match one of the patterns; all if there is none. */
    public <T extends Template> Map<String, T> find(Section<T> section, List<String> patterns) {
        Map<String, T> found = new TreeMap<>(section.in(names.state()));
        found.keySet().removeIf(name -> !patterns.isEmpty() && !Wildcards.matchesAny(patterns, name));
        return found;
    }

    /** What a new index of this name would get, if the proposed template were stored too. Null if none matches. */
    public @Nullable TemplateSimulation simulateIndex(String indexName, @Nullable ComposableTemplate proposed) {
        ClusterState state = proposed == null ? names.state() : with(names.state(), simulatedName(), proposed, false);
        String winner = TemplateMatching.winner(state, indexName, IndexDefinition.EMPTY);
        return winner == null
                ? null
                : simulation(state, winner, TemplateMatching.apply(state, indexName, IndexDefinition.EMPTY));
    }

    /** What a stored template gives, or a proposed one, which replaces the stored one of its name. */
    public TemplateSimulation simulateTemplate(
            @Nullable String name, @Nullable ComposableTemplate proposed, boolean create) {
        if (name == null && proposed == null) {
            throw LarchException.validation(
                    "either index name or index template body must be specified for simulation");
        }
        String simulated = name == null ? simulatedName() : name;
        ClusterState state = proposed == null ? names.state() : with(names.state(), simulated, proposed, create);
        ComposableTemplate template = ComposableTemplate.SECTION.get(state, simulated);
        if (template == null) {
            throw LarchException.illegalArgument("unable to simulate template [" + name + "] that does not exist");
        }
        return simulation(state, simulated, TemplateMatching.compose(state, template));
    }

    private String simulatedName() {
        return "simulate_template_" + RandomIds.next(random).toLowerCase(Locale.ROOT);
    }

    private TemplateSimulation simulation(ClusterState state, String name, IndexDefinition definition) {
        List<String> patterns = Objects.requireNonNull(ComposableTemplate.SECTION.get(state, name))
                .patterns();
        List<TemplateSimulation.Overlap> overlapping = new ArrayList<>();
        for (TemplateKind kind : List.of(TemplateKind.LEGACY, TemplateKind.COMPOSABLE)) {
            TemplateMatching.overlapping(state, kind, patterns).forEach((other, itsPatterns) -> {
                if (kind == TemplateKind.LEGACY || !other.equals(name)) {
                    overlapping.add(new TemplateSimulation.Overlap(other, itsPatterns));
                }
            });
        }
        IndexDefinition resolved =
                new IndexDefinition(definition.settings(), tryOut(definition).mappings(), definition.aliases());
        return new TemplateSimulation(resolved, overlapping);
    }

    private ClusterState with(ClusterState state, String name, Template template, boolean create) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        if (create && template.kind().section().has(state, name)) {
            throw LarchException.illegalArgument(template.kind().label() + " [" + name + "] already exists");
        }
        TemplateRules.checkName(name, template.patterns());
        return switch (template) {
            case LegacyTemplate legacy -> withLegacy(state, name, legacy);
            case ComposableTemplate composable -> withComposable(state, name, composable);
            case ComponentTemplate component -> withComponent(state, name, component);
        };
    }

    /** What is tried out is the template as it reads back, since that is what new indices will get. */
    private ClusterState withLegacy(ClusterState state, String name, LegacyTemplate template) {
        ClusterState changed = LegacyTemplate.SECTION.put(state, name, template);
        LegacyTemplate stored = Objects.requireNonNull(LegacyTemplate.SECTION.get(changed, name));
        tryOut(stored.definition());
        TemplateRules.warnOfShadowedLegacy(state, name, stored);
        return changed;
    }

    private ClusterState withComposable(ClusterState state, String name, ComposableTemplate template) {
        ClusterState changed = ComposableTemplate.SECTION.put(state, name, template);
        ComposableTemplate stored = Objects.requireNonNull(ComposableTemplate.SECTION.get(changed, name));
        TemplateRules.checkComposable(state, name, stored);
        tryComposed(changed, name, stored);
        return changed;
    }

    private ClusterState withComponent(ClusterState state, String name, ComponentTemplate template) {
        ClusterState changed = ComponentTemplate.SECTION.put(state, name, template);
        tryOut(Objects.requireNonNull(ComponentTemplate.SECTION.get(changed, name))
                .definition());
        ComposableTemplate.SECTION.in(changed).forEach((user, composable) -> {
            if (composable.composedOf().contains(name)) {
                tryComposed(changed, user, composable);
            }
        });
        return changed;
    }

    private IndexMetadata tryOut(IndexDefinition definition) {
        return trial.apply(definition);
    }

    private void tryComposed(ClusterState state, String name, ComposableTemplate template) {
        try {
            IndexDefinition composed = TemplateMatching.compose(state, template);
            TemplateRules.checkGlobal(name, template.patterns(), composed.settings());
            tryOut(composed);
        } catch (LarchException failure) {
            if (failure.is(ErrorCode.INVALID_INDEX_TEMPLATE)) {
                throw failure;
            }
            String components =
                    template.composedOf().isEmpty() ? "" : "with component templates " + template.composedOf() + " ";
            throw ErrorCode.ILLEGAL_ARGUMENT.error(
                    "composable template [" + name + "] template after composition " + components + "is invalid",
                    failure);
        }
    }

    private static ClusterState applyDelete(DeleteTemplate change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        Section<?> section = change.kind().section();
        List<String> matching = section.keys(state).stream()
                .filter(name -> Wildcards.matches(change.pattern(), name))
                .toList();
        if (matching.isEmpty() && !change.pattern().equals("*")) {
            throw ErrorCode.INDEX_TEMPLATE_MISSING.error("index_template [" + change.pattern() + "] missing");
        }
        if (change.kind() == TemplateKind.COMPONENT) {
            TemplateRules.checkUnused(state, matching);
        }
        return section.removeKeys(state, matching::contains);
    }

    private record PutTemplate(String name, Template template, boolean create) {}

    private record DeleteTemplate(TemplateKind kind, String pattern) {}
}
