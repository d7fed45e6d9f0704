package dev.larch.node.templates;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.MappingOverlay;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the templates that apply to a new index and works out what they make of it. */
public final class TemplateMatching {
    private static final String INDEX_PLACEHOLDER = "{index}";

    private TemplateMatching() {}

    /** The definition that an index of this name gets from the templates, with the request's own on top. */
    public static IndexDefinition apply(ClusterState state, String indexName, IndexDefinition request) {
        String winner = winner(state, indexName, request);
        if (winner != null) {
            ComposableTemplate template = Objects.requireNonNull(ComposableTemplate.SECTION.get(state, winner));
            return named(compose(state, template), indexName).overlaidBy(request, MappingLayers::replaceFields);
        }
        return named(mergeLegacy(matchingLegacy(state, indexName, request).values()), indexName)
                .overlaidBy(request, MappingOverlay::overlay);
    }

    /** The component templates in their order, with the template's own definition on top. */
    public static IndexDefinition compose(ClusterState state, ComposableTemplate template) {
        IndexDefinition composed = IndexDefinition.EMPTY;
        for (String name : template.composedOf()) {
            ComponentTemplate component = ComponentTemplate.SECTION.get(state, name);
            if (component != null) {
                composed = composed.overlaidBy(component.definition(), MappingLayers::replaceFields);
            }
        }
        return template.definition() == null
                ? composed
                : composed.overlaidBy(template.definition(), MappingLayers::replaceFields);
    }

    /** The name of the composable template that applies, or null. */
    public static @Nullable String winner(ClusterState state, String indexName, IndexDefinition request) {
        boolean hidden = IndexMetadata.HIDDEN.get(request.settings());
        return matching(ComposableTemplate.SECTION.in(state), indexName, hidden).stream()
                .max(Comparator.comparingLong(entry -> entry.getValue().rank()))
                .map(Map.Entry::getKey)
                .orElse(null);
    }

    /** The legacy templates that match, the lowest order first. A hidden index is spared those that match every name. */
    public static SequencedMap<String, LegacyTemplate> matchingLegacy(
            ClusterState state, String indexName, IndexDefinition request) {
        SequencedMap<String, LegacyTemplate> all = sortedLegacy(state, indexName, false);
        Settings settings = mergeLegacySettings(all.values()).updatedWith(request.settings());
        return IndexMetadata.HIDDEN.get(settings) ? sortedLegacy(state, indexName, true) : all;
    }

    /** The templates of a kind that could match a name that one of the patterns matches, with their patterns. */
    public static Map<String, List<String>> overlapping(ClusterState state, TemplateKind kind, List<String> patterns) {
        Map<String, List<String>> found = new TreeMap<>();
        kind.section().in(state).forEach((name, template) -> {
            List<String> others = template.patterns();
            if (patterns.stream().anyMatch(pattern -> others.stream().anyMatch(other -> overlap(pattern, other)))) {
                found.put(name, others);
            }
        });
        return found;
    }

    /** With a star in each, two patterns share a name exactly if their beginnings and their ends agree. */
    static boolean overlap(String first, String second) {
        if (!Wildcards.isPattern(first) || !Wildcards.isPattern(second)) {
            return Wildcards.matches(first, second) || Wildcards.matches(second, first);
        }
        String firstHead = first.substring(0, first.indexOf('*'));
        String secondHead = second.substring(0, second.indexOf('*'));
        String firstTail = first.substring(first.lastIndexOf('*') + 1);
        String secondTail = second.substring(second.lastIndexOf('*') + 1);
        return (firstHead.startsWith(secondHead) || secondHead.startsWith(firstHead))
                && (firstTail.endsWith(secondTail) || secondTail.endsWith(firstTail));
    }

    private static SequencedMap<String, LegacyTemplate> sortedLegacy(
            ClusterState state, String indexName, boolean hidden) {
        SequencedMap<String, LegacyTemplate> sorted = new LinkedHashMap<>();
        matching(LegacyTemplate.SECTION.in(state), indexName, hidden).stream()
                .sorted(Comparator.comparingInt(entry -> entry.getValue().order()))
                .forEachOrdered(entry -> sorted.put(entry.getKey(), entry.getValue()));
        return sorted;
    }

    private static <T extends Template> List<Map.Entry<String, T>> matching(
            Map<String, T> templates, String indexName, boolean hidden) {
        return templates.entrySet().stream()
                .filter(entry -> {
                    List<String> patterns = entry.getValue().patterns();
                    return Wildcards.matchesAny(patterns, indexName) && !(hidden && patterns.contains("*"));
                })
                .toList();
    }

    private static Settings mergeLegacySettings(Collection<LegacyTemplate> templates) {
        return templates.stream()
                .map(template -> template.definition().settings())
                .reduce(Settings.EMPTY, Settings::updatedWith);
    }

    private static IndexDefinition mergeLegacy(Collection<LegacyTemplate> templates) {
        return templates.stream()
                .map(LegacyTemplate::definition)
                .reduce(IndexDefinition.EMPTY, (below, above) -> below.overlaidBy(above, MappingOverlay::overlay));
    }

    private static IndexDefinition named(IndexDefinition definition, String indexName) {
        Map<String, AliasMetadata> aliases = new TreeMap<>();
        definition.aliases().forEach((name, alias) -> aliases.put(name.replace(INDEX_PLACEHOLDER, indexName), alias));
        return new IndexDefinition(definition.settings(), definition.mappings(), aliases);
    }
}
