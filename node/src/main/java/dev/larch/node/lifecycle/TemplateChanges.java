package dev.larch.node.lifecycle;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Uuids;
import dev.larch.common.text.Wildcards;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Block;
import dev.larch.node.indices.ChangeTimeouts;
import dev.larch.node.indices.IndexAccess;
import dev.larch.node.indices.IndexNames;
import dev.larch.node.indices.IndexSettingCatalog;
import dev.larch.node.indices.Indices;
import dev.larch.node.templates.ComponentTemplate;
import dev.larch.node.templates.ComposableTemplate;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.templates.LegacyTemplate;
import dev.larch.node.templates.TemplateKind;
import dev.larch.node.templates.TemplateMatching;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Stores and deletes templates. One is stored only if an index could be created from it. */
public final class TemplateChanges {
    private final Indices indices;

    TemplateChanges(NodeCore core, Indices indices) {
        this.indices = indices;
        core.cluster()
                .service()
                .register(
                        PutTemplate.class,
                        (change, state) ->
                                with(state, change.kind(), change.name(), change.template(), change.create()));
        core.cluster().service().register(DeleteTemplate.class, TemplateChanges::applyDelete);
    }

    /** The template is in its stored form: with flat settings and, if it is a legacy one, with typed mappings. */
    public boolean put(TemplateKind kind, String name, JsonObject template, boolean create, ChangeTimeouts timeouts) {
        return indices.submit(new PutTemplate(kind, name, template, create), timeouts);
    }

    public boolean delete(TemplateKind kind, String pattern, ChangeTimeouts timeouts) {
        return indices.submit(new DeleteTemplate(kind, pattern), timeouts);
    }

    /** The stored templates whose names match one of the patterns; all if there is none. */
    public Map<String, JsonObject> find(TemplateKind kind, List<String> patterns) {
        Map<String, JsonObject> found = new TreeMap<>(indices.state().section(kind.section()));
        found.keySet().removeIf(name -> !patterns.isEmpty() && !Wildcards.matchesAny(patterns, name));
        return found;
    }

    /** What a new index of this name would get, if the proposed template were stored too. */
    public JsonObject simulateIndex(String indexName, @Nullable ComposableTemplate proposed) {
        ClusterState state = proposed == null
                ? indices.state()
                : with(indices.state(), TemplateKind.COMPOSABLE, simulatedName(), proposed.toJson(true), false);
        String winner = TemplateMatching.winner(state, indexName, IndexDefinition.EMPTY);
        return winner == null
                ? JsonObject.EMPTY
                : simulation(state, winner, TemplateMatching.apply(state, indexName, IndexDefinition.EMPTY));
    }

    /** What a stored template gives, or a proposed one, which replaces the stored one of its name. */
    public JsonObject simulateTemplate(@Nullable String name, @Nullable ComposableTemplate proposed, boolean create) {
        if (name == null && proposed == null) {
            throw LarchException.validation(
                    "either index name or index template body must be specified for simulation");
        }
        String simulated = name == null ? simulatedName() : name;
        ClusterState state = proposed == null
                ? indices.state()
                : with(indices.state(), TemplateKind.COMPOSABLE, simulated, proposed.toJson(true), create);
        ComposableTemplate template = ComposableTemplate.all(state).get(simulated);
        if (template == null) {
            throw LarchException.illegalArgument("unable to simulate template [" + name + "] that does not exist");
        }
        return simulation(state, simulated, TemplateMatching.compose(state, template));
    }

    private static String simulatedName() {
        return "simulate_template_" + Uuids.random().toLowerCase(Locale.ROOT);
    }

    private JsonObject simulation(ClusterState state, String name, IndexDefinition definition) {
        List<String> patterns =
                Objects.requireNonNull(ComposableTemplate.all(state).get(name)).patterns();
        List<JsonObject> overlapping = new ArrayList<>();
        for (TemplateKind kind : List.of(TemplateKind.LEGACY, TemplateKind.COMPOSABLE)) {
            TemplateMatching.overlapping(state, kind, patterns).forEach((other, itsPatterns) -> {
                if (kind == TemplateKind.LEGACY || !other.equals(name)) {
                    overlapping.add(JsonObject.of("name", other).with("index_patterns", itsPatterns));
                }
            });
        }
        IndexDefinition resolved =
                new IndexDefinition(definition.settings(), tryOut(definition).mappings(), definition.aliases());
        JsonObject template = resolved.toJson(false, false);
        return JsonObject.of("template", resolved.mappings().isEmpty() ? template.without("mappings") : template)
                .with("overlapping", overlapping);
    }

    private ClusterState with(ClusterState state, TemplateKind kind, String name, JsonObject template, boolean create) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        JsonObject existing = state.section(kind.section()).get(name);
        if (create && existing != null) {
            throw LarchException.illegalArgument(kind.label() + " [" + name + "] already exists");
        }
        TemplateRules.checkName(name, template.fields("template").strings("index_patterns"));
        ClusterState changed = state.withEntry(kind.section(), name, template);
        switch (kind) {
            case LEGACY -> {
                LegacyTemplate legacy = LegacyTemplate.parse(template, true);
                tryOut(legacy.definition());
                TemplateRules.warnOfShadowedLegacy(state, name, legacy);
            }
            case COMPOSABLE -> {
                ComposableTemplate composable = ComposableTemplate.parse(template);
                TemplateRules.checkComposable(state, name, composable);
                tryComposed(changed, name, composable);
            }
            case COMPONENT -> {
                tryOut(ComponentTemplate.parse(template).definition());
                ComposableTemplate.all(changed).forEach((user, composable) -> {
                    if (composable.composedOf().contains(name)) {
                        tryComposed(changed, user, composable);
                    }
                });
            }
        }
        return changed;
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

    /** A template's alias filters and sort fields may rest on mappings that come from elsewhere, so they are left out. */
    private IndexMetadata tryOut(IndexDefinition definition) {
        IndexSettingCatalog.validate(definition.settings());
        definition.aliases().forEach(IndexNames::checkAlias);
        Settings settings = definition.settings().filter(key -> !key.startsWith("index.sort."));
        return indices.creation()
                .define(
                        new IndexKey("template", Uuids.random()),
                        "template",
                        new IndexDefinition(settings, definition.mappings(), Map.of()));
    }

    private static ClusterState applyDelete(DeleteTemplate change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        String section = change.kind().section();
        List<String> names = state.section(section).keySet().stream()
                .filter(name -> Wildcards.matches(change.pattern(), name))
                .toList();
        if (names.isEmpty() && !change.pattern().equals("*")) {
            throw ErrorCode.INDEX_TEMPLATE_MISSING.error("index_template [" + change.pattern() + "] missing");
        }
        if (change.kind() == TemplateKind.COMPONENT) {
            TemplateRules.checkUnused(state, names);
        }
        ClusterState changed = state;
        for (String name : names) {
            changed = changed.withEntry(section, name, null);
        }
        return changed;
    }

    private record PutTemplate(TemplateKind kind, String name, JsonObject template, boolean create) {}

    private record DeleteTemplate(TemplateKind kind, String pattern) {}
}
