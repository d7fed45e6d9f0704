package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Wildcards;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The require, include and exclude filters of the index and of the cluster. */
final class FilterRule extends PlacementRule {
    FilterRule() {
        super("filter");
    }

    @Override
    Verdict canPlace(Subject subject, ClusterNode node, Layout layout) {
        String objection = objection(subject.index(), node, layout.settings());
        return objection == null ? yes("node passes include/exclude/require filters") : no(objection);
    }

    @Override
    Verdict canRemain(Subject subject, ClusterNode node, Layout layout) {
        return canPlace(subject, node, layout);
    }

    /** Why the index may not be on the node, or null if it may. */
    static @Nullable String objection(IndexMetadata index, ClusterNode node, Settings clusterSettings) {
        String ofIndex = objection("index", PlacementSettings.INDEX, index.settings(), node);
        return ofIndex != null ? ofIndex : objection("cluster", PlacementSettings.CLUSTER, clusterSettings, node);
    }

    static boolean isExcluded(ClusterNode node, Settings clusterSettings) {
        return matching(conditions(clusterSettings.under(PlacementSettings.CLUSTER), "exclude."), node) > 0;
    }

    private static @Nullable String objection(String scope, String prefix, Settings settings, ClusterNode node) {
        Settings filters = settings.under(prefix);
        if (filters.isEmpty()) {
            return null;
        }
        Map<String, List<String>> required = conditions(filters, "require.");
        if (matching(required, node) < required.size()) {
            return "node does not match " + describe(scope, prefix + "require", required);
        }
        Map<String, List<String>> included = conditions(filters, "include.");
        if (!included.isEmpty() && matching(included, node) == 0) {
            return "node does not match " + describe(scope, prefix + "include", included);
        }
        Map<String, List<String>> excluded = conditions(filters, "exclude.");
        return matching(excluded, node) > 0 ? "node matches " + describe(scope, prefix + "exclude", excluded) : null;
    }

    private static Map<String, List<String>> conditions(Settings filters, String kind) {
        Settings ofKind = filters.under(kind);
        Map<String, List<String>> conditions = new TreeMap<>();
        ofKind.keys().forEach(attribute -> conditions.put(attribute, ofKind.list(attribute)));
        conditions.values().removeIf(List::isEmpty);
        return conditions;
    }

    private static long matching(Map<String, List<String>> conditions, ClusterNode node) {
        return conditions.entrySet().stream()
                .filter(condition -> {
                    String value = attribute(node, condition.getKey());
                    return value != null && Wildcards.matchesAny(condition.getValue(), value);
                })
                .count();
    }

    private static @Nullable String attribute(ClusterNode node, String name) {
        return switch (name) {
            case "_name", "name" -> node.name();
            case "_id" -> node.id();
            case "_ip", "_host_ip", "_publish_ip", "_host" -> node.host();
            default -> node.attributes().get(name);
        };
    }

    private static String describe(String scope, String key, Map<String, List<String>> conditions) {
        String text = conditions.entrySet().stream()
                .map(condition -> condition.getKey() + ":\"" + String.join(" OR ", condition.getValue()) + "\"")
                .collect(Collectors.joining(","));
        return scope + " setting [" + key + "] filters [" + text + "]";
    }
}
