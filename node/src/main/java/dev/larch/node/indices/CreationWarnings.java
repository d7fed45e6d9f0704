package dev.larch.node.indices;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.settings.Settings;
import dev.larch.node.names.IndexNames;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.templates.TemplateMatching;
import java.util.Set;
import java.util.TreeSet;

/** The deprecations that a request for a new index is told about. */
final class CreationWarnings {
    private CreationWarnings() {}

    static void warn(ClusterState state, String name, IndexDefinition request) {
        Settings settings = TemplateMatching.apply(state, name, request).settings();
        if (name.startsWith(".") && !name.equals(IndexNames.TASK_RESULTS) && !IndexMetadata.HIDDEN.get(settings)) {
            RequestScope.warn(
                    "index name [" + name
                            + "] starts with a dot '.', in the next major version, index names starting with a dot are reserved for hidden indices and system indices");
        }
        if ("false".equals(settings.get("index.soft_deletes.enabled"))) {
            RequestScope.warn(
                    "Creating indices with soft-deletes disabled is deprecated and will be removed in future Elasticsearch versions."
                            + " Please do not specify value for setting [index.soft_deletes.enabled] of index [" + name
                            + "].");
        }
        Set<String> legacy = new TreeSet<>(
                TemplateMatching.matchingLegacy(state, name, request).keySet());
        if (legacy.size() > 1 && TemplateMatching.winner(state, name, request) == null) {
            RequestScope.warn("index [" + name + "] matches multiple legacy templates " + legacy
                    + ", composable templates will only match a single template");
        }
    }
}
